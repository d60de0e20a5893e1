"""Replace limits by their values, where that can be done soundly."""

from functools import lru_cache

import sympy as sp

from ._algebra import Algebra
from ._atoms import unfold
from ._cases import residual
from ._functions import by_position
from ._polynomial import Undecidable
from ._series import one_sided_limit
from ._signs import REAL, declared_signs

_OPEN = (sp.Limit,)


def resolve(e: sp.Expr, reasons: list[str] | None = None) -> sp.Expr:
    """Work from the inside out. What is left standing adds its reason to the list."""
    if not e.has(*_OPEN):
        return e
    e = e.func(*(resolve(part, reasons) for part in e.args))
    if isinstance(e, sp.Derivative | sp.Subs):
        return by_position(unfold(e))
    if isinstance(e, sp.Limit):
        try:
            return _limit(e)
        except Undecidable as error:
            if reasons is not None:
                reasons.append(f"A limit in {e.args[1]} was not found. {error}")
    return e


@lru_cache(maxsize=1024)
def _limit(e: sp.Limit) -> sp.Expr:
    f, x, point, direction = e.args
    sides = {"+": [1], "-": [-1], "+-": [1, -1]}[str(direction)]
    for side in sides:
        _require_approach(x, point, side)
    first, *others = (one_sided_limit(f, x, point, side) for side in sides)
    if any(other != first and residual(first, other) != 0 for other in others):
        raise Undecidable("Its values from the two sides are not shown to agree.")
    return first


def _require_approach(x: sp.Symbol, point: sp.Expr, side: int) -> None:
    """SymPy has simplified on x's assumptions, so x may not leave them on its way."""
    allowed = declared_signs(x) or REAL
    if x.is_integer and point not in (sp.oo, -sp.oo):
        raise Undecidable(f"The integer {x} cannot tend to {point}.")
    if allowed >= {-1, 1} and (not x.is_real or point.is_extended_real):
        return
    if point in (sp.oo, -sp.oo):
        signs = declared_signs(point)
    else:
        algebra = Algebra()
        signs = algebra.oracle.signs(algebra.read(point))
    if signs is None or not {sign or side for sign in signs} <= allowed:
        raise Undecidable(f"The assumptions on {x} do not let it tend to {point} so.")
