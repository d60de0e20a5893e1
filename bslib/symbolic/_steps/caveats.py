"""Say what a step takes for granted, where its equation alone could mislead."""

from collections.abc import Iterator, Sequence

import sympy as sp
from sympy.core.function import AppliedUndef

from .._atoms import Named, Side
from .._calls import Applied, Call, on_the_page, operands_of
from .._chance import is_average
from .._decide import decide, decide_positive
from .._input import exact, expression
from .._time import S, W, t
from .._typeset import latex
from .held import doubtful_constants, spelling
from .where import Condition, substitutions


def caveats(sides: Sequence[Side], where: Condition = None) -> list[str]:
    r"""Sentences without which the displayed sides could mislead.

    >>> from bslib.symbolic.model import call
    >>> from bslib.symbolic.notation import D, q
    >>> caveats([D(call, q), 0])
    ['Beware: $C$ is taken not to depend on $q$.']
    """
    formulas = sp.Tuple(*map(expression, sides))
    parts = list(on_the_page(formulas))
    found = [
        *_ranges(formulas, where),
        *_doubtful_constants(formulas),
        *_absent_variables(parts),
        *_held_in_time(parts),
        *_smooth_at_zero(parts),
        *_namesakes(parts, where),
    ]
    return list(dict.fromkeys(found))


def _ranges(formulas: sp.Tuple, where: Condition) -> Iterator[str]:
    """A name's formula is for a positive σ, so at σ − h it is for h < σ."""
    for f, values in operands_of(formulas, "at"):
        for old, new in values if f.has(Named) else ():
            is_free = new.free_symbols <= formulas.free_symbols
            if is_free and old.is_positive and _may_be_negative(new, where):
                yield f"For ${latex(new)} > 0$."


def _may_be_negative(e: sp.Expr, where: Condition) -> bool:
    return not (exact(e).is_nonnegative or decide_positive(e, substitutions(where)))


def _doubtful_constants(formulas: sp.Tuple) -> Iterator[str]:
    for symbol, variable in doubtful_constants(formulas):
        yield f"${latex(symbol)}$ is held constant as ${latex(variable)}$ varies."


def _absent_variables(parts: Sequence[sp.Basic]) -> Iterator[str]:
    """A name does not show that its formula lacks the variable."""
    for e in parts:
        match e:
            case sp.Derivative():
                f, variables = e.expr, e.variables
            case sp.Limit():
                f, variables = e.args[0], [e.args[1]]
            case Applied(call=Call(operator="at", operands=operands)):
                f, variables = operands[0], [x for x, _ in operands[1] if x.is_Symbol]
            case Applied(call=Call(operator="L", operands=operands)):
                f, variables = operands[0], [S]
            case _:
                continue
        if f.is_Symbol or f.has(Named):
            yield from (_constant(f, x) for x in variables if x not in f.free_symbols)


def _held_in_time(parts: Sequence[sp.Basic]) -> Iterator[str]:
    """S is one price, but beside W(t), or summed over t, it reads as a path."""
    for e in parts:
        if is_average(e) and {S, W} <= e.call.operands.free_symbols:
            yield _constant(S, W)
        elif _runs_through_time(e) and S in e.args[0].free_symbols:
            yield _constant(S, t)


def _runs_through_time(e: sp.Basic) -> bool:
    if isinstance(e, sp.Limit):
        return e.args[1:3] == (t, sp.oo)
    return isinstance(e, sp.Integral) and t in e.variables


def _smooth_at_zero(parts: Sequence[sp.Basic]) -> Iterator[str]:
    """s·Φ′(s) tends to 0 if Φ is smooth at 0, but a payoff such as ln(s) is not."""
    for e in parts:
        if isinstance(e, sp.Limit) and e.args[1].is_positive and e.args[2] == 0:
            f, x = e.args[:2]
            for use in sp.ordered(f.atoms(AppliedUndef)):
                if any(a.has(x) and a.subs(x, 0) == 0 for a in use.args):
                    yield f"${latex(use)}$ is taken to be smooth at ${latex(x)} = 0$."


def _constant(quantity: sp.Expr, variable: sp.Expr) -> str:
    return f"Beware: ${latex(quantity)}$ is taken not to depend on ${latex(variable)}$."


def _namesakes(parts: Sequence[sp.Basic], where: Condition) -> Iterator[str]:
    meanings: dict[str, set[sp.Expr]] = {}
    for e in parts:
        if isinstance(e, Named | sp.Symbol) and not e.is_Dummy:
            meanings.setdefault(spelling(e), set()).add(e)
    for first, *twins in meanings.values():
        if not all(decide(first, twin, substitutions(where)) for twin in twins):
            name = min(map(latex, [first, *twins]))
            yield f"Beware: ${name}$ has more than one formula here."
