"""What a variable may do between two bounds, and what is continuous there.

SymPy simplifies on a symbol's assumptions as an expression is built, so a limit or an
integral that takes its variable outside them may no longer be the one that was typed.
"""

from collections.abc import Iterable

import sympy as sp
from sympy.core.function import AppliedUndef

from .._algebra import (
    NEGATIVE,
    POSITIVE,
    REAL,
    Algebra,
    Signs,
    Undecidable,
    declared_signs,
)
from .._atoms import N, N_prime
from .functions import Partial

INFINITIES = (sp.oo, -sp.oo)
_CONTINUOUS = (
    *(sp.Add, sp.Mul, sp.exp, sp.erf, sp.erfc, N, N_prime, AppliedUndef, Partial),
    *(sp.sin, sp.cos, sp.sinh, sp.cosh, sp.Abs, sp.Max, sp.Min),
)


def signs_of(e: sp.Expr) -> Signs | None:
    """The signs that e may have, or None if it is not known to be real."""
    if e in INFINITIES:
        return declared_signs(e)
    algebra = Algebra()
    return algebra.oracle.signs(algebra.read(e))


def require_approach(x: sp.Symbol, point: sp.Expr, side: int) -> None:
    """Raise Undecidable unless x may tend to the point from that side."""
    if point in INFINITIES or _is_continuum(x):
        allowed, signs = declared_signs(x), signs_of(point)
        if allowed is None or (signs and {s or side for s in signs} <= allowed):
            return
    raise Undecidable(f"The assumptions on {x} do not let it tend to {point} that way.")


def running_variable(x: sp.Symbol, low: sp.Expr, high: sp.Expr) -> sp.Dummy:
    """A new symbol for x between the bounds, with what is known of its sign."""
    ends = signs_of(low), signs_of(high)
    if ends[0] is None or ends[1] is None:
        raise Undecidable(f"The bounds {low} and {high} are not known to be real.")
    signs = (ends[0] | ends[1]) - {0}
    signs = REAL if len(signs) == 2 else signs
    if not (_is_continuum(x) and signs <= (declared_signs(x) or REAL)):
        raise Undecidable(
            f"The assumptions on {x} do not let it run from {low} to {high}."
        )
    fact = {POSITIVE: "positive", NEGATIVE: "negative"}.get(signs, "real")
    return sp.Dummy(x.name, **{fact: True})


def _is_continuum(x: sp.Symbol) -> bool:
    return x.is_rational is None and x.is_algebraic is None and x.is_real is not False


def is_below(low: sp.Expr, high: sp.Expr) -> bool:
    """Whether low < high for certain."""
    if low in INFINITIES or high in INFINITIES:
        return bool(low != high and (low == -sp.oo or high == sp.oo))
    return signs_of(high - low) == POSITIVE


def between(x: sp.Symbol, low: sp.Expr, high: sp.Expr) -> Algebra:
    """An algebra that knows x to be between the bounds, if their order is known."""
    algebra = Algebra()
    for a, b in ((low, high), (high, low)):
        if is_below(a, b):
            for gap in (x - a, b - x):
                if not gap.has(*INFINITIES):
                    algebra.oracle.assume(algebra.read(gap), POSITIVE)
    return algebra


def is_continuous(f: sp.Expr, x: sp.Symbol, algebra: Algebra) -> bool:
    """True only if f is built from parts that are continuous wherever x may be."""

    def signs(e: sp.Expr) -> Signs | None:
        return algebra.oracle.signs(algebra.read(e))

    if f == x or not f.has(x):
        return True
    parts: Iterable[sp.Expr] = f.args
    if isinstance(f, sp.Pow) and f.exp.is_integer:
        safe = f.exp.is_nonnegative or signs(f.base) in (POSITIVE, NEGATIVE)
    elif isinstance(f, sp.Pow | sp.log):
        safe = signs(f.args[0]) in (POSITIVE, NEGATIVE)
    elif isinstance(f, sp.atan | sp.tanh):
        safe = signs(f.args[0]) is not None
    elif isinstance(f, sp.Piecewise):
        safe = not any(condition.has(x) for _, condition in f.args)
        parts = [piece for piece, _ in f.args]
    else:
        safe = isinstance(f, _CONTINUOUS)
    return bool(safe) and all(is_continuous(part, x, algebra) for part in parts)


def require_index(k: sp.Symbol, low: sp.Expr, high: sp.Expr) -> None:
    """The bounds are whole and in order, and k may take each value between them."""
    if not all(end.is_integer or end in INFINITIES for end in (low, high)):
        raise Undecidable(f"The bounds {low} and {high} are not known to be integers.")
    if not is_below(low - 2, high):
        raise Undecidable(f"It depends on whether {low} is below {high}.")
    ends = (signs_of(low) or REAL) | (signs_of(high) or REAL)
    signs = range(min(ends), max(ends) + 1)
    whole = sp.Dummy(integer=True).assumptions0
    by_sign = ("positive", "negative", "zero")
    fits = all(
        name.endswith(by_sign) or whole.get(name) == fact
        for name, fact in k.assumptions0.items()
        if fact
    )
    if not fits or not {*signs} <= (declared_signs(k) or REAL):
        raise Undecidable(
            f"The assumptions on {k} do not let it run from {low} to {high}."
        )
