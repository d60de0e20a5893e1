"""Arbitrary functions such as V(S, t): their derivatives, and examples of them."""

from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef, FunctionClass

from .._atoms import unfold


class Partial(sp.Function):
    """A derivative of an arbitrary function, by position, at any arguments.

    SymPy writes one as a Derivative or a Subs, and these differ with the names of
    their variables. Arbitrary functions are smooth: the order of differentiation is
    not kept.
    """

    function: Any
    orders: tuple[int, ...]

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        orders = (n + (i == argindex) for i, n in enumerate(self.orders, 1))
        return _partial(self.function, tuple(orders))(*self.args)

    def _eval_is_extended_real(self) -> bool | None:
        real = self.function(*self.args).is_real
        return True if real and all(a.is_real for a in self.args) else None

    def standard(self) -> sp.Expr:
        """The same, as SymPy writes it."""
        slots = [
            sp.Dummy(f"u{i}") if n and not self._is_plain(a) else a
            for i, (a, n) in enumerate(zip(self.args, self.orders, strict=True), 1)
        ]
        counts = [pair for pair in zip(slots, self.orders, strict=True) if pair[1]]
        moved = [(u, a) for u, a in zip(slots, self.args, strict=True) if u != a]
        derivative = sp.Derivative(self.function(*slots), *counts)
        return sp.Subs(derivative, *zip(*moved, strict=True)) if moved else derivative

    def _is_plain(self, argument: sp.Expr) -> bool:
        return argument.is_Symbol and sum(a.has(argument) for a in self.args) == 1


@cache
def _partial(function: Any, orders: tuple[int, ...]) -> Any:
    name = f"{function.__name__}_{'_'.join(map(str, orders))}"
    return FunctionClass(name, (Partial,), {"function": function, "orders": orders})


@lru_cache(maxsize=4096)
def by_position(e: sp.Expr) -> sp.Expr:
    """Write each derivative of an arbitrary function as a Partial."""
    if not e.has(sp.Derivative, sp.Subs):
        return e
    if isinstance(e, sp.Subs):
        inside = by_position(e.expr)
        if inside.has(sp.Derivative, sp.Subs, sp.Limit, sp.Integral, sp.Sum):
            return e
        point = map(by_position, e.point)
        return inside.xreplace(dict(zip(e.variables, point, strict=True)))
    if not isinstance(e, sp.Derivative):
        return e.func(*map(by_position, e.args))
    f = e.expr
    if isinstance(f, AppliedUndef) and all(n.is_Integer for _, n in e.variable_count):
        slots = [[i for i, a in enumerate(f.args) if a.has(v)] for v in e.variables]
        pairs = zip(slots, e.variables, strict=True)
        if all(len(slot) == 1 and f.args[slot[0]] == v for slot, v in pairs):
            orders = tuple(slots.count([i]) for i in range(len(f.args)))
            return _partial(f.func, orders)(*map(by_position, f.args))
    return e


def standard(e: sp.Expr) -> sp.Expr:
    """Undo `by_position`."""
    return e.replace(lambda part: isinstance(part, Partial), Partial.standard)


def examples(sides: Iterable[sp.Expr], variant: int) -> dict[Any, sp.Lambda] | None:
    """A smooth function for each arbitrary one, or None if none here fits."""
    uses = {
        (use.function if isinstance(use, Partial) else use.func, len(use.args))
        for side in sides
        for use in side.atoms(AppliedUndef, Partial)
    }
    chosen = {}
    for k, (function, count) in enumerate(sorted(uses, key=str), variant):
        slots = sp.symbols(f"u_1:{count + 1}" if count != 1 else "u,", real=True)
        line = sp.Add(*(u / (i + k) for i, u in enumerate(slots, 2)))
        shapes = [sp.exp(line) + sp.Mul(*slots) ** 2, sp.exp(line) - sp.Mul(*slots) - 3]
        shapes = [*(reversed(shapes) if variant else shapes), -shapes[0]]
        wanted = function.default_assumptions.items()
        fits = (f for f in shapes if all(getattr(f, f"is_{a}") == b for a, b in wanted))
        if function in chosen or (shape := next(fits, None)) is None:
            return None
        chosen[function] = sp.Lambda(slots, shape)
    return chosen


def with_examples(e: sp.Expr, chosen: Mapping[Any, sp.Lambda]) -> sp.Expr:
    """The expression with the chosen functions in place of the arbitrary ones."""

    def value(use: sp.Expr) -> sp.Expr:
        if not isinstance(use, Partial):
            return chosen[use.func](*use.args)
        return _derivative(chosen[use.function], use.orders)(*use.args)

    if not chosen:
        return e
    e = e.replace(lambda part: isinstance(part, AppliedUndef | Partial), value)
    return unfold(e) if e.has(sp.Derivative) else e


@lru_cache(maxsize=256)
def _derivative(f: sp.Lambda, orders: tuple[int, ...]) -> sp.Lambda:
    return sp.Lambda(f.variables, f.expr.diff(*zip(f.variables, orders, strict=True)))
