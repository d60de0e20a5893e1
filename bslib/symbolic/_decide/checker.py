"""Decide whether two expressions are equal. docs/checker.md describes the method."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import partial

import sympy as sp
from sympy.core.parameters import evaluate

from .._algebra import (
    POSITIVE,
    Algebra,
    AtKink,
    Undecidable,
    Undefined,
    foreign,
    residual,
    standard,
)
from .._atoms import Side, as_written
from .._calculus import INFINITIES, integrands_cancel, substitute, values_in
from .._input import MISSING, Unreadable, is_too_long
from .._time import impossible, is_after_expiry
from .claim import Claim, Where, read_claim
from .inequalities import has_sign, vanishes
from .refusals import chained, improbable, shorthand
from .report import describe, explain_float
from .search import Search, agree_to_a_float
from .verdict import ProofError, Verdict

_NO_PROOF = "No counterexample was found, but neither was a proof."
_DELTA = "A side has a jump's δ in it: keep clear of it with `where`."
_LATE = "There t is not before T. If you mean that it is, add where=T > t."
_PROVED = Verdict("proved", sp.S.Zero)
_SHORT = 12  # terms of a residual that is worth showing multiplied out


def check(lhs: Side, rhs: Side = MISSING) -> Verdict:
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


def decide(lhs: Side, rhs: Side, where: Where) -> Verdict:
    """`check`, with substitutions that are made after differentiating."""
    with evaluate(True):
        try:
            return _possible(_decide(read_claim([lhs, rhs], where)), where)
        except (Undecidable, Unreadable) as error:
            return _refusal(error)


def require(
    lhs: Side, rhs: Side, title: str = "The claim", where: Where = None
) -> None:
    """Raise ProofError unless lhs = rhs is proved."""
    lhs, rhs = as_written(lhs), as_written(rhs)
    if not (verdict := decide(lhs, rhs, where)):
        headline = f"{title} is {verdict.status}."
        raise ProofError(describe(headline, [lhs, rhs], where, verdict), verdict)


def decide_positive(side: Side, where: Where) -> Verdict:
    """Decide whether side > 0. The residual is the side itself, unless it is proved."""
    with evaluate(True):
        try:
            return _possible(_decide_positive(read_claim([side], where)), where)
        except (Undecidable, Unreadable) as error:
            return _refusal(error)


def _refusal(error: Undecidable | Unreadable) -> Verdict:
    reason = str(error)
    if not reason.endswith("."):  # a clause, and not yet a sentence
        reason = f"It is refused: {reason}."
    return Verdict("undecided", sp.nan, reason=reason)


def _possible(verdict: Verdict, where: Where) -> Verdict:
    """The verdict, unless it rests on a counterexample that cannot arise."""
    point = verdict.counterexample
    if point and (reason := impossible(point, where) or chained(where)):
        return Verdict("undecided", verdict.residual, reason=reason)
    if point and not verdict.reason and is_after_expiry(point):
        return replace(verdict, reason=_LATE)
    return verdict


def _decide_positive(claim: Claim) -> Verdict:
    reasons: list[str] = []
    e = values_in(claim.sides[0], claim.given, reasons)
    sides = sp.Abs(e, evaluate=e in INFINITIES), e
    search = Search(sides, claim.symbols, claim.given, frozenset(claim.rounded))
    if (point := search.quick()) is None:
        if e == sp.oo or has_sign(POSITIVE, e, claim.given):
            return _PROVED
        # One search finds a negative or a complex value, and the other a zero.
        zeros = replace(search, sides=(sp.sign(e, evaluate=False), sp.S.One))
        found = (each.thorough(sp.S.Zero) for each in (search, zeros))
        point = next((place for place in found if place is not None), None)
    if point is None:
        return Verdict("undecided", _shown(e), reason=_reason(e, reasons))
    return Verdict("refuted", _shown(e), point)


def _decide(claim: Claim) -> Verdict:
    reasons: list[str] = []
    lhs, rhs = (values_in(side, claim.given, reasons) for side in claim.sides)
    search = Search((lhs, rhs), claim.symbols, claim.given, frozenset(claim.rounded))
    if (point := search.quick()) is None:
        excused = partial(_holds_at, claim) if (lhs, rhs) != (*claim.sides,) else None
        try:
            same = lhs == rhs and lhs in INFINITIES
            left = sp.S.Zero if same else residual(lhs, rhs, claim.given, excused)
        except Undecidable as error:
            left = None
            reasons.append(str(error))
        if left == 0 or integrands_cancel(lhs - rhs, claim.given):
            return _proved_unless_a_delta_is_left(lhs - rhs, claim)
        point = search.thorough(lhs - rhs if left is None else left)
        if point is None and left is not None and vanishes(lhs - rhs, claim.given):
            return _proved_unless_a_delta_is_left(lhs - rhs, claim)
    hint = explain_float(claim.rounded[0]) if claim.rounded else ""
    if point is not None and not (hint and agree_to_a_float(lhs, rhs, point)):
        if reason := improbable(point, claim.sides) or shorthand(lhs - rhs):
            return Verdict("undecided", _difference(lhs, rhs), reason=reason)
        return Verdict("refuted", _difference(lhs, rhs), point, hint)
    reason = hint or _reason(sp.Tuple(lhs, rhs), reasons)
    return Verdict("undecided", _difference(lhs, rhs), reason=reason)


def _proved_unless_a_delta_is_left(difference: sp.Expr, claim: Claim) -> Verdict:
    """A kink is left out of a claim, as a slope has no value there. Its δ is not."""
    if not difference.has(sp.DiracDelta):
        return _PROVED
    filled = difference.replace(AtKink, lambda slope, *_: slope)
    impulses = filled - filled.replace(sp.DiracDelta, lambda *_: sp.S.Zero)
    if residual(impulses, sp.S.Zero, claim.given) == 0:
        return _PROVED
    return Verdict("undecided", _shown(difference), reason=_DELTA)


def _holds_at(claim: Claim, case: Algebra) -> bool:
    """Whether the claim itself holds, or says nothing, at a pole of a closed form."""
    sides, given = list(claim.sides), case.given
    for symbol, value in case.bindings.items():
        sides = [substitute(side, {symbol: value}) for side in sides]
        given = tuple((substitute(e, {symbol: value}), signs) for e, signs in given)
    given = tuple(fact for fact in given if not fact[0].has(sp.nan, sp.zoo))
    lhs, rhs = (values_in(side, given) for side in sides)
    if sp.Tuple(lhs, rhs).has(sp.nan, sp.zoo):
        return True
    with suppress(Undefined):
        return residual(lhs, rhs, given, lambda _: False) == 0
    # A closed form may have the same pole again. Only one of the claim's own excuses.
    try:
        residual(sides[0], sides[1], given)
    except Undefined:
        return True
    return False


def _reason(e: sp.Basic, reasons: list[str]) -> str:
    if names := foreign(e):
        reasons = [*reasons, f"The checker has no rules for {' or '.join(names)}."]
    if e.has(sp.DiracDelta):
        reasons = [*reasons, _DELTA]
    return re.sub(r"\b_", "", next(iter(reasons), _NO_PROOF))  # a Dummy prints as _x


def _difference(lhs: sp.Expr, rhs: sp.Expr) -> sp.Expr:
    """lhs − rhs, with its terms cancelled if that makes it shorter."""
    options = [lhs - rhs]
    with suppress(Undecidable):
        algebra = Algebra()
        if len(difference := algebra.read(options[0])) <= _SHORT:
            options.append(algebra.write(difference))
    return _shown(min(options, key=lambda e: len(list(sp.preorder_traversal(e)))))


def _shown(e: sp.Expr) -> sp.Expr:
    """A residual for the reader. A number too long for Python to print is rounded."""
    long = (n for n in e.atoms(sp.Rational) if is_too_long(n, sp.S.One))
    return standard(e.xreplace({n: n.evalf() for n in long}))
