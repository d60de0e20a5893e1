"""Proof by cases, on the signs that Max, Min, Abs and Piecewise depend on."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field

import sympy as sp

from ._algebra import Algebra, OpenSign, Undefined
from ._polynomial import ONE, ZERO, Poly, Undecidable, term
from ._signs import NEGATIVE, NONNEGATIVE, POSITIVE, REAL, Signs, declared_signs

MAX_CASES = 200


@dataclass(frozen=True)
class _Case:
    facts: tuple[tuple[sp.Expr, Signs], ...] = ()
    bindings: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)


def residual(lhs: sp.Expr, rhs: sp.Expr) -> sp.Expr:
    """Zero if the sides are equal in every case; else what is left in one of them."""

    def left_over(algebra: Algebra) -> sp.Expr | None:
        difference = algebra.read(lhs) - algebra.read(rhs)
        if algebra.is_zero(difference) or _vanishes_here(algebra, difference):
            return None
        return algebra.write(difference)

    found = _first_failure(left_over)
    return sp.S.Zero if found is None else found


def always_positive(expression: sp.Expr) -> bool:
    def doubt(algebra: Algebra) -> sp.Expr | None:
        signs = algebra.oracle.signs(algebra.read(expression))
        return None if signs == POSITIVE else expression

    return _first_failure(doubt) is None


def _vanishes_here(algebra: Algebra, p: Poly) -> bool:
    """Whether a factor of p is one that this case takes to be zero."""
    return algebra.oracle.has_zero and algebra.oracle.signs(p) == {0}


def _first_failure(test: Callable[[Algebra], sp.Expr | None]) -> sp.Expr | None:
    """Run the test in cases that cover the domain, splitting whenever it needs a sign."""
    pending = [_Case()]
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
    p = _open_factor(algebra, p)
    signs, quantity = algebra.oracle.signs_if_real(p), algebra.write(p)
    zero = frozenset({0})
    parts = (NONNEGATIVE, NEGATIVE) if signs >= {-1, 1} else (zero, REAL - zero)
    cases = []
    for part in (part & signs for part in parts if part & signs):
        facts, bindings = (*case.facts, (quantity, part)), dict(case.bindings)
        if part == zero and (solution := _solve(algebra, p)):
            symbol, root = solution
            bindings[symbol] = root
            if allowed := declared_signs(symbol):
                facts += ((root, allowed),)
        cases.append(_Case(facts, bindings))
    return cases


def _open_factor(algebra: Algebra, p: Poly) -> Poly:
    """A real factor of p whose sign is open, or else p itself."""
    product = algebra.as_product(p)
    if not algebra.oracle.is_real(product):
        return p
    options = []
    for number in product.generators():
        factor, g = term([(number, 1)]), algebra.generators[number]
        signs = algebra.oracle.signs_if_real(factor)
        if len(signs) > 1:
            plain = g.value if g.value is not None and g.head is None else factor
            options.append((not signs >= {-1, 1}, number, plain))
    return min(options)[2] if options else p


def _solve(algebra: Algebra, p: Poly) -> tuple[sp.Symbol, sp.Expr] | None:
    """A symbol, and the value that it must have if p is zero."""
    for form in algebra.oracle.forms(p):
        for number in form.generators():
            symbol, powers = (
                algebra.generators[number].expression,
                form.by_power(number),
            )
            if not symbol.is_Symbol or powers.keys() - {0} != {1}:
                continue
            if algebra.oracle.signs(powers[1]) in (POSITIVE, NEGATIVE):
                root = -powers.get(0, ZERO) * algebra.power(powers[1], -ONE)
                parts = algebra.write(root), algebra.write(powers[1])
                if not any(part.has(symbol) for part in parts):
                    return symbol, parts[0]
    return None
