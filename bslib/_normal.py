"""The normal distribution, with the Gaussian factor kept apart from the rest."""

import math

import numpy as np
from scipy.special import erfcx

from bslib._blocks import Values

PEAK = 1 / math.sqrt(2 * math.pi)


def bell(z: Values) -> Values:
    return np.exp(-0.5 * z * z)


def tail(z: Values) -> Values:
    return 0.5 * erfcx(z * math.sqrt(0.5))


def signed_tail(d: Values) -> Values:
    return np.copysign(tail(abs(d)), d)


def cdf(x: Values) -> Values:
    return ~np.signbit(x) - bell(x) * signed_tail(x)
