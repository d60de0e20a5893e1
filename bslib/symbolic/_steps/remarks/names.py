"""Remark on a name that does not stand for what the page leads a reader to expect."""

from collections.abc import Iterator

import sympy as sp
from sympy.core.function import AppliedUndef

from ..._atoms import Named, unfold
from ..._calls import Applied, Call, on_the_page
from ..._decide import decide
from ..._time import t, tau
from ..._typeset import latex
from ..where import Condition, substitutions
from .page import accept, meanings, spelling


def remarks(formulas: sp.Tuple, where: Condition) -> Iterator[str]:
    parts = list(on_the_page(formulas))
    for e in parts:
        if _is_unlike_its_display(e):
            yield f"Here ${latex(e)} = {latex(e.value)}$."
        else:
            accept(e)  # so that a later definition adds nothing if this step is rerun
    for name in _timeless_functions(parts):
        yield f"Here ${latex(name)}$ is ${latex(name.value)}$."
    for text in _namesakes(parts, where):
        yield f"Beware: ${text}$ has more than one formula here."


def _is_unlike_its_display(e: sp.Basic) -> bool:
    """Whether it is like `model.dS`, on a page that has given dS another formula."""
    if type(e) is not Named or _is_function(e):
        return False
    shown = meanings.get(spelling(e), set())
    if not shown or e in shown:
        return False
    # As text, since an `integral` has a new variable each time that its cell is run.
    return latex(unfold(e)) not in (latex(unfold(other)) for other in shown)


def _timeless_functions(parts: list[sp.Basic]) -> Iterator[Named]:
    """dV and 𝓛V have no term ∂V/∂t if V, whose arguments are not shown, lacks t."""
    for e in parts:
        match e:
            case Applied(call=Call(operator="d" | "L", operands=operands)):
                for name in on_the_page(operands[0]):
                    if _is_function(name) and not name.has(t, tau):
                        yield name


def _is_function(e: sp.Basic) -> bool:
    return type(e) is Named and isinstance(e.value, AppliedUndef)


def _namesakes(parts: list[sp.Basic], where: Condition) -> Iterator[str]:
    alike: dict[str, set[sp.Expr]] = {}
    for e in parts:
        if isinstance(e, Named | sp.Symbol) and not e.is_Dummy:
            alike.setdefault(spelling(e), set()).add(e)
    for first, *twins in alike.values():
        if not all(decide(first, twin, substitutions(where)) for twin in twins):
            yield min(map(latex, [first, *twins]))
