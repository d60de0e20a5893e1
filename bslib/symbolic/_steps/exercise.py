"""Exercises that mark the reader's answer."""

from dataclasses import dataclass, field
from typing import Any

import sympy as sp

from .._decide import ProofError, assignments, check, explain_float, values_at
from .._input import exact, expression, rounded_floats
from .._typeset import latex
from .arithmetic import number, require_places
from .display import publish
from .journal import Entry, Kind, record
from .spoilers import fold_solutions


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

    def __post_init__(self) -> None:
        # A bad key fails here, where it is written, and not in front of the reader.
        key = exact(self._key)
        if self.places is not None:
            require_places(self.places)
            number(key)
        fold_solutions()

    def mark(self, answer: Any) -> None:
        """Say whether the answer is right. A wrong or missing answer never raises."""
        if answer is ... or answer is None:
            message = "Not answered yet."
        else:
            try:
                given, note = self._in_our_symbols(expression(answer))
                message = f"{self._fault(given) or 'Correct.'} {note}".strip()
            except (
                Exception
            ) as error:  # the answer may be a lambda, which can do anything
                message = f"That cannot be marked: {error}"
        publish(message, message)

    def confirm(self, answer: Any) -> None:
        """Raise ProofError unless the answer is right: worked solutions end on this."""
        if fault := self._fault(expression(answer)):
            raise ProofError(fault)
        kind: Kind = "equal" if self.places is None else "rounds"
        sides = expression(self._key), expression(answer)
        record(Entry(kind, sides, silent=True, detail=self.places))

    def _in_our_symbols(self, answer: sp.Expr) -> tuple[sp.Expr, str]:
        """Read a symbol of the reader's as the key's symbol of the same name."""
        exact(answer)  # twins within the answer have already spoilt its derivatives
        ours = {symbol.name: symbol for symbol in exact(self._key).free_symbols}
        twins = {
            s: ours[s.name] for s in answer.free_symbols if ours.get(s.name, s) != s
        }
        if not twins:
            return answer, ""
        names = ", ".join(sorted(f"${latex(symbol)}$" for symbol in twins))
        return answer.xreplace(twins), (
            f"You defined your own {names}, with other assumptions than the book's. "
            "SymPy treats such twins as unrelated, so the book's were used instead."
        )

    def _fault(self, answer: sp.Expr) -> str | None:
        given, key = exact(answer), exact(self._key)
        if self.places is not None:
            error = number(given) - number(key)
            if abs(error) <= sp.Rational(1, 2 * 10**self.places):
                return None
            direction = "high" if error > 0 else "low"
            return f"Not yet: too {direction}, at {self.places} decimal places."
        verdict = check(answer, self._key)
        if verdict.status == "proved":
            return None
        if verdict.status == "undecided":
            # The verdict's own reason may quote the key.
            rounded = rounded_floats(answer)
            advice = explain_float(rounded[0]) if rounded else "Try a simpler form."
            return f"The checker can neither prove nor refute that. {advice}"
        point = verdict.counterexample or {}
        if not point:
            return "Not yet: that is a different number."
        place = ", ".join(f"${latex(a)} = {latex(b)}$" for a, b in assignments(point))
        values = values_at(given, key, point) if key.free_symbols else None
        if values is None:
            return f"Not yet: at {place} yours differs from the answer."
        return (
            f"Not yet: at {place} yours gives {values[0]}, and the answer {values[1]}."
        )
