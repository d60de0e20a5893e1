"""Steps that are stated, not checked. Each returns its right side, for later steps."""

from typing import Any

from .._atoms import Named, as_written, named
from .._input import exact
from .._typeset import equation
from .display import show_step


def define(name: str, formula: Any, *, label: str | None = None) -> Named:
    """Display a definition, and return the quantity under its name.

    >>> from bslib.symbolic.notation import T, t
    >>> time_left = define(r"\\tau", lambda: T - t, label="29")
    (29) \\tau = T - t  [definition]
    """
    return _state(name, formula, "definition", label, "")


def assume(name: str, formula: Any, *, why: str, label: str | None = None) -> Named:
    """Display an assumption of the model. `why` says in a sentence what is assumed."""
    _require_words(why=why)
    return _state(name, formula, "assumed", label, why)


def cite(name: str, formula: Any, *, source: str, label: str | None = None) -> Named:
    """Display a theorem of analysis that is taken from `source` and not proved."""
    _require_words(source=source)
    return _state(name, formula, "cited", label, source)


def cite_text(statement: str, *, source: str, label: str | None = None) -> None:
    """Display a cited theorem that SymPy cannot express, from its LaTeX."""
    _require_words(statement=statement, source=source)
    show_step(statement, "cited", label, source)


def _state(name: str, formula: Any, status: str, label: str | None, note: str) -> Named:
    typed = as_written(formula)
    quantity = named(name, exact(typed))
    show_step(equation([quantity, typed], ["="]), status, label, note)
    return quantity


def _require_words(**arguments: str) -> None:
    for name, text in arguments.items():
        if not (isinstance(text, str) and text.strip()):
            raise ValueError(f"`{name}` is a string that says something, not {text!r}")
