"""Steps that are checked: each raises ProofError unless its claim is established.

A side given as `lambda: formula` is displayed in the order in which it was typed.
"""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

import sympy as sp

from .._atoms import Named, Side, as_written
from .._decide import ProofError, decide, decide_positive, describe, require, title
from .._facts import Fact, Stated, proved
from .._input import MISSING, TooLarge, expression
from .._typeset import equation
from .display import show_step
from .fit import require_fit
from .journal import Entry, Kind, record
from .orders import approach, establish_order, remark, split
from .remarks import accept, caveats, condition, hints, remember
from .repeats import repeats
from .where import Condition, listed, substitutions

_NAMED = "This only repeats the formula that the name stands for."
_SAME = "The two sides are the same, so there is nothing to prove."


def prove(
    lhs: Side,
    rhs: Side = MISSING,
    *more: Side,
    label: str | None = None,
    where: Condition = None,
    instead_of: Side | None = None,
) -> Fact | None:
    r"""Prove lhs = rhs (= more ...) and display it, or raise ProofError.

    A side may end in `+ O(h**2)`, and the error must then be of exactly that order. An
    exact step with a number and no `where` is returned as a fact, for `deduce`.
    One that only writes out a name's own formula is shown as "restated".

    Parameters
    ----------
    label
        The equation's number: "22" for the paper's, "4.1" for the book's own.
    where
        Substitutions that are made on all sides after differentiating, or a case such
        as ``S > E``. Either is part of the claim, and is displayed with it.
    instead_of
        The right side as the paper prints it, or its whole `Eq(left, right)`. It must
        be refuted, and the status of the step is then "corrected".

    Examples
    --------
    >>> from bslib.symbolic.notation import D, S
    >>> prove(D(S**2, S), lambda: 2 * S)  # doctest: +ELLIPSIS
    \frac{\partial}{\partial S}... = 2 S  [proved]
    """
    sides = [as_written(side) for side in (lhs, rhs, *more)]
    size = _require_chain(sides, where, label)
    fact = None
    if label is not None and where is None and size is None:
        fact = proved(sides[0], sides[-1], label)
    formulas = tuple(map(expression, sides))
    restated = instead_of is None and all(repeats(*pair) for pair in pairwise(formulas))
    if size is None:
        kind: Kind = "restated" if restated else "equal"
        record(Entry(kind, formulas, where, label, gives=(fact,) if fact else ()))
    if instead_of is not None:
        printed = as_written(instead_of)
        pair = printed.args if isinstance(printed, sp.Eq) else (sides[0], printed)
        _require_refuted(pair[0], pair[1], where)
    status = "proved" if instead_of is None else "corrected"
    remarks = [condition(sides, where), "" if size is None else remark(size)]
    if restated:
        status = "restated"
        remarks.append(_SAME if sides[0] == sides[-1] else _NAMED)
    if type(formulas[0]) is Named and where is None:
        remember(formulas[0])  # the step gives its formula
    remarks += caveats(sides, where)
    shown = equation(sides, ["="] * (len(sides) - 1))
    said = " ".join(filter(None, remarks))
    show_step(shown, status, label, said, _solved_from(sides[0]))
    return fact


def _require_chain(
    sides: list[sp.Expr], where: Condition, label: str | None
) -> sp.Expr | None:
    """Check each side against the one before. Returns the size of any error term.

    A chain with such a term goes in the journal from here, link by link.
    """
    try:
        parts = [split(side) for side in sides]
    except TooLarge:  # the checker words that refusal
        parts = [(side, None) for side in sides]
    for (left, before), (right, after) in pairwise(parts):
        if before == after:
            _require_equal(left, right, where, label)
            if parts[-1][1] is not None:
                record(Entry("equal", (left, right), where, label))
        elif before is None:
            require_fit([left, right], where)
            require_fit([sp.Limit(left - right, *approach(after))], where)
            establish_order(left, right, after, where, label)
        else:
            raise ProofError(f"{title(label)} drops or changes its term O({before}).")
    # Neighbours say nothing where the side between them is undefined.
    for position, (left, before) in enumerate(parts):
        for right, after in parts[position + 2 :]:
            if before == after:
                require(left, right, title(label), substitutions(where))
    if parts[0][1] is not None:
        raise ProofError(
            f"{title(label)} starts with an O term, so it claims no order."
        )
    return parts[-1][1]


def _solved_from(side: sp.Expr) -> tuple[str, ...]:
    solved = isinstance(side, Stated) and isinstance(side.origin.unknown, sp.Symbol)
    return side.origin.numbers if solved else ()


