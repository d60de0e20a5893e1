"""Certain bounds on an integral or a series that has no closed form.

Ordinary quadrature samples its integrand, and so may step over a narrow peak. Here the
error of each panel is bounded by the integrand's size on a box about it in the complex
plane, and each tail by the integrand's growth. No verdict of `check` rests on this.
"""

from contextlib import suppress
from functools import cache
from math import floor

import mpmath
import sympy as sp

from .._algebra import (
    DEFINITIONS,
    POINTWISE,
    Evaluator,
    Interval,
    NoValue,
    Switch,
    iv,
)
from .._atoms import N
from .._calculus import STANDING, substitute, switches

_MAX_PANELS = 1500
_MAX_HALVINGS = 70
_MAX_TERMS = 2**10
_MAX_ORDER, _MAX_SIZE = 16, 2000  # of the derivatives that speed up a series

_u = sp.Dummy("u", positive=True)
_Size = tuple[Interval, sp.Rational, sp.Expr]  # c, p and g, for c·uᵖ·exp(g)


def enclose(e: sp.Expr, places: int, bits: int) -> Interval:
    """An interval about an Integral or a Sum, of a width near 10**-places."""
    if len(e.limits[0]) != 3 or e.function.has(*STANDING):
        raise NoValue
    work = _Enclosure(places, bits)
    rule = work.series if isinstance(e, sp.Sum) else work.integral
    return rule(e.function, *e.limits[0])


