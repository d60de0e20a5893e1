"""Black-Scholes prices, Greeks and implied volatility for European options.

Rates and volatility are decimals and time is in years. Every function takes numbers,
lists, arrays or pandas Series, and broadcasts them as NumPy does.

>>> import bslib
>>> round(bslib.call_price(spot=100, strike=100, rate=0.05, sigma=0.2, tau=1), 4)
10.4506
"""

import typing as _typing

if _typing.TYPE_CHECKING:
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
else:
    # The names load on first use, so that bslib.symbolic runs without NumPy.

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from bslib import _api, _inputs, _results

        found = vars(_inputs) | vars(_results) | vars(_api)
        for public in __all__:
            globals().setdefault(public, found[public])
        globals().pop("__getattr__", None)  # while it is here, every look-up is slower
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__} - {"__getattr__"})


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