def confirm(
    lhs: Side | Fact, rhs: Side | Fact = MISSING, *, where: Condition = None
) -> None:
    """Prove lhs = rhs as `prove` does, but display nothing.

    Given two facts, it checks that the first is the second, which is a stored copy.

    >>> from bslib.symbolic.notation import N, x
    >>> confirm(N(x) + N(-x), 1)
    """
    if isinstance(lhs, Fact) and isinstance(rhs, Fact):
        lost = (lhs._fixed - rhs._fixed) & (rhs.lhs - rhs.rhs).free_symbols
        if lhs._numbers != rhs._numbers or lost:
            raise ProofError(
                "The two facts differ in their numbers or their variables."
            )
        lhs, rhs = lhs.lhs - lhs.rhs, rhs.lhs - rhs.rhs
    sides = as_written(lhs), as_written(rhs)
    _require_equal(*sides, where, None)
    accept(*sides)  # a stored copy, such as `model.call`, now has the page's formula
    record(Entry("equal", tuple(map(expression, sides)), where, silent=True))


def refute(lhs: Side, rhs: Side, *, where: Condition = None) -> None:
    r"""Display lhs ≠ rhs with a counterexample, or raise ProofError if none is found.

    >>> from bslib.symbolic.notation import x
    >>> refute(lambda: (x + 1) ** 2, lambda: x**2 + 1)  # doctest: +ELLIPSIS
    \left(x + 1\right)^{2} \ne x^{2} + 1  [refuted] The sides differ at ...
    """
    sides = [as_written(lhs), as_written(rhs)]
    point = _require_refuted(sides[0], sides[1], where)
    found = f"The sides differ at {listed(point)}." if point else ""
    remarks = [condition(sides, where), found, *caveats(sides, where)]
    remarks += hints(sp.Tuple(*map(expression, sides)), {})
    said = " ".join(filter(None, remarks))
    show_step(equation(sides, [r"\ne"]), "refuted", None, said)


def prove_positive(
    expression: Side, *, label: str | None = None, where: Condition = None
) -> None:
    """Prove from the signs of its parts that an expression is positive everywhere.

    >>> from bslib.symbolic.model import vega
    >>> prove_positive(vega)
    \\text{Vega} > 0  [proved]
    """
    _prove_sign(as_written(expression), +1, label, where)


def prove_negative(
    expression: Side, *, label: str | None = None, where: Condition = None
) -> None:
    """Prove that an expression is negative everywhere, as `prove_positive` does."""
    _prove_sign(as_written(expression), -1, label, where)


def _require_equal(
    lhs: sp.Expr, rhs: sp.Expr, where: Condition, label: str | None
) -> None:
    require_fit([lhs, rhs], where)
    try:
        require(lhs, rhs, title(label), substitutions(where))
    except ProofError as error:
        sides = sp.Tuple(*(side for side in (lhs, rhs) if isinstance(side, sp.Basic)))
        for hint in hints(sides, substitutions(where) or {}):
            error.add_note(hint)
        raise
    if isinstance(where, sp.Ge | sp.Le):  # it names its edge, so that is not left out
        edge = {where.lhs: where.rhs}
        require(lhs, rhs, f"{title(label)}, at the edge of its case,", edge)


def _prove_sign(side: Side, sign: int, label: str | None, where: Condition) -> None:
    relation, side = ">" if sign > 0 else "<", expression(side)
    require_fit([side], where)
    claim = Entry("positive", (side if sign > 0 else -side,), where, label)
    its_sign = sp.sign(side, evaluate=False)  # on which any assumption may bear
    shown = " ".join([condition([side], where), *caveats([its_sign], where)]).strip()
    where = substitutions(where)
    verdict = decide_positive(sp.Mul(sign, side, evaluate=False), where)
    if not verdict:
        verdict = replace(verdict, residual=sign * verdict.residual)
        headline = f"{title(label)}, left {relation} right, is {verdict.status}."
        raise ProofError(describe(headline, [side, 0], where, verdict), verdict)
    record(claim)
    show_step(equation([side, 0], [relation]), "proved", label, shown)


def _require_refuted(
    lhs: Side, rhs: Side, where: Condition
) -> Mapping[sp.Basic, sp.Expr]:
    require_fit([lhs, rhs], where)
    case, where = where, substitutions(where)
    verdict = decide(lhs, rhs, where)
    if verdict.status != "refuted":
        headline = f"A claim that should be false is {verdict.status}."
        raise ProofError(describe(headline, [lhs, rhs], where, verdict), verdict)
    point = verdict.counterexample or {}
    record(Entry("differs", (expression(lhs), expression(rhs)), case, detail=point))
    return point
