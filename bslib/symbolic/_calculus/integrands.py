"""Compare integrals or sums with no closed form, by what stands under the sign."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial

import sympy as sp

from .._algebra import (
    JUMP,
    NULL,
    POSITIVE,
    Algebra,
    Facts,
    Undecidable,
    by_cases,
    residual,
    solve_for,
)
from .binding import STANDING, substitute
from .domains import require_index, running_variable


def integrands_cancel(difference: sp.Expr, given: Facts = ()) -> bool:
    """Whether a combination of integrals, or of sums, vanishes under the one sign."""
    found = sorted(_outermost(difference), key=sp.default_sort_key)
    marks = {e: sp.Dummy() for e in found}
    marked = difference.xreplace(marks)
    weights = {e: marked.diff(mark) for e, mark in marks.items()}
    if not found or any(w.has(*marks.values()) for w in weights.values()):
        return False
    with suppress(Undecidable):
        linear = sp.Add(*(weights[e] * marks[e] for e in found))
        return residual(marked, linear, given) == 0 and _cancel(weights, given)
    return False


def _cancel(weights: Mapping[sp.Expr, sp.Expr], given: Facts) -> bool:
    """Add the integrands, each with a factor that is 1 between its bounds."""
    kinds = {type(e) for e in weights}
    if len(kinds) > 1 or any(len(e.limits[-1]) != 3 for e in weights):
        return False
    summed = kinds == {sp.Sum}
    u = sp.Dummy(integer=True) if summed else sp.Dummy(real=True)

    def past(end: sp.Expr) -> sp.Expr:
        return JUMP[POSITIVE](u - end, 1, 0)

    bare, cut = sp.S.Zero, sp.S.Zero
    for e, weight in weights.items():
        x, low, high = e.limits[-1]
        if summed:
            require_index(x, low, high, given)
        else:
            running_variable(x, low, high, given)
        part = weight * substitute(e.function, {x: u})
        bare, cut = bare + part, cut + part * (past(low - int(summed)) - past(high))
    same_bounds = len({e.limits[-1][1:] for e in weights}) == 1
    claims = [bare, cut] if same_bounds else [cut]
    # A δ weighs on one point, so it must cancel as if it were an unknown.
    impulses = sorted(cut.atoms(sp.DiracDelta), key=sp.default_sort_key)
    unknowns = {delta: sp.Dummy() for delta in impulses}

    def left_over(case: Algebra, claim: sp.Expr) -> sp.Expr:
        plain = Algebra()
        for e, signs in () if summed or impulses else case.given:
            with suppress(Undecidable):  # an integral does not notice a single point
                if signs == NULL and solve_for(plain, plain.read(e), u) is not None:
                    return sp.S.Zero
        return sp.S(int(not case.vanishes(case.read(claim.xreplace(unknowns)))))

    tries = (partial(left_over, claim=claim) for claim in claims)
    return any(by_cases(work, given, hasty=True) == 0 for work in tries)


def _outermost(e: sp.Expr) -> set[sp.Expr]:
    if isinstance(e, sp.Integral | sp.Sum):
        return {e}
    if isinstance(e, STANDING):
        return set()
    return set().union(*map(_outermost, e.args))
