"""Describe a claim that was not proved."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

import sympy as sp

from .._atoms import as_written
from .._input import Unreadable
from .claim import Where, read_claim
from .search import value_at
from .verdict import Verdict, assignments

_WIDTH = 600  # characters of one formula


def title(label: str | None) -> str:
    return f"Equation ({label})" if label else "The claim"


def describe(
    headline: str, sides: Sequence[Any], where: Where, verdict: Verdict
) -> str:
    """The sides, the residual, and the counterexample or the reason, in plain text."""
    headline = f"{headline} {verdict.reason}".strip()
    try:
        lhs, rhs = read_claim(sides, where).sides
    except Unreadable:
        return headline
    rows = {"left side": _text(sides[0]), "right side": _text(sides[1])}
    if where:
        rows["where"] = _list(where)
    rows["residual"] = _text(verdict.residual)
    if (point := verdict.counterexample) is not None:
        if point:
            rows["counterexample"] = _list(point)
        if values := values_at(lhs, rhs, point):
            rows["values"] = f"left {values[0]}, right {values[1]}"
    return "\n".join([headline, *(f"  {k + ':':16}{row}" for k, row in rows.items())])


def values_at(
    lhs: sp.Expr, rhs: sp.Expr, point: Mapping[Any, sp.Expr]
) -> tuple[str, str] | None:
    """The two values at a counterexample, with enough digits to tell them apart."""
    for digits in (6, 20, 50):
        left, right = (value_at(side, point, digits) for side in (lhs, rhs))
        if left is None or right is None:
            return None
        if str(left) != str(right):
            return _text(left), _text(right)
    return None


def explain_float(number: sp.Rational) -> str:
    """Why a float of many digits is probably not what the reader meant."""
    value = Fraction(number.p, number.q)
    near = value.limit_denominator(10**4)
    advice = "Use SymPy's exact numbers, such as Rational(1, 3), sqrt(2) and pi."
    if near and abs(near / value - 1) < 1e-14:
        advice = f"If you mean {near}, write Rational{near.as_integer_ratio()}."
    return (
        f"The float {float(value)!r} looks rounded: arithmetic on floats, such as 1/3 "
        f"or 0.1 + 0.2, is cut to 16 digits before the checker sees it. {advice}"
    )


def _list(values: Mapping[Any, Any]) -> str:
    return ", ".join(f"{_text(old)} = {_text(new)}" for old, new in assignments(values))


def _text(e: Any) -> str:
    written = sp.sstr(as_written(e), order="none", full_prec=False)
    return written if len(written) <= _WIDTH else f"{written[:_WIDTH]} ..."
