"""Prices and Greeks of one block of options, arranged to keep their digits.

The book's floating-point appendix proves these forms equal to the textbook's. In its
notation, x = ln(share/bond), s = σ√τ, and d₁, d₂ = h ± t with h = x/s and t = s/2.
"""

from typing import NamedTuple

import numpy as np

from bslib._blocks import Values, patch
from bslib._normal import FULL, HUGE, PEAK, Fit, bell, excess, signed_tail

NARROW = 4e-4  # below this s, two terms of a series in t are exact to rounding
CLOSE = 1e-3  # below this |x|, share − bond would lose three digits or more
STEEP = 2.0  # beyond this, rounding an exponent such as rτ costs more than one eps
FAR = 37.0  # beyond this the bell underflows, though a multiple of it may not


class Forward(NamedTuple):
    """What a price owes to everything but volatility."""

    carry: Values  # exp(−qτ)
    share: Values  # S·exp(−qτ)
    bond: Values  # E·exp(−rτ)
    gap: Values  # share − bond
    x: Values


class Tails(NamedTuple):
    """With a = |h| − t, the time value is min(share, bond)·(step + bell(a)·spread)."""

    first: Values  # signed_tail(d₁)
    second: Values  # signed_tail(d₂)
    step: Values  # whether d₂ < 0 ≤ d₁
    spread: Values


def forward(
    spot: Values, strike: Values, rate: Values, tau: Values, dividend: Values
) -> Forward:
    carry = discount(dividend, tau)
    share, bond = spot * carry, strike * discount(rate, tau)
    drift = (rate - dividend) * tau
    x = _log_ratio(spot, strike) + drift
    x = patch(x, abs(drift) > STEEP, _steep_moneyness, x, share, bond)
    gap = share - bond
    gap = patch(gap, abs(x) < CLOSE, _small_gap, gap, carry, spot, strike, drift)
    return Forward(carry, share, bond, gap, x)


def discount(rate: Values, tau: Values) -> Values:
    exponent = -rate * tau
    return patch(np.exp(exponent), abs(exponent) > STEEP, _steep_discount, rate, tau)


def _steep_discount(rate: Values, tau: Values) -> Values:
    # Two 24-bit factors have an exact product; the remainder is a small correction.
    r, t = (y.astype(np.float32).astype(y.dtype) for y in (rate, tau))
    main = np.exp(-r * t)
    refined = main + main * np.expm1(r * (t - tau) + (r - rate) * tau)
    return np.where(np.isfinite(refined), refined, np.exp(-rate * tau))


def _log_ratio(top: Values, bottom: Values) -> Values:
    # When the two are close their difference is exact, whereas their ratio is rounded.
    lead = top - bottom
    x = np.copysign(np.log1p(abs(lead / np.minimum(top, bottom))), lead)
    return patch(x, bottom == 0, lambda top: top + np.inf, top)  # 0/0 too


def _steep_moneyness(x: Values, share: Values, bond: Values) -> Values:
    refined = _log_ratio(share, bond)
    return np.where(np.isfinite(refined), refined, x)


def _small_gap(
    gap: Values, carry: Values, spot: Values, strike: Values, drift: Values
) -> Values:
    # With a large drift this form cancels more than the plain one does.
    return np.where(
        abs(drift) < 0.5, carry * (spot - strike - strike * np.expm1(-drift)), gap
    )


def standardise(x: Values, s: Values) -> tuple[Values, Values]:
    """h and t. At the kink, where x = s = 0, h takes its limit as s falls to 0."""
    return patch(x / s, x == 0, lambda s: 0 * s, s), 0.5 * s


def tails(h: Values, t: Values, fit: Fit = FULL) -> Tails:
    d1, d2 = h + t, h - t
    first, second = signed_tail(d1, fit), signed_tail(d2, fit)
    narrow = t < NARROW / 2
    step = (np.signbit(d1) ^ np.signbit(d2)) & ~narrow
    return Tails(first, second, step, patch(second - first, narrow, _series, h, t))


def _series(h: Values, t: Values) -> Values:
    """tail(|h| − t) − tail(|h| + t) by Taylor's theorem, free of the subtraction."""
    z = np.minimum(abs(h), HUGE)
    g = excess(z)
    return 2 * t * PEAK / (z + g) * (g + t * t / 6 * ((z * z + 2) * g - z))


