"""Describe a claim that was not proved."""

from collections.abc import Mapping
from typing import Any

import sympy as sp

from ._search import value_at
from ._verdict import Verdict, assignments

_WIDTH = 600  # characters of one formula


def describe(title: str, lhs: sp.Expr, rhs: sp.Expr, verdict: Verdict) -> str:
    """Both sides, the residual, and the counterexample or the reason, in plain text."""
    rows = {
        "left side": text(lhs),
        "right side": text(rhs),
        "residual": text(verdict.residual),
    }
    if (point := verdict.counterexample) is not None:
        if point:
            pairs = assignments(point)
            rows["counterexample"] = ", ".join(f"{a} = {b}" for a, b in pairs)
        if values := values_at(lhs, rhs, point):
            rows["values"] = f"left {values[0]}, right {values[1]}"
    lines = [f"  {name + ':':16}{value}" for name, value in rows.items()]
    return "\n".join([f"{title} is {verdict.status}. {verdict.reason}".strip(), *lines])


def values_at(
    lhs: sp.Expr, rhs: sp.Expr, point: Mapping[Any, sp.Expr]
) -> tuple[str, str] | None:
    """The two values at a counterexample, with enough digits to tell them apart."""
    for digits in (6, 20, 50):
        left, right = (value_at(side, point, digits) for side in (lhs, rhs))
        if left is None or right is None:
            return None
        if str(left) != str(right):
            return sp.sstr(left, full_prec=False), sp.sstr(right, full_prec=False)
    return None


def text(e: sp.Expr) -> str:
    """A formula in plain text, cut short if it is long."""
    written = sp.sstr(e, order="none", full_prec=False)
    return written if len(written) <= _WIDTH else f"{written[:_WIDTH]} ..."
