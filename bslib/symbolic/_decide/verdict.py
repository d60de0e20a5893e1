"""What the checker found, and how a failure is shown to the reader."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import sympy as sp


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
    counterexample: dict[Any, sp.Expr] | None = None
    reason: str = ""

    def __bool__(self) -> bool:
        return self.status == "proved"


class ProofError(AssertionError):
    """A step of the book did not hold. `verdict` is the checker's, if it gave one."""

    def __init__(self, message: str, verdict: Verdict | None = None) -> None:
        super().__init__(message)
        self.verdict = verdict

    def _render_traceback_(self) -> list[str]:
        # IPython shows these lines in place of a traceback through the checker.
        return f"ProofError: {self}".splitlines()


def assignments(values: Mapping[Any, Any]) -> list[tuple[Any, Any]]:
    """The two sides of each entry of a counterexample, as in V(u) = exp(u)."""
    return [
        (old(*new.variables), new.expr) if isinstance(new, sp.Lambda) else (old, new)
        for old, new in values.items()
    ]
