"""Implied volatility at and beyond its bounds, and the ways to say call or put."""

import math

import numpy as np
import pandas as pd
import pytest

import bslib
from bslib._blocks import BLOCK

MARKET = 100, 90, 0.05
CALL, PUT = bslib.call_price(*MARKET, 0.3, 1), bslib.put_price(*MARKET, 0.3, 1)


def implied(price, kind="call", tau=1):
    return bslib.implied_volatility(price, *MARKET, tau, kind=kind)


@pytest.mark.parametrize("container", [list, np.array, pd.Series, pd.Categorical])
def test_kinds_in_any_case_and_container(container):
    kinds = ["call", "put", "c", "p", "CALL", "Put", "C", "P"]
    assert np.array(implied([CALL, PUT] * 4, container(kinds))) == pytest.approx(0.3)


@pytest.mark.parametrize("kind", ["", "cal", "calls", "straddle", 1, True, None])
def test_an_unknown_kind_is_an_error(kind):
    with pytest.raises(ValueError, match=f"kind must be .* but got {kind!r}$"):
        implied(CALL, kind)


def test_an_unknown_kind_is_located():
    with pytest.raises(ValueError, match=f"got 'x' at position {BLOCK + 1}"):
        implied(CALL, np.array(["c"] * (BLOCK + 1) + ["x"]))


@pytest.mark.parametrize("missing", [None, np.nan, pd.NA])
def test_a_missing_kind_is_missing_data(missing):
    assert implied(CALL, ["c", missing]) == pytest.approx([0.3, np.nan], nan_ok=True)


@pytest.mark.parametrize(
    ("price", "kind", "tau", "bound"),
    [
        (14, "call", 1, r"call price 14 is below the lower bound .* = 14.389"),
        (-1, "put", 1, r"put price -1 is below the lower bound .* = 0\."),
        (100, "call", 1, r"upper bound S exp\(-q tau\) = 100"),
        (86, "put", 1, r"upper bound E exp\(-r tau\) = 85.61"),
        (11, "call", 0, "above the payoff 10"),
    ],
)
def test_a_quote_outside_the_bounds(price, kind, tau, bound):
    with pytest.warns(bslib.ArbitrageWarning, match=f"{bound}.*dividend.*percent"):
        assert math.isnan(implied(price, kind, tau))


def test_many_bad_quotes_give_one_warning_and_spare_the_rest():
    prices = np.full((3, BLOCK), CALL, order="F")
    prices[1, 5], prices[2, 0], prices[0, 0] = 1, 200, np.nan
    with pytest.warns(
        bslib.ArbitrageWarning, match=r"2 of .* 1 at position \(1, 5\)"
    ) as caught:
        found = implied(prices)
    assert [warning.filename for warning in caught] == [__file__]
    np.testing.assert_allclose(found, np.where(prices == CALL, 0.3, np.nan))


@pytest.mark.parametrize(("kind", "sign"), [("call", 1), ("put", -1)])
def test_the_lower_bound_gives_zero_however_it_was_rounded(kind, sign):
    uniform = np.random.default_rng(0).uniform
    spot, strike = uniform(50, 150, (2, 20_000))
    (rate, dividend), tau = uniform(-0.05, 0.2, (2, 20_000)), uniform(0, 30, 20_000)
    bounds = [
        spot * np.exp(-dividend * tau) - strike * np.exp(-rate * tau),
        spot / np.exp(dividend * tau) - strike / np.exp(rate * tau),
        np.exp(-rate * tau) * (spot * np.exp((rate - dividend) * tau) - strike),
    ]
    quotes = [np.maximum(sign * bound, 0) for bound in bounds]
    quotes.append(
        getattr(bslib, f"{kind}_price")(spot, strike, rate, 0, tau, dividend=dividend)
    )
    found = bslib.implied_volatility(
        quotes, spot, strike, rate, tau, kind=kind, dividend=dividend
    )
    assert (found == 0).all()


def test_contracts_that_volatility_cannot_move_give_zero():
    assert implied(10, tau=0) == implied(0, "put", tau=0) == 0
    found = bslib.implied_volatility([0, 100], [0, 100], [90, 0], 0.05, 1, kind="c")
    assert found.tolist() == [0, 0]


@pytest.mark.parametrize("strike", [100, 100 + 1e-13, 101, 1e4, 1e100])
def test_the_search_converges_from_one_bound_to_the_other(strike):
    small = np.geomspace(1e-305, 50, 2000)
    prices = np.concatenate([small, 100 - np.geomspace(1e-13, 50, 500)])
    sigma = bslib.implied_volatility(prices, 100, strike, 0, 25, kind="call")
    np.testing.assert_allclose(
        bslib.call_price(100, strike, 0, sigma, 25), prices, 1e-9
    )


@pytest.mark.parametrize("strike", [100, 200])
def test_the_smallest_float_is_a_valid_quote(strike):
    assert 0 <= bslib.implied_volatility(5e-324, 100, strike, 0, 1, kind="c") < 0.02
