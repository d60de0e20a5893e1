"""Sums of products of powers, in exact rational arithmetic.

A generator is known here by its number alone, and its exponent may be negative or a
fraction. `algebra` says what the generators stand for.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm, prod

from sympy import QQ, Rational
from sympy.polys.rings import ring

from .._input import is_too_long

Number = int | Fraction
Monomial = tuple[tuple[int, Number], ...]  # (generator, exponent), by generator

MAX_POWER = 200  # of a sum that is multiplied out
_MAX_PRODUCTS = 40_000  # in one multiplication
_MAX_FACTORED = 24  # terms, and degree, of a polynomial that is worth factorising


class Undecidable(Exception):
    """The checker has no sound way to go on. The message says why, to the reader."""


class Poly:
    """An immutable map from monomials to non-zero rational coefficients."""

    __slots__ = ("terms",)

    def __init__(self, terms: Iterable[tuple[Monomial, Number]] = ()) -> None:
        total: dict[Monomial, Number] = {}
        for monomial, c in terms:
            total[monomial] = total[monomial] + c if monomial in total else c
        self.terms = {monomial: c for monomial, c in total.items() if c}

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __len__(self) -> int:
        return len(self.terms)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Poly) and self.terms == other.terms

    def __hash__(self) -> int:
        return hash(frozenset(self.terms.items()))

    def __add__(self, other: Poly) -> Poly:
        return Poly([*self.terms.items(), *other.terms.items()])

    def __neg__(self) -> Poly:
        return self * -1

    def __sub__(self, other: Poly) -> Poly:
        return self + -other

    def __mul__(self, other: Poly | Number) -> Poly:
        if not isinstance(other, Poly):
            return Poly((m, c * other) for m, c in self.terms.items())
        if len(self) * len(other) > _MAX_PRODUCTS:
            raise Undecidable("The claim has too many terms once it is multiplied out.")
        return Poly(
            (_times(m, n), c * d)
            for m, c in self.terms.items()
            for n, d in other.terms.items()
        )

    def __pow__(self, n: int) -> Poly:
        """A whole power, which may be negative only if there is a single term."""
        if len(self) == 1:
            ((m, c),) = self.terms.items()
            if abs(c) != 1 and abs(n) > 1 and is_too_long(Rational(c), Rational(n)):
                raise Undecidable(f"A power of {n} is too large to multiply out.")
            return term(((g, e * n) for g, e in m), Fraction(c) ** n)
        if n < 0:
            raise ZeroDivisionError("only a single term can be inverted")
        if n > MAX_POWER and self:
            raise Undecidable(f"A power of {n} is too large to multiply out.")
        if n < 2:
            return self if n else ONE
        half = self ** (n // 2)
        return half * half * self if n % 2 else half * half

    @property
    def rational(self) -> Number | None:
        """The value, if there is no generator in it."""
        return self.terms.get((), 0) if self.terms.keys() <= {()} else None

    def generators(self) -> list[int]:
        return sorted({g for monomial in self.terms for g, _ in monomial})

    def by_power(self, generator: int) -> dict[Number, Poly]:
        """The coefficient of each power of one generator."""
        groups: dict[Number, list[tuple[Monomial, Number]]] = {}
        for monomial, c in self.terms.items():
            rest = tuple(pair for pair in monomial if pair[0] != generator)
            groups.setdefault(dict(monomial).get(generator, 0), []).append((rest, c))
        return {power: Poly(terms) for power, terms in groups.items()}


def term(powers: Iterable[tuple[int, Number]] = (), coefficient: Number = 1) -> Poly:
    return Poly([(_times((), tuple(powers)), _plain(coefficient))])


def total(parts: Iterable[Poly]) -> Poly:
    return Poly(pair for part in parts for pair in part.terms.items())


def _plain(number: Number) -> Number:
    return number.numerator if number.denominator == 1 else number  # ints are faster


def _times(first: Monomial, second: Monomial) -> Monomial:
    powers = dict(first)
    for g, e in second:
        powers[g] = _plain(powers.get(g, 0) + e)
    return tuple(sorted(pair for pair in powers.items() if pair[1]))


ZERO, ONE = Poly(), term()


def binomial(p: Poly, k: int) -> Poly:
    """p (p − 1) ... (p − k + 1) / k!"""
    return prod(((p - ONE * i) * Fraction(1, i + 1) for i in range(k)), start=ONE)


def factorise(p: Poly) -> tuple[Poly, list[tuple[Poly, int]]]:
    """A single term and some sums, with their powers, whose product is p."""
    common = term((g, min(p.by_power(g))) for g in p.generators())
    rest = p * common**-1
    factors = []
    for factor, power in _irreducible(rest):
        factor *= 1 / Fraction(factor.terms[max(factor.terms)])
        if len(factor) > 1:
            factors.append((factor, power))
    product = ONE
    for factor, power in factors:
        product *= factor**power
    some = max(rest.terms)
    scale = Fraction(rest.terms[some]) / product.terms[some]
    return common * scale, sorted(factors, key=lambda f: sorted(f[0].terms.items()))


def _irreducible(p: Poly) -> list[tuple[Poly, int]]:
    scales = {g: lcm(*(e.denominator for e in p.by_power(g))) for g in p.generators()}
    terms = {
        tuple(int(dict(m).get(g, 0) * scale) for g, scale in scales.items()): c
        for m, c in p.terms.items()
    }
    degree = max(map(sum, terms))
    linear = degree < 2 or (len(p) == 2 and max(map(max, terms)) == 1)
    if linear or max(len(p), degree) > _MAX_FACTORED:
        return [(p, 1)]
    polynomials = ring([f"g{g}" for g in scales], QQ)[0]
    rational = {m: QQ(c.numerator, c.denominator) for m, c in terms.items()}

    def restore(powers: tuple[int, ...], c: Fraction) -> Poly:
        pairs = zip(scales.items(), powers, strict=True)
        coefficient = Fraction(int(c.numerator), int(c.denominator))
        return term(((g, Fraction(e, scale)) for (g, scale), e in pairs), coefficient)

    return [
        (total(restore(*pair) for pair in factor.terms()), power)
        for factor, power in polynomials(rational).factor_list()[1]
    ]


def combination(target: Poly, basis: Sequence[Poly]) -> dict[int, Number] | None:
    """Rational weights, by position, with which the basis sums to the target."""
    rows: list[tuple[Monomial, Poly, Poly]] = []

    def reduce(p: Poly, record: Poly) -> tuple[Poly, Poly]:
        for pivot, row, made_of in rows:
            if pivot in p.terms:
                weight = Fraction(p.terms[pivot]) / row.terms[pivot]
                p, record = p - row * weight, record - made_of * weight
        return p, record

    for position, p in enumerate(basis):
        p, record = reduce(p, term([(position, 1)]))
        if p:
            rows.append((max(p.terms), p, record))
    left, record = reduce(target, ZERO)
    return None if left else {m[0][0]: -c for m, c in record.terms.items()}
