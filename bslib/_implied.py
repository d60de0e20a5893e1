"""Implied volatility of one block of quotes."""

import numpy as np
from scipy.special import ndtri

from bslib._blocks import Values
from bslib._formulas import discount, moneyness
from bslib._normal import PEAK, bell, signed_tail, tail


def volatility(
    price: Values,
    spot: Values,
    strike: Values,
    rate: Values,
    tau: Values,
    sign: Values,
    dividend: Values,
) -> tuple[Values]:
    share, cash = spot * discount(dividend, tau), strike * discount(rate, tau)
    value = price - np.maximum(sign * (share - cash), 0)
    c = value / np.minimum(share, cash)
    k = abs(moneyness(spot, strike, rate, tau, dividend))
    z = ndtri(c * (c + np.exp(k)) / (2 * c + np.expm1(k)))
    s = z + np.sqrt(z * z + 2 * k)
    for _ in range(8):
        a = k / s - s / 2
        model = np.signbit(a) + bell(a) * (signed_tail(a) - tail(a + s))
        s = s - np.log(model / c) * model / (PEAK * bell(a))
    return (np.where(value == 0, 0, s / np.sqrt(tau)),)
