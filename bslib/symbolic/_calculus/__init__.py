"""Limits, integrals and sums get values, or are left standing with a reason.

`calculus` is the way in. A limit is read off a series, and an antiderivative or a
closed form is guessed and then confirmed, within the `domains` of its variable.
"""

from .calculus import BINDERS, resolve, substitute
from .domains import (
    INFINITIES,
    between,
    is_below,
    is_continuous,
    running_variable,
    signs_of,
)
from .functions import by_position, examples, standard, with_examples
from .integrands import integrands_cancel

__all__ = [
    "BINDERS",
    "INFINITIES",
    "between",
    "by_position",
    "examples",
    "integrands_cancel",
    "is_below",
    "is_continuous",
    "resolve",
    "running_variable",
    "signs_of",
    "standard",
    "substitute",
    "with_examples",
]
