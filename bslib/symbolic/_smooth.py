"""Find where a formula may fail to be smooth, which Itô's lemma needs it to be."""

from collections.abc import Collection, Iterable, Iterator

import sympy as sp
from sympy.core.function import AppliedUndef

from ._atoms import N, N_prime, Substitutions, unfold
from ._calls import operands_of
from ._input import expression
from ._time import T, t, tau

# Each is smooth wherever its parts are. An unknown function is taken to be.
_SMOOTH = (
    *(sp.Add, sp.Mul, sp.exp, N, N_prime, sp.erf, sp.erfc, AppliedUndef),
    *(sp.sin, sp.cos, sp.atan, sp.sinh, sp.cosh, sp.tanh, sp.asinh),
    *(sp.Derivative, sp.Subs, sp.Integral, sp.Sum, sp.Tuple),
)
_CLOCK = {t, T, tau}


def rough_part(f: sp.Expr, variables: Collection[sp.Symbol]) -> sp.Expr | None:
    """A part of f that may have a kink, a jump or a pole in one of these variables.

    >>> from bslib.symbolic.notation import S, x
    >>> rough_part(sp.sqrt(S) + 1 / x, [S]), rough_part(sp.sqrt(S) + 1 / x, [x])
    (None, 1/x)
    """
    for part in _parts(f, variables):
        if isinstance(part, sp.Pow | sp.log):
            if part.args[0].has(*variables) and not _is_regular(part):
                return part
        elif not isinstance(part, _SMOOTH):
            return part
    return None


def kinked_part(f: sp.Expr, variables: Collection[sp.Symbol]) -> sp.Expr | None:
    """As `rough_part`, but passing over roots, poles and logarithms."""
    allowed = (*_SMOOTH, sp.Pow, sp.log)
    return next((e for e in _parts(f, variables) if not isinstance(e, allowed)), None)


def _parts(f: sp.Expr, variables: Collection[sp.Symbol]) -> Iterator[sp.Expr]:
    for part in sp.preorder_traversal(unfold(f)):
        if part.args and not part.free_symbols.isdisjoint(variables):
            yield part


def _is_regular(e: sp.Pow | sp.log) -> bool:
    """Whether a power or a logarithm keeps clear of the zero of what is inside it."""
    inside = sp.factor_terms(e.args[0])
    if e.is_Pow and e.exp.is_integer:
        return bool(e.exp.is_nonnegative or inside.is_nonzero)
    return bool(inside.is_positive)


def require_smooth(
    f: sp.Expr, noisy: Collection[sp.Symbol], steady: Collection[sp.Symbol]
) -> None:
    """Raise ValueError unless Itô's lemma applies to f.

    A `steady` variable, as time is, stays on its side of a root such as √(T − t). A
    `noisy` one may cross it.
    """
    if (part := kinked_part(f, steady)) is None:
        part = rough_part(f, noisy)
    if part is not None:
        raise ValueError(
            f"Itô's lemma needs a smooth function, and {part} is not shown to be one. "
            "At a kink, a jump or a pole the lemma leaves a term out. If a variable "
            "keeps clear of that point, say so, as in Symbol('x', positive=True)"
        )


def require_smooth_throughout(f: sp.Expr, old: AppliedUndef, new: sp.Expr) -> None:
    """Refuse a rough formula for a function whose limit or integrated slope is in f.

    Those were found for a function that is smooth everywhere, even at S = 0.
    """
    for sign in f.atoms(sp.Limit, sp.Integral):
        if isinstance(sign, sp.Limit):
            bound, inside = [sign.args[1]], sign.args[0]
        else:
            bound, inside = sign.variables, sp.Tuple(*sign.atoms(sp.Derivative))
        for use in inside.atoms(old.func):
            pairs = zip(old.args, use.args, strict=False)
            real = {a: sp.Dummy(str(a), real=True) for a, b in pairs if b.has(*bound)}
            if real and rough_part(new.xreplace(real), real.values()) is not None:
                raise ValueError(
                    f"{old} was taken to be smooth under a limit or an integral, even "
                    f"at zero, and {new} is not shown to be so. Prove the claim for "
                    "that formula itself"
                )


def require_smooth_values(sides: Iterable[object], values: Substitutions) -> None:
    """Refuse a rough formula for an unknown function whose d is in these sides."""
    moved = sp.Tuple(*(f for f, *_ in operands_of(sides, "d")))
    for use in moved.atoms(AppliedUndef):
        for old, new in values.items():
            if old == use.func and isinstance(new, sp.Lambda):
                formula = new(*use.args)
            elif isinstance(old, sp.Expr) and unfold(old) == use:
                formula = expression(new)
            else:
                continue
            require_smooth(formula, use.free_symbols - _CLOCK, _CLOCK)
