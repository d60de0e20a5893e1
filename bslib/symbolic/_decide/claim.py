"""A claim, read: exact sides with any substitutions made, and what is known of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy.core.function import UndefinedFunction

from .._algebra import Facts, Undecidable, declared_signs
from .._calculus import by_position, signs_of, substitute
from .._input import exact, expression, require_distinct_names, rounded_floats

Where = Mapping[Any, Any] | None


@dataclass(frozen=True)
class Claim:
    sides: Sequence[sp.Expr]
    given: Facts  # what the substitutions say: τ = T − t makes T − t positive
    rounded: Sequence[sp.Expr]  # floats that are too long to have been typed
    differentiated: bool  # if so, SymPy's value at a kink may not be a derivative

    @property
    def symbols(self) -> list[sp.Symbol]:
        parts = sp.Tuple(*self.sides, *(quantity for quantity, _ in self.given))
        return sorted(parts.free_symbols, key=sp.default_sort_key)


def read_claim(sides: Sequence[Any], where: Where = None) -> Claim:
    """Validate the sides, carry out their derivatives, and then substitute."""
    written = [expression(side) for side in sides]
    values = _substitutions(where or {})
    present = sp.Tuple(*written).free_symbols
    for key in values:
        if isinstance(key, sp.Symbol) and key not in present:
            require_distinct_names([key, *present])
    result = [_put(exact(side), values) for side in written]
    require_distinct_names(result)
    typed = [
        *written,
        *(
            expression(v)
            for v in (where or {}).values()
            if not isinstance(v, sp.Lambda)
        ),
    ]
    return Claim(
        result,
        tuple(fact for pair in values.items() for fact in _implied(*pair)),
        [number for e in typed for number in rounded_floats(e)],
        any(side.has(sp.Derivative) for side in written),
    )


def _substitutions(where: Mapping[Any, Any]) -> dict[Any, sp.Expr]:
    if not isinstance(where, Mapping):
        raise TypeError(f"substitutions are a dict such as {{S: E}}, not {where!r}")
    values = {}
    for old, new in where.items():
        if isinstance(old, UndefinedFunction) and isinstance(new, sp.Lambda):
            values[old] = sp.Lambda(new.variables, exact(new.expr))
        elif isinstance(old, sp.Expr) and not old.is_Number:
            values[exact(old)] = exact(new)
        else:
            raise TypeError(f"a value is given to a symbol, not to {old!r}")
    return values


def _put(side: sp.Expr, values: Mapping[Any, sp.Expr]) -> sp.Expr:
    symbols = {k: by_position(v) for k, v in values.items() if isinstance(k, sp.Symbol)}
    if len(symbols) < len(values):
        side = side.subs(values, simultaneous=True)
        side = side.replace(
            lambda e: isinstance(e, sp.Subs), lambda e: e.doit(deep=False)
        )
        return by_position(exact(side))
    side = by_position(side)
    return exact(substitute(side, symbols)) if symbols else side


def _implied(old: Any, new: sp.Expr) -> Facts:
    """That a value has its symbol's sign. Zero passes, as the edge of a domain."""
    allowed = declared_signs(old) if isinstance(old, sp.Symbol) else None
    try:
        signs = signs_of(new) if allowed and len(allowed) < 3 else None
    except Undecidable:
        return ()
    if allowed is None or signs is None or signs <= allowed | {0}:
        return ()
    if not signs & allowed:
        raise ValueError(f"the assumptions on {old} do not allow it to be {new}")
    return ((new, allowed),)
