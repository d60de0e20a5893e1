"""Choose the order of terms and factors where the author has not.

A formula typed behind `lambda:` keeps its order. SymPy sorts any other in a way that
suits itself, with results such as −1 + eˣ and Sσ dW, and those are sorted again here.
"""

from itertools import pairwise

import sympy as sp

from .._atoms import Named
from .names import is_differential, symbol_name

_VARIABLES = {"t", "T", "x", "y", "z", r"\tau"}


def terms(total: sp.Add) -> list[sp.Expr]:
    """The terms of a sum. If SymPy sorted them, a positive one is put first."""
    found = list(total.args)
    constant_first = found[0].is_Number and found[0].is_negative
    if not (_is_sorted(total) and (constant_first or _is_flattened(total))):
        return found
    if constant_first:
        found.append(found.pop(0))
    found.sort(key=lambda term: max(8, *map(_rank, sp.Mul.make_args(term))))  # dt, dW
    first = next((term for term in found if not _has_minus(term)), found[0])
    found.remove(first)
    return [first, *found]


def factors(product: sp.Mul) -> list[sp.Expr]:
    """The factors of a product. If SymPy sorted them, the divisors are put last."""
    found = list(product.args)
    if not (_is_sorted(product) and _is_flattened(product)):
        return found
    root_two, root_pi = sp.sqrt(2), sp.sqrt(sp.pi)
    if root_two in found and 1 / root_pi in found:  # SymPy's form of 1/√(2π)
        number = found.pop(0) if found[0].is_Number else sp.S.One
        root = sp.Pow(2 * sp.pi, -sp.S.Half, evaluate=False)
        found = [f for f in found if f not in (root_two, 1 / root_pi)]
        found = [2 * number, root, *found]
    if found[0].is_Rational and found[0].q > 1 and any(map(is_divisor, found)):
        divisor = sp.Pow(found[0].q, -1, evaluate=False)
        found[:1] = [sp.Integer(found[0].p), divisor]
    found.sort(key=lambda f: (_rank(f), _base(f).name if _base(f).is_Symbol else ""))
    last = [f for f in found if _rank(f) >= 8 and not is_divisor(f)]
    above = [f for f in found if f not in last and not is_divisor(f)]
    return [*above, *filter(is_divisor, found), *last]


def is_divisor(factor: sp.Expr) -> bool:
    """True for a negative rational power, which is how SymPy holds a division."""
    return bool(factor.is_Pow and factor.exp.is_Rational and factor.exp.is_negative)


def _base(factor: sp.Expr) -> sp.Expr:
    return factor.base if factor.is_Pow else factor


def _rank(factor: sp.Expr) -> int:
    """Numbers, parameters, prices, variables, roots, functions, then differentials."""
    base, power = factor.args if factor.is_Pow else (factor, sp.S.One)
    if power.is_Rational and not power.is_Integer:
        return 4
    if base.is_Number or base.is_NumberSymbol:
        return 0 if power.is_Number else 6
    if isinstance(base, sp.Symbol | Named):
        name = base.name if isinstance(base, Named) else symbol_name(base.name)
        if is_differential(name):
            return 9 if name == "dt" else 10
        return 3 if name in _VARIABLES else 2 if name[:1].isupper() else 1
    if isinstance(base, sp.Derivative | sp.Subs | sp.Integral | sp.Sum | sp.Limit):
        return 8
    return 5 if base.is_Add else 6 if isinstance(base, sp.exp) else 7


def _has_minus(term: sp.Expr) -> bool:
    first = term.args[0] if term.is_Mul else term
    return bool(first.is_Number and first.is_extended_negative)


def _is_flattened(e: sp.Basic) -> bool:
    """True if a sum or product in it has more parts than one typed operator gives."""
    if e.is_Add or e.is_Mul:
        parts = e.args[1:] if e.is_Mul and e.args[0] is sp.S.NegativeOne else e.args
        return len(parts) > 2 or any(map(_is_flattened, parts))
    return False


def _is_sorted(e: sp.Basic) -> bool:
    """True if its sums and products are as SymPy would leave them."""
    if not (e.is_Add or e.is_Mul):
        return not (e.is_Pow and e.exp == -1 and (e.base.is_Number or e.base.is_Pow))
    parts = e.args[1:] if e.args[0].is_Number else e.args
    return all(
        part.func is not e.func and not part.is_Number and _is_sorted(part)
        for part in parts
    ) and all(a.compare(b) < 0 for a, b in pairwise(parts))
