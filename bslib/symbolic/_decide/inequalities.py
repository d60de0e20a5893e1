"""Signs that the algebra alone cannot see, from a derivative and a limit.

C rises with S and tends to 0 as S → 0, so C > 0. eˣ − x falls until x = 0 and rises
after it, so it is least there. A function with no slope is constant.
"""

from collections.abc import Iterator
from contextlib import suppress

import sympy as sp

from .._algebra import (
    NONNEGATIVE,
    NULL,
    POSITIVE,
    PRECISIONS,
    Algebra,
    Evaluator,
    Facts,
    Larger,
    NoValue,
    Signs,
    Smaller,
    Undecidable,
    always,
    declared_signs,
    open_factor,
    residual,
    solve_for,
    tidy,
)
from .._calculus import (
    STANDING,
    derivative,
    is_continuous,
    one_sided_limit,
    signs_of,
    substitute,
    switches,
)
from .points import first_points

_DEPTH = 4  # derivatives, one within another
_ATTEMPTS = 16  # derivatives in all: a count, where the clock would not be repeatable
_MAX_SIZE = 300  # operations in a function that is studied


def has_sign(wanted: Signs, e: sp.Expr, given: Facts) -> bool:
    """Whether e is shown to be POSITIVE, or NONNEGATIVE."""
    return _Study(given).shows(wanted, e, _DEPTH)


def vanishes(e: sp.Expr, given: Facts) -> bool:
    """Whether e is zero once nested roots are undone, or has no slope and one zero."""
    with suppress(Undecidable):
        plain = e.replace(lambda p: p.is_Pow and p.exp.is_Rational, _denested)
        if plain != e and residual(plain, sp.S.Zero, given) == 0:
            return True
    for x in _variables(e, given):
        with suppress(Undecidable):
            if residual(derivative(e, ((x, 1),)), sp.S.Zero, given) == 0:
                inner = -1 if x.is_nonpositive else 1
                return always(NULL, substitute(e, {x: sp.S(inner)}), given)
    return False


def _denested(power: sp.Pow) -> sp.Expr:
    """SymPy's √(3 + 2√2) = 1 + √2, if it is positive and has the right square."""
    if power.exp.q == 2 and power.base.is_number and power.base.count_ops() < 12:
        root = sp.sqrtdenest(sp.sqrt(power.base))
        if residual(root**2, power.base) == 0 and always(POSITIVE, root):
            return root**power.exp.p
    return power


def _variables(e: sp.Expr, given: Facts) -> Iterator[sp.Symbol]:
    """The symbols in which e is smooth, on a line or a half-line."""
    if e.has(*STANDING) or e.count_ops() > _MAX_SIZE:
        return
    for x in sorted(e.free_symbols, key=lambda x: (e.count(x), x.sort_key())):
        free = not any(quantity.has(x) for quantity, _ in given)
        if x.is_Symbol and free and declared_signs(x) not in (None, {-1, 1}):
            # What holds for each real number holds for each integer, but not back.
            with suppress(Undecidable):
                if (
                    not x.is_rational
                    and not switches(e, x)
                    and is_continuous(e, x, given)
                ):
                    yield x


