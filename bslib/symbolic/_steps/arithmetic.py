"""Steps of arithmetic, checked to the digits that are printed."""

from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from numbers import Integral

import sympy as sp
from sympy.core.function import UndefinedFunction
from sympy.core.parameters import evaluate

from .._algebra import Undecidable, standard, tidy
from .._atoms import Named, Side, Substitutions
from .._calculus import resolve
from .._calls import Applied
from .._decide import ProofError, bounds, check, read_claim, title
from .._example import EXAMPLE
from .._input import exact, expression, rounded_floats
from .._typeset import equation
from .display import show_step
from .fit import require_fit
from .journal import Entry, record
from .remarks import caveats
from .repeats import repeats
from .where import note

_DIGITS = 20


def compute(
    lhs: Side,
    rhs: Side,
    *more: Side,
    places: int,
    at: Mapping[sp.Symbol, Side] | None = None,
    label: str | None = None,
) -> None:
    r"""Check that all sides round to the same `places` decimals, and display them.

    The numbers in `at` are put in place of their symbols, on the page too. Those that
    go into a name are listed, unless they are the worked example's.

    >>> from bslib.symbolic.model import call, example
    >>> compute(call, 10.45, places=2, at=example)
    C \approx 10.45  [computed]
    """
    require_places(places)
    sides = [expression(side) for side in (lhs, rhs, *more)]
    require_fit(sides, at)
    exacts = [_constant(side) for side in read_claim(sides, at).sides]
    # Each side answers to the first and to its neighbour.
    pairs = {(i, j) for j in range(1, len(sides)) for i in (0, j - 1)}
    for i, j in sorted(pairs):
        digits = max(places, _printed_decimals(sides[i], sides[j]))
        if _rounded(exacts[i], digits) != _rounded(exacts[j], digits):
            found = ", ".join(_text(side, digits + 4) for side in exacts)
            raise ProofError(
                f"{title(label)} is wrong. Its sides differ when rounded to {digits} "
                f"places: {found}"
            )
        if i == 0 or digits > places:
            record(Entry("rounds", (sides[i], sides[j]), at, label, detail=digits))
    relations = [
        "=" if _are_equal(a, b, places) else r"\approx" for a, b in pairwise(exacts)
    ]
    shown = [_with_numbers(side, _numbers(at or {})) for side in sides]
    is_copy = all(side.is_Number and repeats(side, sides[0]) for side in sides)
    status = "restated" if is_copy else "computed"
    remarks = " ".join([note(_unseen(shown, at or {})), *caveats(sides, at)]).strip()
    show_step(equation(shown, relations), status, label, remarks)


def number(side: sp.Expr, digits: int = _DIGITS) -> sp.Rational:
    """The value of a real constant: exact if it is rational, or to so many decimals."""
    low, high = _bounds(_constant(side), digits)
    if high - low > sp.Rational(2, 10**digits):
        raise ProofError(f"The checker cannot find {side} to {digits} decimal places.")
    return sp.S.Zero if low < 0 < high else (low + high) / 2


def _constant(side: sp.Expr) -> sp.Expr:
    with evaluate(True):
        side = resolve(expression(side))
    if side.free_symbols:
        names = ", ".join(sorted(map(str, side.free_symbols)))
        raise ValueError(f"a real number is needed, but {names} has no value")
    if side.has(sp.nan, sp.zoo) or side.is_infinite:
        raise ValueError(f"a real number is needed, not {standard(side)}")
    return side


@lru_cache(maxsize=256)
def _bounds(side: sp.Expr, places: int) -> tuple[sp.Rational, sp.Rational]:
    if side.is_Rational:
        return side, side
    if (found := bounds(side, places)) is not None:
        return found
    with suppress(Undecidable):  # it may stand exactly on a jump, which algebra can see
        if (plain := tidy(side)) != side:
            return _bounds(plain, places)
    raise ProofError(
        f"The value of {standard(side)} is undecided: the checker cannot bound it, and "
        "it may not exist."
    )


