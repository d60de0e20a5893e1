"""One way to call each library, through its public interface and with its defaults.

Import this before NumPy: it limits every library to one thread.
"""

import os

for pool in ("OMP", "OPENBLAS", "MKL", "NUMBA", "RAYON"):
    os.environ[f"{pool}_NUM_THREADS"] = "1"

# ruff: noqa: E402
import contextlib
import io
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial, wraps
from typing import Any

import fast_vollib
import numpy as np
import pyfeng
import QuantLib as ql
from pyvolr import bs as pyvolr
from scipy.stats import norm
from vollib import black_scholes_merton as vollib
from vollib.black_scholes_merton.greeks import analytical as vollib_greeks
from vollib.black_scholes_merton.implied_volatility import implied_volatility

import bslib

with contextlib.redirect_stdout(io.StringIO()):  # financepy prints a banner
    from financepy.models import black_scholes_analytic as financepy

SIDES = {"call": 1, "put": -1}
GREEKS = ("delta", "gamma", "theta", "vega", "rho")
PER_DAY_AND_POINT = {"theta": 365.0, "vega": 100.0, "rho": 100.0}
VOLLIB_GREEKS = [getattr(vollib_greeks, name) for name in GREEKS]
Results = dict[str, Any]


@dataclass(frozen=True)
class Library:
    """Each function takes S, E, r, sigma, tau, q; `implied` takes a price for sigma.

    `scale` turns a Greek into a plain derivative, outside the timed code.
    """

    name: str
    call: Callable[..., Any]
    everything: Callable[..., Results]
    implied: Callable[..., Any] | None = None  # of a call
    scale: dict[str, float] = field(default_factory=dict)
    vectorised: bool = True
    greeks: Callable[..., Any] | None = None  # of one call, given as floats


def label(side: str, quantity: str) -> str:
    if quantity in ("gamma", "vega"):
        return quantity
    return side if quantity == "price" else f"{side}_{quantity}"


def both_sides(one: Callable[..., Results]) -> Callable[..., Results]:
    """Price the call and the put with a library that takes one kind at a time."""
    return lambda *x: {
        label(side, quantity): value
        for side in SIDES
        for quantity, value in one(side, *x).items()
    }


def wanted(side: str) -> tuple[str, ...]:
    """Gamma and vega are shared, so ask for them once where the library allows it."""
    return GREEKS if side == "call" else ("delta", "theta", "rho")


def bslib_everything(*x: Any) -> Results:
    result = bslib.black_scholes(*x[:5], dividend=x[5])
    return {"call": result.call, "put": result.put, **vars(result.greeks)}


def textbook_call(S: Any, E: Any, r: Any, sigma: Any, tau: Any, q: Any) -> Any:
    s = sigma * np.sqrt(tau)
    d1 = (np.log(S / E) + (r - q + sigma**2 / 2) * tau) / s
    return S * np.exp(-q * tau) * norm.cdf(d1) - E * np.exp(-r * tau) * norm.cdf(d1 - s)


def textbook(S: Any, E: Any, r: Any, sigma: Any, tau: Any, q: Any) -> Results:
    root, carry, bond = np.sqrt(tau), np.exp(-q * tau), E * np.exp(-r * tau)
    d1 = (np.log(S / E) + (r - q + sigma**2 / 2) * tau) / (sigma * root)
    density = carry * norm.pdf(d1)
    decay = S * sigma * density / (2 * root)
    results = {"gamma": density / (S * sigma * root), "vega": S * root * density}
    for side, sign in SIDES.items():
        delta = sign * carry * norm.cdf(sign * d1)
        cash = sign * bond * norm.cdf(sign * (d1 - sigma * root))
        results[side] = S * delta - cash
        results[f"{side}_delta"], results[f"{side}_rho"] = delta, tau * cash
        results[f"{side}_theta"] = q * S * delta - r * cash - decay
    return results


def pyvolr_side(side: str, *x: Any) -> Results:
    S, E, r, sigma, tau, q = x
    arguments = side[0], S, E, tau, r, sigma, q
    return {"price": pyvolr.price(*arguments), **pyvolr.greeks(*arguments)}


NUMBA = {"backend": "numba", "model": "black_scholes_merton"}


def fast_vollib_price(side: str, *x: Any) -> Any:
    S, E, r, sigma, tau, q = x
    return fast_vollib.fast_black_scholes_merton(
        side[0], S, E, tau, r, sigma, q, backend="numba", return_as="numpy"
    )


def fast_vollib_side(side: str, *x: Any) -> Results:
    S, E, r, sigma, tau, q = x
    greeks = fast_vollib.get_all_greeks(
        side[0], S, E, tau, r, sigma, q, return_as="dict", **NUMBA
    )
    return {"price": fast_vollib_price(side, *x), **greeks}


def pyfeng_side(side: str, *x: Any) -> Results:
    S, E, r, sigma, tau, q = x
    model = pyfeng.Bsm(sigma, intr=r, divr=q)
    names = ["price", *(name for name in wanted(side) if name != "rho")]  # it has none
    return {name: getattr(model, name)(E, S, tau, SIDES[side]) for name in names}


