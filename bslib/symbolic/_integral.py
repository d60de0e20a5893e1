"""Definite integrals by the fundamental theorem of calculus.

SymPy's `integrate` is wrong on some shifted Gaussians, and it hides the working. The
book types each antiderivative instead, and the checker differentiates it.
"""

from typing import Any

import sympy as sp

from ._atoms import D, N, N_prime, Named, as_written, named
from ._checker import ProofError, exact, require
from ._printer import latex

_CONTINUOUS = (sp.Add, sp.Mul, sp.exp, sp.erf, sp.erfc, sp.sin, sp.cos, N, N_prime)


def integral(
    integrand: Any, bounds: tuple[sp.Symbol, Any, Any], *, antiderivative: Any
) -> Named:
    """A definite integral, evaluated from an antiderivative that is proved to be one.

    The antiderivative must be continuous between the bounds; one that may jump or
    have a pole there is refused.

    >>> from bslib.symbolic import confirm
    >>> from bslib.symbolic.notation import z
    >>> confirm(integral(N_prime(z), (z, -sp.oo, sp.oo), antiderivative=N(z)), 1)
    """
    integrand, primitive = as_written(integrand), exact(antiderivative)
    variable, lower, upper = bounds
    require(D(primitive, variable), integrand, "The antiderivative")
    if not _is_continuous(primitive, variable):
        raise ProofError(
            f"The antiderivative {primitive} is not known to be continuous for every "
            f"{variable} that the symbol's assumptions allow"
        )
    top = sp.Limit(primitive, variable, exact(upper), "-")
    bottom = sp.Limit(primitive, variable, exact(lower), "+")
    return named(latex(lambda: sp.Integral(integrand, bounds)), top - bottom)


def _is_continuous(f: sp.Expr, variable: sp.Symbol) -> bool:
    """True if f is built from parts that are continuous on the variable's domain."""
    if f == variable or not f.has(variable):
        return True
    if isinstance(f, sp.Pow):
        safe = f.base.is_positive or (f.exp.is_integer and f.exp.is_nonnegative)
    elif isinstance(f, sp.log):
        safe = f.args[0].is_positive
    else:
        safe = isinstance(f, _CONTINUOUS)
    return bool(safe) and all(_is_continuous(part, variable) for part in f.args)
