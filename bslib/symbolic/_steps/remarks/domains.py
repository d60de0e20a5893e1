"""Remark on the values for which a claim is made, if the page would suggest more."""

from collections.abc import Iterator

import sympy as sp
from sympy.core.function import AppliedUndef

from ..._atoms import Named
from ..._calculus import resolve
from ..._calls import on_the_page, operands_of
from ..._decide import decide_positive, read_claim
from ..._input import exact
from ..._typeset import latex
from ..display import in_words
from ..where import Condition, substitutions

_BY_THE_BOOK_POSITIVE = {"S", "E", "T", "t", "tau", "sigma", "dt"}
_BY_THE_BOOK_REAL = {"r", "q", "mu", "x", "y", "z"}
_SIGNS = "positive", "negative", "nonnegative", "nonpositive"
# The functions whose value may turn on a sign, or on a number being whole.
_SENSITIVE = (
    *(sp.Abs, sp.sign, sp.Max, sp.Min, sp.Heaviside, sp.Piecewise),
    *(sp.floor, sp.sin, sp.cos, sp.Limit),
)


def remarks(formulas: sp.Tuple, where: Condition) -> Iterator[str]:
    for quality, names in _assumptions(formulas, where).items():
        verb = "is" if len(names) == 1 else "are"
        yield f"{in_words(names)} {verb} taken to be {quality}."
    for value in _ranges(formulas, where):
        yield f"For ${latex(value)} > 0$."
    for key in substitutions(where) or ():
        if isinstance(key, sp.Derivative):  # so ∂V/∂S = 0 makes ∂²V/∂S² zero too
            yield f"The value of ${latex(key)}$ holds everywhere."
    for use, x in _at_the_edge(formulas):
        yield f"${latex(use)}$ is taken to be smooth at ${latex(x)} = 0$."
    if _may_diverge(formulas, where):
        yield "It holds only where the integral, or the mean, is finite."


def _assumptions(formulas: sp.Tuple, where: Condition) -> dict[str, list[str]]:
    """What symbols were declared to be, if that may decide the claim: |a| = a."""
    shown = (e for e in on_the_page(formulas) if _is_endless(e) or _may_lose_a_sign(e))
    sensitive = sp.Tuple(*formulas.atoms(*_SENSITIVE), *shown).free_symbols
    free = formulas.free_symbols - {*(substitutions(where) or ())}
    found: dict[str, list[str]] = {}
    for x in sp.ordered(x for x in free if x.name not in _BY_THE_BOOK_POSITIVE):
        if (x in sensitive or x.name in _BY_THE_BOOK_REAL) and (quality := _quality(x)):
            found.setdefault(quality, []).append(f"${latex(x)}$")
    return found


def _quality(x: sp.Symbol) -> str:
    signs = [sign for sign in _SIGNS if getattr(x, f"is_{sign}")]
    return " and ".join(signs[:1] + (["whole"] if x.is_integer else []))


def _is_endless(e: sp.Basic) -> bool:
    is_total = isinstance(e, sp.Integral | sp.Sum)
    return is_total and sp.Tuple(*e.limits).has(sp.oo, -sp.oo)


def _may_lose_a_sign(e: sp.Basic) -> bool:
    """Whether it is a root or a logarithm of something with a square in it."""
    is_root = e.is_Pow and e.exp.is_Rational and e.exp.q > 1
    if not (is_root or isinstance(e, sp.log)):
        return False
    return any(power.exp.is_even for power in e.args[0].atoms(sp.Pow))


def _ranges(formulas: sp.Tuple, where: Condition) -> Iterator[sp.Expr]:
    """A name's formula is for a positive σ, so at σ − h it is for h < σ."""
    for f, values in operands_of(formulas, "at"):
        for old, new in values if f.has(Named) else ():
            is_free = new.free_symbols <= formulas.free_symbols
            if is_free and old.is_positive and _may_be_negative(new, where):
                yield new


def _may_be_negative(e: sp.Expr, where: Condition) -> bool:
    return not (exact(e).is_nonnegative or decide_positive(e, substitutions(where)))


def _at_the_edge(formulas: sp.Tuple) -> Iterator[tuple[sp.Expr, sp.Symbol]]:
    """s·Φ′(s) tends to 0 if Φ is smooth at 0, but a payoff such as ln(s) is not."""
    for e in on_the_page(formulas):
        if isinstance(e, sp.Limit) and e.args[1].is_positive and e.args[2] == 0:
            f, x = e.args[:2]
            for use in sp.ordered(f.atoms(AppliedUndef)):
                if any(a.has(x) and a.subs(x, 0) == 0 for a in use.args):
                    yield use, x


def _may_diverge(formulas: sp.Tuple, where: Condition) -> bool:
    """Whether an integral under a derivative or a limit is not found to be finite.

    That of an arbitrary function is taken to exist throughout the book.
    """
    under = sp.Tuple(*formulas.atoms(sp.Derivative, sp.Limit))
    given = substitutions(where) or {}
    functions = {old: new for old, new in given.items() if old.is_Symbol is not True}
    for whole in sp.ordered(under.atoms(sp.Integral)):
        (e,) = read_claim([whole], functions).sides
        if not e.has(AppliedUndef) and resolve(e).has(sp.Integral, sp.oo, -sp.oo):
            return True
    return False