def financepy_side(side: str, *x: Any) -> Results:
    S, E, r, sigma, tau, q = x
    arguments = S, tau, E, r, q, sigma, 1 if side == "call" else 2
    greeks = {n: getattr(financepy, f"bs_{n}")(*arguments) for n in wanted(side)}
    return {"price": financepy.bs_value(*arguments), **greeks}


def vollib_side(side: str, *x: Any) -> Results:
    S, E, r, sigma, tau, q = x
    arguments = side[0], S, E, tau, r, sigma, q
    greeks = {name: getattr(vollib_greeks, name)(*arguments) for name in wanted(side)}
    return {"price": vollib.black_scholes_merton(*arguments), **greeks}


def vollib_call_greeks(*x: float) -> list[float]:
    S, E, r, sigma, tau, q = x
    return [greek("c", S, E, tau, r, sigma, q) for greek in VOLLIB_GREEKS]


def quantlib_call(*x: float) -> float:
    S, E, r, sigma, tau, q = x
    forward, s = S * math.exp((r - q) * tau), sigma * math.sqrt(tau)
    return ql.blackFormula(ql.Option.Call, E, forward, s, math.exp(-r * tau))


def quantlib_side(side: str, *x: float) -> Results:
    S, E, r, sigma, tau, q = x
    forward, s = S * math.exp((r - q) * tau), sigma * math.sqrt(tau)
    payoff = ql.PlainVanillaPayoff(SIDES[side], E)
    black = ql.BlackCalculator(payoff, forward, s, math.exp(-r * tau))
    return {
        "price": black.value(),
        "delta": black.delta(S),
        "gamma": black.gamma(S),
        "theta": black.theta(S, tau),
        "vega": black.vega(tau),
        "rho": black.rho(tau),
    }


def quantlib_implied(*x: float) -> float:
    S, E, r, price, tau, q = x
    forward = S * math.exp((r - q) * tau)
    s = ql.blackFormulaImpliedStdDev(1, E, forward, price, math.exp(-r * tau))
    return s / math.sqrt(tau)


def each(function: Callable[..., Any], failed: Any = math.nan) -> Callable[..., Any]:
    """Loop a function of one option over arrays. An exception counts as no answer."""

    def attempt(row: tuple[float, ...]) -> Any:
        try:
            return function(*row)
        except Exception:
            return failed

    @wraps(function)
    def looped(*x: Any) -> Any:
        rows = [attempt(row) for row in zip(*(c.tolist() for c in x), strict=True)]
        if not isinstance(failed, dict):
            return np.array(rows)
        return {
            k: np.array([row.get(k, math.nan) for row in rows])
            for k in max(rows, key=len)
        }

    return looped


BSLIB = Library(
    "bslib",
    lambda S, E, r, v, t, q: bslib.call_price(S, E, r, v, t, dividend=q),
    bslib_everything,
    lambda S, E, r, p, t, q: bslib.implied_volatility(
        p, S, E, r, t, kind="c", dividend=q
    ),
    greeks=lambda S, E, r, v, t, q: bslib.greeks(S, E, r, v, t, dividend=q),
)
LIBRARIES = [
    BSLIB,
    Library(
        "pyvolr",
        lambda S, E, r, v, t, q: pyvolr.price("c", S, E, t, r, v, q),
        both_sides(pyvolr_side),
        lambda S, E, r, p, t, q: pyvolr.implied_vol(p, "c", S, E, t, r, q),
        greeks=lambda S, E, r, v, t, q: pyvolr.greeks("c", S, E, t, r, v, q),
    ),
    Library(
        "fast-vollib",
        lambda *x: fast_vollib_price("call", *x),
        both_sides(fast_vollib_side),
        lambda S, E, r, p, t, q: fast_vollib.fast_implied_volatility(
            p, S, E, t, r, "c", q, return_as="numpy", **NUMBA
        ),
        PER_DAY_AND_POINT,
    ),
    Library(
        "pyfeng",
        lambda S, E, r, v, t, q: pyfeng.Bsm(v, intr=r, divr=q).price(E, S, t),
        both_sides(pyfeng_side),
        lambda S, E, r, p, t, q: pyfeng.Bsm(0.2, intr=r, divr=q).impvol(p, E, S, t),
    ),
    Library(
        "financepy",
        lambda S, E, r, v, t, q: financepy.bs_value(S, t, E, r, q, v, 1),
        both_sides(financepy_side),
    ),
    Library(
        "QuantLib",
        each(quantlib_call),
        each(both_sides(quantlib_side), {}),
        each(quantlib_implied),
        greeks=partial(quantlib_side, "call"),
        vectorised=False,
    ),
    Library(
        "vollib",
        each(
            lambda S, E, r, v, t, q: vollib.black_scholes_merton("c", S, E, t, r, v, q)
        ),
        each(both_sides(vollib_side), {}),
        each(lambda S, E, r, p, t, q: implied_volatility(p, S, E, t, r, q, "c")),
        PER_DAY_AND_POINT,
        vectorised=False,
        greeks=vollib_call_greeks,
    ),
    Library("Textbook", textbook_call, textbook),
]