class _Enclosure:
    def __init__(self, places: int, bits: int) -> None:
        self._bits, self._nodes = bits, _gauss(places + 6, bits)
        self._tolerance = mpmath.mpf(10) ** -(places + 1)

    def _at(self, f: sp.Expr, u: Interval) -> Interval:
        return Evaluator({}, self._bits, known={_u: u})(f)

    def series(self, f: sp.Expr, k: sp.Symbol, low: sp.Expr, high: sp.Expr) -> Interval:
        if not low.is_Integer or not (high == sp.oo or low <= high < low + _MAX_TERMS):
            raise NoValue
        count, tail = high - low + 1, iv.mpf(0)
        if high == sp.oo:
            later = f.xreplace({k: low + _u})
            try:
                count, tail = self._far(later, _MAX_TERMS, summed=True)
            except NoValue:
                count, tail = _MAX_TERMS, self._slow(later, _MAX_TERMS)
        terms = (Evaluator({k: low + i}, self._bits)(f) for i in range(count))
        return sum(terms, tail)

    def _slow(self, f: sp.Expr, start: int) -> Interval:
        """The sum from an even start, by Euler-Maclaurin, or Boole if it alternates.

        After m > 1 terms, either errs by less than the integral of |f⁽ᵐ⁾|.
        """
        turns = [e for e in sp.Mul.make_args(f) if e.is_Pow and e.base == -1]
        sign = sp.Mul(*(e.base ** e.exp.diff(_u) for e in turns))
        f = sp.Mul(*(e.subs(_u, 0) if e in turns else e for e in sp.Mul.make_args(f)))
        tail = _Tail(start, self._bits)
        if sign not in (1, -1) or f.has(Switch) or tail.flat(tail.size(f))[1] >= 0:
            raise NoValue
        total = self.integral(f, _u, sp.S(start), sp.oo) if sign == 1 else iv.mpf(0)
        for m in range(1, _MAX_ORDER):
            weight = (
                -sp.bernoulli(m, 0) / sp.factorial(m) * (1 if sign == 1 else 2**m - 1)
            )
            total += Evaluator({_u: sp.S(start)}, self._bits)(weight * f)
            f = f.diff(_u)
            error = abs(tail.beyond(f, summed=False)).b
            if m > 1 and (error < self._tolerance or f.count_ops() > _MAX_SIZE):
                break
        return total + error * iv.mpf([-1, 1])

    def integral(
        self, f: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr
    ) -> Interval:
        def along(path: sp.Expr) -> sp.Expr:
            moved = substitute(f, {x: path}) * path.diff(_u)
            return moved.replace(
                lambda e: e.is_Pow and e.base.is_Add and not e.exp.is_Integer,
                lambda e: e.base.expand() ** e.exp,
            )

        if low == sp.oo or high == -sp.oo:
            return -self.integral(f, x, high, low) if low != high else iv.mpf(0)
        if low == -sp.oo:
            end = sp.S.Zero if high == sp.oo else high
            left = self.integral(substitute(f, {x: -x}), x, -end, sp.oo)
            return left + self.integral(f, x, end, high) if high == sp.oo else left
        # If the plain path fails, an exponential one may tame an end.
        if high == sp.oo:
            with suppress(NoValue):
                return self._half_line(along(low + _u))
            near = self.integral(f, x, low, low + 1)
            return near + self._half_line(along(low + sp.exp(_u)))
        with suppress(NoValue):
            return self._panels(along(low + (high - low) * _u), [(0, 1)])
        step = (high - low) * sp.exp(-_u) / 2
        return self._half_line(along(high - step)) - self._half_line(along(low + step))

    def _half_line(self, f: sp.Expr) -> Interval:
        end, tail = self._far(f, 2**60, summed=False)
        starts = [2**i for i in range(end.bit_length() - 1)]
        return tail + self._panels(f, [(0, 1), *((a, 2 * a) for a in starts)])

    def _panels(self, f: sp.Expr, ends: list[tuple[int, int]]) -> Interval:
        total, pending = iv.mpf(0), [(iv.mpf(a), iv.mpf(b), 0) for a, b in ends]
        for _ in range(_MAX_PANELS):
            a, b, halvings = pending.pop()
            if (part := self._panel(f, a, b)) is not None:
                total += part
            elif halvings == _MAX_HALVINGS:
                break
            else:
                pending += [
                    ((a + b) / 2, b, halvings + 1),
                    (a, (a + b) / 2, halvings + 1),
                ]
            if not pending:
                return total
        raise NoValue

    def _panel(self, f: sp.Expr, a: Interval, b: Interval) -> Interval | None:
        """The integral over one panel, if its error is small enough."""
        whole, middle, half = iv.mpf([a, b]), (a + b) / 2, (b - a) / 2
        allowed = self._tolerance / 100
        with suppress(NoValue):
            crude = self._at(f, whole) * 2 * half
            if abs(crude - crude).b < allowed:
                return crude
        with suppress(NoValue):
            while found := switches(f, _u):
                f = _side(f, found[-1], self._at(found[-1].gap, whole))
            if f.has(*POINTWISE):
                return None
            # If |f| ≤ M within Bernstein's ellipse of parameter 4, which the box holds,
            # Gauss's n points err by at most 64M/(225·16ⁿ⁻¹): Trefethen, Approximation
            # Theory and Approximation Practice, Theorem 19.3.
            reach = iv.mpf([-2.125, 2.125]) * half
            analytic = f.replace(sp.atan, lambda z: sp.atan(z).rewrite(sp.log))
            most = abs(self._at(analytic, iv.mpc(middle + reach, reach))).b
            error = half * most * 64 / (225 * 16 ** (len(self._nodes) - 1))
            if error.b < allowed:
                values = (w * self._at(f, middle + half * z) for z, w in self._nodes)
                return half * sum(values) + error * iv.mpf([-1, 1])
        return None

    def _far(self, f: sp.Expr, most: int, *, summed: bool) -> tuple[int, Interval]:
        """A power of two, and what the integral or the sum comes to beyond it."""
        for start in (2**i for i in range(1, most.bit_length())):
            with suppress(NoValue):
                rest = _Tail(start, self._bits).beyond(f, summed=summed)
                if rest.delta < self._tolerance or (start == most and not summed):
                    return start, rest
        raise NoValue


