"""Look for a point at which two sides certainly differ."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice

import sympy as sp
from sympy.core.parameters import evaluate

from .._algebra import (
    NULL,
    PRECISIONS,
    Algebra,
    Evaluator,
    Facts,
    NoValue,
    TooClose,
    Undecidable,
    approximately,
    is_apart_from_zero,
)
from .._atoms import N
from .._calculus import (
    INFINITIES,
    STANDING,
    Formulas,
    examples,
    resolve,
    substitute,
    values_in,
    with_functions,
)
from .._input import expression
from .points import Point, first_points, further_points
from .verdict import Counterexample

_EFFORT = 100_000  # parts of the sides, times the further points that are tried
_MAX_ESCALATIONS = 6  # points that are tried again at higher precision


@dataclass(frozen=True)
class Search:
    """A search among the points where `given` holds. See Evaluator for the rest."""

    sides: Sequence[sp.Expr]
    symbols: Sequence[sp.Symbol]
    given: Facts = ()
    blur: frozenset[sp.Expr] = frozenset()

    def quick(self) -> Counterexample | None:
        """Try a few ordinary points, or one if each would need an integration."""
        count = 1 if any(side.has(sp.Integral) for side in self.sides) else None
        for sides, chosen in self._variants([0]):
            for point in islice(_unique(first_points(self.symbols)), count):
                if self._differ(sides, point, PRECISIONS[0]):
                    return {**chosen, **point}
        return None

    def thorough(self, residual: sp.Expr) -> Counterexample | None:
        """Try many points, and raise the precision where the residual is not zero."""
        escalations = _MAX_ESCALATIONS
        zeros = [sp.sign(e, evaluate=False) for e, signs in self.given if signs == NULL]
        for sides, chosen in self._variants([0, 1]):
            guide = with_functions(residual, chosen)
            points = list(first_points(self.symbols))
            for point in _unique(points):
                if self._differ_in_tails(sides, point):
                    return {**chosen, **point}
            further = further_points(self.symbols, [*sides, *zeros])
            if any(side.has(*STANDING) for side in sides):  # each point costs a sum
                further = (p for p in further if all(abs(v) < 1001 for v in p.values()))
            if any(side.has(sp.Limit, sp.Integral) for side in sides):
                further = iter(())  # each point would need its own calculus
            size = sum(1 for side in sides for _ in sp.preorder_traversal(side))
            for point in _unique(chain(points, islice(further, _EFFORT // size))):
                if self._differ(sides, point, PRECISIONS[0]):
                    return {**chosen, **point}
                if escalations and not self.blur and _is_nonzero(guide, point):
                    escalations -= 1
                    if any(self._differ(sides, point, bits) for bits in PRECISIONS[1:]):
                        return {**chosen, **point}
        return None

    def _variants(
        self, variants: Iterable[int]
    ) -> Iterator[tuple[list[sp.Expr], Formulas]]:
        for variant in variants:
            chosen = examples(self.sides, variant)
            if chosen is None or (variant and not chosen):
                return
            yield [with_functions(side, chosen) for side in self.sides], chosen

    def _evaluator(self, point: Point, bits: int) -> Evaluator:
        evaluate = Evaluator(point, bits, self.blur)
        if any(evaluate.sign(e) not in signs for e, signs in self.given):
            raise NoValue
        return evaluate

    def _differ_in_tails(self, sides: Sequence[sp.Expr], point: Point) -> bool:
        """Write N(z) as 1 − N(−z) if z > 0: no precision resolves 1 − N(1000)."""
        if self.blur or not any(side.has(N, sp.erf, sp.erfc) for side in sides):
            return False
        with suppress(NoValue, Undecidable):
            evaluate = self._evaluator(point, PRECISIONS[0])
            for side in sides:
                evaluate(side)  # raises unless it is defined here
            algebra = Algebra()
            difference = algebra.write(algebra.read(sides[0]) - algebra.read(sides[1]))
            upper = [e for e in difference.atoms(N) if evaluate.sign(e.args[0]) > 0]
            difference = difference.xreplace({e: 1 - N(-e.args[0]) for e in upper})
            return is_apart_from_zero(evaluate(algebra.tidy(difference)))
        return False

    def _differ(self, sides: Sequence[sp.Expr], point: Point, bits: int) -> bool:
        with suppress(NoValue, Undecidable):
            evaluate = self._evaluator(point, bits)
            lhs, rhs = (_settle(side, point) for side in sides)
            if lhs in INFINITIES or rhs in INFINITIES:
                for side in {lhs, rhs}.difference(INFINITIES):
                    evaluate(side)  # raises unless it is a finite number
                return bool(lhs != rhs)
            return is_apart_from_zero(evaluate(lhs) - evaluate(rhs))
        return False


def value_at(
    side: sp.Expr, counterexample: Counterexample, digits: int = 6
) -> sp.Expr | None:
    """What a side comes to at a counterexample, or None if that is out of reach."""
    chosen = {k: v for k, v in counterexample.items() if isinstance(v, sp.Lambda)}
    point = {k: v for k, v in counterexample.items() if k not in chosen}
    with evaluate(True), suppress(Undecidable):
        side = _settle(with_functions(resolve(expression(side)), chosen), point)
        return side if side in INFINITIES else approximately(side, point, digits)
    return None


def agree_to_a_float(lhs: sp.Expr, rhs: sp.Expr, point: Counterexample) -> bool:
    """Whether rounding may be all that parts them, as in S**(1/3) * S**(2/3) = S."""
    left, right = (value_at(side, point, digits=20) for side in (lhs, rhs))
    if left is None or right is None or not (left.is_finite and right.is_finite):
        return False
    return bool(abs(left - right) < abs(left) / 10**14)


def _settle(side: sp.Expr, point: Point) -> sp.Expr:
    """Find the limits and integrals that were open while the symbols had no values."""
    return values_in(substitute(side, point)) if side.has(*STANDING) else side


def _is_nonzero(e: sp.Expr, point: Point) -> bool:
    try:
        return is_apart_from_zero(Evaluator(point, PRECISIONS[0])(e))
    except TooClose:
        return True
    except NoValue:
        return False


def _unique(points: Iterable[Point]) -> Iterator[Point]:
    seen = set()
    for point in points:
        if (key := tuple(point.values())) not in seen:
            seen.add(key)
            yield point
