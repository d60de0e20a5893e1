"""What the checker found, and how a failure is shown to the reader."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import sympy as sp
from sympy.core.function import UndefinedFunction

from .._atoms import Substitutions

# A number for each symbol, and a Lambda for each arbitrary function.
Counterexample: TypeAlias = dict[sp.Symbol | UndefinedFunction, sp.Expr]


@dataclass(frozen=True)
class Verdict:
    """The outcome of `check`. Only a proved verdict is truthy.

    Attributes
    ----------
    status
        "proved", "refuted" or "undecided".
    residual
        The left side minus the right: 0 if the claim is proved.
    counterexample
        If refuted, a value for each symbol and a Lambda for each arbitrary function,
        at which the sides differ. Otherwise None.
    reason
        If undecided, what stopped the checker. It also points out a rounded float.
    """

    status: str
    residual: sp.Expr
    counterexample: Counterexample | None = None
    reason: str = ""

    def __bool__(self) -> bool:
        return self.status == "proved"


class Row(NamedTuple):
    """One line of a report, such as the left side: in plain text, and typeset."""

    name: str
    text: str
    markdown: str  # words, and LaTeX between dollar signs


@dataclass(frozen=True)
class Report:
    """What is said of a claim that was not proved."""

    headline: str
    rows: tuple[Row, ...] = ()

    def __str__(self) -> str:
        lines = (f"  {row.name + ':':16}{row.text}" for row in self.rows)
        return "\n".join([self.headline, *lines])


class ProofError(AssertionError):
    """A step of the book did not hold. `verdict` is the checker's, if it gave one."""

    _rows: tuple[Row, ...] = ()

    def __init__(self, message: str | Report, verdict: Verdict | None = None) -> None:
        super().__init__(str(message))
        self.verdict = verdict
        if isinstance(message, Report):
            self._rows = message.rows

    def _typeset(self) -> dict[str, str]:
        """Markdown for each line of the message below the first, by its name."""
        return {row.name: row.markdown for row in self._rows}

    def _with_hints(self) -> str:
        return "\n".join([str(self), *getattr(self, "__notes__", ())])

    def _render_traceback_(self) -> list[str]:
        # IPython shows these lines in place of a traceback through the checker.
        return f"ProofError: {self._with_hints()}".splitlines()


def assignments(values: Substitutions) -> list[tuple[sp.Expr, sp.Expr]]:
    """The two sides of each entry of a counterexample, as in V(u) = exp(u)."""
    return [
        (old(*new.variables), new.expr) if isinstance(new, sp.Lambda) else (old, new)
        for old, new in values.items()
    ]
