"""Turn what the reader passed into an exact expression, or say what is wrong."""

from collections.abc import Iterable, Mapping
from decimal import MIN_EMIN, Context, Decimal
from functools import lru_cache
from math import log2

import mpmath
import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.core.parameters import evaluate
from sympy.logic.boolalg import BooleanAtom

from ._atoms import CARET, Named, Side, Typeset, as_written, unfold, with_parts

MAX_NODES = 20_000  # symbols, numbers and operations in one side
MAX_DEPTH = 60  # of nesting
MAX_ORDER = 8  # of a derivative, with those inside it
MAX_DIGITS = 4_000  # of a number
_TYPED_DIGITS = 14  # a float with more is taken to be the result of rounding
_CALCULUS = sp.Derivative, sp.Subs, sp.Limit, sp.Integral, sp.Sum, sp.Product


class Unreadable(ValueError):
    """The claim is well formed, but the checker will not take it on."""


class TooLarge(Unreadable):
    """The claim is beyond the size that the checker takes on."""


class _Missing:
    def __repr__(self) -> str:
        return "<required>"


MISSING: Side = _Missing()  # lets `check(a == b)` be told what went wrong


def exact(side: Side) -> sp.Expr:
    """One side of a claim, validated and unfolded, with decimals made exact."""
    side = expression(side)
    with evaluate(True):
        return _exact(side)


def expression(side: Side) -> sp.Expr:
    """One side of a claim as it was written, if it is an expression of a fair size."""
    side = as_written(side)
    if side is MISSING:
        raise TypeError("a claim has two sides: pass them as two arguments")
    if isinstance(side, str | bytes):
        raise TypeError(
            f"a side is a SymPy expression, not the string {side!r}: leave out the "
            "quotes, so that the symbols keep their assumptions"
        )
    if isinstance(side, Decimal) and side.is_finite():
        side = sp.Rational(*side.as_integer_ratio())
    try:
        result = sp.sympify(side, strict=True)
    except sp.SympifyError:
        result = None
    if isinstance(result, BooleanAtom):
        raise TypeError(
            f"a side is the bool {side}: Python's == (or an Eq) has compared the "
            "expressions already, so pass the two sides as two arguments"
        )
    if isinstance(result, sp.Xor):
        raise TypeError(f"a side is the logical expression {side}. {CARET}")
    if isinstance(result, sp.Rel):
        raise TypeError(f"{side} is a relation: pass its two sides as two arguments")
    if not isinstance(result, sp.Expr) or result.is_Matrix or type(result) is sp.Lambda:
        kind = "a function" if callable(side) else type(side).__name__
        raise TypeError(f"a side is a SymPy expression or a number, not {kind}")
    _measure(result)
    return result


@lru_cache(maxsize=2048)
def _exact(side: sp.Expr) -> sp.Expr:
    require_readable(side)
    result = unfold(_with_decimals(side))
    require_defined(result)
    return result


def _with_decimals(e: sp.Basic) -> sp.Expr:
    if not e.has(sp.Float):
        return e
    return decimal(e) if e.is_Float else with_parts(e, [*map(_with_decimals, e.args)])


@lru_cache(maxsize=2048)
def require_readable(side: sp.Expr) -> None:
    require_distinct_names([side])
    if not all(symbol.is_commutative for symbol in side.free_symbols):
        raise TypeError("the checker works with numbers: a symbol must be commutative")
    limits = [e.args[1] for e in side.atoms(sp.Limit)]
    for x in [*limits, *(x for e in side.atoms(sp.Subs) for x in e.variables)]:
        if not isinstance(x, sp.Symbol | AppliedUndef):
            raise TypeError(f"only a symbol can be varied, and {x} is a formula")
    require_defined(side)


def rounded_floats(side: sp.Expr) -> list[sp.Expr]:
    """The exact values of those floats that are too long to have been typed."""
    doubles = (f for f in side.atoms(sp.Float) if f._prec <= 53)
    return sorted(abs(decimal(f)) for f in doubles if len(_digits(f)) > _TYPED_DIGITS)


def _digits(f: sp.Float) -> tuple[int, ...]:
    return _shortest(f).as_tuple().digits


def _shortest(f: sp.Float) -> Decimal:
    """The shortest decimal that rounds to f."""
    value, length = sp.Rational(f), 1
    with mpmath.workprec(f._prec):
        while True:
            typed = Context(length, Emin=MIN_EMIN).divide(value.p, value.q)
            if mpmath.mpf(str(typed)) == mpmath.mpf(f):
                return typed
            length += 1


def decimal(f: sp.Float) -> sp.Rational:
    """The decimal that was typed."""
    return sp.Rational(*_shortest(f).as_integer_ratio())


