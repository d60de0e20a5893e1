"""Refuse calculus in time on a symbol that moves with time unseen.

To SymPy, W(t) and τ = T − t are symbols like any other, and so constants in t. It would
make ∫ W(t) dt into T·W(t), and the call's ∂C/∂t into zero.
"""

from collections.abc import Iterable, Mapping
from functools import lru_cache

import sympy as sp
from sympy.core.function import AppliedUndef, UndefinedFunction

from ._atoms import Named, Substitutions, as_written
from ._facts import Stated
from ._input import Unreadable, exact

# Equal to those of `notation`, which a private module does not import.
S, T, t, tau, dt = sp.symbols("S T t tau dt", positive=True)
W, dW, dW_perp = (sp.Symbol(name, real=True) for name in ("W(t)", "dW", r"dW^{\perp}"))

_TIED = {t: {tau}, T: {tau}, tau: {t}}  # what moves when each does. T is otherwise held
_BINDERS = sp.Derivative | sp.Integral | sp.Sum | sp.Product | sp.Limit

# For each arbitrary function that `where` gives a formula, the other symbols in that.
_Formulas = frozenset[tuple[UndefinedFunction, sp.Symbol]]


def require_sound_time(*operands: object) -> None:
    """Raise Unreadable if calculus in time would hold W(t), τ or t still.

    The values of a mapping are looked into, and what is no expression is passed over.

    >>> from bslib.symbolic.notation import D, W
    >>> require_sound_time(D(W**2, t))  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    bslib.symbolic._input.Unreadable: W(t) changes with t, but ...
    """
    for operand in operands:
        if isinstance(operand, Mapping):
            require_sound_time(*map(as_written, operand.values()))
        elif isinstance(operand, sp.Basic):
            _look_into(operand, frozenset(), typed=True)


def require_sound_values(f: sp.Expr, values: Mapping[sp.Expr, sp.Expr]) -> None:
    """The same, for f evaluated at these values: C(τ) at t = T is not C(τ)."""
    require_sound_time(f, values)
    _require_all_given(f.free_symbols, values)


def require_sound_formulas(
    sides: Iterable[sp.Expr], formulas: Mapping[UndefinedFunction, set[sp.Symbol]]
) -> None:
    """The same, for sides whose functions stand for formulas with these symbols."""
    pairs = frozenset((f, s) for f, symbols in formulas.items() for s in symbols)
    for side in sides:
        _look_into(side, pairs, typed=True)


def impossible(point: Mapping[sp.Expr, sp.Expr], where: Substitutions | None) -> str:
    """Why a counterexample cannot arise, if it breaks τ = T − t or W(0) = 0."""
    times = (time for time in (T, t, tau) if time in (where or {}))
    values = {time: exact((where or {})[time]) for time in times}
    gap = (T - t - tau).xreplace(values)
    is_fixed = gap.free_symbols and gap.free_symbols <= point.keys()
    if is_fixed and gap.xreplace(point).is_zero is False:
        return (
            "The sides differ only where tau is not T - t, as far as was seen. Write "
            "the claim in tau or in T - t alone, or tie them with where={tau: T - t}."
        )
    if values.get(t) == 0 and (paths := sorted(map(str, filter(_is_path, point)))):
        return f"{paths[0]} does not follow t to 0: give its value in `where` too."
    return ""


def is_after_expiry(point: Mapping[sp.Expr, sp.Expr]) -> bool:
    """The symbols T and t cannot say that t comes first."""
    return bool((T - t).xreplace(point).is_nonpositive)


def _is_path(symbol: sp.Basic) -> bool:
    """Whether a symbol is displayed as a function of time, as W(t) is."""
    return isinstance(symbol, sp.Symbol) and symbol.name.endswith("(t)")


@lru_cache(maxsize=8192)
def _look_into(e: sp.Basic, formulas: _Formulas, *, typed: bool) -> None:
    """`typed` is false within an operator such as d, which writes true partials."""
    if isinstance(e, Named):
        by_hand = type(e) is Named or isinstance(e, Stated)
        if by_hand or formulas:
            _look_into(e.value, formulas, typed=typed and by_hand)
        return
    if isinstance(e, _BINDERS | sp.Subs):
        body = e.args[0]
        functions = {use.func for use in body.atoms(AppliedUndef)}
        symbols = {symbol for f, symbol in formulas if f in functions}
        if typed and not _is_by_position(e):
            symbols |= body.free_symbols
        if isinstance(e, sp.Subs):
            _require_all_given(symbols, dict(zip(e.variables, e.point, strict=True)))
        else:
            for variable in _variables(e):
                _require_still(symbols, variable)
                _require_ordinary(e, symbols, variable)
    for part in e.args:
        _look_into(part, formulas, typed=typed)


def _variables(e: sp.Expr) -> list[sp.Expr]:
    if isinstance(e, sp.Derivative):
        return [variable for variable, _ in e.variable_count]
    return [e.args[1]] if isinstance(e, sp.Limit) else e.variables


def _is_by_position(e: sp.Expr) -> bool:
    """Whether it is like ∂f/∂t for an arbitrary f(W, t), which holds W by its form."""
    f = e.args[0]
    while isinstance(f, Named):
        f = f.value
    if not (isinstance(e, sp.Derivative) and isinstance(f, AppliedUndef)):
        return False
    return all(a.is_Symbol for a in f.args) and set(_variables(e)) <= set(f.args)


def _require_all_given(
    symbols: set[sp.Symbol], values: Mapping[sp.Expr, sp.Expr]
) -> None:
    """A value such as T − t, for τ, ties the two times and moves neither."""
    mentioned = sp.Tuple(*values.values()).free_symbols
    for variable in values:
        if not _TIED.get(variable, set()) & mentioned:
            _require_still(symbols - values.keys(), variable)
        elif variable == t:
            _require_still(set(filter(_is_path, symbols - values.keys())), variable)


def _require_ordinary(e: sp.Expr, symbols: set[sp.Symbol], variable: sp.Expr) -> None:
    """Refuse what the page would show as stochastic calculus."""
    if isinstance(e, sp.Integral) and _is_path(variable):
        raise Unreadable(
            f"an integral against d{variable} reads as an Itô integral, but would be "
            "found by ordinary calculus. Check an Itô integral by taking d(...) of its "
            "value, or use a plain symbol such as x for an ordinary one"
        )
    steps = sorted(name for name in map(str, symbols) if name.startswith("dW"))
    if isinstance(e, sp.Limit) and variable == dt and steps:
        raise Unreadable(
            f"{steps[0]} shrinks with dt, but a limit or an O in dt would hold it "
            "constant. Write it as sqrt(dt) * z first"
        )


def _require_still(symbols: set[sp.Symbol], variable: sp.Expr) -> None:
    ends = (f"({variable})", "(t)") if variable == tau else f"({variable})"
    if paths := sorted(name for name in map(str, symbols) if name.endswith(ends)):
        raise Unreadable(
            f"{paths[0]} changes with {variable}, but a derivative, an integral, a "
            f"limit or a substitution in {variable} would hold it constant. Use d(...) "
            "for its change, or a plain symbol such as x for a value that is held"
        )
    if moving := _TIED.get(variable, set()) & symbols:
        (other,) = moving
        advice = "tau, T - t" if other == tau else "t, T - tau"
        raise Unreadable(
            f"{other} changes with {variable}, since tau = T - t, but a derivative, an "
            f"integral, a limit or a substitution in {variable} would hold it "
            f"constant. Write the formula in {variable} first, with .subs({advice})"
        )
