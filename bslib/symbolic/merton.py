"""Merton's prices and Greeks for a share with a dividend yield q, each written once.

Chapter 15 derives them. At q = 0 they are the formulas of `bslib.symbolic.model`.

>>> from bslib.symbolic import check, model
>>> check(call.subs(q, 0), model.call).status
'proved'
"""

from sympy import exp, sqrt

from ._atoms import named
from .notation import E, N, N_prime, S, ln, q, r, sigma, tau

__all__ = [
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
]

d1 = named("d_1", (ln(S / E) + (r - q + sigma**2 / 2) * tau) / (sigma * sqrt(tau)))
d2 = named("d_2", d1 - sigma * sqrt(tau))

_share = S * exp(-q * tau)
_bond = E * exp(-r * tau)
call = named("C", _share * N(d1) - _bond * N(d2))
put = named("P", _bond * N(-d2) - _share * N(-d1))

_decay = _share * sigma * N_prime(d1) / (2 * sqrt(tau))
call_delta = named(r"\Delta_{\text{call}}", exp(-q * tau) * N(d1))
put_delta = named(r"\Delta_{\text{put}}", -exp(-q * tau) * N(-d1))
gamma = named(r"\Gamma", exp(-q * tau) * N_prime(d1) / (S * sigma * sqrt(tau)))
call_theta = named(
    r"\Theta_{\text{call}}", -_decay + q * _share * N(d1) - r * _bond * N(d2)
)
put_theta = named(
    r"\Theta_{\text{put}}", -_decay - q * _share * N(-d1) + r * _bond * N(-d2)
)
vega = named(r"\text{Vega}", _share * sqrt(tau) * N_prime(d1))
call_rho = named(r"\rho_{\text{call}}", tau * _bond * N(d2))
put_rho = named(r"\rho_{\text{put}}", -tau * _bond * N(-d2))
