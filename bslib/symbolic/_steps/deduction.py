"""Steps that start from facts: `deduce` an equation, or `solve` for an unknown."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import sympy as sp
from sympy.core.symbol import Str

from .._atoms import Named, Side, evaluated_at
from .._calls import Solved
from .._decide import ProofError, Verdict, decide, decide_positive, require, title
from .._facts import (
    Fact,
    Origin,
    Stated,
    fixed_in,
    number_of,
    premise,
    require_variables,
    sides_of,
    stated,
)
from .._input import exact, expression
from .._time import require_sound_time
from .._typeset import equation, latex
from .display import in_words, show_step
from .fit import require_fit
from .journal import Entry, record
from .ranges import require_in_range, require_poles_kept
from .remarks import caveats, condition, remember, remember_equation
from .repeats import spelled_out
from .roots import only_solution
from .substitution import Values, hide, substituted
from .where import Condition, note, substitutions

Known = Fact | Stated  # a numbered name stands for the fact that gave it its value

_UNCHECKED = "It restates an expression that is taken to be zero, which is not checked."
_REPEATED = "This only repeats it."
_HOW = (
    "A deduction only moves terms from side to side, and substitutes the facts after "
    "the first. If you have multiplied or divided, do the same to the fact, as in "
    "fact / dt. If you have used another equation, add it to the list."
)
_WIDTH = 600  # characters of a formula in a message
_SMALL = 120  # operations in an equation for which a missing factor is looked for


def deduce(
    zero: Known | Sequence[Known] | Side,
    typed: Side,
    *more: Side,
    label: str | None = None,
    where: Condition = None,
) -> Fact | None:
    """Check that `lambda: Eq(left, right)` follows from facts, and return it as one.

    An equation that is just its one fact over again is shown as "restated".

    Parameters
    ----------
    zero
        A fact, or a list of them. The first must say just what the typed equation
        does, once the others have been substituted in both. Each of those others is a
        numbered name, or a fact with a name, a symbol or a function alone on its left.
        A bare expression is no fact: with one, the step is only "conditional".
    more
        Further forms of the right side.
    where
        A change of variables. Each must be one for all values of which the facts hold,
        and its new value must be shown to meet its assumptions.

    Examples
    --------
    >>> from sympy import Eq
    >>> from bslib.symbolic import require
    >>> from bslib.symbolic.notation import S, x, y
    >>> level = require(lambda: Eq(S * x, S * y), label="1", why="We choose so.")
    (1) S x = S y  [required] We choose so.
    >>> same = deduce(level / S, lambda: Eq(x, y))
    x = y  [proved] From (1).
    """
    sides = [*sides_of(typed), *map(expression, more)]
    shown = equation(sides, ["="] * (len(sides) - 1))
    if not isinstance(zero, Fact | list | tuple):
        start = expression(zero)
        _require_follows(start, sides, where, label)
        record(Entry("conditional", (start, *sides), where, label))
        show_step(shown, "conditional", label, f"{note(where)} {_UNCHECKED}".strip())
        return None

    given = tuple(zero) if isinstance(zero, list | tuple) else (zero,)
    known, *rules = facts = _facts(given, label)
    fixed = fixed_in(*sides).union(*(fact._fixed for fact in facts))
    changes = _changes(where, fixed)
    everything = sp.Tuple(*sides, *(side for f in facts for side in (f.lhs, f.rhs)))
    tied = frozenset().union(*(fact._tied for fact in facts))
    tied = require_in_range(changes, everything, tied)
    require_poles_kept(facts, sides)
    require_fit(sides, where)
    start, *seen = substituted([known.lhs - known.rhs, *sides], rules, label)
    _require_follows(start, seen, changes, label)

    uses = tuple(dict.fromkeys(n for fact in facts for n in fact._numbers))
    left, right = (evaluated_at(side, changes) for side in (sides[0], sides[-1]))
    if exact(left - right).is_nonzero:
        raise ProofError(
            f"{title(label)} cannot hold: its sides are never equal. So its facts "
            "contradict each other, or claim too much with `for_all`."
        )
    numbers = (number_of(label),) if label else uses
    result = Fact(left, right, numbers, fixed, _tied=tied)
    remarks = [condition(sides, where), *caveats([*sides, *_slopes(facts)], where)]
    remember_equation(result)
    if not (rules or changes) and _repeats(known, sides):
        record(Entry("restated", label=label, facts=given, gives=(result,)))
        show_step(shown, "restated", label, _REPEATED, uses)
    else:
        record(Entry("deduced", (*sides,), where, label, facts=given, gives=(result,)))
        show_step(shown, "proved", label, " ".join(remarks).strip(), uses)
    return result


def _slopes(facts: Sequence[Fact]) -> list[sp.Expr]:
    """The sides of each fact that was differentiated, which the page does not show."""
    earlier = (each for fact in facts for each in fact._ancestry())
    made = [fact for fact in earlier if fact._made and fact._made.operation == "diff"]
    return [side for fact in made for side in (fact.lhs, fact.rhs)]


def _repeats(fact: Fact, sides: Sequence[sp.Expr]) -> bool:
    old, new = (
        [spelled_out(hide(e)) for e in s] for s in ((fact.lhs, fact.rhs), sides)
    )
    return fact._made is None and old == new


def _require_follows(
    start: sp.Expr, sides: Sequence[sp.Expr], where: Condition, label: str | None
) -> None:
    """Require that left − right is `start`, and that each further side is the last.

    A failure refutes nothing: the equation may follow in some other way.
    """
    values, gap = substitutions(where) or None, sides[0] - sides[1]
    # An equation says the same with its sides exchanged.
    if not (verdict := decide(gap, start, values)) and not decide(gap, -start, values):
        if verdict.residual is sp.nan:  # it was refused, and never compared
            raise ProofError(f"{title(label)} is undecided. {verdict.reason}", verdict)
        advice = _missing_factor(gap, start) or f"{_HOW}\n{_left_over(verdict)}"
        raise _does_not_follow(label, verdict, advice)
    for before, after in pairwise(sides[1:]):
        if not (verdict := decide(before, after, values)):
            advice = "Each further side must equal the one before it, by algebra alone."
            raise _does_not_follow(label, verdict, f"{advice}\n{_left_over(verdict)}")


def _does_not_follow(label: str | None, verdict: Verdict, advice: str) -> ProofError:
    headline = f"{title(label)} does not follow from the facts as they are given."
    undecided = Verdict("undecided", verdict.residual, reason=advice)
    return ProofError(f"{headline}\n{advice}", undecided)


def _left_over(verdict: Verdict) -> str:
    if verdict.residual is sp.nan:
        return verdict.reason
    return (
        f"What is left over: {str(verdict.residual)[:_WIDTH]}\n{verdict.reason}".strip()
    )


def _missing_factor(gap: sp.Expr, start: sp.Expr) -> str | None:
    """Advice, if the typed equation is the fact times something that is never zero."""
    if sp.count_ops(gap) + sp.count_ops(start) < _SMALL:
        factor = sp.factor_terms(sp.cancel(exact(gap) / exact(start)))
        if factor.is_nonzero and factor not in (1, -1):
            return f"It is the first fact times {factor}: start from fact * ({factor})."
    return None


def solve(
    equations: Known | Side | Sequence[Known | Side],
    *unknowns: sp.Symbol,
    name: str | None = None,
) -> Any:
    """Give each unknown the one value that solves the equations, and return its name.

    The equations are facts, or each is `lambda: Eq(left, right)` and is displayed as a
    definition. They must be linear, or be one equation that is monotone in its unknown.
    The solution is then the only one, wherever it is defined. A `name` takes the place
    of the symbol's own, for a single displayed equation.

    >>> from sympy import Eq
    >>> from bslib.symbolic import unfold
    >>> from bslib.symbolic.notation import S, x
    >>> unfold(solve(lambda: Eq(2 * x, S), x))
    2 x = S  [definition] This fixes $x$.
    S/2
    """
    given = list(equations) if isinstance(equations, list | tuple) else [equations]
    if not unknowns or not all(isinstance(u, sp.Symbol) for u in unknowns):
        raise TypeError(f"the unknowns are symbols, not {unknowns!r}")
    typed = [premise(e, None) for e in given if not isinstance(e, Fact | Named)]
    if typed and len(typed) < len(given):
        raise TypeError("give either facts or typed equations, and not both")
    if name is not None and (len(typed), len(unknowns)) != (1, 1):
        raise ValueError("a `name` is for one unknown in one typed equation")
    facts = typed or _facts(given, None)
    require_sound_time(*(side for fact in facts for side in (fact.lhs, fact.rhs)))
    solution = only_solution([exact(f.lhs - f.rhs).doit() for f in facts], unknowns)
    for fact in facts:
        require(fact.lhs, fact.rhs, title(None), solution)

    names = [name] if name else [latex(u) for u in unknowns]
    uses = dict.fromkeys(n for fact in facts for n in fact._numbers)
    fixed = frozenset(unknowns).union(*(fact._fixed for fact in facts))
    found = tuple(
        Solved(Str(n), solution[u])
        if typed
        else stated(n, solution[u], Origin(uses, u, fixed))
        for n, u in zip(names, unknowns, strict=True)
    )
    for quantity in found:
        remember(quantity)
    record(
        Entry("solved", unknowns, silent=True, facts=(*(typed or given),), gives=found)
    )
    if typed:
        listing = in_words([f"${latex(u)}$" for u in unknowns])
        remark = f"{'This fixes' if len(typed) == 1 else 'These fix'} {listing}."
        remark = f"Its solution for {listing} is called ${name}$." if name else remark
        for fact in typed:
            shown = equation([fact.lhs, fact.rhs], ["="])
            show_step(shown, "definition", None, remark if fact is typed[-1] else "")
    return found[0] if len(found) == 1 else found


def _facts(given: Sequence[object], label: str | None) -> list[Fact]:
    """The facts as a list, with each factor by which one was scaled shown non-zero."""
    facts = list(map(_as_fact, given))
    if not facts:
        raise ProofError(f"{title(label)} lists no fact to start from.")
    for factor in (factor for fact in facts for factor in fact._factors):
        # Top and bottom apart: 1/x² is positive wherever it is defined, but x may be 0.
        for part in exact(factor).as_numer_denom():
            if not (decide_positive(part, None) or decide_positive(-part, None)):
                raise ProofError(
                    f"{title(label)} multiplies or divides a fact by {part}, which is "
                    "not shown to be non-zero."
                )
    return facts


def _as_fact(given: object) -> Fact:
    if isinstance(given, Stated):
        return Fact(given, given.value, given.origin.numbers, fixed_in(given))
    if not isinstance(given, Fact):
        raise TypeError(
            f"{given!r} is not a fact. A fact is what a premise, a numbered proof or a "
            "deduction returns, and a name is one only if its premise has a number"
        )
    return given


def _changes(where: Condition, fixed: frozenset[sp.Symbol]) -> Values:
    changes = {k: expression(v) for k, v in (substitutions(where) or {}).items()}
    if isinstance(where, sp.Rel) or not all(isinstance(k, sp.Symbol) for k in changes):
        raise TypeError(f"a deduction's `where` gives values to symbols, not {where!r}")
    require_variables(fixed, changes)
    return changes
