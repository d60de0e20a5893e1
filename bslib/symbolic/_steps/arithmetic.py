"""Steps of arithmetic, checked to the digits that are printed."""

from collections.abc import Mapping
from itertools import pairwise
from numbers import Integral
from typing import Any

import sympy as sp
from sympy.core.parameters import evaluate

from .._atoms import Named
from .._decide import ProofError, check, read_claim, title, value_at
from .._input import exact, expression, rounded_floats
from .._typeset import equation
from .display import show_step
from .journal import Entry, record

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
    require_places(places)
    sides = [expression(side) for side in (lhs, rhs, *more)]
    exacts = read_claim(sides, at).sides
    values = [number(side, places + _DIGITS) for side in exacts]
    for side, value in zip(sides[1:], values[1:], strict=True):
        # A number that is printed with more decimals claims them too.
        digits = max(places, _decimals(value) if side.is_Float else 0)
        digits = places if sides[0].is_Number or rounded_floats(side) else digits
        if _rounded(value, digits) != _rounded(values[0], digits):
            found = ", ".join(f"{float(v):.{digits + 4}f}" for v in values)
            raise ProofError(
                f"{title(label)} is wrong. Its sides differ when rounded to {digits} "
                f"places: {found}"
            )
        record(Entry("rounds", (sides[0], side), at, label, detail=digits))
    relations = [
        "=" if abs(u - v) < sp.Rational(1, 10**20) and check(a, b) else r"\approx"
        for (a, u), (b, v) in pairwise(zip(exacts, values, strict=True))
    ]
    numbers = {symbol: exact(value) for symbol, value in (at or {}).items()}
    shown = [_with_numbers(side, numbers) for side in sides]
    show_step(equation(shown, relations), "computed", label)


def number(side: sp.Expr, digits: int = _DIGITS) -> sp.Rational:
    """The value of a real constant: exact if it is rational, or else to many digits."""
    if side.is_Rational:
        return side
    if side.free_symbols:
        names = ", ".join(sorted(map(str, side.free_symbols)))
        raise ValueError(f"a real number is needed, but {names} has no value")
    value = value_at(side, {}, digits)
    if value is None:
        # An exact zero has no leading digits, and SymPy knows more functions.
        value = sp.S.Zero if check(side, 0) else side.evalf(digits, strict=True)
    if not (value.is_Number and value.is_finite):
        raise ValueError(f"a real number is needed, not {side}")
    return sp.Rational(str(value))


def require_places(places: int) -> None:
    if (
        isinstance(places, bool)
        or not isinstance(places, Integral)
        or not 0 <= places <= 100
    ):
        raise ValueError(f"places is a whole number from 0 to 100, not {places!r}")


def _rounded(value: sp.Rational, places: int) -> sp.Integer:
    """In units of the last place, with halves going away from zero."""
    return sp.sign(value) * sp.floor(abs(value) * 10**places + sp.S.Half)


def _decimals(value: sp.Rational) -> int:
    return max(sp.multiplicity(2, value.q), sp.multiplicity(5, value.q))


def _with_numbers(side: Any, numbers: Mapping[sp.Symbol, sp.Expr]) -> Any:
    """The side as written, with decimals for its symbols. Names stay names."""
    if not isinstance(side, sp.Basic) or isinstance(side, Named):
        return side
    if side in numbers:
        value = numbers[side]
        return value if value.is_Integer else sp.Float(float(value))
    parts = [_with_numbers(part, numbers) for part in side.args]
    with evaluate(False):
        return side.func(*parts) if parts else side
