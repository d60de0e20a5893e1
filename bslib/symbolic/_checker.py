"""Decide whether two expressions are equal."""

from dataclasses import dataclass
from typing import Any

import sympy as sp

from ._atoms import as_written, unfold


@dataclass(frozen=True)
class Verdict:
    status: str
    residual: sp.Expr
    counterexample: dict[sp.Expr, sp.Expr] | None = None

    def __bool__(self) -> bool:
        return self.status == "proved"


def exact(side: Any) -> sp.Expr:
    """One side of a claim, validated and unfolded, with decimals made exact."""
    side = sp.sympify(as_written(side), strict=True)
    floats = {f: sp.Rational(str(float(f))) for f in side.atoms(sp.Float)}
    return unfold(side.xreplace(floats))


def check(lhs: Any, rhs: Any) -> Verdict:
    difference = (exact(lhs) - exact(rhs)).rewrite(sp.erf).doit()
    for value in (1, 2):
        symbols = sorted(difference.free_symbols, key=str)
        point = {s: sp.Rational(value + i, 7) for i, s in enumerate(symbols)}
        if not difference.has(sp.core.function.AppliedUndef, sp.Limit, sp.Integral):
            if abs(difference.subs(point).evalf(30)) > 1e-20:
                return Verdict("refuted", difference, point)
    residual = sp.simplify(sp.expand(difference.rewrite(sp.Piecewise)))
    return Verdict("proved" if residual == 0 else "undecided", residual)


class ProofError(AssertionError):
    """A step of the book did not hold. `verdict` is the checker's, if it gave one."""

    def __init__(self, message: str, verdict: Verdict | None = None) -> None:
        super().__init__(message)
        self.verdict = verdict


def require(lhs: Any, rhs: Any, title: str = "The claim") -> None:
    """Raise ProofError unless lhs = rhs is proved."""
    if not (verdict := check(lhs, rhs)):
        raise ProofError(f"{title} is {verdict.status}: {verdict}", verdict)


def is_positive(side: Any) -> bool:
    """True only if the expression is shown to be positive on its whole domain."""
    return bool(sp.factor_terms(exact(side)).is_positive)
