"""The paper's worked example, from its section 6.1."""

from types import MappingProxyType

import sympy as sp

# Equal to those of `notation`, which a private module does not import.
S, E, sigma, tau = sp.symbols("S E sigma tau", positive=True)
r = sp.Symbol("r", real=True)

EXAMPLE = MappingProxyType(
    {S: 100, E: 100, r: sp.Rational(5, 100), sigma: sp.Rational(20, 100), tau: 1}
)