class Option:
    """The terms that the prices and Greeks of a block share."""

    def __init__(
        self,
        spot: Values,
        strike: Values,
        rate: Values,
        sigma: Values,
        tau: Values,
        dividend: Values,
    ) -> None:
        self.inputs = spot, rate, sigma, tau, dividend
        self.forward = forward(spot, strike, rate, tau, dividend)
        self.root, self.s = width(sigma, tau)
        h, t = standardise(self.forward.x, self.s)
        self.tails = tails(h, t)
        self.a = abs(h) - t
        self.bell, self.far = bell(self.a), abs(self.a) > FAR
        # share·bell(d₁) = bond·bell(d₂); the smaller amount has the more accurate bell.
        self.least = np.minimum(self.forward.share, self.forward.bond)
        self.weight = self.times_bell(self.least)

    def times_bell(self, amount: Values) -> Values:
        return patch(amount * self.bell, self.far, _times_far_bell, amount, self.a)

    def time_value(self) -> Values:
        return self.least * self.tails.step + self.weight * self.tails.spread

    def call(self, time_value: Values) -> Values:
        # Rounding must not lift a price above its upper bound.
        price = time_value + np.maximum(self.forward.gap, 0.0)
        return np.minimum(price, self.forward.share)

    def put(self, time_value: Values) -> Values:
        price = time_value - np.minimum(self.forward.gap, 0.0)
        return np.minimum(price, self.forward.bond)

    def greeks(self) -> tuple[Values, ...]:
        """In the order of the fields of `Greeks`."""
        spot, rate, sigma, tau, dividend = self.inputs
        carry, share, bond, _, _ = self.forward
        per_spot = np.minimum(carry, bond / spot)
        call_delta, put_delta = _legs(
            carry, self.times_bell(per_spot), self.tails.first
        )
        # Not spot·delta: a delta may underflow when the holding's value does not.
        call_holding, put_holding = _legs(share, self.weight, self.tails.first)
        call_loan, put_loan = _legs(bond, self.weight, self.tails.second)
        gamma = self.times_bell(PEAK * per_spot / (spot * self.s))
        density = PEAK * self.weight
        decay = 0.5 * sigma * density
        decay = patch(decay / self.root, decay == 0, abs, decay)
        call_theta = dividend * call_holding - rate * call_loan - decay
        put_theta = dividend * put_holding - rate * put_loan - decay
        vega, call_rho, put_rho = density * self.root, tau * call_loan, tau * put_loan
        return (
            call_delta,
            put_delta,
            gamma,
            call_theta,
            put_theta,
            vega,
            call_rho,
            put_rho,
        )


def width(sigma: Values, tau: Values) -> tuple[Values, Values]:
    """√τ and s. The absolute values keep −0.0 from turning +∞ into −∞."""
    root = abs(np.sqrt(tau))
    return root, abs(sigma) * root


def _times_far_bell(amount: Values, a: Values) -> Values:
    # The bell vanishes faster than any amount here grows, so ∞·0 is 0.
    half = np.exp(-0.25 * a * a)
    return np.where(half == 0, 0.0, amount * half * half)


def _legs(amount: Values, weight: Values, tail: Values) -> tuple[Values, Values]:
    """amount·N(d) and −amount·N(−d), from amount·bell(d) and signed_tail(d)."""
    negative, part = np.signbit(tail), weight * tail
    return amount * ~negative - part, 0.0 - part - amount * negative


def d_parameters(
    spot: Values,
    strike: Values,
    rate: Values,
    sigma: Values,
    tau: Values,
    dividend: Values,
) -> tuple[Values, Values]:
    x = forward(spot, strike, rate, tau, dividend).x
    h, t = standardise(x, width(sigma, tau)[1])
    return h + t, h - t


def call(*inputs: Values) -> tuple[Values]:
    option = Option(*inputs)
    return (option.call(option.time_value()),)


def put(*inputs: Values) -> tuple[Values]:
    option = Option(*inputs)
    return (option.put(option.time_value()),)


def greeks(*inputs: Values) -> tuple[Values, ...]:
    return Option(*inputs).greeks()


def parity(call: Values, put: Values, *contract: Values) -> tuple[Values, ...]:
    return _sides(call, put, forward(*contract))


def everything(*inputs: Values) -> tuple[Values, ...]:
    option = Option(*inputs)
    time_value = option.time_value()
    prices = option.call(time_value), option.put(time_value)
    return *prices, *_sides(*prices, option.forward), *option.greeks()


def _sides(call: Values, put: Values, terms: Forward) -> tuple[Values, ...]:
    left, right = call + terms.bond, put + terms.share
    return left, right, abs(left - right)
