"""The `where` of a step: substitutions, or a case such as S > E."""

from collections.abc import Mapping
from typing import TypeAlias

import sympy as sp
from sympy.core.function import AppliedUndef

from .._atoms import Named, Substitutions
from .._decide import assignments
from .._typeset import latex

Condition: TypeAlias = Substitutions | sp.Rel | None

_SIGNS = {">": ">", ">=": r"\ge", "<": "<", "<=": r"\le"}


def substitutions(where: Condition) -> Substitutions | None:
    """A case becomes a substitution whose new symbol sweeps out exactly that case."""
    if where is None:
        return None
    if isinstance(where, Mapping):
        return {_as_function(old): new for old, new in where.items()}
    if not (isinstance(where, sp.Rel) and where.rel_op in _SIGNS):
        raise TypeError(
            f"where is a dict of substitutions or a case such as S > E, not {where!r}. "
            "Give one case only. A case that always or never holds has already become "
            "True or False."
        )
    symbol, bound = where.lhs, where.rhs
    if not isinstance(symbol, sp.Symbol) or symbol in bound.free_symbols:
        raise ValueError(f"a case has one symbol alone on its left, unlike {where}")
    size = {"nonnegative" if "=" in where.rel_op else "positive": True}
    margin = sp.Dummy("m", **size)
    step = margin if ">" in where.rel_op else -margin
    if (
        symbol.is_integer
        and symbol.is_nonnegative
        and bound.is_integer
        and step == margin
    ):
        return {symbol: bound + sp.Dummy("m", integer=True, **size)}
    if symbol.is_positive and bound.is_positive:
        return {symbol: bound * sp.exp(step)}
    if symbol.assumptions0 != sp.Symbol("x", real=True).assumptions0:
        raise ValueError(
            f"the case {where} needs {symbol} to be any real number, or both of its "
            "sides to be positive"
        )
    return {symbol: bound + step}


def _as_function(key: sp.Basic) -> sp.Basic:
    """What `function` returns is a name for V(S, t), and a value is given to that."""
    is_function = type(key) is Named and isinstance(key.value, AppliedUndef)
    return key.value if is_function else key


def note(where: Condition) -> str:
    """The condition as a sentence, in Markdown."""
    substitutions(where)  # refuses what is neither values nor one case
    if isinstance(where, sp.Rel):
        return f"For ${latex(where.lhs)} {_SIGNS[where.rel_op]} {latex(where.rhs)}$."
    return f"Here {listed(where)}." if where else ""


def listed(values: Substitutions) -> str:
    """Each symbol with its value, in Markdown."""
    return ", ".join(
        f"${latex(old)} = {latex(new)}$" for old, new in assignments(values)
    )
