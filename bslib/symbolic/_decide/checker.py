"""Decide whether two expressions are equal. docs/checker.md describes the method."""

from contextlib import suppress
from typing import Any

import sympy as sp
from sympy.core.parameters import evaluate

from .._algebra import Algebra, Undecidable, always_positive, residual
from .._atoms import as_written
from .._calculus import INFINITIES, integrands_cancel, resolve, standard
from .._input import MISSING, TooLarge
from .claim import Claim, Where, read_claim
from .report import describe, explain_float
from .search import Search
from .verdict import ProofError, Verdict

_NO_PROOF = "No counterexample was found, but neither was a proof."
_SHORT = 12  # terms of a residual that is worth showing multiplied out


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
    return decide(lhs, rhs, None)


def decide(lhs: Any, rhs: Any, where: Where) -> Verdict:
    """`check`, with substitutions that are made after differentiating."""
    with evaluate(True):
        try:
            claim = read_claim([lhs, rhs], where)
        except TooLarge as error:
            return Verdict("undecided", sp.nan, reason=f"It is refused: {error}.")
        return _decide(claim)


def require(lhs: Any, rhs: Any, title: str = "The claim", where: Where = None) -> None:
    """Raise ProofError unless lhs = rhs is proved."""
    lhs, rhs = as_written(lhs), as_written(rhs)
    if not (verdict := decide(lhs, rhs, where)):
        headline = f"{title} is {verdict.status}."
        raise ProofError(describe(headline, [lhs, rhs], where, verdict), verdict)


def is_positive(side: Any) -> bool:
    """True only if the expression is shown to be positive on its whole domain."""
    with evaluate(True), suppress(Undecidable):
        e = resolve(read_claim([side]).sides[0])
        return e == sp.oo or always_positive(e)
    return False


def decide_positive(side: Any, where: Where) -> Verdict:
    """Decide whether side > 0. The residual is the side itself, unless it is proved."""
    with evaluate(True):
        claim = read_claim([side], where)
        e = resolve(claim.sides[0])
        search = Search((sp.Abs(e, evaluate=False), e), claim.symbols, claim.given)
        if (point := search.quick()) is None:
            with suppress(Undecidable):
                if e == sp.oo or always_positive(e, claim.given):
                    return Verdict("proved", sp.S.Zero)
            point = search.thorough(sp.S.Zero)
        if point is None:
            return Verdict("undecided", standard(e), reason=_NO_PROOF)
        return Verdict("refuted", standard(e), point)


def _decide(claim: Claim) -> Verdict:
    reasons: list[str] = []
    lhs, rhs = (resolve(side, reasons) for side in claim.sides)
    blur, ties = frozenset(claim.rounded), not claim.differentiated
    search = Search((lhs, rhs), claim.symbols, claim.given, blur, ties)
    if (point := search.quick()) is None:
        try:
            same = lhs == rhs and lhs in INFINITIES
            left = sp.S.Zero if same else residual(lhs, rhs, claim.given)
        except Undecidable as error:
            left = None
            reasons.append(str(error))
        if left == 0 or (reasons and integrands_cancel(lhs - rhs)):
            return Verdict("proved", sp.S.Zero)
        point = search.thorough(lhs - rhs if left is None else left)
    hint = explain_float(claim.rounded[0]) if claim.rounded else ""
    if point is not None:
        return Verdict("refuted", _difference(lhs, rhs), point, hint)
    reason = hint or next(iter(reasons), _NO_PROOF)
    return Verdict("undecided", _difference(lhs, rhs), reason=reason)


def _difference(lhs: sp.Expr, rhs: sp.Expr) -> sp.Expr:
    """lhs − rhs, with its terms cancelled if that makes it shorter."""
    options = [lhs - rhs]
    with suppress(Undecidable):
        algebra = Algebra()
        if len(difference := algebra.read(options[0])) <= _SHORT:
            options.append(algebra.write(difference))
    return standard(min(options, key=lambda e: len(list(sp.preorder_traversal(e)))))
