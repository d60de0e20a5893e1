"""Quantities that were worked out, and not merely named.

The second prover is given the call that made one, and never its value, so that it must
do the work again.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import sympy as sp
from sympy.printing.str import StrPrinter

from ._atoms import Named

COEFFICIENT = r"\text{coefficient of }"  # the one operator that is set in words


class Call(sp.Atom):
    """An operator and its operands. As an atom, it adds no symbol to a claim.

    An operand that was a dict is kept as a Tuple of pairs.
    """

    operator: str
    operands: sp.Tuple

    def __new__(cls, operator: str, operands: sp.Tuple) -> Call:
        self = super().__new__(cls)
        self.operator, self.operands = operator, operands
        return self

    def __getnewargs__(self) -> tuple[str, sp.Tuple]:
        return self.operator, self.operands

    def _hashable_content(self) -> tuple[str, sp.Tuple]:
        return self.operator, self.operands

    def _sympystr(self, printer: StrPrinter) -> str:
        return self.operator


class Applied(Named):
    """What an operator returns. Its name was written from its operands."""

    @property
    def call(self) -> Call | None:
        """None only in a pickle from an earlier release."""
        return self.args[2] if len(self.args) > 2 else None


class Solved(Named):
    """What `solve` returns for equations that were typed."""


def on_the_page(e: sp.Basic) -> Iterator[sp.Basic]:
    """Each part that is displayed: an operator's operands, but no name's value."""
    yield e
    if isinstance(e, Applied) and e.call:
        parts = e.call.operands
    else:
        parts = () if isinstance(e, Named) else e.args
    for part in parts:
        yield from on_the_page(part)


def operands_of(sides: Iterable[object], *operators: str) -> list[sp.Tuple]:
    """What each call of these operators was given, on the page or behind a name."""
    formulas = sp.Tuple(*(side for side in sides if isinstance(side, sp.Basic)))
    calls = (quantity.call for quantity in sp.ordered(formulas.atoms(Applied)))
    return [call.operands for call in calls if call and call.operator in operators]
