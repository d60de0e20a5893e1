"""Proof by cases, on the signs that Max, Min, Abs and Piecewise depend on."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import sympy as sp

from .algebra import RELATIONS, Algebra, OpenSign, Undefined
from .polynomial import ONE, ZERO, Poly, Undecidable, term
from .signs import NEGATIVE, NONNEGATIVE, NULL, POSITIVE, REAL, Signs, declared_signs

Facts = tuple[tuple[sp.Expr, Signs], ...]  # quantities, and the signs they are given
Excuse = Callable[[Mapping[sp.Symbol, sp.Expr], Facts], bool]

MAX_CASES = 200
_MAX_SPLITS = 4  # one within another, in a value that is given by cases
_EMPTY = "No values meet all of its conditions."


@dataclass(frozen=True)
class _Case:
    facts: Facts = ()
    bindings: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)


def knowing(given: Facts) -> Algebra:
    """An algebra that takes these facts as given."""
    algebra = Algebra()
    if not _enter(_Case(given), algebra):
        raise Undecidable(_EMPTY)
    return algebra


def residual(
    lhs: sp.Expr, rhs: sp.Expr, given: Facts = (), excused: Excuse | None = None
) -> sp.Expr:
    """Zero if the sides are equal in every case; else what is left in one of them.

    A case in which a side is undefined is left out, if `excused` agrees.
    """

    def left_over(algebra: Algebra) -> sp.Expr | None:
        difference = algebra.read(lhs) - algebra.read(rhs)
        if algebra.is_zero(difference) or _vanishes_here(algebra, difference):
            return None
        return algebra.write(difference)

    found = _first_failure(left_over, given, excused)
    return sp.S.Zero if found is None else found


def always(wanted: Signs, expression: sp.Expr, given: Facts = ()) -> bool:
    """Whether the expression is shown to have one of these signs in every case."""

    def doubt(algebra: Algebra) -> sp.Expr | None:
        p = algebra.read(expression)
        signs = NULL if algebra.is_zero(p) else algebra.oracle.signs(p)
        return None if signs is not None and signs <= wanted else expression

    return _first_failure(doubt, given) is None


def by_cases(value: Callable[[Algebra], sp.Expr], given: Facts = ()) -> sp.Expr:
    """A value, as a Piecewise if it depends on signs that are left open."""

    def within(case: _Case, depth: int) -> sp.Expr | None:
        algebra = Algebra(case.bindings)
        try:
            return value(algebra) if _enter(case, algebra) else None
        except Undefined:
            if not case.bindings:
                raise
            return None
        except OpenSign as question:
            if depth == _MAX_SPLITS:
                raise
            split = _split(case, algebra, question.quantity)
            pieces = [(within(part, depth + 1), test) for test, part in split]
            pieces = [piece for piece in pieces if piece[0] is not None]
            values = {piece for piece, _ in pieces}
            if len(values) < 2:
                return values.pop() if values else None
            if values & {sp.oo, -sp.oo}:
                raise
            return sp.Piecewise(*pieces, evaluate=False)

    if (found := within(_Case(given), 0)) is None:
        raise Undefined("It is defined nowhere.")
    return found


def _vanishes_here(algebra: Algebra, p: Poly) -> bool:
    """Whether a factor of p is one that this case takes to be zero."""
    return algebra.oracle.has_zero and algebra.oracle.signs(p) == {0}


def _first_failure(
    test: Callable[[Algebra], sp.Expr | None],
    given: Facts,
    excused: Excuse | None = None,
) -> sp.Expr | None:
    """Run the test in cases that cover the domain, splitting when it needs a sign."""
    pending, met = [_Case(given)], False
    for _ in range(MAX_CASES):
        case = pending.pop()
        algebra = Algebra(case.bindings)
        try:
            if _enter(case, algebra):
                if (failure := test(algebra)) is not None:
                    return failure
                met = True
        except OpenSign as question:
            pending += [part for _, part in _split(case, algebra, question.quantity)]
        except Undefined:
            # A claim says nothing at a pole, but it may not have one on a whole region.
            if not case.bindings or (
                excused and not excused(case.bindings, case.facts)
            ):
                raise
        if not pending:
            if not met:
                raise Undefined(_EMPTY)
            return None
    raise Undecidable(f"The claim splits into more than {MAX_CASES} cases.")


def _enter(case: _Case, algebra: Algebra) -> bool:
    """Tell the algebra the facts of the case. False if they cannot all hold."""
    waiting: list[tuple[sp.Expr, Signs]] = []
    # a fact with a kink in it is read once the others have settled that
    for facts in (case.facts, waiting):
        for quantity, signs in facts:
            try:
                p = algebra.read(quantity)
                if not signs & algebra.oracle.signs_if_real(p):
                    return False
                algebra.oracle.assume(p, signs)
            except OpenSign:
                if facts is not waiting:
                    waiting.append((quantity, signs))
            except Undefined:
                continue
    return True


def _split(case: _Case, algebra: Algebra, p: Poly) -> list[tuple[sp.Basic, _Case]]:
    """Narrower cases that cover this one, each with the condition that it adds."""
    p = open_factors(algebra, p)[0]
    signs, quantity = algebra.oracle.signs_if_real(p), algebra.write(p)
    parts = (NONNEGATIVE, NEGATIVE) if signs >= {-1, 1} else (NULL, REAL - NULL)
    cases = []
    for part in (part & signs for part in parts if part & signs):
        narrower = _Case((*case.facts, (quantity, part)), case.bindings)
        narrower = _bind(narrower, algebra, p) if part == NULL else narrower
        cases.append((condition(quantity, part), narrower))
    return cases


def condition(quantity: sp.Expr, signs: Signs) -> sp.Rel:
    """The relation that says that the quantity has one of these signs."""
    relation = next(op for op, holds in RELATIONS.items() if holds == signs)
    return sp.Rel(quantity, 0, relation, evaluate=False)


def _bind(case: _Case, algebra: Algebra, p: Poly) -> _Case:
    """Use p = 0 to get rid of a symbol, if it can be solved for one."""
    free = algebra.write(p).free_symbols - case.bindings.keys()
    for symbol in sorted(free, key=sp.default_sort_key):
        if (root := solve_for(algebra, p, symbol)) is not None:
            allowed = declared_signs(symbol)
            facts = (*case.facts, (root, allowed)) if allowed else case.facts
            return _Case(facts, {**case.bindings, symbol: root})
    return case


def open_factors(algebra: Algebra, p: Poly) -> list[Poly]:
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
    factors = [f for f in open_factors(algebra, p) if algebra.write(f).has(symbol)]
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
