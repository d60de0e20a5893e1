"""Proof by cases, on the signs that Max, Min, Abs and Piecewise depend on."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field

import sympy as sp

from ._algebra import Algebra, OpenSign, Undefined
from ._polynomial import ONE, ZERO, Poly, Undecidable, term
from ._signs import NEGATIVE, NONNEGATIVE, POSITIVE, REAL, Signs, declared_signs

Facts = tuple[tuple[sp.Expr, Signs], ...]  # quantities, and the signs they are given

MAX_CASES = 200


@dataclass(frozen=True)
class _Case:
    facts: Facts = ()
    bindings: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)


def residual(lhs: sp.Expr, rhs: sp.Expr, given: Facts = ()) -> sp.Expr:
    """Zero if the sides are equal in every case; else what is left in one of them."""

    def left_over(algebra: Algebra) -> sp.Expr | None:
        difference = algebra.read(lhs) - algebra.read(rhs)
        if algebra.is_zero(difference) or _vanishes_here(algebra, difference):
            return None
        return algebra.write(difference)

    found = _first_failure(left_over, given)
    return sp.S.Zero if found is None else found


def always_positive(expression: sp.Expr, given: Facts = ()) -> bool:
    def doubt(algebra: Algebra) -> sp.Expr | None:
        signs = algebra.oracle.signs(algebra.read(expression))
        return None if signs == POSITIVE else expression

    return _first_failure(doubt, given) is None


def _vanishes_here(algebra: Algebra, p: Poly) -> bool:
    """Whether a factor of p is one that this case takes to be zero."""
    return algebra.oracle.has_zero and algebra.oracle.signs(p) == {0}


def _first_failure(
    test: Callable[[Algebra], sp.Expr | None], given: Facts
) -> sp.Expr | None:
    """Run the test in cases that cover the domain, splitting whenever it needs a sign."""
    pending = [_Case(given)]
    for _ in range(MAX_CASES):
        case = pending.pop()
        algebra = Algebra(case.bindings)
        try:
            if _enter(case, algebra) and (failure := test(algebra)) is not None:
                return failure
        except OpenSign as question:
            pending += _split(case, algebra, question.quantity)
        except Undefined:
            # A claim says nothing at a pole, but it may not have one on a whole region.
            if not case.bindings:
                raise
        if not pending:
            return None
    raise Undecidable(f"The claim splits into more than {MAX_CASES} cases.")


def _enter(case: _Case, algebra: Algebra) -> bool:
    """Tell the algebra the facts of the case. False if they cannot all hold."""
    for quantity, signs in case.facts:
        with suppress(Undefined):
            p = algebra.read(quantity)
            if not signs & algebra.oracle.signs_if_real(p):
                return False
            algebra.oracle.assume(p, signs)
    return True


def _split(case: _Case, algebra: Algebra, p: Poly) -> list[_Case]:
    p = _factors(algebra, p)[0]
    signs, quantity = algebra.oracle.signs_if_real(p), algebra.write(p)
    zero = frozenset({0})
    parts = (NONNEGATIVE, NEGATIVE) if signs >= {-1, 1} else (zero, REAL - zero)
    cases = []
    for part in (part & signs for part in parts if part & signs):
        facts, bindings = (*case.facts, (quantity, part)), dict(case.bindings)
        unknowns = quantity.free_symbols if part == zero else ()
        for symbol in sorted(unknowns, key=sp.default_sort_key):
            if (
                symbol not in bindings
                and (root := solve_for(algebra, p, symbol)) is not None
            ):
                bindings[symbol] = root
                facts += (
                    ((root, allowed),) if (allowed := declared_signs(symbol)) else ()
                )
                break
        cases.append(_Case(facts, bindings))
    return cases


def _factors(algebra: Algebra, p: Poly) -> list[Poly]:
    """The real factors of p whose signs are open, or else p itself."""
    product = algebra.as_product(p)
    if not algebra.oracle.is_real(product):
        return [p]
    options = []
    for number in product.generators():
        factor, g = term([(number, 1)]), algebra.generators[number]
        signs = algebra.oracle.signs_if_real(factor)
        if len(signs) > 1:
            plain = g.value if g.value is not None and g.head is None else factor
            options.append((not signs >= {-1, 1}, number, plain))
    return [plain for *_, plain in sorted(options)] or [p]


def solve_for(algebra: Algebra, p: Poly, symbol: sp.Symbol) -> sp.Expr | None:
    """The value that the symbol must have for p to be zero, if that is plain to see."""
    if not (
        factors := [f for f in _factors(algebra, p) if algebra.write(f).has(symbol)]
    ):
        return None
    for form in algebra.oracle.forms(factors[0] if len(factors) == 1 else p):
        for number in form.generators():
            powers = form.by_power(number)
            if algebra.generators[number].expression != symbol:
                continue
            if powers.keys() - {0} != {1}:
                continue
            if algebra.oracle.signs(powers[1]) in (POSITIVE, NEGATIVE):
                root = -powers.get(0, ZERO) * algebra.power(powers[1], -ONE)
                parts = algebra.write(root), algebra.write(powers[1])
                if not any(part.has(symbol) for part in parts):
                    return parts[0]
    return None