class _Study:
    def __init__(self, given: Facts) -> None:
        self._given, self._attempts = given, _ATTEMPTS

    def shows(self, wanted: Signs, e: sp.Expr, depth: int) -> bool:
        if e == sp.oo:
            return True
        with suppress(Undecidable):
            if always(wanted, e, self._given):
                return True
        if not depth or self._is_seen_negative(e):
            return False
        e = _over_reals(e, self._given)
        if len(e.free_symbols) == 1 and _has_no_root(e):
            return True
        if (corners := _corners(e)) and all(
            self.shows(wanted, c, depth) for c in corners
        ):
            return True
        for x in _variables(e, self._given):
            if self._attempts <= 0:
                break
            self._attempts -= 1
            with suppress(Undecidable):
                if self._along(wanted, e, x, depth - 1):
                    return True
        return False

    def _along(self, wanted: Signs, e: sp.Expr, x: sp.Symbol, depth: int) -> bool:
        """Whether e is least at one end of the range of x, or at one turning point."""
        rate = tidy(derivative(e, ((x, 1),)))
        low = sp.S.Zero if x.is_nonnegative else -sp.oo
        high = sp.S.Zero if x.is_nonpositive else sp.oo
        for end, side in ((low, 1), (high, -1)):
            if self.shows(NONNEGATIVE, side * rate, depth):
                least = one_sided_limit(e, x, end, side, self._given)
                reached = end == 0 and x.is_zero is None
                rising = not reached and self._is_strict(side * rate, x, depth)
                return self.shows(NONNEGATIVE if rising else wanted, least, depth)
        algebra, step = Algebra(), sp.Dummy(positive=True)
        turn = solve_for(algebra, open_factor(algebra, algebra.read(rate)), x)
        if turn is None and x.is_positive:
            u = sp.Dummy(real=True)
            return self.shows(wanted, substitute(e, {x: sp.exp(u)}), depth)
        signs = None if turn is None else signs_of(turn, self._given)
        if (
            signs is None
            or (x.is_nonnegative and signs != POSITIVE)
            or x.is_nonpositive
        ):
            return False
        return self.shows(wanted, substitute(e, {x: turn}), depth) and all(
            self.shows(NONNEGATIVE, side * substitute(rate, {x: place}), depth)
            for side in (1, -1)
            for place in [
                turn * sp.exp(side * step) if x.is_nonnegative else turn + side * step
            ]
        )

    def _is_strict(self, rate: sp.Expr, x: sp.Symbol, depth: int) -> bool:
        """Whether a rate that is never negative is zero on no interval."""
        if rate.free_symbols == {x} and all(
            f.func in _ANALYTIC for f in rate.atoms(sp.Function)
        ):
            return always(
                POSITIVE, substitute(rate, {x: sp.S(-1 if x.is_nonpositive else 1)})
            )
        return self.shows(POSITIVE, rate, depth)

    def _is_seen_negative(self, e: sp.Expr) -> bool:
        """A look at three points, which saves the study of a hopeless guess."""
        parts = sp.Tuple(e, *(quantity for quantity, _ in self._given))
        for point in first_points(sorted(parts.free_symbols, key=sp.default_sort_key)):
            value = Evaluator(point, PRECISIONS[0])
            with suppress(NoValue):
                if (
                    all(value.sign(q) in signs for q, signs in self._given)
                    and value.sign(e) < 0
                ):
                    return True
        return False


_ANALYTIC = (sp.exp, sp.log, sp.sin, sp.cos, sp.sinh, sp.cosh, sp.atan)


def _over_reals(e: sp.Expr, given: Facts) -> sp.Expr:
    """Let each whole number range over the reals: a positive one from 1 upwards."""
    whole = [n for n in e.free_symbols if n.is_integer and n.is_nonnegative]
    free = [n for n in whole if not any(quantity.has(n) for quantity, _ in given)]
    more = {
        n: int(bool(n.is_positive)) + sp.Dummy(n.name, nonnegative=True) for n in free
    }
    return substitute(e, more)


def _has_no_root(e: sp.Expr) -> bool:
    """Whether a polynomial in one symbol is positive, by Sturm's count of its roots."""
    (x,) = e.free_symbols
    if not (x.is_real and e.is_polynomial(x) and e.count_ops() < 40):
        return False
    if any(abs(power.exp) > 20 for power in e.atoms(sp.Pow) if power.has(x)):
        return False
    p = sp.Poly(e, x)
    low = 0 if x.is_nonnegative else None
    return bool(p.domain in (sp.ZZ, sp.QQ) and p.eval(1) > 0 and not p.count_roots(low))


def _corners(e: sp.Expr) -> list[sp.Expr]:
    """Expressions of which e is nowhere below the least.

    e is linear in a sine, which lies between −1 and 1, or in a Max, which is one of
    its arguments.
    """
    for part in sorted(
        e.atoms(sp.sin, sp.cos, Larger, Smaller), key=sp.default_sort_key
    ):
        mark = sp.Dummy(real=True)
        marked = e.xreplace({part: mark})
        if isinstance(part, Larger | Smaller):
            return [marked.xreplace({mark: value}) for value in part.args]
        if (
            part.is_real
            and marked.is_polynomial(mark)
            and not marked.diff(mark).has(mark)
        ):
            return [marked.xreplace({mark: sp.S(value)}) for value in (1, -1)]
    return []
