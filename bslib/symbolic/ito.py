"""Itô calculus, as algebra on the symbols dt and dW. Chapter 3 derives these rules."""

from collections.abc import Mapping

import sympy as sp

from ._input import exact, require_distinct_names
from ._smooth import require_smooth
from ._time import require_sound_time
from .notation import D, dt, dW, dW_perp, t, tau

__all__ = ["differential", "multiply_out"]

_STEPS = dt, dW, dW_perp
_SURVIVORS = {dW**2: dt, dW_perp**2: dt}  # every other product of steps is zero


def multiply_out(expression: sp.Expr) -> sp.Expr:
    """Expand products of two differentials by the table dt² = dt dW = 0, dW² = dt.

    The independent step dW⊥ behaves as dW does, and dW dW⊥ = 0.

    >>> multiply_out((dt + 3 * dW) ** 2)
    9*dt
    """
    expression = exact(expression)
    require_distinct_names([expression, *_STEPS])
    for name in sorted(map(str, expression.free_symbols - {*_STEPS})):
        if name.startswith(("dW", r"\delta W", r"\Delta W")):
            raise ValueError(
                f"{name} would be held constant, since it is not in the table. Write "
                "it in dW and dW_perp"
            )
    if not expression.is_polynomial(*_STEPS):
        raise ValueError(f"{expression} is not a polynomial in dt and dW")
    # What stands inside a function or under a fraction bar is kept whole: multiplying
    # it out takes minutes for an option's price.
    whole = {part: sp.Dummy() for part in _factors(expression)}
    terms = sp.Poly(expression.xreplace(whole), *_STEPS).terms()
    result = sp.Add(*(factor * _product(*powers) for powers, factor in terms))
    return result.xreplace({mark: part for part, mark in whole.items()})


def _factors(e: sp.Expr) -> list[sp.Expr]:
    """The parts, other than symbols and numbers, in which e is a polynomial."""
    if e.is_Add or e.is_Mul or (e.is_Pow and e.exp.is_Integer and e.exp.is_positive):
        return [factor for part in e.args for factor in _factors(part)]
    return [] if e.is_Atom else [e]


def _product(*powers: int) -> sp.Expr:
    product = sp.Mul(*map(pow, _STEPS, powers))
    return product if sum(powers) < 2 else _SURVIVORS.get(product, sp.S.Zero)


def differential(f: sp.Expr, steps: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """Itô's lemma (4): the change in f as t moves by dt and each variable by its step.

    The time left, τ = T − t, moves by −dt unless `steps` says otherwise.

    >>> from bslib.symbolic.notation import x
    >>> differential(x**2, {x: dW})
    2*dW*x + dt
    """
    require_sound_time(f, steps)
    return multiply_out(_change(exact(f), {a: exact(b) for a, b in steps.items()}))


def _change(f: sp.Expr, steps: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """Taylor's series under the table, with its derivatives still to be done."""
    moves = {t: dt, tau: -dt, **steps}
    require_distinct_names([f, *moves])
    present = [a for a in moves if a in f.free_symbols]
    noisy = [a for a in present if exact(moves[a]).has(dW, dW_perp)]
    require_smooth(f, noisy, present)
    first = sum(D(f, a) * moves[a] for a in present)
    products = {(a, b): moves[a] * moves[b] for a in present for b in present}
    second = sum(D(f, *pair) * multiply_out(step) for pair, step in products.items())
    return first + second * sp.S.Half
