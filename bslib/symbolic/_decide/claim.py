"""A claim, read: exact sides with any substitutions made, and what is known of them."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from operator import sub
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef, UndefinedFunction
from sympy.core.parameters import evaluate

from .._algebra import (
    BINDERS,
    JUMP,
    NULL,
    REAL,
    Algebra,
    Facts,
    Undecidable,
    admit,
    declared_signs,
    solve_for,
    standard,
)
from .._calculus import (
    INFINITIES,
    Partial,
    as_partial,
    derivative,
    read,
    signs_of,
    substitute,
    with_functions,
)
from .._input import (
    expression,
    require_defined,
    require_distinct_names,
    require_readable,
    rounded_floats,
)

Where = Mapping[Any, Any] | None

# A number is of the kind if this function of it is zero.
_KINDS = {
    "even": lambda n: sp.sin(sp.pi * n / 2),
    "odd": lambda n: sp.cos(sp.pi * n / 2),
    "integer": lambda n: sp.sin(sp.pi * n),
}


@dataclass(frozen=True)
class Claim:
    sides: Sequence[sp.Expr]
    given: Facts  # what the substitutions say: τ = T − t makes T − t positive
    rounded: Sequence[sp.Expr]  # floats that are too long to have been typed

    @property
    def symbols(self) -> list[sp.Symbol]:
        parts = sp.Tuple(*self.sides, *(quantity for quantity, _ in self.given))
        return sorted(parts.free_symbols, key=sp.default_sort_key)


def read_claim(sides: Sequence[Any], where: Where = None) -> Claim:
    """Validate the sides, carry out their derivatives, and then substitute."""
    if not isinstance(where := where or {}, Mapping):
        raise TypeError(f"substitutions are a dict such as {{S: E}}, not {where!r}")
    written = [expression(side) for side in sides]
    values = (v.expr if isinstance(v, sp.Lambda) else v for v in where.values())
    typed = [*written, *map(expression, values)]
    with evaluate(True):
        for e in typed:
            require_readable(e)
        result, given = _substituted(written, where)
        for side in result:
            require_defined(side)
    require_distinct_names(result)
    return Claim(result, given, [n for e in typed for n in rounded_floats(e)])


def _substituted(
    written: Sequence[sp.Expr], where: Mapping[Any, Any]
) -> tuple[list[sp.Expr], Facts]:
    """Functions get their values first, then longer keys, then all symbols at once."""
    functions: dict[Any, sp.Lambda] = {}
    longer: dict[sp.Expr, sp.Expr] = {}
    symbols: dict[sp.Expr, sp.Expr] = {}
    for old, new in where.items():
        if isinstance(old, UndefinedFunction) and isinstance(new, sp.Lambda):
            functions[old] = _function(old, new)
        elif isinstance(old, sp.Expr) and not (key := read(old)).is_number:
            (symbols if key.is_Symbol else longer)[key] = read(expression(new))
        else:
            raise TypeError(
                f"a value is given to a symbol, and a Lambda to a function: not "
                f"{new!r} to {old!r}"
            )
    for key in (*functions, *longer, *symbols) if where else ():
        _require_no_twin(key, written)
    given = [fact for pair in symbols.items() for fact in _implied(*pair)]
    # A symbol that may be put at zero must not be simplified as if it could not be.
    edges = {old: _with_zero(old) for old, new in symbols.items() if _is_edge(old, new)}
    twins = () if longer else tuple(edges.items())
    sides = [read(side, twins) for side in written]
    if functions or longer:
        # Give other names to the bound variables that a value or a key could meet.
        met = sp.Tuple(*functions.values(), *longer, *longer.values()).free_symbols
        apart = {sp.Dummy(): symbol for symbol in met}
        sides = [with_functions(substitute(e, apart), functions) for e in sides]
    for old, new in longer.items():
        sides, facts = _with_equation(sides, old, new, {*symbols})
        given += [(substitute(quantity, symbols), signs) for quantity, signs in facts]
    symbols |= {twin: symbols[old] for old, twin in twins}
    return [substitute(e, symbols) if symbols else e for e in sides], tuple(given)


def _require_no_twin(key: Any, written: Sequence[sp.Expr]) -> None:
    """A key that only looks like a symbol of the claim would be ignored."""
    key = key(sp.Dummy()) if isinstance(key, UndefinedFunction) else standard(key)
    if not any(side.has(key) for side in written):
        require_distinct_names([key, *written])


def _function(old: Any, new: sp.Lambda) -> sp.Lambda:
    """A formula for all real arguments, whatever is assumed of the Lambda's own."""
    slots = tuple((x, sp.Dummy(x.name, real=True)) for x in new.variables)
    formula = read(new.expr, slots)
    for fact, holds in old.default_assumptions.items():
        if all(getattr(e, f"is_{fact}") is not holds for e in (formula, new.expr)):
            raise ValueError(f"the assumptions on {old} are not known to allow {new}")
    return sp.Lambda(tuple(slot for _, slot in slots), formula)


