"""A claim, read: exact sides with any substitutions made, and what is known of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy.core.parameters import evaluate

from .._algebra import (
    Facts,
)
from .._input import (
    expression,
    require_defined,
    require_distinct_names,
    require_readable,
    rounded_floats,
)
from .substitutions import substituted

Where = Mapping[Any, Any] | None


@dataclass(frozen=True)
class Claim:
    sides: Sequence[sp.Expr]
    given: Facts  # what the substitutions say: τ = T − t makes T − t positive
    rounded: Sequence[sp.Expr]  # floats that are too long to have been typed

    @property
    def symbols(self) -> list[sp.Symbol]:
        parts = sp.Tuple(*self.sides, *(quantity for quantity, _ in self.given))
        return sorted(parts.free_symbols, key=sp.default_sort_key)


def read_claim(sides: Sequence[Any], where: Where = None) -> Claim:
    """Validate the sides, carry out their derivatives, and then substitute."""
    if not isinstance(where := where or {}, Mapping):
        raise TypeError(f"substitutions are a dict such as {{S: E}}, not {where!r}")
    written = [expression(side) for side in sides]
    values = (v.expr if isinstance(v, sp.Lambda) else v for v in where.values())
    typed = [*written, *map(expression, values)]
    with evaluate(True):
        for e in typed:
            require_readable(e)
        result, given = substituted(written, where)
        for side in result:
            require_defined(side)
    require_distinct_names(result)
    return Claim(result, given, [n for e in typed for n in rounded_floats(e)])
