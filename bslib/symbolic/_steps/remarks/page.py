"""What the page has said so far, by the spelling of each name on it."""

from collections.abc import Iterator

import sympy as sp
from sympy.core.function import AppliedUndef

from ..._atoms import Named, Substitutions
from ..._calls import Applied
from ..._facts import Fact
from ..._typeset import latex
from ..repeats import evaluated

PARAMETERS = {"E", "T", "r", "q", "mu", "sigma"}
INPUTS = {"S", "t", "tau", *PARAMETERS}

depends: dict[str, set[sp.Symbol]] = {}  # the symbols on which it is said to depend
meanings: dict[str, set[Named]] = {}  # each quantity that has been shown under it
constrained: set[object] = set()  # the symbols and functions that a premise bears on


def spelling(e: sp.Expr) -> str:
    """How it looks on the page: d_1 and d_{1} look alike."""
    return latex(e).translate(str.maketrans("", "", "{} "))


def remember(quantity: Named) -> None:
    """The quantity has been displayed with its formula."""
    depends[spelling(quantity)] = quantity.free_symbols
    accept(quantity)


def accept(*quantities: sp.Basic) -> None:
    """Each name among these is one of the page's own, and needs no explaining."""
    for quantity in quantities:
        if isinstance(quantity, Named) and not isinstance(quantity, Applied):
            meanings.setdefault(spelling(quantity), set()).add(quantity)


def remember_equation(fact: Fact) -> None:
    """After C − P = S − E, C and P depend on the rest. So does σ, after σ² = a + b."""
    left, right = evaluated(fact.lhs), evaluated(fact.rhs)
    terms = (term.as_coeff_Mul()[1] for term in sp.Add.make_args(left - right))
    fixed = {x for x in terms if x.is_Symbol and x.name not in INPUTS}
    if len(left.free_symbols) == 1 and not left.has(AppliedUndef, Named):
        fixed |= left.free_symbols
    uses = (left - right).atoms(AppliedUndef)
    constrained.update(fixed, (use.func for use in uses))
    for symbol in fixed:
        depends.setdefault(spelling(symbol), set()).update((left - right).free_symbols)


def hints(sides: sp.Tuple, where: Substitutions) -> Iterator[str]:
    """Why a claim that failed may not be the one that the reader meant."""
    uses = sides.atoms(AppliedUndef)
    if constrained & {*sides.free_symbols, *(use.func for use in uses)}:
        yield "No premise was used: to start from an earlier equation, use `deduce`."
    for key in where:
        if isinstance(key, AppliedUndef) and sides.atoms(key.func) - {key}:
            yield (
                f"`where` gives {key} at just those arguments. For all arguments, give "
                f"Function({key.name!r}) a Lambda."
            )


def forget() -> None:
    depends.clear()
    meanings.clear()
    constrained.clear()
