"""Chapter 16's functions, on contracts that the chapter does not try."""

import numpy as np
import pytest
from notebook_code import functions
from scipy.integrate import quad

import bslib

CONTRACTS = [  # spot, strike, rate, sigma, tau
    (100, 100, 0.05, 0.15, 0.25),
    (100, 101, 0.05, 0.2, 1 / 365),
    (100, 100, 0.03, 0.6, 10),
    (100, 60, 0.05, 0.2, 1),
    (100, 150, 0.05, 0.3, 0.5),
    (100, 100, -0.01, 0.02, 1),
    (5000, 5200, 0.04, 0.15, 0.5),
]
JUMPS = [(0.1, -0.5, 0.3), (2, -0.15, 0.1), (3, 0.4, 0), (60, 0.02, 0.03)]


@pytest.fixture(scope="module")
def chapter():
    return functions("16")


def by_fourier(spot, strike, rate, sigma, tau, intensity, mean, spread):
    """The same price from the characteristic function, with no sum over jumps."""

    def exponent(a):
        jump = np.expm1(a * mean + (a * spread) ** 2 / 2)
        return tau * ((a * sigma) ** 2 / 2 + intensity * jump)

    def integrand(u):
        a = 0.5 + 1j * u
        return np.exp(a * (x - exponent(1)) + exponent(a)).real / (u**2 + 0.25)

    x = np.log(spot / strike) + rate * tau
    area, _ = quad(integrand, 0, 9 / (sigma * np.sqrt(tau)), limit=2000, epsabs=1e-11)
    return spot - strike * np.exp(-rate * tau) * area / np.pi


@pytest.mark.parametrize("jumps", JUMPS)
@pytest.mark.parametrize("contract", CONTRACTS)
def test_merton_call_agrees_with_another_method(chapter, contract, jumps):
    expected = by_fourier(*contract, *jumps)
    found = chapter.merton_call(*contract, *jumps)
    assert found == pytest.approx(expected, abs=1e-7 * contract[0])


def test_merton_call_weights_its_terms_by_the_intensity(chapter):
    found = chapter.merton_call(
        spot=100, strike=100, rate=0.05, sigma=0.15, tau=0.25,
        intensity=2, jump_mean=-0.15, jump_spread=0.1,
    )  # fmt: skip
    assert found == pytest.approx(6.075, abs=5e-4)


@pytest.mark.parametrize("jumps", [(0, -0.15, 0.1), (500, 0, 0)])
@pytest.mark.parametrize("contract", CONTRACTS)
def test_merton_call_without_jumps_is_black_scholes(chapter, contract, jumps):
    expected = bslib.call_price(*contract)
    assert chapter.merton_call(*contract, *jumps) == pytest.approx(expected, rel=1e-8)


def test_very_many_small_jumps_act_as_more_volatility(chapter):
    found = chapter.merton_call(100, 100, 0.05, 0.3, 1, 160_000, 0, 0.001)
    assert found == pytest.approx(bslib.call_price(100, 100, 0.05, 0.5, 1), rel=1e-5)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"intensity": -1}, "intensity"),
        ({"jump_spread": -0.1}, "jump_spread"),
        ({"intensity": 1e9}, "too many"),
        ({"jump_mean": 50}, "too large"),
        ({"tau": 0}, "tau"),
        ({"sigma": 0}, "sigma"),
        ({"spot": np.nan}, "spot"),
    ],
)
def test_merton_call_names_what_it_cannot_serve(chapter, change, cause):
    inputs = {"spot": 100, "strike": 100, "rate": 0.05, "sigma": 0.2, "tau": 1}
    inputs |= {"intensity": 1, "jump_mean": -0.1, "jump_spread": 0.1}
    with pytest.raises(ValueError, match=cause):
        chapter.merton_call(**inputs | change)


@pytest.mark.parametrize("widths", [0, 0.5, 3])
@pytest.mark.parametrize("contract", CONTRACTS)
def test_log_steps_rise_to_the_answer_out_of_the_money(chapter, contract, widths):
    spot, _, rate, sigma, tau = contract
    strike = spot * np.exp(rate * tau + widths * sigma * np.sqrt(tau))
    quote, guess = bslib.call_price(spot, strike, rate, sigma, tau), sigma / 4
    for _ in range(12):
        before, guess = guess, chapter.log_step(quote, spot, strike, rate, guess, tau)
        assert before - 1e-12 < guess < sigma + 1e-12
    assert guess == pytest.approx(sigma)


def test_a_log_step_from_above_can_be_negative(chapter):
    quote = bslib.call_price(100, 110, 0.05, 0.2, 0.25)
    assert chapter.log_step(quote, 100, 110, 0.05, 0.6, 0.25) < 0


def test_a_log_step_refuses_a_price_that_has_underflowed(chapter):
    with pytest.raises(ValueError, match="price and vega"):
        chapter.log_step(1, 100, 150, 0.05, 0.001, 0.25)
