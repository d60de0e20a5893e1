"""Decide whether two expressions are equal. docs/checker.md describes the method."""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

import sympy as sp
from sympy.core.parameters import evaluate

from ._algebra import Algebra
from ._calculus import resolve
from ._cases import always_positive, residual
from ._functions import by_position, standard
from ._input import (
    MISSING,
    TooLarge,
    exact,
    expression,
    require_distinct_names,
    rounded_floats,
)
from ._polynomial import Undecidable
from ._report import describe
from ._search import INFINITIES, Search
from ._verdict import ProofError, Verdict

__all__ = ["ProofError", "Verdict", "check", "exact", "is_positive", "require"]


def check(lhs: Any, rhs: Any = MISSING) -> Verdict:
    """Decide whether lhs = rhs for all values that the symbols' assumptions allow.

    The claim is proved if exact algebra reduces the difference to zero, refuted if the
    sides certainly differ at some point, and otherwise undecided. It says nothing
    about a point at which a side is undefined. A float means the decimal as typed.

    Raises
    ------
    TypeError, ValueError
        If a side is not an expression or is undefined, or two symbols share a name.

    Examples
    --------
    >>> from bslib.symbolic.notation import N, x
    >>> check(N(x) + N(-x), 1).status
    'proved'
    >>> verdict = check((x + 1) ** 2, x**2 + 1)
    >>> verdict.status, verdict.residual, verdict.counterexample
    ('refuted', 2*x, {x: 2})
    """
    try:
        written = [expression(lhs), expression(rhs)]
        require_distinct_names(written)
        sides = [exact(side) for side in written]
    except TooLarge as error:
        return Verdict("undecided", sp.nan, reason=f"It is refused because {error}.")
    rounded = [number for side in written for number in rounded_floats(side)]
    with evaluate(True):
        return _decide(sides, rounded)


def require(lhs: Any, rhs: Any, title: str = "The claim") -> None:
    """Raise ProofError unless lhs = rhs is proved."""
    try:
        lhs, rhs = expression(lhs), expression(rhs)
    except TooLarge as error:
        verdict = Verdict("undecided", sp.nan, reason=f"It is refused because {error}.")
        raise ProofError(f"{title} is undecided. {verdict.reason}", verdict) from None
    if not (verdict := check(lhs, rhs)):
        raise ProofError(describe(title, lhs, rhs, verdict), verdict)


def is_positive(side: Any) -> bool:
    """True only if the expression is shown to be positive on its whole domain."""
    with evaluate(True), suppress(Undecidable):
        e = resolve(by_position(exact(side)))
        return e == sp.oo or always_positive(e)
    return False


def _decide(sides: Sequence[sp.Expr], rounded: Sequence[sp.Expr]) -> Verdict:
    reasons: list[str] = []
    symbols = sorted(sp.Tuple(*sides).free_symbols, key=sp.default_sort_key)
    lhs, rhs = (resolve(by_position(side), reasons) for side in sides)
    search = Search((lhs, rhs), symbols, frozenset(rounded))
    if (point := search.quick()) is None:
        try:
            left = sp.S.Zero if lhs == rhs and lhs in INFINITIES else residual(lhs, rhs)
            if left == 0 and not reasons:
                return Verdict("proved", sp.S.Zero)
        except Undecidable as error:
            left = lhs - rhs
            reasons.append(str(error))
        point = search.thorough(left)
    if point is not None:
        return Verdict("refuted", _difference(lhs, rhs), point)
    if rounded:
        reasons.insert(0, _explain_float(rounded[0]))
    reasons.append(
        "No counterexample was found, but the difference did not reduce to 0."
    )
    return Verdict("undecided", _difference(lhs, rhs), reason=reasons[0])


def _difference(lhs: sp.Expr, rhs: sp.Expr) -> sp.Expr:
    """lhs − rhs, with its terms cancelled if that makes it shorter."""
    options = [lhs - rhs]
    with suppress(Undecidable):
        algebra = Algebra()
        if len(difference := algebra.read(options[0])) <= 12:
            options.append(algebra.write(difference))
    return standard(min(options, key=lambda e: len(list(sp.preorder_traversal(e)))))


def _explain_float(number: sp.Expr) -> str:
    value = Fraction(number.p, number.q)
    near = value.limit_denominator(10**4)
    advice = "Use SymPy's exact numbers, such as Rational(1, 3), sqrt(2) and pi."
    if near and abs(near / value - 1) < 1e-14:
        advice = (
            f"If you mean {near}, write Rational({near.numerator}, {near.denominator})."
        )
    return (
        f"The float {float(value)!r} looks rounded: Python works out an expression such "
        f"as 1/3 to about 16 digits before SymPy sees it. {advice}"
    )
