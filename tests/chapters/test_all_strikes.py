"""Chapter 20's functions, on markets other than its own."""

import numpy as np
import pytest
from notebook_code import functions

import bslib

chapter = functions("20")

# spot, rate, sigma, tau
MARKETS = [(5000, 0.04, 0.15, 1 / 52), (1, -0.01, 0.05, 1), (80, 0.1, 0.6, 3)]


@pytest.mark.parametrize(("spot", "rate", "sigma", "tau"), MARKETS)
def test_a_wide_uneven_strip_prices_the_mean_variance(spot, rate, sigma, tau):
    forward = spot * np.exp(rate * tau)
    strikes = forward * np.exp(sigma * np.sqrt(tau) * np.linspace(-9, 9.1, 700))
    vols = sigma * np.array([[0.7], [1.3]])  # a coin decides, which makes a smile
    quotes = bslib.black_scholes(spot, strikes, rate, vols, tau)
    puts, calls = quotes.put.mean(axis=0), quotes.call.mean(axis=0)
    found = chapter.fair_variance(strikes, puts, calls, forward, rate, tau)
    assert found == pytest.approx(np.mean(vols**2), rel=5e-4)


def test_the_sum_hardly_cares_where_the_forward_falls_between_strikes():
    strikes, found = np.arange(50, 200, 2.5), []
    for forward in (100, 101, 102.4):
        quotes = bslib.black_scholes(forward, strikes, 0, 0.2, 0.1)
        found += [
            chapter.fair_variance(strikes, quotes.put, quotes.call, forward, 0, 0.1)
        ]
    assert np.ptp(found) < 1e-4


@pytest.mark.parametrize("strikes", [[110, 120], [80, 90], [90, 120, 110], [0, 120]])
def test_a_strip_must_surround_the_forward(strikes):
    quotes = np.ones(len(strikes))
    with pytest.raises(ValueError, match="strikes"):
        chapter.fair_variance(np.array(strikes), quotes, quotes, 100, 0, 1)


def test_the_hedged_log_contract_pays_the_squares_and_a_third_of_the_cubes():
    returns = np.random.default_rng(20).normal(0.002, 0.01, (5, 100))
    prices = 5000 * np.exp(np.pad(returns.cumsum(axis=1), [(0, 0), (1, 0)]))
    expected = (returns**2 + returns**3 / 3).sum(axis=1)
    assert chapter.hedged_log_contract(prices) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(("spot", "rate", "sigma", "tau"), MARKETS)
def test_a_local_volatility_that_changes_with_the_date(spot, rate, sigma, tau):
    def call(strike, life):  # the local variance is sigma² (1 + t/tau)
        implied = sigma * np.sqrt(1 + life / (2 * tau))
        return bslib.call_price(spot, strike, rate, implied, life)

    spread = sigma * np.sqrt(tau)
    strikes = spot * np.exp(spread * np.linspace(-2, 2, 9))
    gap = spot * spread / 500
    found = chapter.local_volatility(call, strikes, rate, tau, gap, tau / 100)
    assert found == pytest.approx(sigma * np.sqrt(2), rel=1e-3)


@pytest.mark.parametrize(
    ("call", "wait", "cause"),
    [
        (lambda strike, tau: bslib.call_price(100, strike, 0, 0.2, tau), 2, "wait"),
        (
            lambda strike, tau: bslib.call_price(100, strike, 0, 0.2 / tau, tau),
            0.1,
            "calendar",
        ),
        (lambda strike, tau: 0.0, 0.1, "butterfly"),
    ],
)
def test_prices_with_no_local_volatility_are_refused(call, wait, cause):
    with pytest.raises(ValueError, match=cause):
        chapter.local_volatility(call, 100, 0, 1, 1, wait)
