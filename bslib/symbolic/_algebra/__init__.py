"""Is it zero? What is its sign?

`algebra` brings an expression to a normal form, a `polynomial`, in which a true
identity cancels. `signs` and `cases` deal with kinks, and `intervals` with numbers.
"""

from .algebra import Algebra, OpenSign
from .cases import Facts, always_positive, by_cases, residual, solve_for
from .intervals import (
    PRECISIONS,
    Evaluator,
    NoValue,
    TooClose,
    approximately,
    is_apart_from_zero,
)
from .polynomial import ONE, ZERO, Number, Poly, Undecidable, binomial
from .signs import NEGATIVE, POSITIVE, REAL, Signs, declared_signs

__all__ = [
    "Algebra",
    "Evaluator",
    "Facts",
    "NEGATIVE",
    "NoValue",
    "Number",
    "ONE",
    "OpenSign",
    "POSITIVE",
    "PRECISIONS",
    "Poly",
    "REAL",
    "Signs",
    "TooClose",
    "Undecidable",
    "ZERO",
    "always_positive",
    "approximately",
    "binomial",
    "by_cases",
    "declared_signs",
    "is_apart_from_zero",
    "residual",
    "solve_for",
]
