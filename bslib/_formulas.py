"""Prices and Greeks of one block of options."""

import numpy as np

from bslib._blocks import Values, patch
from bslib._normal import PEAK, bell, signed_tail, tail

NARROW = 1e-3


def moneyness(
    spot: Values, strike: Values, rate: Values, tau: Values, dividend: Values
) -> Values:
    gap = spot - strike
    x = np.copysign(np.log1p(abs(gap / np.minimum(spot, strike))), gap)
    return patch(x, strike == 0, lambda s: s + np.inf, spot) + (rate - dividend) * tau


def discount(rate: Values, tau: Values) -> Values:
    return np.exp(-rate * tau)


def series(h: Values, t: Values) -> Values:
    r = tail(h)
    m1 = np.maximum(PEAK - h * r, 0)
    m3 = np.maximum((h * h + 3) * m1 - PEAK, 0)
    return 2 * t * (m1 + t * t * m3 / 6)


class Option:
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
        self.carry = discount(dividend, tau)
        self.share, self.cash = spot * self.carry, strike * discount(rate, tau)
        x = moneyness(spot, strike, rate, tau, dividend)
        self.s = s = abs(sigma * np.sqrt(tau))
        h = patch(x / s, x == 0, lambda s: 0 * s, s)
        self.h, self.t = h, t = h, s / 2
        self.d1, self.d2 = h + t, h - t
        self.m1, self.m2 = signed_tail(self.d1), signed_tail(self.d2)
        self.low = np.minimum(self.share, self.cash)
        self.bell = bell(abs(h) - t)
        self.w = self.low * self.bell

    def prices(self) -> tuple[Values, Values]:
        value = self.low * (np.signbit(self.d1) != np.signbit(self.d2)) + self.w * (
            self.m2 - self.m1
        )
        value = patch(
            value,
            self.s < NARROW,
            lambda w, h, t: w * series(np.minimum(abs(h), 99), t),
            self.w,
            self.h,
            self.t,
        )
        gap = self.share - self.cash
        return value + np.maximum(gap, 0), value + np.maximum(-gap, 0)

    def greeks(self) -> tuple[Values, ...]:
        spot, rate, sigma, tau, dividend = self.inputs
        n1, n2 = np.signbit(self.d1), np.signbit(self.d2)
        unit = np.fmin(self.carry, abs(self.cash / spot)) * self.bell
        call_delta, put_delta = (
            self.carry * ~n1 - unit * self.m1,
            -unit * self.m1 - self.carry * n1,
        )
        call_cash, put_cash = (
            self.cash * ~n2 - self.w * self.m2,
            -self.w * self.m2 - self.cash * n2,
        )
        gamma = patch(PEAK * unit / (spot * self.s), unit == 0, abs, unit)
        top = PEAK * self.w * sigma
        decay = patch(top / (2 * np.sqrt(abs(tau))), top == 0, abs, top)
        return (
            call_delta,
            put_delta,
            gamma,
            dividend * spot * call_delta - rate * call_cash - decay,
            dividend * spot * put_delta - rate * put_cash - decay,
            PEAK * self.w * np.sqrt(tau),
            tau * call_cash,
            tau * put_cash,
        )


def parity(
    call: Values, put: Values, share: Values, cash: Values
) -> tuple[Values, ...]:
    left, right = call + cash, put + share
    return left, right, abs(left - right)
