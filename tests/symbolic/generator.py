"""Random claims whose truth mpmath knows, with no help from SymPy's calculus.

Each left side is written once, as a function of a namespace, and so exists both as an
expression and as arithmetic. Its right sides are the value that the checker gives it,
and that value spoilt in several ways. mpmath then judges each verdict.

    python tests/symbolic/generator.py 0 1000    # seeds 0 to 999
"""

import sys
from collections import Counter
from itertools import pairwise
from random import Random
from types import SimpleNamespace

import mpmath
import sympy as sp
from mpmath import fp, mp

from bslib.symbolic._algebra import standard
from bslib.symbolic._calculus import STANDING, resolve
from bslib.symbolic._decide import decide, read_claim
from bslib.symbolic.notation import D, N, N_prime

a, z = sp.symbols("a z", real=True)
s, h = sp.symbols("s h", positive=True)
k = sp.Symbol("k", integer=True)
# Values of a and s that floats hold exactly. The last two are on kinks.
POINTS = [(0.25, 0.625), (-0.375, 1.875), (-1.5, 2.5), (2.625, 0.5), (0, 1), (1, 1)]

SYMBOLIC = SimpleNamespace(
    exp=sp.exp, log=sp.log, sqrt=sp.sqrt, cos=sp.cos, max=sp.Max, min=sp.Min, N=N,
    density=N_prime, factorial=sp.factorial, binomial=sp.binomial, step=sp.Heaviside,
    above=lambda u, c: sp.Piecewise((1, u > c), (0, True)),
)  # fmt: skip


def numeric(m):
    return SimpleNamespace(
        exp=m.exp, log=m.log, sqrt=m.sqrt, cos=m.cos, max=max, min=min,
        N=lambda u: m.erfc(-u / m.sqrt(2)) / 2,
        density=lambda u: m.exp(-u * u / 2) / m.sqrt(2 * m.pi),
        factorial=mp.factorial, binomial=mp.binomial,
        step=lambda u: (1 + m.sign(u)) / 2, above=lambda u, c: int(u > c),
    )  # fmt: skip


FAST, PRECISE = numeric(fp), numeric(mp)
GAUSS = [(float(u), float(w)) for u, w in zip(*mp.gauss_quadrature(20), strict=True)]
PLACES = [lambda a, s: 0, lambda a, s: a, lambda a, s: 1 - a, lambda a, s: s]
SMOOTH = [
    lambda m, u, a, s: 1 + 0 * u,
    lambda m, u, a, s: u + a,
    lambda m, u, a, s: u * u - s,
    lambda m, u, a, s: m.exp(u / 2),
    lambda m, u, a, s: m.exp(-a * u / 2),
]
CURVED = [
    lambda m, u, a, s: m.cos(u),
    lambda m, u, a, s: m.N(u - a),
    lambda m, u, a, s: 1 / (1 + u * u),
    lambda m, u, a, s: m.sqrt(s + u * u),
]
KINKED = [
    lambda m, u, c: 1,
    lambda m, u, c: m.max(u - c, 0),
    lambda m, u, c: m.min(u, c),
    lambda m, u, c: abs(u - c),
    lambda m, u, c: m.max(m.exp(u) - m.exp(c), 0),
    lambda m, u, c: m.step(c - u),
    lambda m, u, c: m.above(u, c),
]
TERMS = [
    lambda m, k, a, s: (k + a) ** 2 / 3**k,
    lambda m, k, a, s: k * m.exp(-s * k),
    lambda m, k, a, s: a**k / m.factorial(k),
    lambda m, k, a, s: (k - s) * a**k / m.factorial(k + 1),
    lambda m, k, a, s: (-s) ** k / m.factorial(2 * k + 1),
    lambda m, k, a, s: (1 + s) ** -k / (k + 1),
    lambda m, k, a, s: m.binomial(7, k) * a**k * s,
    lambda m, k, a, s: abs(m.binomial(k, 3) - a) / 4**k,
    lambda m, k, a, s: m.max(m.min(k, 3) - s, 0) / 2**k,
]


def function(random):
    """A function of u with one kink, and where that kink is."""
    smooth = random.choice(SMOOTH * 3 + CURVED)
    kinked, place = random.choice(KINKED), random.choice(PLACES)
    return lambda m, u, a, s: smooth(m, u, a, s) * kinked(m, u, place(a, s)), place


def integral(random):
    (f, place), ends = (
        function(random),
        random.choice([(-1, 2), (0, s), (a, 1), (0, a), (-sp.oo, sp.oo), (a, sp.oo)]),
    )
    bell = sp.oo in ends

    def value(x, y):
        low, high = (
            max(-14, min(14, float(sp.S(e).xreplace({a: x, s: y})))) for e in ends
        )
        marks = {low, high, place(x, y), -8, -4, -2, 0, 2, 4, 8}
        marks = sorted(c for c in marks if min(low, high) <= c <= max(low, high))
        whole = sum(
            (d - c) / 2 * weight * f(FAST, u, x, y) * (FAST.density(u) if bell else 1)
            for c, d in pairwise(marks)
            for node, weight in GAUSS
            for u in [(c + d + (d - c) * node) / 2]
        )
        return whole if low < high else -whole

    return sp.Integral(
        f(SYMBOLIC, z, a, s) * (N_prime(z) if bell else 1), (z, *ends)
    ), value


def series(random):
    term, low = random.choice(TERMS), random.randrange(3)
    high = random.choice([4, 15, sp.oo])
    indices = [float(i) for i in range(low, min(high, 60) + 1)]
    return sp.Sum(term(SYMBOLIC, k, a, s), (k, low, high)), lambda x, y: sum(
        term(FAST, i, x, y) for i in indices
    )


