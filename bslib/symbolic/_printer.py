"""Typeset an expression as a textbook would."""

from collections.abc import Sequence
from typing import Any

from sympy.printing.latex import LatexPrinter

from ._atoms import N, N_prime, Named, as_written


class _Printer(LatexPrinter):
    def _print(self, e: Any, **kwargs: Any) -> str:
        if isinstance(e, Named):
            text = e.name
        elif isinstance(e, N | N_prime):
            head = "N" if isinstance(e, N) else "N'"
            text = rf"{head}\left({self._print(e.args[0])}\right)"
        else:
            return str(super()._print(e, **kwargs))
        return f"{text}^{{{kwargs['exp']}}}" if kwargs.get("exp") else text


def latex(expression: Any) -> str:
    """LaTeX for an expression, or for `lambda: expression` in the order typed."""
    return str(
        _Printer({"order": "none", "ln_notation": True}).doprint(as_written(expression))
    )


def equation(sides: Sequence[Any], relations: Sequence[str]) -> str:
    """LaTeX for sides[0] relations[0] sides[1] ..., broken into lines if long."""
    rest = (
        f" {sign} {latex(side)}"
        for sign, side in zip(relations, sides[1:], strict=True)
    )
    return latex(sides[0]) + "".join(rest)
