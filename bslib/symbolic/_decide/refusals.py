"""Claims that would be decided in another sense than the page shows."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

import sympy as sp

from .._algebra import BINDERS, Undecidable, residual
from .._atoms import Substitutions, unfold
from .._calculus import derivative, resolve, signs_of, substitute
from .._input import Unreadable, expression, require_no_zero_divisor
from .._time import T, dt, dW, dW_perp, t, tau

_Values = Mapping[sp.Expr, sp.Expr]
_NOISES = dW, dW_perp


def require_plain_values(written: Sequence[sp.Expr], where: Substitutions) -> None:
    """Raise Unreadable if `where`, or a bar in a side, gives such a value."""
    sides = sp.Tuple(*written)
    for old, new in where.items():
        if isinstance(new, sp.Lambda):
            sides = sides.replace(old, new)
    for bar in sides.atoms(sp.Subs):
        point = dict(zip(bar.variables, bar.point, strict=True))
        _require_no_power_of_zero(bar.expr, point)
    # A longer key, such as 2x, may give any value to a symbol in it.
    longer = (old for old in where if isinstance(old, sp.Add | sp.Mul | sp.Pow))
    unknown = {x: x for old in longer for x in old.free_symbols}
    if values := unknown | dict(_of_symbols(where)):
        _require_no_power_of_zero(sides, values)
        _require_time_left(sides, values)
    if given := _of_symbols(where):
        _require_one_clock(given)
        for side in written:
            require_no_zero_divisor(side, given)


def require_nothing_infinite_cancels(written: Sequence[sp.Expr]) -> None:
    """SymPy takes a limit less itself for zero, even if that is ∞ − ∞."""
    for side in written:
        if not side.has(*BINDERS) or side.has(sp.Derivative):
            continue
        lost = {*map(unfold, side.atoms(*BINDERS))} - unfold(side).atoms(*BINDERS)
        for part in sp.ordered(lost):
            if resolve(part).is_infinite:
                raise Unreadable(f"{part} is infinite, and so cannot be cancelled")


def chained(where: Substitutions | None) -> str:
    """Why a counterexample may break `where`, if one value holds another's symbol."""
    values = _of_symbols(where or {})
    for old, new in values.items():
        if others := sorted(map(str, new.free_symbols & values.keys() - {old})):
            return (
                f"The values in `where` go in all at once, so the {others[0]} in the "
                f"value of {old} is left as it is. Write that value out in full."
            )
    return ""


def improbable(point: _Values, sides: Sequence[sp.Expr]) -> str:
    """Why a counterexample may not count, if it chooses every draw of a limit."""
    drawn = sorted(str(key) for key in point if getattr(key, "is_draw", False))
    if drawn and sp.Tuple(*sides).has(sp.Limit, sp.oo):
        return (
            f"The sides differ for one sequence of draws {drawn[0]}, but a limit of "
            "draws need hold only with probability one. Take its mean and variance."
        )
    return ""


def shorthand(difference: sp.Expr) -> str:
    """Why a counterexample may not count, if the claim holds once (dW)² is dt."""
    steps = dt, *_NOISES
    if not (difference.has(*_NOISES) and difference.is_polynomial(*steps)):
        return ""
    with suppress(Undecidable):
        drift, *noises = (derivative(difference, ((step, 1),)) for step in steps)
        drift += sum(derivative(difference, ((noise, 2),)) for noise in _NOISES) / 2
        at_rest = dict.fromkeys(steps, sp.S.Zero)
        kept = (substitute(part, at_rest) for part in (difference, drift, *noises))
        if all(residual(part, sp.S.Zero) == 0 for part in kept):
            return (
                "The sides agree only under Itô's multiplication table, which a plain "
                "product does not use. Write times(dS, dS) for dS**2."
            )
    return ""


def _of_symbols(where: Substitutions) -> _Values:
    return {
        old: unfold(expression(new))
        for old, new in where.items()
        if isinstance(old, sp.Symbol)
    }


def _require_time_left(sides: sp.Tuple, values: _Values) -> None:
    """τ is taken to be positive, which at t = T it is not. Nor is t at τ = T."""
    for time, other in ((tau, t), (t, tau)):
        if time in sides.free_symbols - values.keys() and values.keys() & {other, T}:
            signs = signs_of((T - other).xreplace(values))
            if signs and max(signs) <= 0:
                raise Unreadable(
                    f"these values leave no time for {time} = T - {other}, which would "
                    "still be taken to be positive. Give its value in `where` too"
                )


def _require_one_clock(values: _Values) -> None:
    if values.keys() >= {T, t, tau} and (T - t - tau).xreplace(values).is_nonzero:
        raise Unreadable("these values of T, t and tau contradict tau = T - t")


def _require_no_power_of_zero(e: sp.Basic, values: _Values) -> None:
    """0ˣ jumps at x = 0. Its slope holds ln 0, which a zero factor would then hide."""
    for slope in sp.ordered(e.atoms(sp.Derivative)):
        varied = values.keys() & {x for x, _ in slope.variable_count}
        for power in sp.ordered(slope.expr.atoms(sp.Pow) if varied else ()):
            if power.exp.free_symbols & varied and all(
                unfold(part).xreplace(values).is_zero is not False
                for part in power.args
            ):
                raise Unreadable(
                    f"{power} may be 0**0 where its derivative is taken, and it jumps "
                    "there. Give it a base that is known to be positive"
                )
