"""The O of an approximation."""

import sympy as sp

from ._atoms import Typeset


class O(Typeset, sp.Function):  # noqa: E742
    """An error of exactly this order: O(h**2) as h → 0, or O(1/n) as n → ∞."""

    nargs = 1
