"""Steps that are stated, not checked. Each returns what later steps need of it."""

from collections.abc import Sequence
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef, UndefinedFunction

from .._atoms import Named, Side, as_written, named
from .._decide import ProofError, title
from .._facts import Fact, Origin, number_of, premise, stated
from .._input import MISSING, exact, expression
from .._typeset import equation, latex
from .display import in_words, show_step
from .remarks import remember, remember_equation
from .repeats import evaluated


def define(
    name: str | sp.Expr,
    formula: Side,
    *,
    label: str | None = None,
    for_all: Sequence[sp.Symbol] = (),
) -> Named:
    """Display a definition, and return the quantity under its name.

    In place of a name, give a `function` to say what it is everywhere, or one of its
    values, such as V(S, T), with the symbols `for_all` whose values that holds.

    >>> from bslib.symbolic.notation import T, t
    >>> time_left = define(r"\\tau", lambda: T - t, label="29")
    (29) \\tau = T - t  [definition]
    """
    if isinstance(name, str):
        return _name(name, formula, "definition", label, "")
    unknown = name.value if isinstance(name, Named) else name
    if not isinstance(unknown, AppliedUndef):
        raise TypeError(f"a name is a string of LaTeX or a `function`, not {name!r}")
    value = _value(formula)
    if value.has(unknown.func):
        raise ValueError(f"{unknown.name} cannot be defined in terms of itself")
    variables = unknown.args if isinstance(name, Named) else for_all
    fact = premise(sp.Eq(unknown, value, evaluate=False), label, variables)
    remember_equation(fact)
    shown = equation([name, as_written(formula)], ["="])
    show_step(shown, "definition", label, _for_all(for_all))
    return stated(latex(name), value, Origin(fact._numbers, unknown, fact._fixed))


def assume(
    name: str | Side,
    formula: Side = MISSING,
    *,
    why: str,
    label: str | None = None,
    for_all: Sequence[sp.Symbol] = (),
) -> Any:
    """Display an assumption of the model. `why` says in a sentence what is assumed.

    Given a name and a formula, it returns the name, as `define` does. Given only
    `lambda: Eq(left, right)`, it returns a `Fact`, which may be differentiated by, or
    given other values for, the symbols in `for_all`.
    """
    _require_words(why=why)
    if formula is MISSING:
        return _equation(name, "assumed", label, why, for_all)
    return _name(name, formula, "assumed", label, why)


def require(
    condition: Side,
    *,
    why: str,
    label: str | None = None,
    for_all: Sequence[sp.Symbol] = (),
) -> Fact:
    """Display `lambda: Eq(left, right)`, a condition that we choose to impose.

    >>> from sympy import Eq
    >>> from bslib.symbolic.notation import x, y
    >>> balanced = require(lambda: Eq(x + y, 0), why="We want them to cancel.")
    x + y = 0  [required] We want them to cancel.
    """
    _require_words(why=why)
    return _equation(condition, "required", label, why, for_all)


def cite(
    name: str | Side,
    formula: Side = MISSING,
    *,
    source: str,
    label: str | None = None,
    for_all: Sequence[sp.Symbol] = (),
) -> Any:
    """Display a theorem of analysis that is taken from `source` and not proved.

    It is given, and returned, in either of the ways that `assume` allows.
    """
    _require_words(source=source)
    if formula is MISSING:
        return _equation(name, "cited", label, source, for_all)
    return _name(name, formula, "cited", label, source)


def cite_text(statement: str, *, source: str, label: str | None = None) -> None:
    """Display a cited theorem that SymPy cannot express, from its LaTeX."""
    _require_words(statement=statement, source=source)
    show_step(statement, "cited", label, source)


def draws(name: str, *, why: str, label: str | None = None) -> UndefinedFunction:
    """Assume that Z(1), Z(2), ... are independent standard normals, and return Z.

    `operators.expectation` and `operators.variance` know their law from this.
    """
    _require_words(name=name, why=why)
    Z = sp.Function(name, real=True, is_draw=True)
    listing = rf"{latex(Z(1))},\ {latex(Z(2))},\ \dots \text{{ are independent}}"
    show_step(listing, "assumed", label, f"Each is standard normal. {why}")
    return Z


def _name(
    name: str | Side, formula: Side, status: str, label: str | None, note: str
) -> Named:
    if not isinstance(name, str):
        raise TypeError(f"a name is a string of LaTeX, not {name!r}")
    typed = as_written(formula)
    quantity = named(name, _value(typed))
    remember(quantity)
    show_step(equation([quantity, typed], ["="]), status, label, note)
    if label is None:
        return quantity
    return stated(name, quantity.value, Origin([number_of(label)]))


def _equation(
    typed: Side, status: str, label: str | None, note: str, for_all: Sequence[sp.Symbol]
) -> Fact:
    fact = premise(typed, label, for_all)
    if exact(fact.lhs - fact.rhs).is_nonzero:
        raise ProofError(f"{title(label)} cannot hold: its sides are never equal.")
    remember_equation(fact)
    shown = equation([fact.lhs, fact.rhs], ["="])
    show_step(shown, status, label, f"{_for_all(for_all)} {note}".strip())
    return fact


def _value(formula: Side) -> sp.Expr:
    """The formula with exact numbers. The names and derivatives in it stay."""
    typed = expression(formula)
    exact(typed)  # a formula that is undefined fails here, where it is written
    return evaluated(typed)


def _for_all(symbols: Sequence[sp.Symbol]) -> str:
    names = [f"${latex(symbol)}$" for symbol in symbols]
    return f"For all {in_words(names)}." if names else ""


def _require_words(**arguments: str) -> None:
    for name, text in arguments.items():
        if not (isinstance(text, str) and text.strip()):
            raise ValueError(f"`{name}` is a string that says something, not {text!r}")
