"""Is it zero? What is its sign?

`language` lists what the checker understands. `algebra` brings an expression to a
normal form, a `polynomial`, in which a true identity cancels. `signs` and `cases` deal
with kinks, and `intervals` with numbers.
"""

from .algebra import Algebra, OpenSign, Undefined
from .cases import (
    Facts,
    always,
    by_cases,
    condition,
    knowing,
    open_factors,
    residual,
    solve_for,
)
from .intervals import (
    PRECISIONS,
    Evaluator,
    Interval,
    NoValue,
    TooClose,
    approximately,
    is_apart_from_zero,
    iv,
)
from .language import (
    BINDERS,
    DEFINITIONS,
    ENTIRE,
    GAMMAS,
    JUMPS,
    KINKS,
    POINTWISE,
    AtKink,
    Internal,
    Opaque,
    foreign,
    hide,
)
from .polynomial import ONE, ZERO, Number, Poly, Undecidable, binomial
from .signs import (
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NULL,
    POSITIVE,
    REAL,
    Signs,
    declared_signs,
)

__all__ = [
    "Algebra",
    "AtKink",
    "BINDERS",
    "DEFINITIONS",
    "ENTIRE",
    "Evaluator",
    "Facts",
    "GAMMAS",
    "Internal",
    "Interval",
    "JUMPS",
    "KINKS",
    "NEGATIVE",
    "NONNEGATIVE",
    "NONPOSITIVE",
    "NULL",
    "NoValue",
    "Number",
    "ONE",
    "Opaque",
    "OpenSign",
    "POINTWISE",
    "POSITIVE",
    "PRECISIONS",
    "Poly",
    "REAL",
    "Signs",
    "TooClose",
    "Undecidable",
    "Undefined",
    "ZERO",
    "always",
    "approximately",
    "binomial",
    "by_cases",
    "condition",
    "declared_signs",
    "foreign",
    "hide",
    "is_apart_from_zero",
    "iv",
    "knowing",
    "open_factors",
    "residual",
    "solve_for",
]
