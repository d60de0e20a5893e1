"""Seeded Wiener paths. `explorer.js` generates the same ones, so none is stored."""

import math
from functools import lru_cache

import numpy as np
import sympy as sp
from numpy.typing import NDArray

_STEPS = 4096  # in a unit of time
_LONGEST = 64  # units of time: paths are this far apart in the generator's sequence


class W(sp.Function):
    """`W(t, j)` is the j-th of a fixed set of Wiener paths, at a time 0 ≤ t ≤ 64.

    A path is sampled 4,096 times in a unit of time, and is straight in between.
    """

    nargs = 2


def wiener(time: float, number: float) -> float:
    """The value of W(time, number).

    >>> wiener(0, 1), round(wiener(1, 1), 4) == round(wiener(1, 2), 4)
    (0.0, False)
    """
    if not 0 <= time <= _LONGEST:
        return math.nan
    path = _path(int(number), max(1, math.ceil(time)))
    i = min(int(time * _STEPS), len(path) - 2)
    return float(path[i] + (time * _STEPS - i) * (path[i + 1] - path[i]))


@lru_cache(maxsize=256)
def _path(number: int, length: int) -> NDArray[np.float64]:
    draws = _uniform(2 * _STEPS * _LONGEST * number + np.arange(2 * _STEPS * length))
    normal = np.sqrt(-2 * np.log(draws[::2])) * np.cos(2 * np.pi * draws[1::2])
    return np.concatenate([[0.0], np.cumsum(normal / math.sqrt(_STEPS))])


def _uniform(index: NDArray[np.int64]) -> NDArray[np.float64]:
    """Draws in (0, 1): a Weyl sequence, mixed by the finaliser of MurmurHash3."""
    bits = (index + 1).astype(np.uint32) * np.uint32(0x9E3779B9)
    bits = (bits ^ (bits >> 16)) * np.uint32(0x85EBCA6B)
    bits = (bits ^ (bits >> 13)) * np.uint32(0xC2B2AE35)
    return ((bits ^ (bits >> 16)) + 0.5) / 2**32
