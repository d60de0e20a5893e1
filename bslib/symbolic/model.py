"""The results of Part I that later chapters reuse, each written once.

The chapter that derives a result proves it equal to the copy here, and the tests hold
the numeric functions to the same copy. Prices and Greeks are in S, E, r, σ and τ.
The three equations are facts, from which `deduce` can start.

>>> from bslib.symbolic import unfold
>>> print(f"{unfold(call).subs(example).evalf():.4f}")
10.4506
"""

import sympy as sp
from sympy import Eq, Max, exp, sqrt

from ._atoms import named, unfold
from ._example import EXAMPLE
from ._facts import premise
from .notation import (
    D,
    E,
    N,
    N_prime,
    S,
    dt,
    dW,
    function,
    ln,
    mu,
    r,
    sigma,
    t,
    tau,
    x,
    z,
)
from .operators import L

__all__ = [
    "dS",
    "final_price",
    "call_payoff",
    "put_payoff",
    "pde",
    "black_scholes_equation",
    "heat_equation",
    "initial_condition",
    "alpha",
    "beta",
    "to_heat",
    "d1",
    "d2",
    "call",
    "put",
    "call_delta",
    "put_delta",
    "gamma",
    "call_theta",
    "put_theta",
    "vega",
    "call_rho",
    "put_rho",
    "example",
]

dS = named("dS", mu * S * dt + sigma * S * dW)  # (1)

# (2), run from today to expiry; z is a standard normal draw.
final_price = named("S(T)", S * exp((mu - sigma**2 / 2) * tau + sigma * sqrt(tau) * z))

call_payoff = named("C(S, T)", Max(S - E, 0))  # (26)
put_payoff = named("P(S, T)", Max(E - S, 0))


def pde(price: sp.Expr) -> sp.Expr:
    """The left side of the Black-Scholes equation (22): zero for a valid price.

    The price may be written in t, in τ = T − t, or in both.

    >>> pde(S), pde(exp(-r * tau))
    (0, 0)
    """
    return unfold(L(price))


black_scholes_equation = premise(Eq(L(function("V", S, t)), 0), "22", for_all=[S, t])

_u = function("u", x, tau)
heat_equation = premise(
    Eq(D(_u, tau), sigma**2 / 2 * D(_u, x, 2)), "53", for_all=[x, tau]
)


alpha = named(r"\alpha", -r / sigma**2 + sp.S.Half)  # (49)
beta = named(r"\beta", -((2 * r + sigma**2) ** 2) / (8 * sigma**2))  # (52)


def to_heat(price: sp.Expr) -> sp.Expr:
    """The function u(x, τ) of the heat equation (53) for a price in S and τ.

    >>> to_heat(E).subs({x: 0, tau: 0})
    1
    """
    return unfold(price.subs(S, E * exp(x)) * exp(-alpha * x - beta * tau) / E)


initial_condition = premise(
    Eq(_u.subs(tau, 0), to_heat(call_payoff).subs(tau, 0)), "59", for_all=[x]
)

d1 = named("d_1", (ln(S / E) + (r + sigma**2 / 2) * tau) / (sigma * sqrt(tau)))  # (68)
d2 = named("d_2", d1 - sigma * sqrt(tau))  # (69)

_bond = E * exp(-r * tau)
call = named("C", S * N(d1) - _bond * N(d2))  # (67)
put = named("P", _bond * N(-d2) - S * N(-d1))  # (70)

_decay = S * sigma * N_prime(d1) / (2 * sqrt(tau))
call_delta = named(r"\Delta_{\text{call}}", N(d1))  # (75)
put_delta = named(r"\Delta_{\text{put}}", -N(-d1))  # (76)
gamma = named(r"\Gamma", N_prime(d1) / (S * sigma * sqrt(tau)))  # (78)
call_theta = named(r"\Theta_{\text{call}}", -_decay - r * _bond * N(d2))  # (80)
put_theta = named(r"\Theta_{\text{put}}", -_decay + r * _bond * N(-d2))  # (81)
vega = named(r"\text{Vega}", S * sqrt(tau) * N_prime(d1))  # (83)
call_rho = named(r"\rho_{\text{call}}", tau * _bond * N(d2))  # (85)
put_rho = named(r"\rho_{\text{put}}", -tau * _bond * N(-d2))  # (86)

example = dict(EXAMPLE)  # S = E = 100, r = 5%, σ = 20% and τ = 1
