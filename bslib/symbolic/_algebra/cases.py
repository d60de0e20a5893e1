"""Proof by cases, on the signs that a `Switch` or a root depends on."""

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache

import sympy as sp

from .algebra import Algebra, Bindings, Facts, NoSlope, OpenSign, Undefined
from .polynomial import ONE, ZERO, Poly, Undecidable, term
from .switches import (
    JUMP,
    NEGATIVE,
    NONZERO,
    NULL,
    POSITIVE,
    Signs,
    declared_signs,
    mirrored,
)

Excuse = Callable[[Algebra], bool]

MAX_CASES = 200
_EMPTY = "No values meet all of its conditions."


def knowing(given: Facts) -> Algebra:
    """An algebra that takes these facts as given."""
    if (algebra := _entered(*_solved(given))) is None:
        raise Undecidable(_EMPTY)
    return algebra


def by_cases(
    work: Callable[[Algebra], sp.Expr],
    given: Facts = (),
    excused: Excuse | None = None,
    *,
    hasty: bool = False,
) -> sp.Expr:
    """Do the work again in two narrower cases whenever it asks for an open sign.

    The value switches between those of the cases, or if `hasty` is the first that is
    not zero. A pole or a kink is left out, if `excused` agrees, but not a whole region.

    >>> from bslib.symbolic.notation import x
    >>> from .language import standard
    >>> standard(by_cases(lambda algebra: algebra.tidy(sp.log(x**2))))
    Piecewise((2*log(-x), x < 0), (2*log(x), True))
    """
    budget = iter(range(MAX_CASES))

    def within(facts: Facts) -> sp.Expr | None:
        if next(budget, None) is None:
            raise Undecidable(f"The claim splits into more than {MAX_CASES} cases.")
        if (algebra := _entered(*_solved(facts))) is None:
            return None
        try:
            return work(algebra)
        except Undefined as error:
            on_zero = any(signs == NULL for _, signs in facts[len(given) :])
            thin = algebra.bindings or (on_zero and isinstance(error, NoSlope))
            if thin and (excused is None or excused(algebra)):
                return None
            raise
        except OpenSign as question:
            gap, when, possible = _split(question)
            found = []
            for signs in (possible & when, possible - when):
                if not signs or (gap, signs) in facts:
                    raise
                if (value := within((*facts, (gap, signs)))) is not None:
                    if hasty and value != 0:
                        return value
                    found.append(value)
            if len(set(found)) < 2:
                return found[0] if found else None
            if {sp.oo, -sp.oo} & set(found):
                raise
            return JUMP[when](gap, *found)

    if (value := within(given)) is None:
        raise Undefined(_EMPTY)
    return value


def residual(
    lhs: sp.Expr, rhs: sp.Expr, given: Facts = (), excused: Excuse | None = None
) -> sp.Expr:
    """Zero if the sides are equal in every case; else what is left in one of them."""

    def left_over(algebra: Algebra) -> sp.Expr:
        difference = algebra.read(lhs) - algebra.read(rhs)
        return sp.S.Zero if algebra.vanishes(difference) else algebra.write(difference)

    return by_cases(left_over, given, excused, hasty=True)


def always(wanted: Signs, expression: sp.Expr, given: Facts = ()) -> bool:
    """Whether the expression is shown to have one of these signs in every case."""

    def doubt(algebra: Algebra) -> sp.Expr:
        p = algebra.read(expression)
        signs = NULL if algebra.is_zero(p) else algebra.oracle.signs(p)
        if signs is not None and signs <= wanted:
            return sp.S.Zero
        for gap in (algebra.read(e) for e, fact in algebra.given if fact == NONZERO):
            if algebra.oracle.signs(gap) == NONZERO:  # it may help to know which side
                raise OpenSign(algebra, gap, POSITIVE)
        return sp.S.One

    return by_cases(doubt, given, hasty=True) == 0


def tidy(expression: sp.Expr) -> sp.Expr:
    """The normal form in each case. In it, ∂C/∂S is N(d₁)."""
    return by_cases(lambda algebra: algebra.tidy(expression))


