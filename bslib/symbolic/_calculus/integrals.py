"""Definite integrals, by the fundamental theorem on each stretch between two kinks."""

from collections.abc import Iterator

import sympy as sp

from .._algebra import (
    NEGATIVE,
    NULL,
    POSITIVE,
    Algebra,
    Facts,
    Opaque,
    OpenSign,
    Undecidable,
    by_cases,
    knowing,
    open_factor,
    residual,
    solve_for,
)
from .antiderivatives import guess, whole_range
from .binding import substitute
from .domains import (
    INFINITIES,
    between,
    convergent,
    is_below,
    is_continuous,
    precedes,
    require_same_poles,
    running_variable,
    signs_of,
)
from .functions import slope
from .limits import one_sided_limit


def integrate(
    f: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr, given: Facts
) -> sp.Expr:
    """The value, by cases if it depends on where a kink lies."""

    def value(case: Algebra) -> sp.Expr:
        facts = case.given
        if is_below(high, low, facts):
            return -integrate(f, x, high, low, facts)
        try:
            return _upwards(f, x, low, high, facts)
        except OpenSign as question:
            gap = question.algebra.write(
                open_factor(question.algebra, question.quantity)
            )
            if gap.free_symbols - sp.Tuple(f, low, high, *dict(facts)).free_symbols:
                raise Undecidable(str(question)) from None  # it varies along the range
            raise

    return by_cases(value, given, lambda _: False)


def _upwards(
    f: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr, given: Facts
) -> sp.Expr:
    u = running_variable(x, low, high, given)
    g, impulses = substitute(f, {x: u}), f.atoms(sp.DiracDelta)
    if any(0 in (signs_of(end, given) or NULL) for end in (low, high)) and any(
        substitute(e, {x: u}) == 0 != substitute(e, {x: sp.S.Zero}) for e in impulses
    ):  # SymPy has made δ(u) vanish, since u is not zero
        raise Undecidable("It may start or end on a jump.")
    if impulses := {e for e in g.atoms(sp.DiracDelta) if e.has(u)}:
        return _impulse(g, next(sp.ordered(impulses)), u, low, high, given)
    if low == high or signs_of(high - low, given) == NULL:
        return sp.S.Zero
    stretches = list(_stretches(g, u, low, high, given, ()))
    return convergent(sum(_smooth(g, u, *part, given) for part in stretches))


def _stretches(
    f: sp.Expr, u: sp.Symbol, low: sp.Expr, high: sp.Expr, given: Facts, sides: Facts
) -> Iterator[tuple[sp.Expr, sp.Expr, sp.Expr]]:
    """Each smooth formula of f, with its bounds. `sides` are those of the kinks met."""
    algebra = knowing(between(u, low, high, given) + sides)
    try:
        yield algebra.tidy(f), low, high
    except OpenSign as question:
        switch = open_factor(algebra, question.quantity)
        if not algebra.write(switch).has(u):
            raise
        if not precedes(low, high, given) and not precedes(high, low, given):
            return
        kink = solve_for(algebra, switch, u)
        if kink is None or not signs_of(kink, given) or u - kink in dict(sides):
            raise Undecidable(str(question)) from None
        cut = high if not precedes(kink, high, given) else kink
        cut = low if cut == kink and not precedes(low, kink, given) else cut
        for start, end, side in ((low, cut, NEGATIVE), (cut, high, POSITIVE)):
            if start != end:
                more = (*sides, (u - kink, side))
                yield from _stretches(f, u, start, end, given, more)


def _smooth(
    typed: sp.Expr, x: sp.Symbol, f: sp.Expr, low: sp.Expr, high: sp.Expr, given: Facts
) -> sp.Expr:
    """The integral over one stretch, on which what was `typed` comes to f."""
    u, turn = running_variable(x, low, high, given), 1
    if u.is_negative:  # logarithms and roots are guessed for a positive variable
        u, turn, low, high = sp.Dummy(x.name, positive=True), -1, -high, -low
    f, typed = (substitute(e, {x: turn * u}) for e in (f, typed))
    inside = between(u, low, high, given)
    known, rest = whole_range(knowing(inside).tidy(f), u, low, high)
    primitive, left = guess(rest, typed if known == 0 else rest, u)
    require_same_poles(primitive, rest, u, given)
    if residual(slope(primitive, u) + left, rest, inside) != 0:
        raise Undecidable("The antiderivative that was guessed could not be confirmed.")
    value = known + _change(primitive, u, low, high, given)
    if left == 0:
        return value
    if sp.Tuple(low, high, value).has(*INFINITIES) or primitive == 0:
        raise Undecidable("It has no closed form.")
    return value + Opaque(sp.Integral(left, (u, low, high)))


def _change(
    primitive: sp.Expr, u: sp.Symbol, low: sp.Expr, high: sp.Expr, given: Facts
) -> sp.Expr:
    """The primitive at the upper bound less that at the lower, each from within."""
    anywhere = sp.Dummy(real=True)
    everywhere = is_continuous(substitute(primitive, {u: anywhere}), anywhere, given)
    if everywhere and not {low, high} & {*INFINITIES}:
        return substitute(primitive, {u: high}) - substitute(primitive, {u: low})
    if not precedes(low, high, given) and not precedes(high, low, given):
        return sp.S.Zero
    if not is_continuous(primitive, u, between(u, low, high, given)):
        raise Undecidable(
            "Its antiderivative may not be continuous between the bounds."
        )
    top = one_sided_limit(primitive, u, high, -1, given)
    return top - one_sided_limit(primitive, u, low, 1, given)


def _impulse(
    f: sp.Expr, delta: sp.Expr, u: sp.Symbol, low: sp.Expr, high: sp.Expr, given: Facts
) -> sp.Expr:
    """∫ w(u)·δ(g(u)) du = w/|g′| at the one zero of g, if w is continuous."""
    mark, g, algebra = sp.Dummy(real=True), delta.args[0], knowing(given)
    marked, inside = f.xreplace({delta: mark}), between(u, low, high, given)
    weight, speed = slope(marked, mark), slope(g, u)
    root, direction = solve_for(algebra, algebra.read(g), u), signs_of(speed, inside)
    plain = root is not None and not weight.has(mark) and is_below(low, high, given)
    if plain and direction in (POSITIVE, NEGATIVE):
        rest = integrate(marked.xreplace({mark: sp.S.Zero}), u, low, high, given)
        if is_below(root, low, given) or is_below(high, root, given):
            return rest
        within = is_below(low, root, given) and is_below(root, high, given)
        if within and len(delta.args) == 1 and is_continuous(weight, u, inside):
            size = speed if direction == POSITIVE else -speed
            return rest + substitute(weight / size, {u: root})
    raise Undecidable("It runs across a jump that the checker cannot weigh.")