def limit(random):
    """A value, or a slope, as it is approached from one side."""
    (f, _), centre = function(random), random.choice(PLACES)
    side, slope = random.choice([1, -1]), random.random() < 0.5

    def quotient(m, step, x, y):
        near, far = (f(m, centre(x, y) + side * i * step, x, y) for i in (1, 2))
        return (far - near) / step if slope else near

    def value(x, y):
        with mp.workdps(50):
            return float(quotient(PRECISE, mp.mpf(10) ** -20, mp.mpf(x), mp.mpf(y)))

    return sp.Limit(quotient(SYMBOLIC, h, a, s), h, 0), value


def payoff(random):
    (f, _), at = function(random), random.choice(PLACES[1:])
    return sp.S(f(SYMBOLIC, 2 * at(a, s) - 1, a, s)), lambda x, y: f(
        FAST, 2 * at(x, y) - 1, x, y
    )


def undone(random):
    """The integral of a derivative, which counts each jump."""
    f, place = function(random)

    def value(x, y):
        return f(FAST, 3, x, y) - f(FAST, -2, x, y) if -2 != place(x, y) != 3 else None

    # SymPy's Integral would pull a Piecewise out from under the derivative.
    steps = SimpleNamespace(
        **vars(SYMBOLIC) | {"above": lambda u, c: sp.Heaviside(u - c, 0)}
    )
    return sp.Integral(D(f(steps, z, a, s), z), (z, -2, 3)), value


def differentiated(lhs, value, by):
    def slope(x, y, step=1e-4):
        near = [
            value(x + i * step * (by == a), y + i * step * (by == s))
            for i in range(-2, 3)
        ]
        if None in near:
            return None
        left = (3 * near[2] - 4 * near[1] + near[0]) / (2 * step)
        right = (4 * near[3] - 3 * near[2] - near[4]) / (2 * step)
        return left if are_close(left, right) else None  # none, at a kink

    return D(lhs, by), slope


# Substitutions, some of which hold a variable that the claim binds.
WHERES = [
    ({a: 0}, lambda x, y: (0, y), {}),
    ({a: s}, lambda x, y: (y, y), {}),
    ({s: sp.exp(a / 2)}, lambda x, y: (x, fp.exp(x / 2)), {}),
    ({a: z}, lambda x, y: (x, y), {z: a}),
    ({s: h, a: -h}, lambda x, y: (-y, y), {h: s}),
]


def left_side(seed):
    random = Random(seed)
    kind = random.choice([integral, integral, integral, series, limit, payoff, undone])
    lhs, value = kind(random)
    if kind is payoff or random.random() < 0.4:
        lhs, value = differentiated(lhs, value, random.choice([a, a, s]))
    if random.random() < 0.6:
        return lhs, None, value, {}
    where, moved, names = random.choice(WHERES)
    return lhs, where, lambda x, y: value(*moved(x, y)), names


def right_sides(found, x):
    """The checker's own value, and the slips that a reader might make of it."""
    yield found
    yield (51 * found + 1) / 50
    yield found.replace(sp.Piecewise, lambda *pieces: pieces[0][0]).replace(
        sp.Max, lambda *parts: parts[-1]
    )
    yield found + sp.Piecewise((1, sp.Eq(x, 1)), (0, True))


def are_close(u, v):
    return abs(u - v) <= 2e-5 * (1 + abs(u))


def agree(value, rhs, point):
    """Whether the sides agree at a point, or None if one has no value there."""
    try:
        truth = value(*map(float, point))
        exact = {x: sp.Rational(str(v)) for x, v in zip((a, s), point, strict=True)}
        found = complex(rhs.xreplace(exact).evalf(20))
    except (ArithmeticError, TypeError, ValueError):
        return None
    return (
        None if truth is None or not mpmath.isfinite(found) else are_close(truth, found)
    )


def trial(seed):
    """The outcome of each claim of one seed, with the claim."""
    lhs, where, value, names = left_side(seed)
    try:
        found = resolve(read_claim([lhs], where).sides[0])
    except ValueError:
        found = sp.nan
    if found.has(*STANDING, sp.nan):
        yield "no closed form", (lhs, where)
        return
    free = {old: new for new, old in names.items()}
    varied = next(free.get(x, x) for x in (a, s) if x in free or x not in (where or ()))
    for rhs in dict.fromkeys(right_sides(standard(found), varied)):
        if rhs.has(sp.nan, sp.zoo):
            continue
        verdict = decide(lhs, rhs, where)
        plain, outcome = rhs.xreplace(names), verdict.status
        if outcome == "proved":
            judged = {agree(value, plain, point) for point in POINTS}
        elif outcome == "refuted":
            point = {names.get(x, x): v for x, v in verdict.counterexample.items()}
            same = agree(value, plain, (point.get(a, 0.25), point.get(s, 0.625)))
            if same and False in {agree(value, plain, other) for other in POINTS}:
                same = None  # it is false, but here by less than the judge can see
            judged = {None if same is None else not same}
        else:
            judged = {True}
        if True not in judged or False in judged:
            outcome = (
                f"WRONGLY {outcome}" if False in judged else f"{outcome}, unjudged"
            )
        yield outcome, (lhs, rhs, where, verdict.counterexample)


if __name__ == "__main__":
    counts = Counter()
    for seed in range(*map(int, sys.argv[1:])):
        for outcome, claim in trial(seed):
            counts[outcome] += 1
            if outcome.startswith("WRONGLY"):
                print(seed, outcome, *claim, flush=True)
    print(dict(counts))
    sys.exit(any(outcome.startswith("WRONGLY") for outcome in counts))
