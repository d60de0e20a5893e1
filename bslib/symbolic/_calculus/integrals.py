"""Definite integrals, by the fundamental theorem on each stretch between two kinks."""

from collections.abc import Callable, Sequence
from contextlib import suppress

import sympy as sp

from .._algebra import (
    NEGATIVE,
    NONPOSITIVE,
    NULL,
    POSITIVE,
    REAL,
    Algebra,
    Facts,
    Opaque,
    OpenSign,
    Poly,
    Signs,
    Undecidable,
    condition,
    knowing,
    open_factors,
    residual,
    solve_for,
)
from .antiderivatives import guess, whole_range
from .binding import Integral, substitute
from .derivatives import branch
from .domains import (
    INFINITIES,
    between,
    convergent,
    is_below,
    is_continuous,
    require_same_poles,
    running_variable,
    signs_of,
)
from .functions import slope
from .limits import one_sided_limit

_MAX_DEPTH = 7  # of stretches and cases, one within another


def integrate(
    f: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr, given: Facts, depth: int = 0
) -> sp.Expr:
    """The value, as a Piecewise if it depends on where a kink lies."""

    def again(g: sp.Expr, start: sp.Expr, end: sp.Expr, facts: Facts) -> sp.Expr:
        if depth == _MAX_DEPTH:
            raise Undecidable("It has too many kinks.")
        return integrate(g, u, start, end, facts, depth + 1)

    def by_sign(quantity: sp.Expr, *parts: Signs) -> sp.Expr:
        return _cases(quantity, parts, given, lambda facts: again(f, low, high, facts))

    if is_below(high, low, given):
        return -integrate(f, x, high, low, given, depth)
    u = running_variable(x, low, high, given)
    if u.is_negative:  # logarithms and roots are guessed for a positive variable
        u = sp.Dummy(x.name, positive=True)
        return integrate(substitute(f, {x: -u}), u, -high, -low, given, depth)
    if impulses := [e for e in f.atoms(sp.DiracDelta) if x in e.free_symbols]:
        return _impulse(f, min(impulses, key=sp.default_sort_key), x, low, high, given)
    if low == high or (
        not {low, high} & {*INFINITIES} and signs_of(high - low, given) == NULL
    ):
        return sp.S.Zero
    f, inside = substitute(f, {x: u}), between(u, low, high, given)
    algebra = knowing(inside)
    try:
        smooth = algebra.write(algebra.read(f))
    except OpenSign as question:
        switch = algebra.write(question.quantity)
        if not switch.has(u):
            return by_sign(switch, POSITIVE, NEGATIVE, NULL)
        if not is_below(low, high, given):
            return by_sign(high - low, POSITIVE, NEGATIVE, NULL)
        if (kink := _kink(algebra, question.quantity, u, low, high, given)) is None:
            raise
        for gap, side in ((kink - low, POSITIVE), (high - kink, NEGATIVE)):
            if not gap.has(*INFINITIES) and (signs := signs_of(gap, given)) != POSITIVE:
                if signs and signs <= NONPOSITIVE:
                    return again(branch(f, u - kink, side), low, high, given)
                return by_sign(gap, POSITIVE, NONPOSITIVE)
        return convergent(again(f, low, kink, given) + again(f, kink, high, given))
    known, rest = whole_range(smooth, u, low, high)
    primitive, left = guess(rest, f if known == 0 else rest, u)
    if residual(slope(primitive, u) + left, rest, inside) != 0:
        raise Undecidable("The antiderivative that was guessed could not be confirmed.")
    require_same_poles(primitive, rest, u, given)
    value = convergent(known + change(primitive, u, low, high, given))
    if left == 0:
        return value
    if {low, high} & {*INFINITIES} or value.has(*INFINITIES) or primitive == 0:
        raise Undecidable("It has no closed form.")
    return value + Opaque(Integral(left, (u, low, high)))


def _cases(
    quantity: sp.Expr,
    parts: Sequence[Signs],
    given: Facts,
    value: Callable[[Facts], sp.Expr],
) -> sp.Expr:
    if (possible := signs_of(quantity, given)) is None:
        raise Undecidable(f"{quantity} is not known to be real.")
    pieces = [
        (value((*given, (quantity, part))), condition(quantity, part))
        for part in parts
        if part & possible
    ]
    return sp.Piecewise(*pieces[:-1], (pieces[-1][0], True))


def _kink(
    algebra: Algebra,
    switch: Poly,
    u: sp.Symbol,
    low: sp.Expr,
    high: sp.Expr,
    given: Facts,
) -> sp.Expr | None:
    """A real value of u at which the switch is zero."""
    for factor in (switch, *open_factors(algebra, switch)):
        root = solve_for(algebra, factor, u)
        if root is not None and signs_of(root, given) is not None:
            return root
    return None


def _impulse(
    f: sp.Expr, delta: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr, given: Facts
) -> sp.Expr:
    """∫ w(x)·δ(g(x)) dx = w/|g′| at the one zero of g, if w is continuous."""
    mark, u = sp.Dummy(real=True), running_variable(x, low, high, given)
    marked = f.xreplace({delta: mark})
    weight, g = (substitute(e, {x: u}) for e in (marked.diff(mark), delta.args[0]))
    algebra, inside = knowing(given), between(u, low, high, given)
    root, speed = solve_for(algebra, algebra.read(g), u), slope(g, u)
    direction = signs_of(speed, inside)
    with suppress(Undecidable):
        if (
            root is not None
            and not weight.has(mark)
            and direction in (POSITIVE, NEGATIVE)
        ):
            rest = integrate(marked.xreplace({mark: sp.S.Zero}), x, low, high, given)
            if is_below(low, high, given):
                if is_below(root, low, given) or is_below(high, root, given):
                    return rest
                within = is_below(low, root, given) and is_below(root, high, given)
                if within and len(delta.args) == 1 and is_continuous(weight, u, inside):
                    return rest + substitute(weight / speed, {u: root}) * min(
                        direction or REAL
                    )
    raise Undecidable("It runs across a jump that the checker cannot weigh.")


def change(
    primitive: sp.Expr, u: sp.Symbol, low: sp.Expr, high: sp.Expr, given: Facts
) -> sp.Expr:
    """The primitive at the upper bound less that at the lower, each from within."""
    if not is_continuous(primitive, u, between(u, low, high, given)):
        raise Undecidable(
            "Its antiderivative may not be continuous between the bounds."
        )
    anywhere = sp.Dummy(real=True)
    everywhere = is_continuous(substitute(primitive, {u: anywhere}), anywhere, given)
    if everywhere and not {low, high} & {*INFINITIES}:
        return substitute(primitive, {u: high}) - substitute(primitive, {u: low})
    if not is_below(low, high, given):
        raise Undecidable(f"It depends on whether {low} is below {high}.")
    top = one_sided_limit(primitive, u, high, -1, given)
    return top - one_sided_limit(primitive, u, low, 1, given)
