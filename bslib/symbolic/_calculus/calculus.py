"""Replace limits, integrals and sums by their values, where that is sound."""

from collections.abc import Mapping
from functools import lru_cache

import sympy as sp

from .._algebra import REAL, Algebra, OpenSign, Undecidable, residual, solve_for
from .._atoms import unfold
from .antiderivatives import guess
from .domains import (
    INFINITIES,
    between,
    is_below,
    is_continuous,
    require_approach,
    require_index,
    running_variable,
    signs_of,
)
from .functions import by_position
from .limits import one_sided_limit

BINDERS = (sp.Limit, sp.Integral, sp.Sum)
MAX_SUMMANDS = 200
_MAX_KINKS = 4


def resolve(e: sp.Expr, reasons: list[str] | None = None) -> sp.Expr:
    """Work from the inside out. What is left standing adds its reason to the list."""
    if not e.has(*BINDERS):
        return e
    if isinstance(e, sp.Integral | sp.Sum):
        e = e.func(resolve(body(e), reasons), e.limits[-1])
    else:
        e = e.func(*(resolve(part, reasons) for part in e.args))
    if isinstance(e, sp.Derivative | sp.Subs):
        return by_position(unfold(e))
    if not isinstance(e, BINDERS):
        return e
    value = _value(e)
    if isinstance(value, str) and reasons is not None:
        reasons.append(f"One {type(e).__name__.lower()} was left standing. {value}")
    return e if isinstance(value, str) else value


def substitute(e: sp.Expr, values: Mapping[sp.Expr, sp.Expr]) -> sp.Expr:
    """Give values to free symbols, all at once, and leave bound variables alone."""
    if not e.has(*BINDERS, sp.Derivative, sp.Subs):
        return e.xreplace(values)
    if isinstance(e, sp.Limit):
        f, x, point, direction = e.args
        inner = {old: new for old, new in values.items() if old != x}
        return sp.Limit(substitute(f, inner), x, substitute(point, values), direction)
    if isinstance(e, sp.Derivative | sp.Subs):
        moved = {old: new for old, new in values.items() if old in e.free_symbols}
        return sp.Subs(e, tuple(moved), tuple(moved.values())) if moved else e
    if isinstance(e, sp.Integral | sp.Sum):
        x, *bounds = e.limits[-1]
        if not bounds:
            return e.subs(values, simultaneous=True)
        captured = any(value.has(x) for value in values.values())
        fresh = sp.Dummy(x.name, **x.assumptions0) if captured else x
        inside = substitute(body(e), {**values, x: fresh})
        return e.func(inside, (fresh, *(substitute(end, values) for end in bounds)))
    return e.func(*(substitute(part, values) for part in e.args))


def body(e: sp.Integral | sp.Sum) -> sp.Expr:
    """What stands under the outermost sign."""
    return e.func(e.function, *e.limits[:-1]) if len(e.limits) > 1 else e.function


@lru_cache(maxsize=1024)
def _value(e: sp.Expr) -> sp.Expr | str:
    """The value of one limit, integral or sum, or the reason why there is none."""
    try:
        if isinstance(e, sp.Limit):
            return _limit(*e.args)
        if len(e.limits[-1]) != 3:
            return "It needs two bounds."
        rule = _sum if isinstance(e, sp.Sum) else _integral
        return rule(body(e), *e.limits[-1])
    except Undecidable as error:
        return str(error)


def _limit(f: sp.Expr, x: sp.Symbol, point: sp.Expr, direction: sp.Symbol) -> sp.Expr:
    sides = {"+": [1], "-": [-1], "+-": [1, -1]}[str(direction)]
    for side in sides:
        require_approach(x, point, side)
    first, *others = (one_sided_limit(f, x, point, side) for side in sides)
    if any(other != first and residual(first, other) != 0 for other in others):
        raise Undecidable("Its values from the two sides are not shown to agree.")
    return first


def _integral(
    f: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr, kinks: int = 0
) -> sp.Expr:
    """The fundamental theorem of calculus, on each stretch between two kinks."""
    if is_below(high, low):
        return -_integral(f, x, high, low, kinks)
    u = running_variable(x, low, high)
    f, algebra = substitute(f, {x: u}), between(u, low, high)
    try:
        smooth = algebra.write(algebra.read(f))
    except OpenSign as question:
        kink = solve_for(algebra, question.quantity, u)
        if kink is None or kinks == _MAX_KINKS:
            raise
        if not (is_below(low, kink) and is_below(kink, high)):
            raise
        stretches = ((low, kink), (kink, high))
        return _defined(sum(_integral(f, u, *ends, kinks + 1) for ends in stretches))
    return _defined(_change(guess(smooth, u), smooth, u, low, high))


