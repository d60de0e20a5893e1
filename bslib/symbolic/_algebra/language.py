"""The language that the checker understands. Whatever else it meets is `Opaque`.

Its words are rational numbers, π, e, i, symbols, arbitrary functions such as V(S, t),
and the operations and functions below. docs/checker.md says the same in prose.
"""

from collections.abc import Callable
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from .._atoms import N, N_prime

OPERATIONS = (sp.Add, sp.Mul, sp.Pow)
BINDERS = (sp.Limit, sp.Integral, sp.Sum, sp.Product)
ENTIRE = (sp.exp, N, N_prime, sp.erf, sp.erfc, sp.sin, sp.cos, sp.sinh, sp.cosh)
QUOTIENTS = (sp.tan, sp.cot, sp.sec, sp.csc, sp.tanh, sp.coth, sp.sech, sp.csch)
INVERSES = (sp.log, sp.asin, sp.acos, sp.atan, sp.asinh, sp.acosh, sp.atanh)
GAMMAS = (sp.gamma, sp.factorial)
KINKS = (sp.Abs, sp.Max, sp.Min)  # continuous, with a slope that jumps
JUMPS = (sp.sign, sp.Heaviside, sp.Piecewise)
# These have values at a point, but no rule of calculus looks into them.
POINTWISE = (sp.floor, sp.ceiling, sp.re, sp.im, sp.conjugate, sp.DiracDelta)

# Functions that are written through others, on their principal branches.
DEFINITIONS: dict[Any, Callable[[sp.Expr], sp.Expr]] = {
    N_prime: lambda z: sp.exp(-(z**2) / 2) / sp.sqrt(2 * sp.pi),
    sp.erf: lambda z: 1 - 2 * N(-sp.sqrt(2) * z),
    sp.erfc: lambda z: 2 * N(-sp.sqrt(2) * z),
    sp.factorial: lambda z: sp.gamma(z + 1),
    sp.acos: lambda z: sp.pi / 2 - sp.asin(z),
    sp.asinh: lambda z: sp.log(z + sp.sqrt(z**2 + 1)),
    sp.acosh: lambda z: sp.log(z + sp.sqrt(z + 1) * sp.sqrt(z - 1)),
    sp.atanh: lambda z: (sp.log(1 + z) - sp.log(1 - z)) / 2,
}


class Internal(sp.Function):
    """A function that the checker adds to the language, and the reader never types."""


class Opaque(Internal):
    """Hides an expression from SymPy, which would otherwise guess at its sign.

    SymPy takes binomial(k, 3) to be negative, and finds the sign of an integral by a
    quadrature that may miss its peak. It acts on both as it builds an Abs or a Max.
    """

    is_number = False

    @classmethod
    def eval(cls, e: sp.Expr) -> sp.Expr | None:
        return None if _is_hidden(e) else hide(e)

    def _eval_evalf(self, prec: int) -> None:
        return None

    def _eval_derivative(self, x: sp.Symbol) -> sp.Expr | None:
        (e,) = self.args
        return hide(e.diff(x)) if e.is_Function else None

    def _eval_is_integer(self) -> bool | None:
        (e,) = self.args
        counts = isinstance(e, sp.binomial | sp.Mod | sp.KroneckerDelta)
        return True if counts and all(a.is_integer for a in e.args) else None

    def _eval_is_nonnegative(self) -> bool | None:
        signed = all(a.is_nonnegative for a in self.args[0].args[-2:])
        return True if self._eval_is_integer() and signed else None


class AtKink(Internal):
    """A derivative exactly at a kink: AtKink(slope, speed, jump, gap, ...).

    It is the `slope` if the jump and the gaps are zero, and has no value if one is not.
    That holds where the `speed`, at which the variable crosses the kink, is not zero.
    """

    @classmethod
    def eval(cls, *args: sp.Expr) -> sp.Expr | None:
        # 0/0 may hide a derivative that exists, as that of sin(x)/x does at 0.
        return cls(sp.Dummy(), 0, 0) if sp.Tuple(*args).has(sp.nan, sp.zoo) else None

    def _eval_derivative(self, x: sp.Symbol) -> sp.Expr:
        return AtKink(self.args[0].diff(x), *self.args[1:])


_WORDS = (
    *(*OPERATIONS, *ENTIRE, *QUOTIENTS, *INVERSES, *GAMMAS, *KINKS, *JUMPS, *POINTWISE),
    *(AppliedUndef, Internal),
)


def _is_hidden(e: sp.Basic) -> bool:
    return isinstance(e, sp.Expr) and bool(e.args) and not isinstance(e, _WORDS)


def hide(e: sp.Basic) -> sp.Expr:
    """Make opaque each part that is outside the language, or has no value yet."""
    if _is_hidden(e):
        return Opaque(e)
    parts = e.args if isinstance(e, Opaque) else tuple(map(hide, e.args))
    return e if parts == e.args else e.func(*parts)


def foreign(e: sp.Expr) -> list[str]:
    """The names of the functions in e that are outside the language."""
    parts = (part.args[0] for part in e.atoms(Opaque))
    calculus = (*BINDERS, sp.Derivative, sp.Subs)
    return sorted({type(p).__name__ for p in parts if not isinstance(p, calculus)})
