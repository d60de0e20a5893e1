"""The points of a domain at which a claim is tried, always in the same order."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import pairwise
from random import Random

import sympy as sp

from .._algebra import PRECISIONS, Evaluator, NoValue, Switch, replaced

Point = dict[sp.Expr, sp.Expr]

_PLAIN = [sp.Rational(n, 4) for n in (8, 6, 5, 3, 2, 1, 12, 7, 10)]
_WHOLE = [sp.Integer(n) for n in (3, 2, 5, 4, 7, 6, 1, 9, 12)]
_SCALES = [sp.Integer(10) ** k for k in (1, -1, 2, -2, 3, -3, 6, -6, 12, -12, 40, -40)]
_UNUSUAL = [sp.S.Zero, sp.sqrt(2), sp.pi, 1 + sp.I, sp.I, 4 * sp.I - 1, 7 * sp.I / 2]
_SCATTERED = 24  # points drawn at random, from a fixed seed
_MAX_SWITCHES = 12


def first_points(symbols: Sequence[sp.Symbol]) -> Iterator[Point]:
    """Three ordinary points, at one of which nearly every false claim fails."""
    for step, signs in ((1, (1,)), (-1, (-1, 1)), (2, (1, -1, -1))):
        point = {}
        for i, symbol in enumerate(symbols):
            sign = signs[i % len(signs)]
            pools = (
                _allowed(symbol, tuple(s * v for v in values))
                for values in (_PLAIN, _WHOLE, _UNUSUAL)
                for s in (sign, -sign)
            )
            if (pool := next(filter(None, pools), None)) is None:
                return
            point[symbol] = pool[(step * (i + 1) - 1) % len(pool)]
        yield point


def further_points(
    symbols: Sequence[sp.Symbol], sides: Sequence[sp.Expr]
) -> Iterator[Point]:
    """Points about each kink and jump, then scattered ones, then far-off ones."""
    starts = list(first_points(symbols))
    if not starts or not symbols:
        return
    switches = _switches(sides, symbols)
    marked = {symbol: [value] for symbol, value in starts[0].items()}
    for start in starts[:2]:
        for symbol in symbols:
            for value in _about_switches(switches, symbol, start):
                marked[symbol].append(value)
                yield {**start, symbol: value}
    random = Random(0)
    for _ in range(8 * len(switches)):  # for conditions on several symbols at once
        yield {s: random.choice(marked[s][1:3] or marked[s]) for s in symbols}
    values = (*_PLAIN, *_WHOLE, *_SCALES[:4], *_UNUSUAL)
    for _ in range(_SCATTERED):
        yield {s: random.choice(_allowed(s, _both_signs(values))) for s in symbols}
    for value in _both_signs((*_UNUSUAL, *_SCALES)):
        for symbol in symbols:
            if _allowed(symbol, (value,)):
                yield {**starts[0], symbol: value}


@cache
def _both_signs(values: tuple[sp.Expr, ...]) -> tuple[sp.Expr, ...]:
    return tuple(dict.fromkeys(s * value for value in values for s in (1, -1)))


def _allowed(symbol: sp.Symbol, values: tuple[sp.Expr, ...]) -> list[sp.Expr]:
    return _satisfying(tuple(symbol.assumptions0.items()), values)


@cache
def _satisfying(
    assumptions: tuple[tuple[str, bool], ...], values: tuple[sp.Expr, ...]
) -> list[sp.Expr]:
    return [
        value
        for value in values
        if all(getattr(value, f"is_{name}", None) is fact for name, fact in assumptions)
    ]


def _switches(sides: Sequence[sp.Expr], symbols: Sequence[sp.Symbol]) -> list[sp.Expr]:
    """The quantities at whose zeros a side changes from one formula to another."""
    parts = sp.Tuple(*sides)
    found = {e.gap for e in parts.atoms(Switch)}
    found |= {e.args[0] for e in parts.atoms(sp.Abs, sp.sign)}
    found = {e for e in found if e.free_symbols <= {*symbols}}  # no bound variable
    return sorted(found, key=sp.default_sort_key)[:_MAX_SWITCHES]


def _about_switches(
    switches: Sequence[sp.Expr], symbol: sp.Symbol, start: Point
) -> list[sp.Expr]:
    """Values of one symbol at, between and beyond the zeros of the switches."""
    others = {s: value for s, value in start.items() if s != symbol}
    zeros: set[sp.Expr] = set()
    for switch in (s for s in switches if s.has(symbol)):
        with suppress(NoValue, TypeError, ValueError):  # not real at this point
            zeros.update(_zeros(replaced(switch, others), symbol))
    if not zeros:
        return []
    marks = sorted(zeros | {sp.S.Zero}, key=lambda zero: zero.evalf(100))
    values = [2 * marks[0] - 1, 2 * marks[-1] + 1]
    values += [(a + b) / 2 for a, b in pairwise(marks)] + marks
    if symbol.is_integer:
        values = [sp.floor(value) + k for value in values for k in (0, 1)]
    return _allowed(symbol, tuple(values))


def _zeros(f: sp.Expr, symbol: sp.Symbol) -> list[sp.Expr]:
    """Numbers at or near the zeros of a function of one symbol."""
    slope = f.diff(symbol) if f.is_polynomial(symbol) else sp.nan
    if slope.is_Rational and slope:
        root = -f.subs(symbol, 0) / slope
        if root.is_real and root.atoms(sp.Function) <= root.atoms(sp.exp, sp.log):
            return [root]
    if f.is_polynomial(symbol) and f.count_ops() < 20:
        powers = [p.exp for p in f.atoms(sp.Pow) if p.has(symbol)]
        if sum(powers) < 10 and (p := sp.Poly(f, symbol)).domain in (sp.ZZ, sp.QQ):
            isolated = p.intervals(eps=sp.Rational(1, 10**30))
            return [*p.ground_roots(), *(ends[0] for ends, _ in isolated)]

    def sign(value: sp.Expr) -> int | None:
        with suppress(NoValue):
            return Evaluator({symbol: value}, PRECISIONS[0]).sign(f)
        return None

    ladder = sorted(_both_signs((sp.S.Zero, sp.S.One, *_SCALES)))
    signs = [(value, s) for value in ladder if (s := sign(value)) is not None]
    zeros = [value for value, s in signs if s == 0]
    for (low, below), (high, above) in pairwise(signs):
        if below * above < 0:
            for _ in range(12):
                middle = (low + high) / 2
                low, high = (middle, high) if sign(middle) == below else (low, middle)
            zeros += [low, high]
    return zeros
