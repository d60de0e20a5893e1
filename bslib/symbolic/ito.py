"""Itô calculus, as algebra on the symbols dt and dW. Chapter 3 derives these rules."""

from collections.abc import Mapping

import sympy as sp

from ._input import exact, require_distinct_names
from .notation import dt, dW, t, tau

__all__ = ["differential", "multiply_out"]

_TABLE = {dt**2: 0, dt * dW: 0, dW**2: dt}


def multiply_out(expression: sp.Expr) -> sp.Expr:
    """Expand products of two differentials by the table dt² = dt dW = 0, dW² = dt.

    >>> multiply_out((dt + 3 * dW) ** 2)
    9*dt
    """
    expression = exact(expression)
    require_distinct_names([expression, dt, dW])
    if not expression.is_polynomial(dt, dW):
        raise ValueError(f"{expression} is not a polynomial in dt and dW")
    # What stands inside a function or under a fraction bar is kept whole: multiplying
    # it out takes minutes for an option's price.
    whole = {part: sp.Dummy() for part in _factors(expression)}
    terms = sp.Poly(expression.xreplace(whole), dt, dW).terms()
    result = sp.Add(*(factor * _product(*powers) for powers, factor in terms))
    return result.xreplace({mark: part for part, mark in whole.items()})


def _factors(e: sp.Expr) -> list[sp.Expr]:
    """The parts, other than symbols and numbers, in which e is a polynomial."""
    if e.is_Add or e.is_Mul or (e.is_Pow and e.exp.is_Integer and e.exp.is_positive):
        return [factor for part in e.args for factor in _factors(part)]
    return [] if e.is_Atom else [e]


def _product(dt_power: int, dW_power: int) -> sp.Expr:
    product = dt**dt_power * dW**dW_power
    return sp.S.Zero if dt_power + dW_power > 2 else _TABLE.get(product, product)


def differential(f: sp.Expr, steps: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """Itô's lemma (4): the change in f as t moves by dt and each variable by its step.

    The time left, τ = T − t, moves by −dt unless `steps` says otherwise.

    >>> from bslib.symbolic.notation import x
    >>> differential(x**2, {x: dW})
    2*dW*x + dt
    """
    f = exact(f)
    moves = {t: dt, tau: -dt, **{a: exact(step) for a, step in steps.items()}}
    require_distinct_names([f, *moves])
    first = sum(f.diff(a) * moves[a] for a in moves)
    second = sum(f.diff(a, b) * moves[a] * moves[b] for a in moves for b in moves)
    return multiply_out(first + second / 2)