def require_defined(side: sp.Expr) -> None:
    """Raise ValueError if a side has no value, or is too large."""
    _measure(side)
    if side.has(sp.nan):
        raise ValueError("a side contains NaN, which is not a number: look for 0/0")
    if side.has(sp.zoo):
        raise ValueError("a side is undefined: it divides by zero or takes ln(0)")


def require_no_zero_divisor(e: sp.Basic, values: Mapping[sp.Expr, sp.Expr]) -> None:
    """SymPy would cancel S/S before it put in S = 0. Calculus and cases are let be."""
    if isinstance(e, sp.log) or (e.is_Pow and e.exp.is_negative):
        inside = e.args[0]
        if not inside.has(*_CALCULUS) and unfold(inside).xreplace(values).is_zero:
            raise Unreadable(f"these values make {inside} zero, so {e} has no value")
    if not isinstance(e, (*_CALCULUS, sp.Piecewise)):
        for part in e.args:
            require_no_zero_divisor(part, values)


def require_distinct_names(sides: Iterable[sp.Expr]) -> None:
    """Raise ValueError if two different symbols, or functions, would print alike."""
    symbols, functions = set(), set()
    for side in sides:
        symbols |= side.free_symbols
        for e in side.atoms(sp.Derivative, AppliedUndef, sp.Limit, sp.Integral, sp.Sum):
            if isinstance(e, AppliedUndef):
                functions.add(e.func)
            elif isinstance(e, sp.Derivative):
                _no_twins({v for v, _ in e.variable_count} | side.free_symbols)
            else:
                bound = e.args[1:2] if isinstance(e, sp.Limit) else e.variables
                _no_twins({*bound} | e.args[0].free_symbols)
    _no_twins(symbols)
    for name in sorted(f.name for f in functions):
        if sum(f.name == name for f in functions) > 1:
            raise ValueError(
                f"two different functions have the name {name}, with different "
                "assumptions: define it once"
            )


def require_no_namesake(formulas: sp.Basic, keys: Iterable[object]) -> None:
    """Raise ValueError if a symbol gets a value that was meant for its solution."""
    absent = {key for key in keys if isinstance(key, sp.Symbol)} - formulas.free_symbols
    names = {name.name for name in formulas.atoms(Named)} if absent else set()
    for key in sp.ordered(absent):
        if Typeset.typeset(key) in names:
            raise ValueError(
                f"the symbol {key} is not in this formula, where {key} is the name of "
                "a formula. Give that name the value, in `where`"
            )


def _no_twins(symbols: Iterable[sp.Expr]) -> None:
    groups: dict[str, list[sp.Symbol]] = {}
    for symbol in symbols:
        if symbol.is_Symbol and not symbol.is_Dummy:
            groups.setdefault(symbol.name, []).append(symbol)
    for name, twins in sorted(groups.items()):
        if len(twins) > 1:
            kinds = " and ".join(sorted(map(_describe, twins)))
            raise ValueError(
                f"two different symbols have the name {name}, with different "
                f"assumptions ({kinds}). SymPy treats them as unrelated, so use one "
                "throughout: the book's are in bslib.symbolic.notation"
            )


def _describe(symbol: sp.Symbol) -> str:
    """Its assumptions as they were typed, which `srepr` prints after the name."""
    return sp.srepr(symbol)[:-1].partition("', ")[2] or "none"


def _measure(side: sp.Expr) -> None:
    """Raise TooLarge, within MAX_NODES steps, unless the side is within limits."""
    pending = [(side, 1, 0)]
    for _ in range(MAX_NODES):
        e, depth, order = pending.pop()
        if depth > MAX_DEPTH:
            raise TooLarge(f"a side is too large: it nests more than {MAX_DEPTH} deep")
        if isinstance(e, sp.Derivative) and e.derivative_count.is_Integer:
            order += int(e.derivative_count)
        if order > MAX_ORDER:
            raise TooLarge(f"a derivative is too large: the limit is order {MAX_ORDER}")
        if is_too_long(*(e.args if e.is_Pow else (e, sp.S.One))):
            raise TooLarge(f"a number is too large: the limit is {MAX_DIGITS} digits")
        pending += [(part, depth + 1, order) for part in e.args]
        if not pending:
            return
    raise TooLarge(f"a side is too large: it has more than {MAX_NODES} parts")


def is_too_long(base: sp.Basic, power: sp.Expr) -> bool:
    """Whether a power of numbers has over MAX_DIGITS digits, roughly, written out."""
    if not all(n.is_Rational or n.is_Float for n in (base, power)) or base.is_zero:
        return False
    bits = log2(max(abs(base.p), base.q)) if base.is_Rational else abs(mpmath.mag(base))
    return bits > 0 and int(abs(power)) * 3 > MAX_DIGITS * 10 / bits
