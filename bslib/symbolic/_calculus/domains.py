"""What a variable may do between two bounds, and what is continuous there.

SymPy simplifies on a symbol's assumptions as an expression is built, so a limit or an
integral that takes its variable outside them may no longer be the one that was typed.
"""

from functools import partial

import sympy as sp
from sympy.core.function import AppliedUndef

from .._algebra import (
    ENTIRE,
    GAMMAS,
    JUMP,
    NEGATIVE,
    NONNEGATIVE,
    NULL,
    POSITIVE,
    REAL,
    Facts,
    Larger,
    OpenSign,
    Signs,
    Smaller,
    Switch,
    Undecidable,
    always,
    declared_signs,
    knowing,
)
from .binding import as_typed
from .functions import Partial

INFINITIES = (sp.oo, -sp.oo)
_CONTINUOUS = (sp.Add, sp.Mul, AppliedUndef, Partial, sp.Abs, Larger, Smaller, *ENTIRE)


def signs_of(e: sp.Expr, given: Facts = ()) -> Signs | None:
    """The signs that e may have, or None if it is not known to be real."""
    if e in INFINITIES:
        return declared_signs(e)
    algebra = knowing(given)
    try:
        return algebra.oracle.signs(algebra.read(e))
    except OpenSign:
        options = (POSITIVE, NEGATIVE, NONNEGATIVE, REAL)
        return next((signs for signs in options if always(signs, e, given)), None)


def require_approach(
    x: sp.Symbol, point: sp.Expr, side: int, given: Facts = ()
) -> None:
    """Raise Undecidable unless x may tend to the point from that side."""
    x = as_typed(x)
    if point in INFINITIES or is_continuum(x):
        allowed, signs = declared_signs(x), signs_of(point, given)
        if allowed is None or (signs and {s or side for s in signs} <= allowed):
            return
    raise Undecidable(f"The assumptions on {x} do not let it tend to {point} that way.")


def running_variable(
    x: sp.Symbol, low: sp.Expr, high: sp.Expr, given: Facts = ()
) -> sp.Dummy:
    """A new symbol for x between the bounds, with what is known of its sign."""
    x, ends = as_typed(x), (signs_of(low, given), signs_of(high, given))
    if ends[0] is None or ends[1] is None:
        raise Undecidable(f"The bounds {low} and {high} are not known to be real.")
    signs = (ends[0] | ends[1]) - {0}
    signs = REAL if len(signs) == 2 else signs
    if not (is_continuum(x) and signs <= (declared_signs(x) or REAL)):
        raise Undecidable(
            f"The assumptions on {x} do not let it run from {low} to {high}."
        )
    fact = {POSITIVE: "positive", NEGATIVE: "negative"}.get(signs, "real")
    return sp.Dummy(x.name, **{fact: True})


def is_continuum(x: sp.Symbol) -> bool:
    return x.is_rational is None and x.is_algebraic is None and x.is_real is not False


def is_below(low: sp.Expr, high: sp.Expr, given: Facts = ()) -> bool:
    """Whether low < high for certain."""
    if low in INFINITIES or high in INFINITIES:
        return bool(low != high and (low == -sp.oo or high == sp.oo))
    return signs_of(high - low, given) == POSITIVE


def precedes(low: sp.Expr, high: sp.Expr, given: Facts) -> bool:
    """Whether low < high. If that is open it raises OpenSign, for `by_cases`."""
    if low in INFINITIES or high in INFINITIES:
        return is_below(low, high)
    return bool(knowing(given).read(JUMP[POSITIVE](high - low, 1, 0)))


def between(x: sp.Symbol, low: sp.Expr, high: sp.Expr, given: Facts = ()) -> Facts:
    """What is given, and that x is between the bounds if their order is known."""
    for a, b in ((low, high), (high, low)):
        if is_below(a, b, given):
            gaps = (x - a, b - x)
            return (*given, *((g, POSITIVE) for g in gaps if not g.has(*INFINITIES)))
    return given


def is_continuous(f: sp.Expr, x: sp.Symbol, given: Facts = ()) -> bool:
    """True only if f is built from parts that are continuous wherever x may be."""
    if f == x or not f.has(x):
        return True
    z, signs = f.args[0], partial(signs_of, given=given)
    if isinstance(f, sp.Pow) and f.exp.is_integer:
        safe = f.exp.is_nonnegative or not z.has(x) or signs(z) in (POSITIVE, NEGATIVE)
    elif isinstance(f, sp.Pow | sp.log):
        safe = signs(z) in (POSITIVE, NEGATIVE)
    elif isinstance(f, sp.atan | sp.tanh | sp.asinh):
        safe = signs(z) is not None
    elif isinstance(f, sp.asin | sp.acos | sp.atanh):
        safe = signs(1 - z) == signs(1 + z) == POSITIVE
    elif isinstance(f, GAMMAS):
        safe = signs(z + int(isinstance(f, sp.factorial))) == POSITIVE
    else:
        safe = isinstance(f, _CONTINUOUS) or (isinstance(f, Switch) and not z.has(x))
    return bool(safe) and all(is_continuous(part, x, given) for part in f.args)


def require_index(k: sp.Symbol, low: sp.Expr, high: sp.Expr, given: Facts = ()) -> None:
    """The bounds are whole and in order, and k may take each value between them."""
    k = as_typed(k)
    if not all(end.is_integer or end in INFINITIES for end in (low, high)):
        raise Undecidable(f"The bounds {low} and {high} are not known to be integers.")
    if not is_below(low - 2, high, given):
        raise Undecidable(f"It depends on whether {low} is below {high}.")
    # A range that may be empty, such as 1 to n − 1, goes no lower than its start.
    signs = {s for s in REAL if min(signs_of(low, given) or REAL) <= s}
    signs = {s for s in signs if s <= max(signs_of(high, given) or REAL)}
    whole = sp.Dummy(integer=True).assumptions0
    by_sign = ("positive", "negative", "zero")
    fits = all(
        name.endswith(by_sign) or whole.get(name) == fact
        for name, fact in k.assumptions0.items()
        if fact
    )
    if not fits or not signs <= (declared_signs(k) or REAL):
        raise Undecidable(
            f"The assumptions on {k} do not let it run from {low} to {high}."
        )


def require_same_poles(
    guessed: sp.Expr, f: sp.Expr, x: sp.Symbol, given: Facts
) -> None:
    """A guess may not divide by a constant that can be zero where f is defined."""

    def divisors(e: sp.Expr) -> set[sp.Expr]:
        if isinstance(e, Switch):  # it has a formula for that case
            return set()
        own = {e.base} if e.is_Pow and e.exp.is_negative and not e.has(x) else set()
        return own.union(*map(divisors, e.args))

    algebra = knowing(given)
    for divisor in sp.ordered(divisors(guessed) - divisors(f)):
        if algebra.read(JUMP[NULL](divisor, 1, 0)):
            raise Undecidable(f"It depends on whether {divisor} is zero.")


def convergent(value: sp.Expr) -> sp.Expr:
    if value.has(sp.nan, sp.zoo):
        raise Undecidable("It does not converge.")
    return value
