"""What calculus holds constant, although the page may have said that it moves.

After x = ln(S/E) is displayed, the symbol x is still a symbol, and its slope in S is 0.
So such equations are remembered, for the remarks on later steps. No verdict uses them.
"""

from collections.abc import Iterable, Iterator

import sympy as sp
from sympy.core.function import AppliedUndef

from .._atoms import Named
from .._calls import Applied, Call, on_the_page
from .._chance import is_average, random_variables
from .._facts import Fact
from .._time import S, W, t, tau
from .._typeset import latex
from .repeats import evaluated

# For each name on the page, the symbols on which it has been said to depend.
depends: dict[str, set[sp.Symbol]] = {}

_PARAMETERS = {"E", "T", "r", "q", "mu", "sigma"}
_INPUTS = {"S", "t", "tau", *_PARAMETERS}


def remember(quantity: Named) -> None:
    depends[spelling(quantity)] = quantity.free_symbols


def remember_equation(fact: Fact) -> None:
    """After C − P = S − E, C and P depend on the rest. So does σ, after σ² = a + b."""
    left, right = evaluated(fact.lhs), evaluated(fact.rhs)
    terms = (term.as_coeff_Mul()[1] for term in sp.Add.make_args(left - right))
    fixed = {x for x in terms if x.is_Symbol and x.name not in _INPUTS}
    if len(left.free_symbols) == 1:
        fixed |= left.free_symbols
    for symbol in fixed:
        depends.setdefault(spelling(symbol), set()).update((left - right).free_symbols)


def spelling(e: sp.Expr) -> str:
    """How it looks on the page: d_1 and d_{1} look alike."""
    return latex(e).translate(str.maketrans("", "", "{} "))


def doubtful_constants(sides: Iterable[sp.Expr]) -> Iterator[tuple[sp.Expr, sp.Expr]]:
    """Each thing that is held, with a variable that a reader may expect to move it."""
    for e in on_the_page(sp.Tuple(*sides)):
        if isinstance(e, sp.Derivative) and _is_function(e.expr):
            continue  # ∂u/∂τ holds the other arguments of u by its very form
        held, variables = held_and_moving(e)
        for symbol in sp.ordered(held):
            moving = (x for x in _noise_last(variables) if _are_tied(symbol, x))
            if (variable := next(moving, None)) is not None:
                yield symbol, variable
        if isinstance(e, sp.Derivative | sp.Limit):
            yield from _functions_without(e.args[0], variables)


def _noise_last(variables: set[sp.Expr]) -> list[sp.Expr]:
    return sorted(sp.ordered(variables), key=lambda x: x == W)


def _is_function(e: sp.Expr) -> bool:
    return isinstance(e.value if type(e) is Named else e, AppliedUndef)


def _are_tied(held: sp.Symbol, variable: sp.Expr) -> bool:
    if held in depends.get(spelling(variable), ()) and held.name not in _PARAMETERS:
        return True  # x = ln(S/E) cannot move while S stands still
    if held == S:  # it is an input everywhere, and `caveats` says when that may mislead
        return False
    name = spelling(held)
    # A displayed dB says that B moves, and Itô's lemma writes x for the process X.
    has_a_step = ("dX" if name == "x" else f"d{name}") in depends
    return variable in depends.get(name, ()) or (has_a_step and variable in (t, W))


def _functions_without(
    f: sp.Expr, variables: set[sp.Expr]
) -> Iterator[tuple[sp.Expr, sp.Expr]]:
    """u(x, τ) solves an equation with σ in it, but does not list σ as an argument."""
    for use in sp.ordered(f.atoms(AppliedUndef)):
        if use.free_symbols.isdisjoint(variables):
            for x in sp.ordered(variables):
                if str(x) in (*_PARAMETERS, "tau"):
                    yield use, x


def held_and_moving(e: sp.Basic) -> tuple[set[sp.Symbol], set[sp.Expr]]:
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
