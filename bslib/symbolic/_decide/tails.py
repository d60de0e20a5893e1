"""Certain bounds on how an expression grows or dies away, for all u beyond a start."""

from contextlib import suppress
from functools import lru_cache
from math import floor

import sympy as sp

from .._algebra import (
    DEFINITIONS,
    ENTIRE,
    Evaluator,
    Interval,
    NoValue,
    Switch,
    Undecidable,
    iv,
)
from .._atoms import N
from .._calculus import one_sided_limit, switches

_MAX_DEPTH = 4  # of slopes, one within another
u, _w = sp.Dummy("u", positive=True), sp.Dummy("w", real=True)
_Size = tuple[Interval, sp.Rational, sp.Expr]  # c, p and g, for c·uᵖ·exp(g)


class Tail:
    """Bounds an expression by c·uᵖ·exp(g), with c an interval, for all u ≥ start."""

    def __init__(self, start: int, bits: int, depth: int = 0) -> None:
        self._start, self._bits, self._depth = start, bits, depth
        self.value = Evaluator({}, bits)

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
        size = self._plain_size(e)
        if 0 in size[0] and self._depth < _MAX_DEPTH and _dies_away(e):
            # Terms may cancel, as in 1 − cos(1/u). It is the integral of its slope.
            with suppress(NoValue):
                c, p, g = Tail(self._start, self._bits, self._depth + 1).size(e.diff(u))
                if g == 0 and p < -1:
                    return c / self.value(p + 1), p + 1, g
                if p == 0 and (rate := g.diff(u)).is_Rational and rate < 0:
                    return c / self.value(rate), p, g
        return size

    def _plain_size(self, e: sp.Expr) -> _Size:
        zero = sp.S.Zero
        if not e.has(u):
            return _real(self.value(e)), zero, zero
        if e == u:
            return iv.mpf(1), sp.S.One, zero
        if found := switches(e, u):
            return self.size(side_of(e, found[-1], self.size(found[-1].gap)[0]))
        if e.is_Add:
            return self._sum([self.size(part) for part in e.args])
        if e.is_Mul:
            (c, p, g), (d, q, h) = map(self.size, e.as_two_terms())
            return c * d, p + q, g + h
        (base, n), z = e.as_base_exp(), e.args[0]
        if e.is_Pow and n.is_Rational:
            c, p, g = self.size(base)
            return self._of(_w**n, c), p * n, g * n
        if n != 1 and self.size(base)[0].a > 0:
            with suppress(NoValue):
                return iv.exp(self._range(n * sp.log(base))), zero, zero
            return iv.mpf(1), zero, n * sp.log(base)
        if base.is_negative and n.is_real and not base.has(u):  # (−1)ᵏ, in a sum
            return iv.mpf([-1, 1]), zero, n * sp.log(-base)
        if (
            isinstance(e, sp.gamma)
            and (z := z - 1).is_positive
            and self._range(1 / z) <= 1
        ):
            stirling = (z + sp.S.Half) * sp.log(sp.factor_terms(z)) - z
            return iv.mpf([2.5, 2.72]), zero, stirling
        if isinstance(e, sp.log) and (inner := self.size(z))[0].a > 0:
            c, p, g = inner  # ln u ≤ 3·u^(1/8)
            power = iv.mpf([0, 3]) * self.value(p), sp.Rational(bool(p), 8), zero
            return self._sum([(iv.log(c), zero, zero), power, self.size(g)])
        if isinstance(e, (*ENTIRE, sp.atan, sp.asin, sp.asinh)):
            with suppress(NoValue):
                return self._of(e.func(_w), self._range(z)), zero, zero
        if isinstance(e, N) and self.size(z)[0].b < 0:
            return iv.mpf([0, 1]), zero, -(z**2) / 2
        if isinstance(e, N | sp.sin | sp.cos | sp.atan | sp.tanh) and z.is_real:
            return iv.mpf([-2, 2]), zero, zero
        if e.func in DEFINITIONS:
            return self.size(DEFINITIONS[e.func](z))
        raise NoValue

    def _of(self, f: sp.Expr, values: Interval) -> Interval:
        return _real(Evaluator({}, self._bits, known={_w: values})(f))

    def _range(self, e: sp.Expr) -> Interval:
        c, p, _ = self.flat(self.size(e))
        if p > 0:
            raise NoValue
        return c * self._power(p)

    def _sum(self, parts: list[_Size]) -> _Size:
        for _, _, top in parts:
            with suppress(NoValue):
                flat = [self.flat((c, p, g - top)) for c, p, g in parts]
                most = max(p for _, p, _ in flat)
                return sum(c * self._power(p - most) for c, p, _ in flat), most, top
        raise NoValue

    def _power(self, p: sp.Rational) -> Interval:
        """The values of uᵖ, for p ≤ 0."""
        most = self.value(sp.Pow(self._start, p, evaluate=False))
        return iv.mpf([0, 1]) * most if p else most

    def flat(self, size: _Size) -> _Size:
        """The same bound without its exponential, which must not grow."""
        c, p, g = size
        for e in sp.ordered((g := g.expand()).atoms(sp.log)):  # −u·ln u ≤ −u·ln(start)
            if e.diff(u).is_positive and g.xreplace({e: _w}).diff(_w).is_negative:
                c, g = c * iv.mpf([0, 1]), g.xreplace({e: e.subs(u, self._start)})
        if g == 0:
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


@lru_cache(maxsize=256)
def _dies_away(e: sp.Expr) -> bool:
    with suppress(Undecidable):
        if not (e.is_Mul or e.is_Pow or e.has(Switch)) and e.count_ops() < 30:
            return bool(e.has(u) and one_sided_limit(e, u, sp.oo, -1) == 0)
    return False


def _real(z: Interval) -> Interval:
    if not isinstance(z, iv.mpf):
        raise NoValue
    return z


def side_of(f: sp.Expr, switch: Switch, gap: Interval) -> sp.Expr:
    """f on the side of the switch where its gap has this value."""
    if 0 in _real(gap):
        raise NoValue
    return f.xreplace({switch: switch.at({1 if gap.a > 0 else -1})})
