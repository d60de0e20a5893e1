"""Facts: the equations that a deduction may start from.

A fact comes from a premise or from a step that was checked, and otherwise only from
other facts, by the few operations here.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import sympy as sp
from sympy.core.symbol import Str
from sympy.printing.str import StrPrinter

from ._atoms import D, Named, Side, as_written
from ._input import expression


class Made(NamedTuple):
    """How a fact was made of others, so that the second prover can make it again."""

    operation: Literal["+", "negative", "*", "/", "diff"]
    fact: Fact
    others: tuple[Fact | sp.Expr | int, ...] = ()


@dataclass(frozen=True)
class Fact:
    """An equation that is known, with the numbers of the steps that it comes from.

    Facts can be added, subtracted, multiplied or divided by an expression, and
    differentiated with `diff`. `deduce` then checks that no such factor can be zero.
    """

    lhs: sp.Expr
    rhs: sp.Expr
    _numbers: tuple[str, ...]  # "" stands for a premise that has none
    _fixed: frozenset[sp.Symbol]  # it holds for every value of any other symbol
    _factors: tuple[sp.Expr, ...] = ()
    _tied: frozenset[sp.Symbol] = frozenset()  # see _steps/ranges.py
    _made: Made | None = field(default=None, compare=False, repr=False)

    def __add__(self, other: Fact) -> Fact:
        if not isinstance(other, Fact):
            raise TypeError(f"only a fact can be added to a fact, and not {other!r}")
        return Fact(
            self.lhs + other.lhs,
            self.rhs + other.rhs,
            self._numbers + other._numbers,
            self._fixed | other._fixed,
            self._factors + other._factors,
            self._tied | other._tied,
            Made("+", self, (other,)),
        )

    def __neg__(self) -> Fact:
        return self._with(-self.lhs, -self.rhs, Made("negative", self))

    def __sub__(self, other: Fact) -> Fact:
        return self + -other

    def __mul__(self, factor: Side) -> Fact:
        k = expression(factor)
        return self._with(self.lhs * k, self.rhs * k, Made("*", self, (k,)), k)

    __rmul__ = __mul__

    def __truediv__(self, divisor: Side) -> Fact:
        k = expression(divisor)
        return self._with(self.lhs / k, self.rhs / k, Made("/", self, (k,)), k)

    def diff(self, *variables: sp.Symbol | int) -> Fact:
        """Differentiate both sides, by variables for all values of which it holds."""
        require_variables(self._fixed, variables)
        for x in variables:
            if isinstance(x, sp.Symbol) and x.is_integer:
                raise ValueError(f"a fact about whole numbers has no slope in {x}")
        left, right = D(self.lhs, *variables), D(self.rhs, *variables)
        return self._with(left, right, Made("diff", self, variables))

    def _ancestry(self) -> Iterator[Fact]:
        """This fact, and each of those from which arithmetic made it."""
        yield self
        if self._made:
            for earlier in self._made.fact, *self._made.others:
                if isinstance(earlier, Fact):
                    yield from earlier._ancestry()

    def _with(self, lhs: sp.Expr, rhs: sp.Expr, made: Made, *factors: sp.Expr) -> Fact:
        factors = self._factors + factors
        return replace(self, lhs=lhs, rhs=rhs, _factors=factors, _made=made)

    def _ipython_display_(self) -> None:
        """Show nothing: the step that made this fact has displayed it."""


def require_variables(fixed: frozenset[sp.Symbol], symbols: Iterable[object]) -> None:
    if held := sorted(map(str, fixed.intersection(symbols))):
        raise ValueError(
            f"{held[0]} cannot be varied: the facts do not hold for all its values. If "
            "a premise does, say so with `for_all`"
        )


def number_of(label: str | None) -> str:
    """The number by which a step is cited: the last one, if it has several."""
    return (label or "").rpartition("-")[2]


class Stated(Named):
    """A name that a numbered premise or an equation gave its value.

    `prove` sees the value. A deduction sees only an unknown, unless it lists the name
    among its facts.
    """

    @property
    def origin(self) -> Origin:
        return self.args[2]


class Origin(sp.Atom):
    """Where a stated name comes from. As an atom, it adds no symbol to a claim."""

    numbers: tuple[str, ...]
    unknown: sp.Expr | None  # the symbol or function that was given the value
    fixed: frozenset[sp.Symbol]

    def __new__(
        cls,
        numbers: Iterable[str],
        unknown: sp.Expr | None = None,
        fixed: Iterable[sp.Symbol] = (),
    ) -> Origin:
        self = super().__new__(cls)
        self.numbers, self.unknown = tuple(numbers), unknown
        self.fixed = frozenset(fixed)
        return self

    def __getnewargs__(self) -> tuple[object, ...]:
        return self.numbers, self.unknown, self.fixed

    def _hashable_content(self) -> tuple[str, ...]:
        return (*self.numbers, str(self.unknown), *sorted(map(str, self.fixed)))

    def _sympystr(self, printer: StrPrinter) -> str:
        return f"Origin({self.numbers})"


def stated(name: str, value: sp.Expr, origin: Origin) -> Stated:
    return Stated(Str(name), value, origin)


def proved(lhs: Side, rhs: Side, label: str) -> Fact:
    """An identity, as a fact."""
    sides = expression(lhs), expression(rhs)
    return Fact(*sides, (number_of(label),), fixed_in(*sides))


def fixed_in(*sides: sp.Expr) -> frozenset[sp.Symbol]:
    """The constants on which a function that is defined in these secretly depends."""
    names = sp.Tuple(*sides).atoms(Stated)
    return frozenset().union(*(name.origin.fixed for name in names))


def premise(
    equation: Side, label: str | None, for_all: Iterable[sp.Symbol] = ()
) -> Fact:
    """An equation taken as given, for all values of some of its symbols."""
    left, right = sides_of(equation)
    if not isinstance(for_all, Iterable):
        raise TypeError(f"`for_all` is a list, such as [{for_all}]")
    symbols = left.free_symbols | right.free_symbols
    if strangers := sorted(map(str, set(for_all) - symbols)):
        raise ValueError(f"`for_all` lists {strangers[0]}, which the equation lacks")
    return Fact(left, right, (number_of(label),), frozenset(symbols - set(for_all)))


def sides_of(equation: Side) -> tuple[sp.Expr, sp.Expr]:
    equation = as_written(equation)
    if not isinstance(equation, sp.Eq):
        raise TypeError(f"`lambda: Eq(left, right)` is needed here, not {equation!r}")
    return expression(equation.lhs), expression(equation.rhs)
