"""What a value inherits from the assumptions on the symbol that it replaces."""

from contextlib import suppress

import sympy as sp

from .._algebra import NULL, REAL, Facts, Undecidable, declared_signs, standard
from .._calculus import INFINITIES, signs_of

# A number is of the kind if this function of it is zero.
_KINDS = {
    "even": lambda n: sp.sin(sp.pi * n / 2),
    "odd": lambda n: sp.cos(sp.pi * n / 2),
    "integer": lambda n: sp.sin(sp.pi * n),
}
_RARE = (
    "prime",
    "composite",
    "irrational",
    "noninteger",
    "transcendental",
    "imaginary",
)


def implied(old: sp.Expr, new: sp.Expr) -> Facts:
    """That a value meets the assumptions on what it replaces, or else ValueError.

    Zero and infinity pass, as the edges of a positive symbol's domain.
    """
    kind = next((k for k in _KINDS if getattr(old, f"is_{k}")), None)
    needed = (
        (*_RARE, *(() if kind else ("rational", "algebraic"))) if old.is_Symbol else ()
    )
    broken = any(
        getattr(old, f"is_{k}") and not getattr(new, f"is_{k}") for k in needed
    )
    facts = []
    if kind and not (holds := getattr(new, f"is_{kind}")) and new not in INFINITIES:
        broken |= holds is False
        facts.append((_KINDS[kind](new), NULL))
    if (allowed := declared_signs(old)) is not None:
        edge, signs = allowed if allowed >= {-1, 1} else allowed | NULL, None
        with suppress(Undecidable):
            signs = signs_of(new)
        broken |= new.is_extended_real is False or not (signs or REAL) & edge
        facts += [] if signs is not None and signs <= edge else [(new, allowed)]
    if broken:
        old, new = standard(old), standard(new)
        raise ValueError(f"the assumptions on {old} do not allow it to be {new}")
    return tuple(facts)


def widened(old: sp.Symbol, new: sp.Expr) -> sp.Symbol:
    """The symbol, or one that may be zero if its value may: sign(S) is not 1 there."""
    signed = new.is_nonnegative or new.is_nonpositive
    if old.is_zero is not False or new.is_zero is False or not signed:
        return old
    kept = ("real", "integer", "nonnegative", "nonpositive")
    return sp.Dummy(old.name, **{k: True for k in kept if old.assumptions0.get(k)})