def _rounded(side: sp.Expr, places: int) -> sp.Integer:
    """In units of the last place, with halves going away from zero."""

    def units(value: sp.Rational) -> sp.Integer:
        return sp.sign(value) * sp.floor(abs(value) * 10**places + sp.S.Half)

    for more in (4, _DIGITS, 400):
        low, high = map(units, _bounds(side, places + more))
        if low == high:
            return low
        if check(side, half_way := (low + high) / 2 / 10**places):
            return units(half_way)
        if side.has(sp.Integral, sp.Sum) and more == _DIGITS:
            break
    raise ProofError(f"The checker cannot round {standard(side)} to {places} places.")


def _are_equal(a: sp.Expr, b: sp.Expr, places: int) -> bool:
    (low, high), (start, end) = _bounds(a, places + 4), _bounds(b, places + 4)
    return bool(low <= end and start <= high and check(a, b))


def _text(side: sp.Expr, places: int) -> str:
    value = sum(_bounds(side, places)) / 2
    return f"{Decimal(f'{round(value * 10**places)}e-{places}'):f}"


def require_places(places: int) -> None:
    if (
        isinstance(places, bool)
        or not isinstance(places, Integral)
        or not 0 <= places <= 100
    ):
        raise ValueError(f"places is a whole number from 0 to 100, not {places!r}")


def _printed_decimals(earlier: sp.Expr, later: sp.Expr) -> int:
    """A number claims each decimal that it shows. Two claim those that both show."""
    if not later.is_Float or rounded_floats(later):
        return 0
    return min(_decimals(exact(side)) for side in (earlier, later) if side.is_Float)


def _decimals(value: sp.Rational) -> int:
    return max(sp.multiplicity(2, value.q), sp.multiplicity(5, value.q))


def _numbers(at: Substitutions) -> dict[sp.Symbol, sp.Expr]:
    """The values to write in. With a key such as S/E, 100/100 = 2 might result."""
    if any(map(_is_formula, at)):
        return {}
    return {key: exact(value) for key, value in at.items() if key.is_Symbol is True}


def _is_formula(key: sp.Expr | UndefinedFunction) -> bool:
    return isinstance(key, sp.Expr) and not isinstance(key, sp.Symbol | Named)


def _with_numbers(side: sp.Basic, numbers: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """The side as written, with exact numbers for its symbols. Names stay names."""
    if not isinstance(side, sp.Basic) or isinstance(
        side, Named | sp.Derivative | sp.Subs
    ):
        return side
    if not side.free_symbols & numbers.keys():
        return side
    if side in numbers:
        value, decimal = numbers[side], sp.Float(float(numbers[side]))
        return value if value.is_Integer or exact(decimal) != value else decimal
    bound = (
        side.args[1:2] if isinstance(side, sp.Limit) else getattr(side, "variables", ())
    )
    numbers = {k: v for k, v in numbers.items() if k not in bound}
    parts = [_with_numbers(part, numbers) for part in side.args]
    with evaluate(False):
        return side.func(*parts) if parts else side


def _unseen(shown: list[sp.Expr], at: Substitutions) -> Substitutions:
    """The values that the equation does not show, and so a note must.

    Those inside a name go without saying if they are all the worked example's.
    """
    left = sp.Tuple(*shown).free_symbols
    hidden = {x: value for x, value in at.items() if x in left}
    usual = all(exact(value) == EXAMPLE.get(x) for x, value in hidden.items())
    return {
        key: value
        for key, value in at.items()
        if any(_shows(side, key) for side in shown)
        or (key in hidden and not usual)
        or (isinstance(key, sp.Expr) and not key.is_Symbol)
    }


def _shows(side: sp.Basic, key: sp.Expr | UndefinedFunction) -> bool:
    """Whether a symbol is still on the page, so that a note must give its value."""
    if key.is_Symbol is True and key not in side.free_symbols:
        return False
    if isinstance(side, Applied) and side.call:
        operands = side.call.operands
        is_its_own = key in side.free_symbols - operands.free_symbols  # t in Var[W]
        return is_its_own or _shows(operands, key)
    if isinstance(side, Named):
        return False
    return key in (side, side.func) or any(_shows(part, key) for part in side.args)
