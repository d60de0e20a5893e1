"""Exercises that mark the reader's answer."""

from dataclasses import dataclass, field
from typing import Any

import sympy as sp

from ._checker import ProofError, check, exact
from ._display import publish
from ._printer import latex


@dataclass(frozen=True)
class Exercise:
    """Holds the answer to an exercise without showing it.

    A formula is right in any equivalent form. With `places`, the answer is a number,
    and it is right if it is within half a unit of that decimal place.

    >>> from bslib.symbolic.notation import N, x
    >>> exercise = Exercise(1 - N(x))
    >>> exercise.mark(...)
    Not answered yet.
    >>> exercise.mark(N(-x))
    Correct.
    """

    _key: Any = field(repr=False)
    places: int | None = field(default=None, kw_only=True)

    def mark(self, answer: Any) -> None:
        """Say whether the answer is right. A wrong or missing answer never raises."""
        if answer is ... or answer is None:
            message = "Not answered yet."
        else:
            try:
                message = self._fault(answer) or "Correct."
            except (TypeError, ValueError) as error:
                message = f"That cannot be marked: {error}"
        publish(message, message)

    def confirm(self, answer: Any) -> None:
        """Raise ProofError unless the answer is right: worked solutions end on this."""
        if fault := self._fault(answer):
            raise ProofError(fault)

    def _fault(self, answer: Any) -> str | None:
        given, key = exact(answer), exact(self._key)
        if self.places is not None:
            if not (given.is_number and given.evalf().is_real):
                raise ValueError(f"the answer is a real number, not {given}")
            error = (given - key).evalf(30)
            if abs(error) <= sp.Rational(1, 2 * 10**self.places):
                return None
            direction = "high" if error > 0 else "low"
            return f"Not yet: too {direction}, at {self.places} decimal places."
        verdict = check(given, key)
        if verdict.status == "proved":
            return None
        if verdict.status == "undecided":
            return "The checker can neither prove nor refute that. Try a simpler form."
        point = verdict.counterexample or {}
        if not point:
            return "Not yet: that is a different number."
        place = ", ".join(f"${latex(a)} = {latex(b)}$" for a, b in point.items())
        yours, right = (side.subs(point).doit().evalf(6) for side in (given, key))
        return f"Not yet: at {place} yours gives {yours}, and the answer {right}."