def _with_equation(
    sides: list[sp.Expr], old: sp.Expr, new: sp.Expr, fixed: set[sp.Symbol]
) -> tuple[list[sp.Expr], Facts]:
    """Put `new` for a key such as S/E or V(S, T), and keep the rest of what it says."""
    facts, equation = _implied(old, new), old - new
    if isinstance(old, AppliedUndef | Partial):
        sides = [_with_derivatives(side, as_partial(old), new) for side in sides]
        equation = JUMP[NULL](_distance(sides, as_partial(old), new), equation, 0)
        return sides, (*facts, (equation, NULL)) if equation != 0 else facts
    sides, algebra = [admit(side.subs(old, new)) for side in sides], Algebra()
    if not old.free_symbols & sp.Tuple(*sides).free_symbols:
        return sides, facts
    for symbol in sp.ordered(old.free_symbols - fixed):
        with suppress(Undecidable):
            if (root := solve_for(algebra, algebra.read(equation), symbol)) is not None:
                sides = [substitute(side, {symbol: root}) for side in sides]
                return sides, _implied(symbol, root)
    return sides, (*facts, (equation, NULL))


def _distance(sides: list[sp.Expr], key: Partial, value: sp.Expr) -> sp.Expr:
    """A quantity that is zero wherever the key may bear on other uses of its function.

    V(S, T) = S says nothing of V(S, t), unless t = T. Nor does V′(S) fix V(S).
    """
    parts = sp.Tuple(*sides)
    uses = map(as_partial, parts.atoms(AppliedUndef, Partial))
    left = [use for use in uses if use.function == key.function]
    if left and parts.has(*BINDERS):
        return sp.S.Zero
    if all(
        u.args == key.args and min(map(sub, u.orders, key.orders)) < 0 for u in left
    ):
        return sp.S.One
    used = [bool(a.free_symbols & value.free_symbols) for a in key.args]
    fixed = [i for i, a in enumerate(key.args) if a.is_number or used[i] < any(used)]
    return sp.Mul(*(sum(abs(u.args[i] - key.args[i]) for i in fixed) for u in left))


def _with_derivatives(side: sp.Expr, key: Partial, value: sp.Expr) -> sp.Expr:
    """V(S, T) = S² holds for every S, so it gives ∂V/∂S there too."""
    values = {}
    for use in side.atoms(AppliedUndef, Partial):
        found = as_partial(use)
        if found.function == key.function and found.args == key.args:
            more = zip(key.args, found.orders, key.orders, strict=True)
            counts = tuple((x, n - m) for x, n, m in more if n != m)
            if all(n > 0 and key.is_plain(x) for x, n in counts):
                values[use] = derivative(value, counts)
    return side.xreplace(values)


def _is_edge(old: sp.Symbol, new: sp.Expr) -> bool:
    return (
        old.is_zero is False
        and bool(new.is_nonnegative or new.is_nonpositive)
        and new.is_zero is not False
    )


def _with_zero(old: sp.Symbol) -> sp.Dummy:
    kept = ("real", "integer", "nonnegative", "nonpositive")
    return sp.Dummy(old.name, **{k: True for k in kept if old.assumptions0.get(k)})


def _implied(old: sp.Expr, new: sp.Expr) -> Facts:
    """That a value meets the assumptions on what it replaces, or else ValueError.

    Zero and infinity pass, as the edges of a positive symbol's domain.
    """
    refusal = ValueError(f"the assumptions on {old} do not allow it to be {new}")
    allowed, signs = declared_signs(old), None
    with suppress(Undecidable):
        signs = signs_of(new)
    if allowed is None:
        if old.is_imaginary and not new.is_imaginary:
            raise refusal
        return ()
    edge = allowed if allowed >= {-1, 1} or allowed == NULL else allowed | NULL
    if new.is_extended_real is False or not (signs or REAL) & edge:
        raise refusal
    facts = [] if signs is not None and signs <= edge else [(new, allowed)]
    if new in INFINITIES:
        return tuple(facts)
    kind = next((k for k in _KINDS if getattr(old, f"is_{k}")), None)
    if kind and not getattr(new, f"is_{kind}"):
        if getattr(new, f"is_{kind}") is False:
            raise refusal
        facts.append((_KINDS[kind](new), NULL))
    rare = ("prime", "composite", "irrational", "noninteger", "transcendental")
    for fact in (*rare, *(() if kind else ("rational", "algebraic"))):
        if getattr(old, f"is_{fact}") and not getattr(new, f"is_{fact}"):
            raise refusal
    return tuple(facts)
