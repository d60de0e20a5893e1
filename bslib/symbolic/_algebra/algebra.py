"""Exact algebra: a normal form in which a true identity cancels term by term.

An expression becomes a polynomial whose generators are symbols, exponentials,
logarithms, values of N, and the sums that stand under a root or a fraction bar. Every
rule here holds for all values that the symbols may take, with principal branches, so
a polynomial that clears to nothing is zero wherever the expression is defined.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from math import floor
from operator import mul
from typing import Any

import sympy as sp

from .._atoms import N, N_prime
from .language import DEFINITIONS, QUOTIENTS, AtKink, Opaque
from .polynomial import (
    ONE,
    ZERO,
    Number,
    Poly,
    Undecidable,
    binomial,
    combination,
    factorise,
    term,
    total,
)
from .signs import (
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    POSITIVE,
    REAL,
    Generator,
    Oracle,
    Signs,
    declared_signs,
)

_HALF = Fraction(1, 2)
_Z = sp.Dummy()
RELATIONS = {
    **{">": POSITIVE, ">=": NONNEGATIVE, "<": NEGATIVE, "<=": NONPOSITIVE},
    **{"==": frozenset({0}), "!=": frozenset({-1, 1})},
}


class Undefined(Undecidable):
    """The expression has no value, as when it divides by zero."""


class OpenSign(Undecidable):
    """The normal form depends on the sign of `quantity`, which is not known."""

    def __init__(self, algebra: "Algebra", quantity: Poly) -> None:
        self._algebra, self.quantity = algebra, quantity

    def __str__(self) -> str:
        quantity = self._algebra.write(self.quantity)
        return (
            f"It depends on the sign of {quantity}, which the assumptions leave open."
        )


class Algebra:
    """The generators that one claim needs, and the arithmetic on them.

    A power g**c of a generator is the principal one, except that for g = exp(a) it
    means exp(c*a). Either way, exponents add when powers are multiplied.
    """

    def __init__(self, bindings: Mapping[sp.Symbol, sp.Expr] | None = None) -> None:
        self.generators: list[Generator] = []
        self.oracle = Oracle(self)
        self._bindings = bindings or {}
        self._read: dict[sp.Expr, Poly] = {}
        self._numbers: dict[Hashable, int] = {}
        self._logs: dict[int, Poly] = {}
        self._exps: dict[Poly, Poly] = {}
        self._products: dict[Poly, Poly] = {}

    def read(self, e: sp.Expr) -> Poly:
        """The polynomial for an expression."""
        if e not in self._read:
            self._read[e] = self._translate(e)
        return self._read[e]

    def write(self, p: Poly) -> sp.Expr:
        """The expression for a polynomial."""

        def power(number: int, exponent: Number) -> sp.Expr:
            g = self.generators[number]
            if g.head is sp.exp:
                return sp.exp(sp.Rational(exponent) * self.write(g.arguments[0]))
            return g.expression ** sp.Rational(exponent)

        terms = p.terms.items()
        return sp.Add(
            *(sp.Mul(sp.Rational(c), *(power(*pair) for pair in m)) for m, c in terms)
        )

    def clear(self, *polys: Poly) -> tuple[Poly, list[Poly]]:
        """Take out a common denominator, and put in each generator's value.

        Returns a single term, and polynomials that give `polys` when multiplied by it.
        """
        outside, result = ONE, list(polys)
        present = {g for p in result for g in p.generators()}
        for g in reversed(range(len(self.generators))):
            value = self.generators[g].value
            if value is None or g not in present:
                continue
            groups = [p.by_power(g) for p in result]
            powers = [floor(e) for group in groups for e in group]
            if not any(powers):
                continue
            low = min(0, *powers) if value.rational is None else 0
            outside *= term([(g, low)])
            result = [
                total(
                    part * term([(g, e % 1)]) * value ** (floor(e) - low)
                    for e, part in group.items()
                )
                for group in groups
            ]
            present.update(value.generators())
        return outside, result

    def is_zero(self, p: Poly) -> bool:
        return not self.clear(p)[1][0]

    def as_product(self, p: Poly) -> Poly:
        """The same as one term, with a generator for each sum that divides it."""
        if len(p) < 2:
            return p
        if p not in self._products:
            product, (cleared,) = self.clear(p)
            common, factors = factorise(cleared) if cleared else (ZERO, [])
            powers = [(self._base(factor), power) for factor, power in factors]
            self._products[p] = product * common * term(powers)
        return self._products[p]

    def power(self, base: Poly, exponent: Poly) -> Poly:
        n = exponent.rational
        if n is not None and n.denominator == 1 and n >= 0:
            return base ** int(n)
        product = self.as_product(base)
        if not product or (self.oracle.has_zero and self.oracle.signs(product) == {0}):
            if not self.oracle.is_real(exponent):
                raise Undecidable(
                    "A power of zero has an exponent that may be complex."
                )
            if (sign := self._sign(exponent)) < 0:
                raise Undefined("A side divides by zero.")
            return ZERO if sign else ONE
        if n is None:
            parts = self._log_parts(product, bool(self.write(exponent).is_integer))
            for g, _ in parts:  # ln(0) is undefined, and 0**a is not
                if self.oracle.signs(factor := term([(g, 1)])) == NONNEGATIVE:
                    raise OpenSign(self, factor)
            return self.exp(exponent * total(self._log_of(g) * e for g, e in parts))
        if n.denominator == 1:
            return product ** int(n)
        return term((g, e * n) for g, e in self._log_parts(product))

    def log(self, p: Poly) -> Poly:
        product = self.as_product(p)
        if not product:
            raise Undefined("A side takes the logarithm of zero.")
        return total(self._log_of(g) * e for g, e in self._log_parts(product))

    def exp(self, p: Poly) -> Poly:
        """A product of powers of earlier generators if it is one, or else a new one."""
        if p not in self._exps:
            known = list(self._logs)
            _, (target, *basis) = self.clear(p, *self._logs.values())
            weights = combination(target, basis)
            if weights is None:
                self._exps[p] = self._new_exp(p)
            else:
                self._exps[p] = term((known[i], w) for i, w in weights.items())
        return self._exps[p]

    def normal(self, z: Poly) -> Poly:
        """N(z), tied to an earlier N(−z) by N(z) = 1 − N(−z)."""
        if self.is_zero(z):
            return ONE * _HALF
        if (number := self._find(N, (z,))) is None:
            mirror = self._find(N, (-z,))
            value = None if mirror is None else ONE - term([(mirror, 1)])
            signs = POSITIVE if self.oracle.is_real(z) else None
            number = self._add(Generator(N(self.write(z)), signs, value, N, (z,)))
        return term([(number, 1)])

    def density(self, z: Poly) -> Poly:
        return self.exp(z * z * -_HALF) * self.read(1 / sp.sqrt(2 * sp.pi))

    def _translate(self, e: sp.Expr) -> Poly:
        if e.is_Rational:
            return term((), Fraction(e.p, e.q))
        if e in self._bindings:
            return self.read(self._bindings[e])
        if e in (sp.oo, -sp.oo, sp.zoo, sp.nan):
            raise Undecidable("A side does arithmetic with an infinite quantity.")
        if e is sp.E:
            return self.exp(ONE)
        if e is sp.I:
            return term([(self._minus_one(), _HALF)])
        if e.is_Add:
            return total(map(self.read, e.args))
        if e.is_Mul:
            return reduce(mul, map(self.read, e.args))
        if e.is_Pow:
            return self.power(self.read(e.base), self.read(e.exp))
        if isinstance(e, sp.Piecewise):
            for piece, condition in e.args:
                if self._holds(condition):
                    return self.read(piece)
            raise Undefined("A Piecewise has no piece for some values of its symbols.")
        if isinstance(e, sp.Max | sp.Min):
            return reduce(
                lambda a, b: a if self._above(a - b) == (e.func is sp.Max) else b,
                map(self.read, e.args),
            )
        if isinstance(e, AtKink):
            return self._at_kink(e)
        inner = e.args[0] if isinstance(e, Opaque) else e
        plain = all(isinstance(a, sp.Expr) and not a.is_infinite for a in inner.args)
        if inner.is_Function and plain:
            return self._apply(e, inner.func, *map(self.read, inner.args))
        return self._atom(e)

    def _apply(self, e: sp.Expr, function: Any, *arguments: Poly) -> Poly:
        """The polynomial for e, which is a value of the function."""
        z = arguments[0] if arguments else ZERO
        rules: dict[Any, Callable[[Poly], Poly]] = {
            sp.exp: self.exp,
            sp.log: self.log,
            N: self.normal,
            N_prime: self.density,
            sp.gamma: self._gamma,
        }
        if function in rules and len(arguments) == 1:
            return rules[function](z)
        if function is sp.Heaviside:
            return (arguments[1], ONE, ZERO)[self._sign(z)]
        if function is sp.Abs and self.oracle.is_ordered(z):
            return z if self._above(z) else -z
        if function is sp.sign and self.oracle.is_real(z):
            return ONE * self._sign(z)
        if function is sp.DiracDelta:  # δ(x) and δ(2x) differ, even at x = 0
            even = len(arguments) == 1 and e.args[0].could_extract_minus_sign()
            e = sp.DiracDelta(-e.args[0]) if even else e
            return ZERO if self._is_nonzero(z) else self._atom(e)
        if function is sp.binomial and arguments[1].rational in range(20):
            return binomial(z, int(arguments[1].rational or 0))
        if function in (sp.erf, sp.erfc, sp.factorial):
            return self.read(DEFINITIONS[function](e.args[0]))
        if (number := self._find(function, arguments)) is None:
            # It keeps a generator, whose sign SymPy may know, with its value beside it.
            value = None
            if function in DEFINITIONS:
                value = self.read(DEFINITIONS[function](e.args[0]))
            elif function in (sp.sin, sp.cos, sp.sinh, sp.cosh, *QUOTIENTS):
                value = self.read(function(_Z).rewrite(sp.exp).subs(_Z, e.args[0]))
            signs = declared_signs(e)
            number = self._add(Generator(e, signs, value, function, arguments))
        return term([(number, 1)])

    def _gamma(self, z: Poly) -> Poly:
        """Γ(z), brought by Γ(z + 1) = z Γ(z) to a constant term from 1 up to 2.

        (n + 1)! becomes (n + 1) Γ(n + 1), and Γ(n) becomes Γ(n + 1)/n.
        """
        outside, (cleared,) = self.clear(z)
        z = cleared if outside == ONE else z
        shift = floor(z.terms.get((), 0)) - 1
        if z.rational is not None or abs(shift) > 20:
            shift = 0
        start = z - ONE * shift
        if (number := self._find(sp.gamma, (start,))) is not None:
            result = term([(number, 1)])
        elif (e := sp.gamma(self.write(start))).func is sp.gamma:
            generator = Generator(e, declared_signs(e), None, sp.gamma, (start,))
            result = term([(self._add(generator), 1)])
        else:
            result = self.read(e)
        for k in range(min(shift, 0), max(shift, 0)):
            result *= self.power(start + ONE * k, ONE if shift > 0 else -ONE)
        return result

    def _at_kink(self, e: AtKink) -> Poly:
        """D(x|x|, x) is 0 at x = 0, where D(|x|, x) is undefined."""
        slope, speed, jump, *gaps = e.args
        try:
            if not self._is_nonzero(self.read(speed)):
                return self._atom(e)
            # A jump leaves a δ beside this, which no finite value can cancel.
            if self._is_nonzero(self.read(jump)) or not any(
                self._is_nonzero(self.read(gap)) for gap in gaps
            ):
                return self.read(slope)
        except Undefined:
            return self._atom(e)
        raise Undefined("A derivative is taken at a kink, where it does not exist.")

    def _is_nonzero(self, p: Poly) -> bool:
        return 0 not in (self.oracle.signs(p) or REAL)

    def _atom(self, e: sp.Expr) -> Poly:
        """A symbol, a constant such as π, or something that is not looked into."""
        signs = declared_signs(e) if e.is_Atom else None
        if signs == {0}:
            return ZERO
        key = e if e.is_Atom else e.as_dummy()
        if key not in self._numbers:
            self._numbers[key] = self._add(Generator(e, signs))
        return term([(self._numbers[key], 1)])

    def _holds(self, condition: Any) -> bool:
        if condition in (sp.true, sp.false):
            return bool(condition)
        if isinstance(condition, sp.And | sp.Or):
            join = all if isinstance(condition, sp.And) else any
            return join(map(self._holds, condition.args))
        if isinstance(condition, sp.Not | sp.ITE | sp.Xor):
            if (plain := condition.to_nnf()) != condition:
                return self._holds(plain)
        elif condition.is_Relational:
            gap = self.read(condition.lhs) - self.read(condition.rhs)
            if condition.rel_op not in ("==", "!=") or self.oracle.is_real(gap):
                wanted = RELATIONS[condition.rel_op]
                return self._choose(gap, REAL - wanted, wanted) == 1
        raise Undecidable(f"The condition {condition} is not one between real numbers.")

    def _above(self, p: Poly) -> bool:
        """Whether p ≥ 0 rather than p ≤ 0. If p = 0, the answer may be either."""
        return self._choose(p, NONPOSITIVE, NONNEGATIVE) == 1

    def _sign(self, p: Poly) -> int:
        return self._choose(p, NEGATIVE, frozenset({0}), POSITIVE) - 1

    def _choose(self, p: Poly, *options: Signs) -> int:
        signs = self.oracle.signs_if_real(p)
        for position, option in enumerate(options):
            if signs <= option:
                return position
        raise OpenSign(self, p)

    def _log_parts(
        self, product: Poly, whole: bool = False
    ) -> list[tuple[int, Number]]:
        """Generators g and weights w such that ln(product) is the sum of w ln(g).

        Only a factor that cannot be negative may leave a logarithm or a root. The
        other factors stay together, as one generator.
        """
        ((monomial, c),) = product.terms.items()
        size = sp.factorrat(abs(sp.Rational(c)), limit=2**15)
        parts: list[tuple[int, Number]]
        parts = [(self._base(ONE * int(p)), int(e)) for p, e in sorted(size.items())]
        rest = ONE if c > 0 else -ONE
        for g, e in monomial:
            factor = term([(g, 1)])
            signs = self.oracle.signs(factor)
            if (whole and e.denominator == 1) or (signs and signs <= NONNEGATIVE):
                parts.append((g, e))
            elif signs is not None and e.denominator == 1 and signs <= NONPOSITIVE:
                parts.append((self._base(-factor), e))
                rest *= -1 if e % 2 else 1
            elif signs is not None and e % 2 == 0:
                raise OpenSign(self, factor)
            else:
                rest *= term([(g, e)])
        if rest == -ONE:
            parts.append((self._minus_one(), 1))
        elif rest != ONE:
            parts.append((self._base(rest), 1))
        return parts

    def _log_of(self, g: int) -> Poly:
        if g not in self._logs:
            inside = term([(g, 1)])
            signs = self.oracle.signs(inside)
            real = REAL if signs is not None and signs <= NONNEGATIVE else None
            e = sp.log(self.generators[g].expression)
            number = self._add(Generator(e, real, None, sp.log, (inside,)))
            self._logs[g] = term([(number, 1)])
        return self._logs[g]

    def _new_exp(self, p: Poly) -> Poly:
        signs = POSITIVE if self.oracle.is_real(p) else None
        e = sp.exp(self.write(p), evaluate=False)
        number = self._add(Generator(e, signs, None, sp.exp, (p,)))
        self._logs[number] = p
        return term([(number, 1)])

    def _minus_one(self) -> int:
        number = self._base(-ONE)
        if number not in self._logs:
            self._logs[number] = term([(number, _HALF)]) * self.read(sp.pi)
        return number

    def _base(self, value: Poly) -> int:
        """The generator that stands for a polynomial, so that it can have any power."""
        if value not in self._numbers:
            self._numbers[value] = self._add(Generator(self.write(value), None, value))
        return self._numbers[value]

    def _find(self, head: Hashable, arguments: Sequence[Poly]) -> int | None:
        for number, g in enumerate(self.generators):
            if g.head == head and len(g.arguments) == len(arguments):
                pairs = zip(g.arguments, arguments, strict=True)
                if all(a == b or self.is_zero(a - b) for a, b in pairs):
                    return number
        return None

    def _add(self, generator: Generator) -> int:
        self.generators.append(generator)
        return len(self.generators) - 1
