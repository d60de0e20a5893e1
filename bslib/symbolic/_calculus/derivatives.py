"""Derivatives that keep what happens at a kink or a jump.

SymPy differentiates a Piecewise piece by piece. That loses the δ of a jump, and it
misstates the slope at a point that has a piece of its own.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

import sympy as sp

from .._algebra import (
    BINDERS,
    JUMP,
    NEGATIVE,
    NULL,
    POSITIVE,
    REAL,
    AtKink,
    Larger,
    Missing,
    Opaque,
    Signs,
    Smaller,
    Switch,
    Undecidable,
    Undefined,
    admit,
    knowing,
    mirrored,
    residual,
    solve_for,
)
from .binding import STANDING, substitute
from .domains import INFINITIES, between, is_continuous, running_variable, signs_of
from .functions import slope
from .limits import one_sided_limit

_MAX_SWITCHES = 8
_NO_SLOPE = AtKink(0, 1, 0, 1)
_HARMLESS = (sp.Add, sp.Mul, Switch, AtKink, Opaque, sp.Integral, sp.Sum, sp.Tuple)


@lru_cache(maxsize=1024)
def differentiate(f: sp.Expr, x: sp.Symbol, order: int = 1) -> sp.Expr:
    """The derivative, which is left standing where no rule is sound."""
    found = switches(f := admit(f), x)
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


def switches(f: sp.Expr, x: sp.Symbol) -> list[Switch]:
    """The kinks and jumps that x may cross, from the outside in."""
    found = (e for e in _outside(f) if isinstance(e, Switch)) if f.has(Switch) else ()
    return [e for e in found if x in e.gap.free_symbols]


def _branch(f: sp.Expr, gap: sp.Expr, signs: Signs) -> sp.Expr:
    """f with each choice made that follows from the one sign of the gap."""
    algebra = knowing(((gap, signs),))
    plain = {gap: signs, -gap: mirrored(signs)}  # these may be beyond the algebra

    def walk(e: sp.Basic) -> sp.Basic:
        if isinstance(e, STANDING) or not e.has(Switch):
            return e
        if isinstance(e := e.func(*map(walk, e.args)), Switch):
            with suppress(Undecidable):
                read, oracle = algebra.read, algebra.oracle
                known = plain.get(e.gap) or oracle.signs_if_real(read(e.gap))
                return e if (chosen := e.at(known)) is None else chosen
        return e

    undefined = (f := walk(f)).has(sp.nan, sp.zoo)  # 1/Max(x, 0), below zero
    return Missing(*sp.ordered(gap.free_symbols)) if undefined else f


def _across(f: sp.Expr, x: sp.Symbol, found: list[Switch]) -> sp.Expr:
    """The derivative on each side of one switch, and on it."""
    gaps = list(dict.fromkeys(e.gap for e in found))
    g = next((gap for gap in gaps if not switches(gap, x)), None)
    if g is None or len(gaps) > _MAX_SWITCHES:
        raise Undecidable
    possible = REAL
    with suppress(Undecidable):
        possible = signs_of(g) or REAL
    # A side that g never reaches takes the formula of one that it does.
    sides = [s for s in (POSITIVE, NEGATIVE) if s <= possible] or [NULL]
    above, below = _branch(f, g, sides[0]), _branch(f, g, sides[-1])
    on = _branch(f, g, NULL) if 0 in possible else above
    right, left = differentiate(above, x), differentiate(below, x)
    continuous = False
    with suppress(Undecidable):
        kinks = all(isinstance(e, Larger | Smaller) for e in found)
        continuous = kinks and is_continuous(f, x, ((g, NULL),))  # |x|/x is not
    if 0 not in possible or above == below == on or (continuous and right == left):
        return right
    mean, speed, jump = (right + left) / 2, differentiate(g, x), above - below
    formulas = sp.Tuple(above, below, mean, 1 / speed)
    if continuous:
        kink, jump = AtKink(mean, 1, 0, right - left), sp.S.Zero
    elif (defined := _by_definition(f, x, g, formulas)) is not None:
        kink, jump = defined, sp.S.Zero
    else:
        kink = AtKink(mean, speed, jump, above - on, right - left)
        if not f.has(AtKink) and _is_zero_at(g, f) is None:  # f itself has no value
            kink = _NO_SLOPE
        weight = {True: sp.S.Zero, None: JUMP[NULL](g, AtKink(0, 0, g), 0)}
        jump = weight.get(_is_zero_at(g, jump), jump)  # 0/0 hides how far it jumps
    pieces = JUMP[POSITIVE](g, right, JUMP[NEGATIVE](g, left, kink))
    return pieces + jump * speed * sp.DiracDelta(g) if jump != 0 else pieces


def _is_zero_at(g: sp.Expr, e: sp.Expr) -> bool | None:
    """Whether e is shown to be zero where g is, or None if it has no value there."""
    try:
        return residual(JUMP[NULL](g, e, 0), sp.S.Zero, (), lambda _: False) == 0
    except Undefined:
        return None
    except Undecidable:
        return False


def _by_definition(
    f: sp.Expr, x: sp.Symbol, g: sp.Expr, formulas: sp.Tuple
) -> sp.Expr | None:
    """The derivative at g = 0, if f is continuous and a formula is 0/0, as sin(x)/x."""
    with suppress(Undecidable):
        algebra = knowing(())
        root = solve_for(algebra, algebra.read(g), x)
        if root is None or not substitute(formulas, {x: root}).has(sp.nan, sp.zoo):
            return None
        rise = f - substitute(_branch(f, g, NULL), {x: root})
        if all(one_sided_limit(rise, x, root, side) == 0 for side in (1, -1)):
            a, b = (one_sided_limit(rise / (x - root), x, root, s) for s in (1, -1))
            steep = {a, b} & {*INFINITIES}
            return _NO_SLOPE if steep else AtKink(a, 1, 0, a - b)
    return None


def _under_the_sign(hidden: Opaque, x: sp.Symbol) -> sp.Expr:
    """Leibniz's rule for an integral, and term by term for a finite sum."""
    (e,), standing = hidden.args, Opaque(sp.Derivative(hidden, x))
    if not isinstance(e, sp.Integral | sp.Sum):
        return standing
    if len(e.limits[-1]) != 3:
        if e.limits == ((x,),):
            return e.function
        plain = len(e.limits[0]) == 1 and not e.has(*JUMP.values())
        inside = differentiate(e.function, x)
        return Opaque(e.func(inside, e.limits[0])) if plain else standing
    y, low, high = e.limits[-1]
    f, moving = e.function, [end for end in (low, high) if x in end.free_symbols]
    inside = sp.S.Zero if x == y else differentiate(f, x)
    if isinstance(e, sp.Sum):
        endless = {low, high} & {*INFINITIES}  # Σ sin(kx)/k converges, Σ cos(kx) not
        return standing if moving or endless else Opaque(e.func(inside, e.limits[-1]))
    if (inside != 0 and not _has_no_moving_pole(f, x, y, low, high)) or (
        moving and inside.has(sp.DiracDelta)
    ):
        return standing
    total = Opaque(e.func(inside, e.limits[-1])) if inside != 0 else inside
    try:
        for end, sign in ((high, 1), (low, -1)):
            if end in moving:
                total += sign * _height(f, y, end) * differentiate(end, x)
    except Undecidable:
        return standing
    return standing if total.has(sp.nan, sp.zoo) else total


def _height(f: sp.Expr, y: sp.Symbol, end: sp.Expr) -> sp.Expr:
    """f about the end of a range. Its value at that one point does not count."""
    if all(isinstance(e, Larger | Smaller) for e in switches(f, y)):
        return substitute(f, {y: end})
    g = substitute(f, {y: (u := sp.Dummy(real=True))})
    a, b = (one_sided_limit(g, u, end, side) for side in (1, -1))
    return a if a == b else AtKink((a + b) / 2, 1, 0, a - b)


def _has_no_moving_pole(
    f: sp.Expr, x: sp.Symbol, y: sp.Symbol, low: sp.Expr, high: sp.Expr
) -> bool:
    """Whether the parts of f that hold x are continuous in y, but for plain jumps."""
    if not f.has(x) or not f.has(y):
        return True
    if isinstance(f, _HARMLESS):
        return all(_has_no_moving_pole(part, x, y, low, high) for part in f.args)
    u = sp.Dummy(real=True)
    with suppress(Undecidable):
        u = running_variable(y, low, high)
    with suppress(Undecidable):
        return is_continuous(substitute(f, {y: u}), u, between(u, low, high))
    return False
