"""Steps that start from facts: `deduce` an equation, or `solve` for an unknown."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from .._atoms import Named, as_written, evaluated_at, named
from .._decide import ProofError, decide, decide_positive, title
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
from .._typeset import equation, latex
from .caveats import caveats
from .display import in_words, show_step
from .journal import Entry, record
from .steps import establish
from .where import Condition, note, substitutions

_UNCHECKED = "It restates an expression that is taken to be zero, which is not checked."


def deduce(
    zero: Any, typed: Any, *more: Any, label: str | None = None, where: Condition = None
) -> Fact | None:
    """Check that `lambda: Eq(left, right)` follows from facts, and return it as one.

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
        A change of variables. Each must be one for all values of which the facts hold.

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
        establish(zero, lambda: sides[0] - sides[1], where, label)
        for pair in pairwise(sides[1:]):
            establish(pair[0], pair[1], where, label)
        show_step(shown, "conditional", label, f"{note(where)} {_UNCHECKED}".strip())
        return None

    facts = _facts(zero, label)
    fixed = fixed_in(*sides).union(*(fact._fixed for fact in facts))
    changes = _changes(where, fixed)
    known, *rules = facts
    start, left, *rights = _substituted(
        [known.lhs - known.rhs, *sides], list(map(_Rule.of, rules)), label
    )
    # An equation says the same with its sides exchanged.
    turned = bool(decide(left - rights[0], -start, changes or None))
    establish(left - rights[0], -start if turned else start, where, label)
    for pair in pairwise(rights):
        establish(pair[0], pair[1], where, label)

    uses = tuple(dict.fromkeys(n for fact in facts for n in fact._numbers))
    remarks = " ".join([note(where), *caveats(sides, where)]).strip()
    show_step(shown, "proved", label, remarks, uses)
    left, right = (evaluated_at(side, changes) for side in (sides[0], sides[-1]))
    return Fact(left, right, (number_of(label),) if label else uses, fixed)


