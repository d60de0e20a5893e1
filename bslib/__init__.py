"""Black-Scholes prices, Greeks and implied volatility for European options.

Rates and volatility are decimals and time is in years. Every function takes numbers,
lists, arrays or pandas Series, and broadcasts them as NumPy does.

>>> import bslib
>>> round(bslib.call_price(spot=100, strike=100, rate=0.05, sigma=0.2, tau=1), 4)
10.4506
"""

from bslib._api import (
    black_scholes,
    call_price,
    d_parameters,
    greeks,
    implied_volatility,
    normal_cdf,
    normal_pdf,
    put_call_parity,
    put_price,
)
from bslib._inputs import ArbitrageWarning, UnitsWarning
from bslib._results import Greeks, Parity, Valuation

__all__ = [
    "ArbitrageWarning",
    "Greeks",
    "Parity",
    "UnitsWarning",
    "Valuation",
    "black_scholes",
    "call_price",
    "d_parameters",
    "greeks",
    "implied_volatility",
    "normal_cdf",
    "normal_pdf",
    "put_call_parity",
    "put_price",
]
