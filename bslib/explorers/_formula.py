"""Turn one SymPy expression into JavaScript, and into Python for the still figure."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp
from scipy.special import ndtr
from sympy.printing.codeprinter import PrintMethodNotImplementedError
from sympy.printing.jscode import JavascriptCodePrinter

from bslib.symbolic import unfold
from bslib.symbolic._calculus import resolve
from bslib.symbolic.notation import N

from ._wiener import wiener

# `explorer.js` has a function of each of these names.
_FUNCTIONS = {
    "N": ndtr,
    "N_prime": lambda z: math.exp(-z * z / 2) / math.sqrt(2 * math.pi),
    "W": wiener,
}


@dataclass(frozen=True)
class Formula:
    """A function of the same arguments in both languages."""

    label: str
    javascript: str
    python: Callable[..., Any]

    def __call__(self, *values: float) -> float:
        try:
            result = float(self.python(*values))
        except (ArithmeticError, ValueError, TypeError):
            result = math.nan
        if not math.isfinite(result):
            arguments = self.javascript.partition(" =>")[0]
            raise ValueError(
                f"{self.label!r} is not a finite number at {arguments} = {values}"
            )
        return result


def translate(expression: Any, arguments: Sequence[sp.Symbol], label: str) -> Formula:
    """`expression` as a function of `arguments`, of which a later hides an earlier.

    >>> from bslib.symbolic.notation import S, x
    >>> formula = translate(S * N(x), [S, x], "An example")
    >>> formula.javascript, formula(3, 0)
    ('(S_0, x_1) => S_0*N(x_1)', 1.5)
    """
    try:
        plain = unfold(expression)
    except sp.SympifyError:
        raise TypeError(f"{label!r} needs a SymPy formula: {expression!r}") from None
    # A result that came from `integral` holds limits, which the checker can take.
    plain = plain.xreplace({end: resolve(end) for end in plain.atoms(sp.Limit)})
    plain = plain.replace(sp.erfc, lambda z: 2 * N(-sp.sqrt(2) * z))
    plain = plain.replace(sp.erf, lambda z: 2 * N(sp.sqrt(2) * z) - 1)
    for symbol in sorted(plain.free_symbols - set(arguments), key=str):
        twin = symbol.name in {argument.name for argument in arguments}
        cause = "whose namesake has other assumptions" if twin else "which nothing sets"
        raise ValueError(f"{label!r} depends on {symbol}, {cause}")

    names = [_identifier(symbol, i) for i, symbol in enumerate(arguments)]
    try:
        body = _Printer(dict(zip(arguments, names, strict=True))).doprint(plain)
    except PrintMethodNotImplementedError as error:
        cause = str(error).splitlines()[0].rpartition(": ")[2]
        raise ValueError(f"{label!r} has no JavaScript form: {cause}") from None
    visible = [
        sp.Dummy() if symbol in arguments[i + 1 :] else symbol
        for i, symbol in enumerate(arguments)
    ]
    python = sp.lambdify(visible, plain, [_FUNCTIONS, "math"], docstring_limit=0)
    return Formula(label, f"({', '.join(names)}) => {' '.join(body.split())}", python)


def _identifier(symbol: sp.Symbol, position: int) -> str:
    letters = "".join(c for c in symbol.name if c.isascii() and c.isalpha())
    return f"{letters}_{position}"


class _Printer(JavascriptCodePrinter):
    def __init__(self, names: Mapping[sp.Symbol, str], depth: int = 0) -> None:
        functions = {name: name for name in _FUNCTIONS}
        super().__init__({"user_functions": functions, "strict": True})
        self._names, self._depth = names, depth

    def _print_Symbol(self, symbol: sp.Symbol) -> str:
        return self._names[symbol]

    _print_Dummy = _print_Symbol

    def _print_Sum(self, total: sp.Sum) -> str:
        *inner, (index, first, last) = total.limits
        term = sp.Sum(total.function, *inner) if inner else total.function
        name = f"index{self._depth}"
        body = _Printer({**self._names, index: name}, self._depth + 1).doprint(term)
        inputs = ", ".join(sorted(map(self._print, term.free_symbols - {index})))
        ends = f"{self._print(first)}, {self._print(last)}"
        return f"sum(({name}) => {body}, [{inputs}], {ends})"