def solve(equations: Any, *unknowns: sp.Symbol, name: str | None = None) -> Any:
    """Give each unknown the one value that solves the equations, and return its name.

    The equations are facts, or each is `lambda: Eq(left, right)` and is displayed as a
    definition. SymPy must find exactly one solution, which is then checked. A `name`
    takes the place of the symbol's own, for a single displayed equation.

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
    solution = _only_solution(facts, unknowns)
    for fact in facts:
        establish(fact.lhs, fact.rhs, solution, None, silent=True)

    names = [name] if name else [latex(u) for u in unknowns]
    if typed:
        listing = in_words([f"${latex(u)}$" for u in unknowns])
        remark = f"{'This fixes' if len(typed) == 1 else 'These fix'} {listing}."
        remark = f"Its solution for {listing} is called ${name}$." if name else remark
        for fact in typed:
            shown = equation([fact.lhs, fact.rhs], ["="])
            show_step(shown, "definition", None, remark if fact is typed[-1] else "")
    uses = dict.fromkeys(n for fact in facts for n in fact._numbers)
    found = [
        named(n, solution[u]) if typed else stated(n, solution[u], Origin(uses, u))
        for n, u in zip(names, unknowns, strict=True)
    ]
    return found[0] if len(found) == 1 else tuple(found)


def _only_solution(facts: Sequence[Fact], unknowns: Sequence[sp.Symbol]) -> Any:
    gaps = [exact(fact.lhs - fact.rhs).doit() for fact in facts]
    try:
        found = sp.solve(gaps, unknowns, dict=True)
    except NotImplementedError:
        found = []
    if len(found) != 1 or set(found[0]) != set(unknowns):
        wanted = ", ".join(map(str, unknowns))
        raise ProofError(
            f"One solution for {wanted} is needed, and SymPy finds {found}."
        )
    return found[0]


def _facts(given: Any, label: str | None) -> list[Fact]:
    """The facts as a list, with each factor by which one was scaled shown non-zero."""
    facts = list(map(_as_fact, given if isinstance(given, list | tuple) else [given]))
    if not facts:
        raise ProofError(f"{title(label)} lists no fact to start from.")
    for factor in (factor for fact in facts for factor in fact._factors):
        # Top and bottom apart: 1/x² is positive wherever it is defined, but x may be 0.
        for part in exact(factor).as_numer_denom():
            signed = next((p for p in (part, -part) if decide_positive(p, None)), None)
            if signed is None:
                raise ProofError(
                    f"{title(label)} multiplies or divides a fact by {part}, which is "
                    "not shown to be non-zero."
                )
            if not part.is_Number:
                record(Entry("positive", (signed,), None, label))
    return facts


def _as_fact(given: Any) -> Fact:
    if isinstance(given, Stated):
        return Fact(given, given.value, given.origin.numbers, fixed_in(given))
    if not isinstance(given, Fact):
        raise TypeError(
            f"{given!r} is not a fact. A fact is what a premise, a numbered proof or a "
            "deduction returns, and a name is one only if its premise has a number"
        )
    return given


def _changes(where: Condition, fixed: frozenset[sp.Symbol]) -> dict[Any, Any]:
    changes = {k: expression(v) for k, v in (substitutions(where) or {}).items()}
    if isinstance(where, sp.Rel) or not all(isinstance(k, sp.Symbol) for k in changes):
        raise TypeError(f"a deduction's `where` gives values to symbols, not {where!r}")
    require_variables(fixed, changes)
    return changes


# Substitution


def _hidden(name: Stated) -> sp.Expr:
    """What a deduction sees of a name: an unknown function of the symbols in it."""
    if isinstance(name.origin.unknown, AppliedUndef):
        return name.origin.unknown
    text = f"{name.name} ({', '.join(name.origin.numbers)})"
    symbols = sorted(name.value.free_symbols, key=sp.default_sort_key)
    return sp.Function(text)(*symbols) if symbols else sp.Symbol(text)


def _hide(e: sp.Basic) -> sp.Basic:
    if isinstance(e, Stated):
        return _hidden(e)
    if not e.has(Stated):
        return e
    return _hide(e.value) if isinstance(e, Named) else e.func(*map(_hide, e.args))


@dataclass(frozen=True)
class _Rule:
    """Put `new` for each of `old`, whatever stands in place of the `variables`."""

    old: tuple[sp.Expr, ...]
    new: sp.Expr
    variables: frozenset[sp.Symbol]

    @classmethod
    def of(cls, fact: Fact) -> "_Rule":
        left = fact.lhs
        old = [_hide(left)]
        while isinstance(old[0], Named):
            old[0] = old[0].value
        if not isinstance(old[0], sp.Symbol | AppliedUndef):
            raise TypeError(
                "a fact that is substituted has a numbered name, a symbol or a "
                f"function alone on its left, unlike {left}"
            )
        if isinstance(left, Stated) and isinstance(left.origin.unknown, sp.Symbol):
            old.append(left.origin.unknown)
        arguments = [a for a in old[0].args if a.is_Symbol]
        return cls(tuple(old), _hide(fact.rhs), frozenset(arguments) - fact._fixed)

    def apply(self, e: sp.Basic, varying: frozenset[Any] = frozenset()) -> sp.Basic:
        """`varying` are the variables of the derivatives and integrals around e."""
        if isinstance(e, Named):
            value = self.apply(e.value, varying)
            return e if value == e.value else value
        inner = varying | _variables(e)
        parts = [self.apply(part, inner) for part in e.args]
        e = e if parts == list(e.args) else e.func(*parts)
        for old in self.old:
            if (values := self._match(old, e)) is not None:
                held = (old.free_symbols | self.new.free_symbols) - values.keys()
                require_variables(frozenset(held), varying)
                moved = {a: b for a, b in values.items() if a != b}
                if self.new.has(sp.Derivative, sp.Limit, sp.Integral, sp.Sum, sp.Subs):
                    return evaluated_at(self.new, moved)
                return self.new.subs(moved, simultaneous=True)
        return e

    def _match(self, old: sp.Expr, e: sp.Basic) -> dict[Any, Any] | None:
        if old.is_Symbol or e.func != old.func or len(e.args) != len(old.args):
            return {} if e == old else None
        pairs = zip(old.args, e.args, strict=True)
        values = {a: b for a, b in pairs if a in self.variables}
        return values if old.xreplace(values) == e else None


def _variables(e: sp.Basic) -> frozenset[Any]:
    if isinstance(e, sp.Limit):
        return frozenset([e.args[1]])
    binds = isinstance(e, sp.Derivative | sp.Subs | sp.Integral | sp.Sum)
    return frozenset(e.variables if binds else ())


def _substituted(
    sides: Sequence[Any], rules: Sequence[_Rule], label: str | None
) -> list[sp.Expr]:
    """Use each rule once, in the order listed. One that changes nothing is refused."""
    sides = [_hide(as_written(side)) for side in sides]
    for position, rule in enumerate(rules, 2):
        before, sides = sides, [rule.apply(side) for side in sides]
        if sides == before:
            raise ProofError(
                f"{title(label)} makes no use of fact {position} in its list. Facts "
                "are substituted in the order listed."
            )
    return sides
