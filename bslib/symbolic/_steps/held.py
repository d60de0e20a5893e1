"""What calculus holds constant, although the page may have said that it moves.

After x = ln(S/E) is displayed, the symbol x is still a symbol, and its slope in S is 0.
So the definitions are remembered, for the remarks on later steps. No verdict uses them.
"""

from collections.abc import Iterable, Iterator

import sympy as sp
from sympy.core.function import AppliedUndef

from .._atoms import Named
from .._calls import Applied, on_the_page
from .._chance import is_average, random_variables
from .._facts import Fact
from .._time import S, W, t, tau
from .._typeset import latex
from .repeats import evaluated

# For each name on the page, the symbols on which it has been said to depend.
depends: dict[str, set[sp.Symbol]] = {}

# The model's inputs stay variables, whatever an equation says of them.
_INPUTS = {"S", "E", "T", "t", "tau", "r", "q", "mu", "sigma"}


def remember(quantity: Named) -> None:
    depends[spelling(quantity)] = quantity.free_symbols


def remember_equation(fact: Fact) -> None:
    """After C − P = S − E·exp(−rτ), the terms C and P depend on the rest."""
    symbols = sp.Tuple(fact.lhs, fact.rhs).free_symbols
    for term in sp.Add.make_args(evaluated(fact.lhs) - evaluated(fact.rhs)):
        if (alone := term.as_coeff_Mul()[1]).is_Symbol:
            depends.setdefault(spelling(alone), set()).update(symbols)


def spelling(e: sp.Expr) -> str:
    """How it looks on the page: d_1 and d_{1} look alike."""
    return latex(e).translate(str.maketrans("", "", "{} "))


def defined_to_move(sides: Iterable[sp.Expr]) -> Iterator[tuple[sp.Symbol, sp.Expr]]:
    """Each symbol that is held, with a variable on which its definition depends."""
    for e in on_the_page(sp.Tuple(*sides)):
        if isinstance(e, sp.Derivative) and isinstance(_unnamed(e.expr), AppliedUndef):
            continue  # ∂u/∂τ holds the other arguments of u by its very form
        held, variables = held_and_moving(e)
        for symbol in sp.ordered(x for x in held if x.name not in _INPUTS):
            name = spelling(symbol)
            in_time = {t} if f"d{name}" in depends else set()  # dB says that B moves
            inside = depends.get(name, set()) | in_time
            if moving := list(sp.ordered(inside & variables)):
                yield symbol, moving[0]


def _unnamed(e: sp.Expr) -> sp.Expr:
    return e.value if type(e) is Named else e


def held_and_moving(e: sp.Basic) -> tuple[set[sp.Symbol], set[sp.Expr]]:
    """The constants and the variables of a derivative, a limit, a mean or the like."""
    if isinstance(e, Applied) and e.call:
        f, *others = e.call.operands
        variables = _moved_by(e, f, others)
    elif isinstance(e, sp.Derivative):
        f, variables = e.expr, {x for x, _ in e.variable_count}
    elif isinstance(e, sp.Limit):
        f, variables = e.args[0], {e.args[1]}
    elif isinstance(e, sp.Integral | sp.Sum | sp.Subs):
        f, variables = e.args[0], set(e.variables)
    else:
        return set(), set()
    if variables & {t, tau}:
        variables |= {t, tau, W}
    return f.free_symbols - variables, variables


def _moved_by(e: Applied, f: sp.Basic, others: list[sp.Basic]) -> set[sp.Expr]:
    assert e.call
    if is_average(e):
        return set(random_variables(f))
    match e.call.operator:
        case "L":
            return {S, t}
        case "d":
            return {t, *(x for steps in others for x, _ in steps)}
        case "at":
            return {x for x, _ in others[0]}
    return set()
