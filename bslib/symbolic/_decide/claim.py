"""A claim, read: exact sides with any substitutions made, and what is known of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import sympy as sp
from sympy.core.function import AppliedUndef, UndefinedFunction
from sympy.core.parameters import evaluate

from .._algebra import Facts
from .._atoms import Named, Side, Substitutions, unfold
from .._input import (
    expression,
    require_defined,
    require_distinct_names,
    require_readable,
    rounded_floats,
)
from .._time import require_sound_formulas, require_sound_time
from .refusals import require_nothing_infinite_cancels, require_plain_values
from .substitutions import substituted

Where = Substitutions | None


@dataclass(frozen=True)
class Claim:
    sides: Sequence[sp.Expr]
    given: Facts  # what the substitutions say: τ = T − t makes T − t positive
    rounded: Sequence[sp.Expr]  # floats that are too long to have been typed

    @property
    def symbols(self) -> list[sp.Symbol]:
        parts = sp.Tuple(*self.sides, *(quantity for quantity, _ in self.given))
        return sorted(parts.free_symbols, key=sp.default_sort_key)


def read_claim(sides: Sequence[Side], where: Where = None) -> Claim:
    """Validate the sides, carry out their derivatives, and then substitute."""
    if not isinstance(where := where or {}, Mapping):
        raise TypeError(f"substitutions are a dict such as {{S: E}}, not {where!r}")
    written = [expression(side) for side in sides]
    values = (v.expr if isinstance(v, sp.Lambda) else v for v in where.values())
    typed = [*written, *map(expression, values)]
    with evaluate(True):
        for e in typed:
            require_readable(e)
        require_sound_time(*typed)
        require_sound_formulas(written, _formulas(where))
        result, given = substituted(written, where)
        require_plain_values(written, where)
        require_nothing_infinite_cancels(written)
        for side in result:
            require_defined(side)
    require_distinct_names(result)
    return Claim(result, given, [n for e in typed for n in rounded_floats(e)])


def _formulas(where: Substitutions) -> dict[UndefinedFunction, set[sp.Symbol]]:
    """Each function that is given a formula, and the symbols which that brings in."""
    found = {}
    for old, new in where.items():
        use = unfold(old) if isinstance(old, Named) else old
        if isinstance(new, sp.Lambda):
            found[old] = new.free_symbols
        elif isinstance(use, AppliedUndef):
            found[use.func] = expression(new).free_symbols - use.free_symbols
    return found