def _change(
    primitive: sp.Expr, f: sp.Expr, u: sp.Symbol, low: sp.Expr, high: sp.Expr
) -> sp.Expr:
    if residual(by_position(primitive.diff(u)), f) != 0:
        raise Undecidable("The antiderivative that was guessed could not be confirmed.")
    if not is_continuous(primitive, u, between(u, low, high)):
        raise Undecidable(
            "Its antiderivative may not be continuous between the bounds."
        )
    _require_same_poles(primitive, f, u)
    anywhere = sp.Dummy(real=True)
    if not {low, high} & {*INFINITIES} and is_continuous(
        substitute(primitive, {u: anywhere}), anywhere, Algebra()
    ):
        return substitute(primitive, {u: high}) - substitute(primitive, {u: low})
    if not is_below(low, high):
        raise Undecidable(f"It depends on whether {low} is below {high}.")
    top, bottom = (
        one_sided_limit(primitive, u, end, side) for end, side in ((high, -1), (low, 1))
    )
    return top - bottom


def _require_same_poles(guessed: sp.Expr, f: sp.Expr, x: sp.Symbol) -> None:
    """A guess may not divide by a constant that can be zero where f is defined."""

    def divisors(e: sp.Expr) -> set[sp.Expr]:
        if isinstance(e, sp.Piecewise):  # it has a piece for that case
            return set()
        own = {e.base} if e.is_Pow and e.exp.is_negative and not e.has(x) else set()
        return own.union(*map(divisors, e.args))

    for divisor in sorted(divisors(guessed) - divisors(f), key=sp.default_sort_key):
        if divisor.is_zero is not False and 0 in (signs_of(divisor) or REAL):
            raise Undecidable(f"It depends on whether {divisor} is zero.")


def _defined(value: sp.Expr) -> sp.Expr:
    if value.has(sp.nan, sp.zoo):
        raise Undecidable("It does not converge.")
    return value


def _sum(f: sp.Expr, k: sp.Symbol, low: sp.Expr, high: sp.Expr) -> sp.Expr:
    """Term by term, or from a closed form that is proved by induction."""
    require_index(k, low, high)
    count = high - low + 1
    if count.is_Integer and count <= MAX_SUMMANDS:
        return _defined(sp.Add(*(substitute(f, {k: low + i}) for i in range(count))))
    i, n = (
        sp.Dummy(integer=True, nonnegative=True),
        sp.Dummy(integer=True, positive=True),
    )
    if low in INFINITIES or not _is_elementary(f := substitute(f, {k: low + i}), i):
        raise Undecidable("The checker knows no closed form for it.")
    first = sp.summation(f, (i, 0, n - 1))  # of n terms: a guess
    shifted = [substitute(first, {n: value}) for value in (sp.S.Zero, i, i + 1)]
    if first.has(sp.Sum) or residual(shifted[0], sp.S.Zero) != 0:
        raise Undecidable("The checker knows no closed form for it.")
    if residual(shifted[2] - shifted[1], f) != 0:
        raise Undecidable("The closed form that was guessed could not be confirmed.")
    _require_same_poles(first, f, n)
    if high == sp.oo:
        return one_sided_limit(first, n, sp.oo, -1)
    return _defined(substitute(first, {n: count}))


def _is_elementary(f: sp.Expr, i: sp.Symbol) -> bool:
    """Whether f is a short polynomial in i, times powers such as exp(r·i)."""
    powers = [p for p in f.atoms(sp.exp, sp.Pow) if p.has(i)]
    geometric = [p for p in powers if p.exp.has(i) and not p.base.has(i)]
    return bool(
        f.count_ops() < 30
        and all(not p.exp.diff(i).has(i) for p in geometric)
        and all(p in geometric or (p.exp.is_Integer and p.exp < 9) for p in powers)
        and f.xreplace({p: sp.Dummy() for p in geometric}).is_polynomial(i)
    )
