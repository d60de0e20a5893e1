"""Remark on what calculus holds constant, if a reader may expect it to move.

After x = ln(S/E) is displayed, the symbol x is still a symbol, and its slope in S is 0.
"""

from collections.abc import Iterator, Mapping

import sympy as sp
from sympy.core.function import AppliedUndef

from ..._atoms import Named, unfold
from ..._calls import Applied, Call, on_the_page
from ..._chance import is_average, random_variables
from ..._input import expression
from ..._time import S, W, dW, t, tau
from ..._typeset import latex
from ..where import Condition
from .page import INPUTS, PARAMETERS, depends, spelling

_Pairs = Iterator[tuple[sp.Expr, sp.Expr]]  # a constant, and a variable


def remarks(formulas: sp.Tuple) -> Iterator[str]:
    for e in on_the_page(formulas):
        for held, x in (*_tied_symbols(e), *_functions_without(e)):
            yield f"${latex(held)}$ is held constant as ${latex(x)}$ varies."
        for held, x in (*_absent_variables(e), *_price_as_a_path(e)):
            yield f"Beware: ${latex(held)}$ is taken not to depend on ${latex(x)}$."


def would_move(formulas: sp.Tuple, where: Condition) -> bool:
    """Whether a constant of a derivative gets a value that holds its variable.

    With E = S put in first, the call's ∂C/∂S would be another quantity.
    """
    for e in filter(_differentiates, on_the_page(formulas)):
        held, variables = _held_and_moving(e)
        for old, new in where.items() if isinstance(where, Mapping) else ():
            use = unfold(old) if isinstance(old, Named) else old
            if old == dW and isinstance(e, Applied):  # its square has become dt
                return True
            if isinstance(new, sp.Lambda):
                brought = new.free_symbols if e.has(old) else set()
            elif use in held or (isinstance(use, AppliedUndef) and e.has(use)):
                brought = expression(new).free_symbols - use.free_symbols
            else:
                continue
            if brought & variables:
                return True
    return False


def _differentiates(e: sp.Basic) -> bool:
    if isinstance(e, Applied) and e.call:
        return e.call.operator in ("d", "L")
    return isinstance(e, sp.Derivative)


def _tied_symbols(e: sp.Basic) -> _Pairs:
    if isinstance(e, sp.Derivative):
        f = e.expr.value if type(e.expr) is Named else e.expr
        if isinstance(f, AppliedUndef):
            return  # ∂u/∂τ holds the other arguments of u by its very form
    held, variables = _held_and_moving(e)
    likeliest = sorted(sp.ordered(variables), key=lambda x: (x == W, not e.has(x)))
    for symbol in sp.ordered(held):
        if moving := [x for x in likeliest if _are_tied(symbol, x)]:
            yield symbol, moving[0]


def _are_tied(held: sp.Symbol, variable: sp.Expr) -> bool:
    if held in depends.get(spelling(variable), ()) and held.name not in PARAMETERS:
        return True  # x = ln(S/E) cannot move while S stands still
    if held == S:  # see `_price_as_a_path`
        return False
    if _are_tied_by_chance(held, variable):
        return True
    name = spelling(held)
    # A displayed dB says that B moves, and Itô's lemma writes x for the process X.
    has_a_step = ("dX" if name == "x" else f"d{name}") in depends
    return variable in depends.get(name, ()) or (has_a_step and variable in (t, W))


def _are_tied_by_chance(held: sp.Symbol, variable: sp.Expr) -> bool:
    if held.name == "z":  # another date would need another draw
        return variable in (t, tau)
    if str(variable) == "z":  # W(t) may be √t·z, and z₂ looks like a second draw
        return held == W or held.name.startswith("z_")
    return held in (W, dW) and bool(variable.is_integer)  # as in a sum over steps


def _functions_without(e: sp.Basic) -> _Pairs:
    """u(x, τ) solves an equation with σ in it, but does not list σ as an argument."""
    if isinstance(e, sp.Derivative | sp.Limit):
        _, variables = _held_and_moving(e)
        inputs = [x for x in sp.ordered(variables) if str(x) in INPUTS - {"t"}]
        for use in sp.ordered(e.args[0].atoms(AppliedUndef)):
            if use.free_symbols.isdisjoint(variables):
                yield from ((use, x) for x in inputs)


def _absent_variables(e: sp.Basic) -> _Pairs:
    """A name does not show that its formula lacks the variable."""
    match e:
        case sp.Derivative():
            f, variables = e.expr, e.variables
        case sp.Limit():
            f, variables = e.args[0], [e.args[1]]
        case Applied(call=Call(operator="at", operands=operands)):
            f, variables = operands[0], [x for x, _ in operands[1]]
            if not all(x.is_Symbol for x in variables):
                return  # a function's formula may bring them in
        case Applied(call=Call(operator="L", operands=operands)):
            f, variables = operands[0], [S]
        case _:
            return
    if f.is_Symbol or f.has(Named):
        yield from ((f, x) for x in variables if x not in f.free_symbols)


def _price_as_a_path(e: sp.Basic) -> _Pairs:
    """S is one price, but beside W(t), or summed over t, it reads as a path."""
    held, variables = _held_and_moving(e)
    if S not in held:
        return
    if is_average(e) and W in variables:
        yield S, W
    summed = isinstance(e, sp.Integral) and t in e.variables
    if summed or (isinstance(e, sp.Limit) and e.args[1:3] == (t, sp.oo)):
        yield S, t


def _held_and_moving(e: sp.Basic) -> tuple[set[sp.Symbol], set[sp.Expr]]:
    """The constants and the variables of a derivative, a limit, a mean or the like."""
    match e:
        case sp.Derivative():
            f, variables = e.expr, {x for x, _ in e.variable_count}
        case sp.Limit():
            f, variables = e.args[0], {e.args[1]}
        case sp.Integral() | sp.Sum() | sp.Subs():
            f, variables = e.args[0], set(e.variables)
        case Applied(call=Call(operands=operands)) if is_average(e):
            f, variables = operands[0], set(random_variables(operands[0]))
        case Applied(call=Call(operator="L", operands=operands)):
            f, variables = operands[0], {S, t}
        case Applied(call=Call(operator="d" | "at" as operator, operands=operands)):
            f, *given = operands
            variables = {x for pairs in given for x, _ in pairs}
            variables |= {t} if operator == "d" else set()
        case _:
            return set(), set()
    if variables & {t, tau}:
        variables |= {t, tau, W}
    return f.free_symbols - variables, variables