class _Tail:
    """Bounds an expression by c·uᵖ·exp(g), with c an interval, for all u ≥ start."""

    def __init__(self, start: int, bits: int) -> None:
        self._start, self.value = start, Evaluator({}, bits)

    def beyond(self, f: sp.Expr, *, summed: bool) -> Interval:
        """The integral of f, or its sum, from the start onwards."""
        c, p, _ = self.flat(self.size(f))
        if c == 0:
            return c
        if p >= -1:
            raise NoValue
        count = self._start / self.value(-p - 1) + iv.mpf([0, int(summed)])
        return c * iv.mpf(self._start) ** self.value(p) * count

    def size(self, e: sp.Expr) -> _Size:
        zero = sp.S.Zero
        if not e.has(_u):
            return _real(self.value(e)), zero, zero
        if e == _u:
            return iv.mpf(1), sp.S.One, zero
        if found := switches(e, _u):
            return self.size(_side(e, found[-1], self.size(found[-1].gap)[0]))
        if e.is_Add:
            return self._sum([self.size(part) for part in e.args])
        if e.is_Mul:
            (c, p, g), (d, q, h) = map(self.size, e.as_two_terms())
            return c * d, p + q, g + h
        (base, n), z = e.as_base_exp(), e.args[0]
        if base.is_positive and not base.has(_u):
            return iv.mpf(1), zero, n * sp.log(base)
        if base.is_negative and n.is_real and not base.has(_u):  # (−1)ᵏ, in a sum
            return iv.mpf([-1, 1]), zero, n * sp.log(-base)
        if n == -1 and base == sp.factorial(_u):  # u! ≥ (u/e)ᵘ
            return iv.mpf([0, 1]), zero, _u * (1 - sp.log(self._start))
        if e.is_Pow and n.is_Rational:
            (c, p, g), w = self.size(base), sp.Dummy()
            return _real(Evaluator({}, iv.prec, known={w: c})(w**n)), p * n, g * n
        if isinstance(e, sp.log) and (inner := self.size(z))[0].a > 0:
            c, p, g = inner  # ln u ≤ 3·u^(1/8)
            power = (
                iv.mpf([0, 3]) * self.value(p),
                sp.Rational(1, 8) if p else zero,
                zero,
            )
            return self._sum([(iv.log(c), zero, zero), power, self.size(g)])
        if isinstance(e, N) and self.size(z)[0].b < 0:
            return iv.mpf([0, 1]), zero, -(z**2) / 2
        if isinstance(e, N | sp.sin | sp.cos | sp.atan | sp.tanh) and z.is_real:
            return iv.mpf([-2, 2]), zero, zero
        if e.func in DEFINITIONS and e.func is not sp.factorial:
            return self.size(DEFINITIONS[e.func](z))
        raise NoValue

    def _sum(self, parts: list[_Size]) -> _Size:
        for _, _, top in parts:
            with suppress(NoValue):
                flat = [self.flat((c, p, g - top)) for c, p, g in parts]
                most = max(p for _, p, _ in flat)
                return sum(c * self._power(p - most) for c, p, _ in flat), most, top
        raise NoValue

    def _power(self, p: sp.Rational) -> Interval:
        """The values of uᵖ, for p ≤ 0."""
        return (
            iv.mpf([0, 1]) * self.value(sp.Pow(self._start, p, evaluate=False))
            if p
            else iv.mpf(1)
        )

    def flat(self, size: _Size) -> _Size:
        """The same bound without its exponential, which must not grow."""
        c, p, g = size
        if (g := g.expand()) == 0:
            return c, p, g
        d, q, steep = self.size(g)
        if steep != 0:
            with suppress(NoValue):
                d, q, steep = self.flat((d, q, steep))
        if steep != 0:
            # exp(h) > h, so a negative multiple of it is below the same multiple of h.
            rate, more, nested = self.size(steep)
            if nested != 0 or rate.a <= 0 or d.b >= 0 or q + more <= 0:
                raise NoValue
            d, q = d * rate, q + more
        if q <= 0:
            return c * iv.exp(d * self._power(q)), p, sp.S.Zero
        if d.b >= 0:
            raise NoValue
        # uⁿ·exp(d·u^q) falls from the start onwards, if n ≤ −d·q·start^q.
        exponent = d.b * self.value(sp.Pow(self._start, q, evaluate=False))
        n = floor(min(200, float((-exponent * self.value(q)).a) / 2))
        most = iv.exp(exponent) * iv.mpf(self._start) ** n
        return c * most * iv.mpf([0, 1]), p - n, sp.S.Zero


def _real(z: Interval) -> Interval:
    if not isinstance(z, iv.mpf):
        raise NoValue
    return z


def _side(f: sp.Expr, switch: Switch, gap: Interval) -> sp.Expr:
    """f on the side of the switch where its gap has this value."""
    if 0 in _real(gap):
        raise NoValue
    return f.xreplace({switch: switch.at({1 if gap.a > 0 else -1})})


@cache
def _gauss(count: int, bits: int) -> list[tuple[Interval, Interval]]:
    """Gauss's nodes and weights on [−1, 1]."""
    with mpmath.workprec(bits + 40):
        nodes, weights = mpmath.mp.gauss_quadrature(count, "legendre")
    iv.prec = bits
    slack = iv.mpf([-1, 1]) / 2**bits
    return [
        (iv.mpf(z) + slack, iv.mpf(w) + slack)
        for z, w in zip(nodes, weights, strict=True)
    ]
