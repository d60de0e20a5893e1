"""Refuse a `where` that undoes what the calculus in a step took for granted."""

from collections.abc import Iterable, Mapping

import sympy as sp
from sympy.core.function import AppliedUndef

from .._algebra import BINDERS
from .._atoms import Substitutions
from .._calculus import resolve
from .._chance import require_constants_stay, require_noises_apart, tied_by
from .._decide import read_claim
from .._input import expression, require_no_namesake
from .._smooth import require_smooth_values
from .._time import T, require_sound_time, require_sound_values, t, tau
from .where import Condition, substitutions


def require_fit(sides: Iterable[object], where: Condition) -> None:
    """Raise ValueError unless these values may go in after the sides are worked out."""
    formulas = sp.Tuple(*(side for side in sides if isinstance(side, sp.Basic)))
    if isinstance(where, Mapping | sp.Rel):
        require_constants_stay(formulas, where)
    if isinstance(where, Mapping):
        require_no_namesake(formulas, where)
        require_noises_apart(formulas, where)
        require_smooth_values(formulas, where)
        _require_no_capture(formulas, where)
        _require_times_agree(formulas, where)
        _require_convergent(formulas, where)


def _require_no_capture(formulas: sp.Tuple, values: Substitutions) -> None:
    """With "Here a = s", the limit of a/s as s → ∞ reads as 1, but would be found 0."""
    for sign in sp.ordered(formulas.atoms(*BINDERS)):
        bound = {sign.args[1]} if isinstance(sign, sp.Limit) else {*sign.variables}
        for old in sp.ordered((sign.args[0].free_symbols - bound) & values.keys()):
            new = expression(values[old])
            require_sound_time(*(sp.Limit(new, variable, 0) for variable in bound))
            # By name, since `integral` puts a namesake in place of its variable.
            if running := {x.name for x in bound} & {x.name for x in new.free_symbols}:
                raise ValueError(
                    f"{old} is held constant under a limit, an integral, a sum or an O "
                    f"in {min(running)}, so it cannot depend on that. Put "
                    "its value inside instead"
                )
        for old, value in values.items():
            tied = {*map(str, tied_by(old, value, sign.args[0]))}
            if running := tied & {*map(str, bound)}:
                raise ValueError(
                    f"the value of {old} ties down {min(running)}, over which a limit, "
                    "an integral, a sum or an O runs. Put the value inside instead"
                )


def _require_times_agree(formulas: sp.Tuple, values: Substitutions) -> None:
    """Refuse a `Lambda` or a longer key that moves t and leaves τ or W(t) behind."""
    tau_is_free = tau in formulas.free_symbols - values.keys()
    for old, new in values.items():
        if isinstance(new, sp.Lambda):
            for use in formulas.atoms(AppliedUndef):
                pairs = zip(new.variables, use.args, strict=False)
                if use.func == old and (moved := {a: b for a, b in pairs if a != b}):
                    require_sound_values(new.expr, moved)
        elif tau_is_free and tied_by(old, new, T - t) == {T, t}:
            raise ValueError(
                f"the value of {old} bears on tau = T - t, which would not follow it. "
                "Give the value of tau in `where` too"
            )


def _require_convergent(formulas: sp.Tuple, values: Substitutions) -> None:
    """Refuse a formula that makes an integral infinite, after its slope was taken."""
    given = substitutions(values) or {}
    slopes = sp.Tuple(*formulas.atoms(sp.Derivative))
    for whole in sp.ordered(slopes.atoms(sp.Integral)):
        if any(use in given or use.func in given for use in whole.atoms(AppliedUndef)):
            value = resolve(read_claim([whole], given).sides[0])
            if value.is_infinite:
                raise ValueError(f"with these values {whole} diverges, so has no slope")
