"""The book's symbols. Their assumptions are the domain on which a claim is checked.

SymPy has its own `S`, `E` and `N`, which mean other things: import these instead.

>>> from bslib.symbolic.notation import D, N, x
>>> D(N(x), x).doit()
N_prime(x)
"""

import sympy as sp

from ._atoms import D, N, N_prime, Named, O, Typeset, named

__all__ = [
    "S",
    "E",
    "T",
    "t",
    "tau",
    "r",
    "q",
    "mu",
    "sigma",
    "x",
    "y",
    "z",
    "dt",
    "dW",
    "dW_perp",
    "W",
    "D",
    "N",
    "N_prime",
    "O",
    "function",
    "half",
    "ln",
]

S = sp.Symbol("S", positive=True)  # the share price
E = sp.Symbol("E", positive=True)  # the strike, or exercise price
T = sp.Symbol("T", positive=True)  # the date of expiry, in years
t = sp.Symbol("t", positive=True)  # today's date, in years
tau = sp.Symbol("tau", positive=True)  # the time left, T - t
r = sp.Symbol("r", real=True)  # the interest rate, which may be negative
q = sp.Symbol("q", real=True)  # the dividend yield
mu = sp.Symbol("mu", real=True)  # the share's drift
sigma = sp.Symbol("sigma", positive=True)  # the share's volatility
x, y, z = sp.symbols("x y z", real=True)

dt = sp.Symbol("dt", positive=True)  # a short step in time
dW = sp.Symbol("dW", real=True)  # the step of the Wiener process in that time
dW_perp = sp.Symbol(r"dW^{\perp}", real=True)  # that of a second, independent one
W = sp.Symbol("W(t)", real=True)  # the Wiener process itself

half = sp.Rational(1, 2)
ln = sp.log


def function(name: str, *variables: sp.Symbol) -> Named:
    """An unknown smooth function, which is displayed without its variables.

    >>> function("V", S, t).subs(t, T)
    V(S, T)
    """
    return named(Typeset.typeset(sp.Symbol(name)), sp.Function(name)(*variables))
