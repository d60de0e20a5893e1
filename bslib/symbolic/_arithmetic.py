"""Steps of arithmetic, checked to the digits that are printed."""

from collections.abc import Mapping
from typing import Any

import sympy as sp
from sympy.core.parameters import evaluate

from ._atoms import Named, as_written
from ._checker import ProofError, exact
from ._display import show_step
from ._printer import equation

_DIGITS = 40


def compute(
    lhs: Any,
    rhs: Any,
    *more: Any,
    places: int,
    at: Mapping[sp.Symbol, Any] | None = None,
    label: str | None = None,
) -> None:
    r"""Check that all sides round to the same `places` decimals, and display them.

    The numbers in `at` are put in place of their symbols, on the page too.

    >>> from bslib.symbolic.model import call, example
    >>> compute(call, 10.45, places=2, at=example)
    C \approx 10.45  [computed]
    """
    sides = [as_written(side) for side in (lhs, rhs, *more)]
    numbers = {symbol: exact(value) for symbol, value in (at or {}).items()}
    values = [_number(exact(side).subs(numbers)) for side in sides]
    rounded = [sp.floor(value * 10**places + sp.S.Half) for value in values]
    if len(set(rounded)) > 1:
        found = ", ".join(str(value.evalf(12)) for value in values)
        raise ProofError(f"The sides differ when rounded to {places} places: {found}")
    relations = [
        "=" if abs(a - b) <= abs(a) / 10 ** (_DIGITS - 5) else r"\approx"
        for a, b in zip(values, values[1:], strict=False)
    ]
    shown = [_with_numbers(side, numbers) for side in sides]
    show_step(equation(shown, relations), "computed", label)


def _number(expression: sp.Expr) -> sp.Expr:
    value = expression if expression.is_Rational else expression.evalf(_DIGITS)
    if not (value.is_Number and value.is_finite):
        raise ValueError(f"compute needs real numbers, but one side is {expression}")
    return value


def _with_numbers(side: Any, numbers: Mapping[sp.Symbol, sp.Expr]) -> Any:
    """The side as written, with decimals for its symbols. Names stay names."""
    if not isinstance(side, sp.Basic) or isinstance(side, Named):
        return side
    if side in numbers:
        number = numbers[side]
        return number if number.is_Integer else sp.Float(float(number))
    parts = [_with_numbers(part, numbers) for part in side.args]
    with evaluate(False):
        return side.func(*parts) if parts else side
