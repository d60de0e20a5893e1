"""Claim in, verdict out.

`claim` reads the two sides, `checker` tries to prove them equal, and `search` looks
among `points` for a place where they differ. `inequalities` proves signs by calculus,
`decimals` and `quadrature` bound constants, and `report` words a failure.
"""
# ruff: noqa: F401

from .checker import check, decide, decide_positive, require
from .claim import read_claim
from .decimals import bounds
from .report import describe, explain_float, title, values_at
from .search import value_at
from .verdict import ProofError, Verdict, assignments
