"""Which parts of a formula are random, and what a mean cannot be trusted with.

A mean holds every symbol constant but the few whose law it knows.
"""

import re
from collections.abc import Iterable, Iterator, Mapping

import sympy as sp
from sympy.core.function import AppliedUndef

from ._atoms import Named, Side, Substitutions, unfold
from ._calls import Applied, Call, operands_of
from ._input import expression
from ._time import W, dW, dW_perp

_NORMALS = {W, dW, dW_perp, sp.Symbol("z", real=True)}
_AVERAGES = ("expectation", "variance", "median", "probability")
_A_STEP = re.compile(r"(d|\\[Dd]elta ?)[WS]")  # as dW_2, δW and δS are
_AT_A_TIME = re.compile(r"(.+)\((?!0\)).+\)")  # as W(T) and S(t) are, but not S(0)


def random_variables(f: sp.Basic) -> list[sp.Expr]:
    drawn = {e for e in f.atoms(AppliedUndef) if getattr(e, "is_draw", False)}
    return sorted(drawn | (f.free_symbols & _NORMALS), key=sp.default_sort_key)


def is_average(e: sp.Basic) -> bool:
    return bool(isinstance(e, Applied) and e.call and e.call.operator in _AVERAGES)


def require_known_law(f: sp.Expr) -> None:
    """Refuse what looks random on the page, but would be averaged as a constant."""
    variables = random_variables(f)
    if not variables:
        raise ValueError(f"{f} holds no random variable, such as z or W(t)")
    for e in sp.ordered(f.atoms(AppliedUndef) | f.free_symbols - _NORMALS):
        timed = e.is_Symbol and _AT_A_TIME.fullmatch(e.name)
        name = timed[1] if timed else e.name
        wiener = name.startswith("W_") or (name == "W" and (timed or e.args))
        if wiener or _A_STEP.match(name) or (timed and W in variables):
            raise ValueError(
                f"{e} would be held constant, since its law is not known. Write it in "
                "W(t) or in `draws`, as W(T) is W(t) plus an independent step"
            )
    for binder in f.atoms(sp.Product, sp.Integral, sp.Limit):
        if any(e.free_symbols - binder.free_symbols for e in _draws(binder)):
            raise ValueError(f"{binder} runs over many draws, as only a Sum may")
    for total in f.atoms(sp.Sum):
        if random_variables(total) and sp.Tuple(*total.limits).has(sp.oo, -sp.oo):
            raise ValueError(
                f"{total} is an endless random sum, which may not converge. Sum to n, "
                "and take the limit of the result"
            )


def _draws(f: sp.Basic) -> list[sp.Expr]:
    return [e for e in random_variables(f) if e.args]


def require_no_pole(f: sp.Expr) -> None:
    """A quotient such as Z(1)/Z(2) has no mean, although its halves seem to cancel."""
    for power in sp.ordered(unfold(f).atoms(sp.Pow)):
        may_vanish = not sp.factor_terms(power.base).is_nonzero
        if power.exp.is_negative and may_vanish and random_variables(power.base):
            raise ValueError(
                f"{f} may have no mean: it divides by {power.base}, which is random "
                "and is not shown to keep clear of zero"
            )


def tied_by(old: sp.Basic, new: Side, f: sp.Expr) -> set[sp.Expr]:
    """What a function's formula, or an equation such as 2x = z, ties a part of f to."""
    if isinstance(new, sp.Lambda):
        return _leaves(new) if f.has(old) else set()
    if not isinstance(old, sp.Expr) or old.is_Symbol:
        return set()
    key, value = _leaves(old), _leaves(expression(new))
    if isinstance(use := unfold(old), AppliedUndef):
        return value - key if f.has(use.func) else set()
    return key | value if (key | value) & _leaves(f) else set()


def _leaves(f: sp.Basic) -> set[sp.Expr]:
    return {*f.free_symbols, *_draws(f)}


def require_constants_stay(
    sides: Iterable[object], where: Substitutions | sp.Rel
) -> None:
    """Refuse values that needed to go in before a mean in the sides was taken."""
    formulas = [side for side in sides if isinstance(side, sp.Basic)]
    values = where if isinstance(where, Mapping) else {where.lhs: where.rhs}
    for call, shown in _averages(formulas, shown=True):
        operand = call.operands[0]
        variables = set(random_variables(operand))
        for old, new in values.items():
            if shown and old in variables:
                raise ValueError(
                    f"{old} has no value to give: the {call.operator} runs over all"
                )
            if old in operand.free_symbols - variables and (met := _chance_in(new)):
                raise ValueError(
                    f"{old} was held constant in the {call.operator}, so it cannot "
                    f"depend on {min(map(str, met))}. Put its value inside instead"
                )
            indexed = any(draw.has(old) for draw in _draws(operand))
            if indexed and old.is_Symbol and not _keeps_its_sign(old, new):
                raise ValueError(
                    f"{old} = {new} may make two draws the same. Put it inside instead"
                )
            if met := variables & tied_by(old, new, operand):
                raise ValueError(
                    f"the value of {old} ties down {min(map(str, met))}, over which "
                    f"the {call.operator} runs. Put the value inside instead"
                )


def _chance_in(value: Side) -> set[sp.Expr]:
    """The random variables in it, and the symbols that look random, as S(t) does."""
    f = expression(value)
    paths = [x for x in f.free_symbols if _AT_A_TIME.fullmatch(x.name)]
    return {*random_variables(f), *paths}


def _keeps_its_sign(old: sp.Symbol, new: Side) -> bool:
    return bool(not old.is_positive or expression(new).is_positive)


def require_noises_apart(sides: Iterable[object], values: Substitutions) -> None:
    """Refuse a value that brings in a noise after the table has been applied."""
    tabled = sp.Tuple(*operands_of(sides, "d", "times"))
    symbols = tabled.free_symbols | ({dW} if tabled.has(W) else set())
    for old in sp.ordered(symbols & values.keys()):
        new = unfold(expression(values[old]))
        if old in (dW, dW_perp) and new.diff(old) not in (0, 1, -1):
            raise ValueError(f"{old} cannot be {new}: its square was taken to be dt")
        if brought := new.free_symbols & {dW, dW_perp} - {old}:
            raise ValueError(
                f"the multiplication table took {old} to be independent of "
                f"{min(map(str, brought))}. Put its value inside instead"
            )
    products = sp.Tuple(*operands_of(sides, "times"))
    for old in (old for old in values if isinstance(old, sp.Expr)):
        # dV may be read at one value of dW, but not at one of dS, which was squared.
        held = products if old.is_Symbol else tabled
        if old.free_symbols & held.free_symbols & {dW, dW_perp}:
            raise ValueError(
                f"{old} has no value to give: the multiplication table took it to be "
                "random, with a square of the size of dt"
            )


def _averages(parts: Iterable[sp.Basic], *, shown: bool) -> Iterator[tuple[Call, bool]]:
    """Each call of an average, and whether it is on the page and not behind a name."""
    for e in parts:
        if isinstance(e, Applied) and e.call:
            if is_average(e):
                yield e.call, shown
            yield from _averages(e.call.operands, shown=shown)
        elif e.has(Applied):
            yield from _averages(e.args, shown=shown and not isinstance(e, Named))
