"""Limits, from asymptotic expansions whose errors are carried along.

The variable is written in terms of t, which tends to +∞. Every part of the expression
is expanded as a sum of terms c·exp(Σ a·tⁱ·lnʲt), with a bound on what was left out.
The coefficients are exact. If the limit depends on a sign or a zero that the
assumptions leave open, no limit is given: SymPy's `limit` would give the generic one.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from math import factorial, prod

import sympy as sp
from sympy.core.function import AppliedUndef

from ._algebra import Algebra
from ._atoms import N, N_prime
from ._functions import Partial, by_position
from ._polynomial import ONE, ZERO, Number, Poly, Undecidable
from ._signs import NEGATIVE, POSITIVE

# The logarithm of a term's size: each rate (i, j) with its coefficient a, fastest first.
_Rate = tuple[Number, Number]
_Scale = tuple[tuple[_Rate, Poly], ...]
_LOG: _Rate = (0, 1)  # a·ln t, so the term has the factor t**a
_LOGLOG: _Rate = (0, Fraction(1, 2))  # stands for a·ln ln t, which is slower than any

_ORDERS = (1, 2, 3, 5, 7)  # terms of each Taylor series, until the limit is settled
_MAX_TERMS = 60
_SMOOTH = (N, sp.sin, sp.cos, sp.atan, AppliedUndef, Partial)  # at every real point


class _TooFewTerms(Undecidable):
    """What was left out of the expansion may matter."""


@dataclass(frozen=True)
class _Series:
    terms: dict[_Scale, Poly]
    errors: tuple[_Scale, ...] = ()  # the rest is at most a multiple of their sum


def one_sided_limit(f: sp.Expr, x: sp.Symbol, point: sp.Expr, side: int) -> sp.Expr:
    """The limit of f as x tends to the point from above (side 1) or below (side −1)."""
    for order in _ORDERS:
        try:
            return _Expansion(x, point, side, order).limit(f)
        except _TooFewTerms:
            continue
    raise Undecidable("Too many of its leading terms cancel.")


def _constant(c: Poly) -> _Series:
    return _Series({(): c} if c else {})


def _join(first: _Scale, second: _Scale, weight: Poly = ONE) -> _Scale:
    """The scale of first·second**weight."""
    rates = dict(first)
    for rate, a in second:
        rates[rate] = rates.get(rate, ZERO) + a * weight
    return tuple((rate, rates[rate]) for rate in sorted(rates)[::-1] if rates[rate])


class _Expansion:
    def __init__(self, x: sp.Symbol, point: sp.Expr, side: int, order: int) -> None:
        self._x, self._order, self._algebra = x, order, Algebra()
        if point in (sp.oo, -sp.oo):
            terms = {((_LOG, ONE),): ONE if point > 0 else -ONE}
        else:
            terms = {(): self._algebra.read(point), ((_LOG, -ONE),): ONE * side}
        self._seen = {x: self._series(terms.items())}
        self._trends: dict[_Scale, int | None] = {}

    def limit(self, f: sp.Expr) -> sp.Expr:
        s = self._expand(f)
        if all(self._trend(scale) == -1 for scale in [*s.terms, *s.errors] if scale):
            if () not in s.errors:
                return self._algebra.write(s.terms.get((), ZERO))
        scale, c = self._leading(s)
        if self._trend(scale) != 1:
            raise Undecidable("It depends on a sign that the assumptions leave open.")
        return self._sign(c) * sp.oo

    def _expand(self, e: sp.Expr) -> _Series:
        if e not in self._seen:
            self._seen[e] = self._translate(e)
        return self._seen[e]

    def _translate(self, e: sp.Expr) -> _Series:
        if self._x not in e.free_symbols:
            return _constant(self._algebra.read(e))
        if e.is_Add:
            return self._sum(map(self._expand, e.args))
        if e.is_Mul:
            return reduce(self._times, map(self._expand, e.args))
        if e.is_Pow and e.exp.has(self._x):
            logarithm = self._log(self._expand(e.base))
            return self._exp(self._times(self._expand(e.exp), logarithm))
        if e.is_Pow:
            return self._power(self._expand(e.base), self._algebra.read(e.exp))
        if isinstance(e, sp.exp | sp.log):
            rule = self._exp if isinstance(e, sp.exp) else self._log
            return rule(self._expand(e.args[0]))
        if isinstance(e, N) and self._is_large(self._expand(e.args[0])):
            return self._tail(e.args[0])
        if isinstance(e, _SMOOTH):
            return self._taylor(e)
        return self._expand(self._eventually(e))

    def _eventually(self, e: sp.Expr) -> sp.Expr:
        """A simpler expression that equals e once x is near enough to the point."""
        z = e.args[0]
        if isinstance(e, N_prime):
            return sp.exp(-(z**2) / 2) / sp.sqrt(2 * sp.pi)
        if isinstance(e, sp.erf | sp.erfc):
            tail = 2 * N(-sp.sqrt(2) * z)
            return tail if isinstance(e, sp.erfc) else 1 - tail
        if isinstance(e, sp.sinh | sp.cosh | sp.tanh):
            return e.rewrite(sp.exp, deep=False)
        if isinstance(e, sp.tan):
            return sp.sin(z) / sp.cos(z)
        if isinstance(e, sp.Abs | sp.sign | sp.Heaviside) and z.is_extended_real:
            sign = self._final_sign(z)
            return sign * z if isinstance(e, sp.Abs) else e.func(sign, *e.args[1:])
        if isinstance(e, sp.Max | sp.Min):
            wanted = 1 if isinstance(e, sp.Max) else -1
            return reduce(
                lambda a, b: a if self._final_sign(a - b) == wanted else b, e.args
            )
        if isinstance(e, sp.Piecewise):
            for piece, test in e.args:
                signs = {r: self._final_sign(r.lhs - r.rhs) for r in test.atoms(sp.Rel)}
                holds = test.xreplace({r: r.func(s, 0) for r, s in signs.items()})
                if holds == sp.true:
                    return piece
                if holds != sp.false:
                    break
        raise Undecidable(
            f"The checker has no rule for the limit of {e.func.__name__}."
        )

    def _final_sign(self, e: sp.Expr) -> int:
        s = self._expand(e)
        if not all(map(self._algebra.oracle.is_real, s.terms.values())):
            raise Undecidable(f"{e} is not known to be real.")
        return self._sign(self._leading(s)[1]) if s.terms or s.errors else 0

    # Comparing sizes

    def _sign(self, c: Poly) -> int:
        signs = self._algebra.oracle.signs(c)
        if signs not in (POSITIVE, NEGATIVE):
            quantity = self._algebra.write(c)
            raise Undecidable(f"It depends on the sign of {quantity}, which is open.")
        return 1 if signs == POSITIVE else -1

    def _trend(self, scale: _Scale) -> int | None:
        """1 if the scale grows, −1 if it dies away, 0 if constant, None if unknown."""
        if not scale:
            return 0
        if scale not in self._trends:
            signs = self._algebra.oracle.signs(scale[0][1])
            trend = {POSITIVE: 1, NEGATIVE: -1}.get(signs) if signs else None
            self._trends[scale] = trend
        return self._trends[scale]

    def _compare(self, first: _Scale, second: _Scale) -> int | None:
        return 0 if first == second else self._trend(_join(first, second, -ONE))

    def _leading(self, s: _Series) -> tuple[_Scale, Poly]:
        """The term beside which all the rest is negligible."""
        for scale, c in s.terms.items():
            others = [*(other for other in s.terms if other != scale), *s.errors]
            if all(self._compare(scale, other) == 1 for other in others):
                return scale, c
        if s.errors and len(s.terms) < 2:
            raise _TooFewTerms
        raise Undecidable("It depends on a sign that the assumptions leave open.")

    def _is_large(self, s: _Series) -> bool:
        return any(self._trend(scale) == 1 for scale in s.terms)

    def _small_part(self, s: _Series, without: Iterable[_Scale]) -> _Series:
        """The series without some terms, if what is left tends to zero."""
        terms = {scale: c for scale, c in s.terms.items() if scale not in without}
        if any(self._trend(scale) != -1 for scale in terms):
            raise Undecidable("A part of it has no limit that the checker can find.")
        if any(self._trend(scale) != -1 for scale in s.errors):
            raise _TooFewTerms
        return _Series(terms, s.errors)

    # Arithmetic

    def _series(
        self, terms: Iterable[tuple[_Scale, Poly]], errors: Iterable[_Scale] = ()
    ) -> _Series:
        """Collect the terms, and drop whatever an error already covers."""
        bounds: list[_Scale] = []
        for error in dict.fromkeys(errors):
            if all(self._compare(error, other) not in (0, -1) for other in bounds):
                bounds = [b for b in bounds if self._compare(b, error) != -1] + [error]
        collected: dict[_Scale, Poly] = {}
        for scale, c in terms:
            collected[scale] = collected.get(scale, ZERO) + c
        kept = {
            scale: c
            for scale, c in collected.items()
            if all(self._compare(scale, error) not in (0, -1) for error in bounds)
            and not self._algebra.is_zero(c)
        }
        if len(kept) > _MAX_TERMS:
            raise Undecidable("Its expansion has too many terms.")
        return _Series(kept, tuple(bounds))

    def _sum(self, parts: Iterable[_Series]) -> _Series:
        parts = list(parts)
        terms = (pair for part in parts for pair in part.terms.items())
        return self._series(terms, (error for part in parts for error in part.errors))

    def _times(self, a: _Series, b: _Series) -> _Series:
        terms = [
            (_join(s, t), c * d) for s, c in a.terms.items() for t, d in b.terms.items()
        ]
        errors = [_join(s, t) for s in a.errors for t in [*b.terms, *b.errors]]
        return self._series(
            terms, errors + [_join(s, t) for s in a.terms for t in b.errors]
        )

    def _power_series(self, small: _Series, c: Callable[[int], Poly]) -> _Series:
        """The sum of c(k)·small**k, up to the order of the expansion."""
        rest = (_join((), s, ONE * self._order) for s in [*small.terms, *small.errors])
        bound = self._series((), rest)
        power, parts = _constant(ONE), [_constant(c(0)), bound]
        for k in range(1, self._order):
            power = self._sum([self._times(power, small), bound])
            parts.append(self._times(power, _constant(c(k))))
        return self._sum(parts)

    def _factor(self, s: _Series) -> tuple[_Scale, Poly, _Series]:
        """Write s as c·scale·(1 + small), where c is certainly not zero."""
        scale, c = self._leading(s)
        signs = self._algebra.oracle.signs(c)
        if (len(s.terms) > 1 or s.errors) and (signs is None or 0 in signs):
            quantity = self._algebra.write(c)
            raise Undecidable(f"It depends on whether {quantity} is zero.")
        inverse = {_join((), scale, -ONE): self._algebra.power(c, -ONE)}
        return scale, c, self._small_part(self._times(s, _Series(inverse)), [()])

    def _require_positive(self, scale: _Scale, c: Poly) -> None:
        """Keep a root or a logarithm away from its branch cut."""
        real = all(self._algebra.oracle.is_real(a) for _, a in scale)
        if not real or self._sign(c) < 0:
            raise Undecidable("It takes a root or a logarithm of a negative quantity.")

    def _power(self, s: _Series, p: Poly) -> _Series:
        n = p.rational
        if n is not None and n.denominator == 1 and 0 < n <= 12:
            return reduce(self._times, [s] * int(n))
        scale, c, small = self._factor(s)
        if n is None or n.denominator > 1:
            self._require_positive(scale, c)

        def binomial(k: int) -> Poly:
            falling = prod((p - ONE * i for i in range(k)), start=ONE)
            return falling * Fraction(1, factorial(k))

        lead = _Series({_join((), scale, p): self._algebra.power(c, p)})
        return self._times(lead, self._power_series(small, binomial))

    def _log(self, s: _Series) -> _Series:
        scale, c, small = self._factor(s)
        self._require_positive(scale, c)
        terms: list[tuple[_Scale, Poly]] = [((), self._algebra.log(c))]
        for (i, j), a in scale:
            if (i, j) == _LOGLOG:
                raise Undecidable("The checker has no rule for ln ln of the variable.")
            terms.append((_join((), ((_LOG, ONE * i), (_LOGLOG, ONE * j))), a))
        rest = self._power_series(
            small, lambda k: ONE * Fraction(-((-1) ** k), k) if k else ZERO
        )
        return self._sum([self._series(terms), rest])

    def _exp(self, s: _Series) -> _Series:
        large = [scale for scale in s.terms if self._trend(scale) == 1]
        small = self._small_part(s, [(), *large])
        size: _Scale = ()
        for scale in large:
            rates = dict(scale)
            i, j = (rates.pop(rate, ZERO).rational for rate in (_LOG, _LOGLOG))
            if rates or i is None or j is None or j.denominator > 1:
                raise Undecidable("The checker has no rule for so steep an exponent.")
            size = _join(size, (((i, j), s.terms[scale]),))
        lead = _Series({size: self._algebra.exp(s.terms.get((), ZERO))})
        rest = self._power_series(small, lambda k: ONE * Fraction(1, factorial(k)))
        return self._times(lead, rest)

    def _tail(self, z: sp.Expr) -> _Series:
        """N(z) for large |z|: N(z) ~ [z > 0] − N′(z)/z · (1 − 1/z² + 3/z⁴ − ...)."""
        sign = self._final_sign(z)
        small = self._small_part(self._power(self._expand(z), ONE * -2), [])
        series = self._power_series(
            small, lambda k: ONE * ((-1) ** k * prod(range(1, 2 * k, 2)))
        )
        inverse = self._power(self._expand(z), -ONE)
        tail = reduce(self._times, [self._expand(-N_prime(z)), inverse, series])
        return self._sum([_constant(ONE if sign > 0 else ZERO), tail])

    def _taylor(self, e: sp.Expr) -> _Series:
        """A smooth function of arguments that have finite limits."""
        arguments = [self._expand(a) for a in e.args]
        real = all(
            self._algebra.oracle.is_real(c) for a in arguments for c in a.terms.values()
        )
        if isinstance(e, sp.atan) and not real:
            raise Undecidable(f"{e.args[0]} is not known to be real.")
        if isinstance(e, sp.sin | sp.cos | N) and e.args[0].is_extended_real:
            if any(self._trend(scale) not in (0, -1) for scale in arguments[0].terms):
                return _Series({}, ((),))  # bounded, which may be enough
        smalls = [self._small_part(a, [()]) for a in arguments]
        slots = [sp.Dummy() for _ in arguments]
        centre = {
            slot: self._algebra.write(a.terms.get((), ZERO))
            for slot, a in zip(slots, arguments, strict=True)
        }
        scales = (s for small in smalls for s in [*small.terms, *small.errors])
        bound = self._series((), (_join((), s, ONE * self._order) for s in scales))
        parts = [bound]
        # Each entry is a derivative, the product of steps that it multiplies, and the
        # positions by which it was differentiated, in rising order.
        level = [(e.func(*slots), _constant(ONE), (0,))]
        for k in range(self._order):
            for f, steps, path in level:
                repeats = prod(factorial(path[1:].count(i)) for i in set(path))
                value = self._algebra.read(f.xreplace(centre)) * Fraction(1, repeats)
                parts.append(self._times(steps, _constant(value)))
            level = [
                (by_position(f.diff(slots[i])), self._times(steps, small), (*path, i))
                for f, steps, path in level
                for i, small in enumerate(smalls)
                if k + 1 < self._order
                and i >= path[-1]
                and (small.terms or small.errors)
            ]
        return self._sum(parts)
