"""Derivatives that keep what happens at a kink or a jump.

SymPy differentiates a Piecewise piece by piece. That loses the δ of a jump, and it
misstates the slope at a point that has a piece of its own.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import combinations

import sympy as sp

from .._algebra import (
    BINDERS,
    JUMPS,
    KINKS,
    NEGATIVE,
    NULL,
    POSITIVE,
    REAL,
    AtKink,
    Opaque,
    Signs,
    Undecidable,
    knowing,
    residual,
)
from .binding import STANDING, substitute
from .domains import INFINITIES, between, is_continuous, running_variable, signs_of
from .functions import slope

_MAX_SWITCHES = 8


@lru_cache(maxsize=1024)
def differentiate(f: sp.Expr, x: sp.Symbol, order: int = 1) -> sp.Expr:
    """The derivative, which is left standing where no rule is sound."""
    found = switches(f, x)
    if not found and not f.has(*BINDERS):
        return slope(f, x, order)
    if order != 1:
        return differentiate(differentiate(f, x), x, order - 1) if order else f
    if found:
        with suppress(Undecidable):
            return _across(f, x, found)
        return Opaque(sp.Derivative(f, x))
    marks = {e: sp.Dummy() for e in _binders(f) if x in e.free_symbols}
    marked, back = f.xreplace(marks), {mark: e for e, mark in marks.items()}
    chain = (slope(marked, marks[e]) * _under_the_sign(e, x) for e in marks)
    return substitute(sp.Add(slope(marked, x), *chain), back)


def _outside(e: sp.Basic) -> Iterator[sp.Basic]:
    """The parts of e that are under no sign, from the outside in."""
    yield e
    if not isinstance(e, STANDING):
        for part in e.args:
            yield from _outside(part)


def _binders(f: sp.Expr) -> list[sp.Expr]:
    hidden = (e for e in _outside(f) if isinstance(e, Opaque))
    return [e for e in hidden if isinstance(e.args[0], BINDERS)]


def _gaps(e: sp.Basic) -> list[sp.Expr]:
    """The quantities whose signs choose among the formulas of e."""
    if isinstance(e, sp.Max | sp.Min | sp.Rel):
        return [a - b for a, b in combinations(e.args, 2)]
    with suppress(Undecidable):
        if isinstance(e, sp.Abs | sp.sign) and not e.args[0].is_extended_real:
            return [] if signs_of(e.args[0]) is None else [e.args[0]]
    return [e.args[0]] if isinstance(e, sp.Abs | sp.sign | sp.Heaviside) else []


def switches(f: sp.Expr, x: sp.Symbol) -> list[sp.Expr]:
    """The functions of x at whose zeros f changes from one formula to another."""
    if not f.has(*KINKS, *JUMPS):
        return []
    gaps = (gap for e in _outside(f) for gap in _gaps(e))
    return list(dict.fromkeys(gap for gap in gaps if x in gap.free_symbols))


def branch(f: sp.Expr, switch: sp.Expr, signs: Signs) -> sp.Expr:
    """f with each choice made that follows from the one sign of the switch."""
    algebra = knowing(((switch, signs),))

    def sign(gap: sp.Expr) -> int | None:
        if gap in (switch, -switch):  # it may hold a kink that the algebra cannot read
            return min(signs) * (1 if gap == switch else -1)
        with suppress(Undecidable):
            known = algebra.oracle.signs_if_real(algebra.read(gap))
            return min(known) if len(known) == 1 else None
        return None

    def walk(e: sp.Basic) -> sp.Basic:
        if isinstance(e, STANDING) or not e.has(*KINKS, *JUMPS, sp.Rel):
            return e
        if isinstance(e, sp.Max | sp.Min):
            for a, b in combinations(e.args, 2):
                if (s := sign(a - b)) is not None:
                    loser = b if (s > 0) == isinstance(e, sp.Max) else a
                    return walk(e.func(*(part for part in e.args if part != loser)))
        elif (gaps := _gaps(e)) and (s := sign(gaps[0])) is not None:
            if isinstance(e, sp.Abs):
                return (s or 1) * walk(e.args[0])
            return e.func(s, 0) if isinstance(e, sp.Rel) else e.func(s, *e.args[1:])
        return e.func(*map(walk, e.args))

    return walk(f)


def _across(f: sp.Expr, x: sp.Symbol, found: list[sp.Expr]) -> sp.Expr:
    """The derivative on each side of one switch, and on it."""
    g = next((gap for gap in found if not switches(gap, x)), None)
    if g is None or len(found) > _MAX_SWITCHES:
        raise Undecidable
    possible = REAL
    with suppress(Undecidable):
        possible = signs_of(g) or REAL
    # A side that g never reaches takes the formula of one that it does.
    sides = [s for s in (POSITIVE, NEGATIVE) if s <= possible] or [NULL]
    above, below = branch(f, g, sides[0]), branch(f, g, sides[-1])
    on = branch(f, g, NULL) if 0 in possible else above
    if g in switches(above, x) + switches(below, x) + switches(on, x):
        raise Undecidable
    right, left = differentiate(above, x), differentiate(below, x)
    continuous = not any(isinstance(e, JUMPS) and e.has(x) for e in _outside(f))
    if 0 not in possible or above == below == on or (continuous and right == left):
        return right
    mean, speed, jump = (right + left) / 2, differentiate(g, x), above - below
    if continuous:
        kink, jump = AtKink(mean, 1, 0, right - left), sp.S.Zero
    else:
        kink = AtKink(mean, speed, jump, above - on, right - left)
        with suppress(Undecidable):
            if residual(sp.Piecewise((jump, sp.Eq(g, 0)), (0, True)), sp.S.Zero) == 0:
                jump = sp.S.Zero
    pieces = sp.Piecewise((right, g > 0), (left, g < 0), (kink, True))
    return pieces + jump * speed * sp.DiracDelta(g) if jump != 0 else pieces


def _under_the_sign(hidden: Opaque, x: sp.Symbol) -> sp.Expr:
    """Leibniz's rule for an integral, and term by term for a sum."""
    (e,), standing = hidden.args, Opaque(sp.Derivative(hidden, x))
    if not isinstance(e, sp.Integral | sp.Sum):
        return standing
    if len(e.limits[-1]) != 3:
        if e.limits == ((x,),):
            return e.function
        plain = len(e.limits[0]) == 1 and not e.has(*JUMPS)
        inside = differentiate(e.function, x)
        return Opaque(e.func(inside, e.limits[0])) if plain else standing
    y, low, high = e.limits[-1]
    f, moving = e.function, [end for end in (low, high) if x in end.free_symbols]
    inside = sp.S.Zero if x == y else differentiate(f, x)
    if isinstance(e, sp.Sum):
        return standing if moving else Opaque(e.func(inside, e.limits[-1]))
    if (inside != 0 and not has_no_moving_pole(f, x, y, low, high)) or (
        moving and inside.has(sp.DiracDelta)
    ):
        return standing
    total = Opaque(e.func(inside, e.limits[-1])) if inside != 0 else inside
    for end, sign in ((high, 1), (low, -1)):
        if end in moving:
            total += sign * substitute(f, {y: end}) * differentiate(end, x)
    return standing if total.has(sp.nan, sp.zoo) else total


def has_no_moving_pole(
    f: sp.Expr, x: sp.Symbol, y: sp.Symbol, low: sp.Expr, high: sp.Expr
) -> bool:
    """Whether the parts of f that hold x are continuous in y, but for plain jumps."""
    if not f.has(x) or not f.has(y):
        return True
    if isinstance(f, sp.Piecewise | sp.Add | sp.Mul | Opaque | sp.Integral | sp.Sum):
        parts = [a.expr for a in f.args] if isinstance(f, sp.Piecewise) else f.args
        return all(has_no_moving_pole(a, x, y, low, high) for a in parts)
    if isinstance(f, (*JUMPS, *KINKS, sp.Tuple, AtKink)):
        return all(has_no_moving_pole(a, x, y, low, high) for a in f.args)
    u = sp.Dummy(real=True)
    with suppress(Undecidable):
        u = running_variable(y, low, high)
    with suppress(Undecidable):
        inside = () if {low, high} == {*INFINITIES} else between(u, low, high)
        return is_continuous(substitute(f, {y: u}), u, inside)
    return False