@lru_cache(maxsize=1024)
def _solved(given: Facts) -> tuple[Facts, Bindings]:
    """Use each equation among the facts to get rid of a symbol, if that is plain."""
    if all(signs != NULL for _, signs in given):
        return given, {}
    (facts, bindings), (quantity, signs) = _solved(given[:-1]), given[-1]
    if signs == NULL and (algebra := _entered(facts, bindings)):
        with suppress(Undecidable):
            p = algebra.read(quantity)
            for symbol in sp.ordered(algebra.write(p).free_symbols - bindings.keys()):
                if (root := solve_for(algebra, p, symbol)) is not None:
                    allowed = declared_signs(symbol)
                    facts += ((root, allowed),) if allowed else ()
                    return (*facts, given[-1]), {**bindings, symbol: root}
    return (*facts, given[-1]), bindings


def _entered(given: Facts, bindings: Bindings) -> Algebra | None:
    """An algebra that has been told the facts, or None if they cannot all hold."""
    algebra = Algebra(given, bindings)
    waiting: list[tuple[sp.Expr, Signs]] = []
    # a fact with a kink in it is read once the others have settled that
    for facts in (given, waiting):
        for quantity, signs in facts:
            try:
                p = algebra.read(quantity)
                if not signs & algebra.oracle.signs_if_real(p):
                    return None
                algebra.oracle.assume(p, signs)
            except OpenSign:
                if facts is not waiting:
                    waiting.append((quantity, signs))
            except Undefined:
                continue
    return algebra


def _split(question: OpenSign) -> tuple[sp.Expr, Signs, Signs]:
    """A quantity, its signs in the first of two cases, and all that it may have."""
    algebra, when = question.algebra, question.when
    p = open_factor(algebra, question.quantity)
    possible = algebra.oracle.signs_if_real(p)
    rest = algebra.as_product(question.quantity) * algebra.as_product(p) ** -1
    if when is None or (side := algebra.oracle.signs(rest)) not in (POSITIVE, NEGATIVE):
        when = NEGATIVE if possible >= NONZERO else NULL
    elif side == NEGATIVE:
        when = mirrored(when)
    return algebra.write(p), when, possible


def open_factor(algebra: Algebra, p: Poly) -> Poly:
    """A real factor of p whose sign is open, or else p itself."""
    return next(iter(_open_factors(algebra, algebra.as_product(p))), p)


def _open_factors(algebra: Algebra, product: Poly) -> list[Poly]:
    options = []
    for number in product.generators() if algebra.oracle.is_real(product) else ():
        factor, g = term([(number, 1)]), algebra.generators[number]
        if (signs := algebra.oracle.signs_if_real(factor)) not in (POSITIVE, NEGATIVE):
            plain = g.value if g.value is not None and g.head is None else factor
            options.append((not signs >= NONZERO, number, plain))
    return [plain for *_, plain in sorted(options)]


def solve_for(algebra: Algebra, p: Poly, symbol: sp.Symbol) -> sp.Expr | None:
    """The value that the symbol must have for p to be zero, if that is plain to see."""
    top = term(pair for m in algebra.as_product(p).terms for pair in m if pair[1] > 0)
    factors = _open_factors(algebra, top)  # x·y = 0 does not make x zero
    for form in algebra.oracle.forms(factors[0] if len(factors) == 1 else p):
        for number in form.generators():
            powers = form.by_power(number)
            linear = powers.keys() - {0} == {1}
            if algebra.generators[number].expression != symbol or not linear:
                continue
            signed = algebra.oracle.signs(powers[1]) in (POSITIVE, NEGATIVE)
            if signed or algebra.write(powers[1]).is_zero is False:
                root = -powers.get(0, ZERO) * algebra.power(powers[1], -ONE)
                parts = algebra.write(root), algebra.write(powers[1])
                if not any(part.has(symbol) for part in parts):
                    return parts[0]
    return None
