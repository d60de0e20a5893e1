"""Claims that invite a wrong verdict, by the kind of trap.

Each is (lhs, rhs) or (lhs, rhs, where). `TRUE` claims must be proved and `FALSE` ones
refuted. `NOT_TRUE` and `NOT_FALSE` ones may also be undecided.
"""

import sympy as sp
from sympy import (
    Abs,
    DiracDelta,
    Eq,
    Heaviside,
    Integral,
    Lambda,
    Limit,
    Max,
    Min,
    Piecewise,
    Product,
    Rational,
    Subs,
    Sum,
    binomial,
    exp,
    factorial,
    gamma,
    oo,
    pi,
    sign,
    sin,
    sqrt,
)

from bslib.symbolic import merton, named
from bslib.symbolic.model import call, d1, example
from bslib.symbolic.notation import (
    D,
    E,
    N,
    N_prime,
    S,
    T,
    half,
    ln,
    r,
    sigma,
    t,
    tau,
    x,
    y,
    z,
)

a = sp.Symbol("a", real=True)
k, j = sp.symbols("k j", integer=True)
n = sp.Symbol("n", integer=True, positive=True)
p = sp.Symbol("p", nonnegative=True)
s, M = sp.symbols("s M", positive=True)
u = sp.Symbol("u")
w = sp.IndexedBase("w")
V, F = sp.Function("V"), sp.Function("F")
e, one = sp.E, (1 + sqrt(2)) * (sqrt(2) - 1)
line = (z, -oo, oo)


def step(condition):
    return Piecewise((1, condition), (0, True))


def money(f):
    return Subs(f, (S, E), (100, 100))


digital = Integral(step(z > a) * N_prime(z), line)
patched = Piecewise((1, Eq(x, 0)), (exp(x), True))
sinc = Piecewise((1, Eq(x, 0)), (sin(x) / x, True))
cubic = Integral(x**3 * exp(-(x**2) * s), (s, 0, oo))
peak = Integral(N_prime(x - 100) * sqrt(1 + x**2), (x, -oo, oo))

TRUE = {
    "jumps": [
        (D(digital, a), -N_prime(a)),
        (D(digital, a, 2), a * N_prime(a)),
        (D(Integral(Heaviside(z - a) * N_prime(z), line), a), -N_prime(a)),
        (D(Integral(sign(z - a) * N_prime(z), line), a), -2 * N_prime(a)),
        (D(Integral(step(z > a) * exp(-(z**4)), line), a), -exp(-(a**4))),
        (D(named("B", digital), a), -N_prime(a)),
        (named("B", digital).diff(a), -N_prime(a)),
        (Integral(D(Heaviside(z - a), a) * N_prime(z), line), -N_prime(a)),
        (Integral(D(Max(x, 0) * exp(x), x, 2), (x, -1, 1)), 2 * e),
        (Integral(D(Heaviside(x), x), (x, -1, 1)), 1),
        (Integral(D(x * step(x > 0), x), (x, -1, 1)), 1),
        (Integral(D(Abs(x), x, 2), (x, -1, 1)), 2),
        (Integral(DiracDelta(2 * x) * (1 + x), (x, -1, 1)), half),
        (D(Integral(Max(s - E, 0) * F(s), (s, 0, oo)), E, 2), F(E)),
        (D(Integral(Max(s - E, 0) * F(s), (s, 0, M)), E, 2), F(E), E < M),
        (D(patched, x), exp(x)),
        (D(x * Abs(x), x), 2 * Abs(x)),
        (D(Abs(x) * sign(x), x), 1),
        (D(Max(x, 0) + Min(x, 0), x), 1, {x: 0}),
        (D(x * step(x > 0) + x * step(x < 0), x), 1, {x: 0}),
        (D(Max(S - E, 0), S), Heaviside(S - E)),
        (D(Max(S - E, 0), S), step(S > E)),
        (D(Max(S - E, 0), S, 2), DiracDelta(S - E)),
        (D(Max(S - E, 0), S, 2), 0, S > E),
        (D(ln(Abs(x)), x), 1 / x),
        (D(Max(x, 0) ** 2, x, 2), 2 * step(x > 0)),
        (D(cubic, x), 1),
        (D(Sum(Max(Min(k, 3) - s, 0), (k, 0, 4)), s), 0, s > 3),
        (D(Sum((1 + r) ** -k, (k, 1, n)), r), -Sum(k * (1 + r) ** (-k - 1), (k, 1, n))),
        (D(Integral(Max(x, 0), x), x), Max(x, 0)),
        (Integral(1 / x, (x, -2, -1)), -ln(2)),
        (D(Limit(call, tau, 0), S), 1, S > E),
        (D(Integral(exp(-r * t), (t, 0, T)), r), Integral(-t * exp(-r * t), (t, 0, T))),
        (D(sinc, x), 0, {x: 0}),
        (D(sp.sinc(x), x, 2), -Rational(1, 3), {x: 0}),
        (D(Piecewise((x**2 * sin(1 / x), x > 0), (0, True)), x), 0, {x: 0}),
        (
            D(Piecewise((x * ln(x), x > 0), (0, True)), x),
            (ln(x) + 1) * step(x > 0),
            x > 0,
        ),
        (D(Piecewise((x**2, x > 0)), x), 2 * x, x > 0),
        (D(Abs(2 * x), x, 2), 4 * DiracDelta(x)),
        (D(Integral(Max(s - E, 0) * F(s), (s, 0, oo)), E), -Integral(F(s), (s, E, oo))),
        (D(Sum(k * x, (k, 1, n)), n), (n + half) * x),
        (D(Sum(w[k] ** 2, (k, 1, 3)), w[2]), 2 * w[2]),
        (D(w[k], w[j]), sp.KroneckerDelta(k, j)),
        (D(F(1) * F(2), F(1)), F(2)),
        (D(F(F(x)), F(x)), Subs(D(F(y), y), y, F(x))),
        (D(Sum(k * j, (k, 1, 3), (j, 1, n)), n), 6 * n + 3),
        (Integral(D(Abs(x) / x, x), (x, -1, 1)), 2),
        (D(Integral(F(y) * step(sp.Ne(y, x)), (y, 0, x)), x), F(x)),
        (D(Max(x**3, 0), x, 2), 0, {x: 0}),
        (D(S * Min(2, S**2), S), Piecewise((3 * S**2, S**2 < 2), (2, True))),
        (D(1 / Max(sqrt(n) - S, 0), S), (sqrt(5) - 1) ** -2, {n: 5, S: 1}),
        (Max(x**n, 1) + Min(x**n, 1), x**n + 1),
    ],
    "subs": [
        (money(D(call, S)), money(N(d1))),
        (2 * money(D(call, S)) + 2 * money(D(call, E)), money(call) / 50),
        (Subs(Subs(x * y, x, y), y, 2), 4),
        (Subs(Limit(x + y, y, 0), x, y), y),
        (Subs(Integral(x * y, (y, 0, 1)), x, y), y / 2),
        (
            Subs(D(V(S, E), S), (S, E), (E, E)) + Subs(D(V(S, E), E), S, E),
            D(V(E, E), E),
        ),
        (lambda: Subs(Abs(S), S, -1), 1),
    ],
    "capture": [
        (Limit(call, E, 0), S, S > E),
        (D(Sum(w[k] * x, (k, 1, n)), x), Sum(w[k], (k, 1, n))),
        (Limit(x * Integral(exp(-x * t), (t, 0, oo)), x, 0), 1),
        (Limit(x + y, y, 0), y, {x: y}),
        (Integral(x * y, (y, 0, 1)), y / 2, {x: y}),
        (Sum(x * k, (k, 1, 2)), 3 * k, {x: k}),
        (Product(x + k, (k, 1, 2)), (k + 1) * (k + 2), {x: k}),
        (Limit(V(x), y, 0), x + y, {V: Lambda(z, z + y)}),
        (Integral(V(y), (y, 0, 1)), y / 2, {V: Lambda(z, z * y)}),
        (Integral(sigma**2 * y, (y, 0, 1)), y / 2, {sigma**2: y}),
        (Limit(sigma**2 + y, y, 0), y, {sigma**2: y}),
        (Integral(exp(-x * t), (t, 0, oo)), 1 / (T - t), {x: T - t, tau: T - t}),
    ],
    "where": [
        (V(S), S**2, {V: Lambda(x, x**2)}),
        (D(V(2 * S), S), 8 * S, {V: Lambda(x, x**2)}),
        (D(V(S, t), S, t), 1, {V: Lambda((x, y), x * y)}),
        (V(S), 9, {V: Lambda(x, x**2), S: 3}),
        (V(S), 9, {V(S): S**2, S: 3}),
        (D(V(S), S), 2 * S, {V(S): S**2}),
        (D(V(S), S) * S, 2 * S, {D(V(S), S): 2}),
        (S - E, E, {S / E: 2}),
        (S, 6, {S / E: 2, E: 3}),
        (N(d1), half, {d1: 0}),
        (sigma, sqrt(s), {sigma**2: s}),
        (Abs(T - t), T - t, {tau: T - t}),
        (Abs(Max(x, -1)), x, {S: Max(x, -1)}),
        (Limit(exp(-(T - t) * s), s, oo), 0, {tau: T - t}),
        (lambda: sign(S), 0, {S: 0}),
        (lambda: Heaviside(tau), half, {tau: 0}),
        (lambda: 0**S, 1, {S: 0}),
        (Max(n, 3), n, n > 2),
        (x, 0, {x / y: 0}),
        (S / (1 + s), S * M, {1 / (1 + s): M}),
        (Abs(1 - N(x)), 1 - N(x), {N(x): s}),
        (V(x), x**2, {V(x): F(x), F: Lambda(y, y**2)}),
        (x, 2 * E, {S / E: 2, x: S}),
        (Integral(F(x), (x, 0, 1)), Rational(1, 3), {F(x): x**2}),
        (Integral(F(x), (y, 0, 1)), y, {F(x): y}),
        (Sum(w[k], (k, 1, 3)), 6, {w[k]: k}),
        (Limit(F(x), x, 0), 1, {F(0): 1}),
        (D(V(S, t), t), 0, {V(S, t): S}),
        (Subs(D(V(S, t), S), t, T), 2 * S, {V(S, T): S**2}),
        (V(S, t), S, {V(S, T): S, t: T}),
    ],
    "dropped": [
        (Integral(gamma(one + 3), (x, 0, 1)), 6),
        (factorial(one + 3), 24),
        (gamma(one + x + 3), gamma(x + 4)),
        (Integral(factorial(p), (x, 0, 1)), factorial(p)),
        (sinc / sin(x), 1 / x),
        (Sum(j * factorial(j), (j, 0, n)), factorial(n + 1) - 1),
        (Integral(sp.cos(k * x), (x, 0, 2 * pi)), 2 * pi * step(Eq(k, 0))),
        (Integral(exp(u * t), (t, 0, 1)), (exp(u) - 1) / u),
    ],
    "signs": [
        (lambda: Sum(Abs(binomial(k, 3)), (k, 3, 5)), 15),
        (lambda: Max(binomial(k, 3), 0), 10, {k: 5}),
        (lambda: sqrt(binomial(k, 3) ** 2), 10, {k: 5}),
        (lambda: D(sin(pi * n), n), pi * (-1) ** n),
        (Limit(exp(-sp.zeta(3) * x), x, oo), 0),
    ],
    "floats": [
        (N(0.35), N(Rational(35, 100))),
        (1 - N(8.0), N(-8)),
        (N_prime(0.5), exp(-half / 4) / sqrt(2 * pi)),
        (D(call, S), N(Rational(35, 100)), {**example, r: 0.05, sigma: 0.2}),
    ],
    "delays": [
        (2**n / 2 ** (n - 1), 2, {n: 10**12}),
        ((1 + r) ** 360 / ((1 + r) ** 360 - 1), 1 / (1 - (1 + r) ** -360)),
        (Sum((1 + r / 12) ** k, (k, 0, 359)), 12 * ((1 + r / 12) ** 360 - 1) / r),
        (Sum(1 / (k * (k + 1)), (k, 1000, oo)), Rational(1, 1000)),
        (
            Sum(
                (-half) ** k * x ** (2 * k + 1) / (2 * k + 1) / factorial(k), (k, 0, oo)
            ),
            (N(x) - half) / N_prime(0),
        ),
        (Sum(u**k, (k, 0, n)), (1 - u ** (n + 1)) / (1 - u)),
        (D(Sum(x**k, (k, 0, n)), x), Sum(k * x ** (k - 1), (k, 0, n))),
        (Sum(Abs(k - s) - 2 * Max(s - k, 0), (k, 1, 13)), 91 - 13 * s),
        (Sum((1 + s) ** -k, (k, 1, 200)), (1 - (1 + s) ** -200) / s),
        (Sum((1 + r) ** -k, (k, 1, 200)), (1 - (1 + r) ** -200) / r),
        (sum((1 + r) ** -i for i in range(1, 201)), (1 - (1 + r) ** -200) / r),
        (Sum(exp(-r * k), (k, 1, 200)), (1 - exp(-200 * r)) / (exp(r) - 1)),
        (Sum((1 + r / 12) ** -k, (k, 1, 360)), 12 * (1 - (1 + r / 12) ** -360) / r),
    ],
}

FALSE = {
    "jumps": [
        (D(digital, a), 0),
        (Integral(D(Max(x, 0) * exp(x), x, 2), (x, -1, 1)), 2 * e - 1),
        (D(Integral(step(s > E) * F(s), (s, 0, oo)), E), 0),
        (D(Integral(step(z < a), (z, 0, 1)), a), 0),
        (Integral(DiracDelta(x) * (Max(x, 0) + 1), (x, -1, 1)), 0),
        (D(x * Abs(x), x), 1, {x: 0}),
        (D(sinc, x), Piecewise((7, Eq(x, 0)), (D(sin(x) / x, x), True))),
        (D(w[k], w[j]), 0),
        (D((x**2 - 2) * Abs(x**2 - 2), x), 4 * x * Abs(x**2 - 2) + step(Eq(x**2, 2))),
    ],
    "subs": [
        (money(D(call, S)), money(D(call, E))),
        (2 * money(D(call, S)), 2 * money(D(call, E))),
        (money(D(call, S)) - money(D(call, E)), 0),
        (Subs(D(V(x, y), x), (x, y), (1, 1)), Subs(D(V(x, y), y), (x, y), (1, 1))),
        (Subs(N(x), x, d1), Subs(N(x), x, merton.d1)),
    ],
    "capture": [(Limit(x + y, y, 0), 0, {x: y}), (Limit(call, E, 0), 0, S > E)],
    "where": [
        (V(S), S**3, {V: Lambda(x, x**2)}),
        (lambda: sign(S), 1, {S: 0}),
        (lambda: sign(S), 1, {S: p}),
        (lambda: step(tau > 0), 1, {tau: 0}),
        (S - E, 2 * E, {S / E: 2}),
        (x, 0, {x * y: 0}),
        (S, E, {r * S: r * E}),
        (x, 1, {(x - 1) * (y - 2): 0}),
        (x, 2, {x**2: 4}),
        (call, S * s, {N(d1): s}),
        (w[1] + w[2], 4, {w[1]: 1, w[2]: 2}),
        (V(S, t), S, {V(S, T): S}),
        (Subs(D(V(S, t), t), t, T), 0, {V(S, T): Max(S - E, 0)}),
        (Subs(D(F(x), x), x, a), 0, {F(a): 0}),
        (D(V(S), S) + V(S), S, {D(V(S), S): S}),
    ],
    "dropped": [
        (Integral(gamma(one + 3), (x, 0, 1)), 1),
        (
            Integral(factorial(p), (x, 0, 1)),
            Piecewise((7, Eq(p, 0)), (factorial(p), True)),
        ),
        (
            Sum(x**j / factorial(j + 1), (j, 0, oo)),
            Piecewise((7, Eq(x, 0)), ((exp(x) - 1) / x, True)),
        ),
    ],
    "signs": [
        (lambda: Sum(Abs(binomial(k, 3)), (k, 3, 5)), -15),
        (lambda: Abs(binomial(k, 3)), -binomial(k, 3)),
        (lambda: Max(binomial(k, 3), 0), 0),
    ],
    "floats": [
        (N(10.0), 1),
        (N(-40.0), 0),
        (N(8.2), 1),
        (N(1e-20), half),
        (N(10.0) * S, S),
    ],
    "delays": [
        (Sum((1 + r) ** -k, (k, 1, 200)), (1 - (1 + r) ** -199) / r),
        ((1 + r / n) ** n, exp(r), {n: 10**9, r: 1}),
        ((-s) ** n, s**n, {n: 10**9 + 1, s: 2}),
        ((1 + x) ** 301, Abs(1 + x) ** 301),
        (Subs(2**n, n, 10**12), 1),
        (2 ** (n * k), 1, {n * k: 10**12}),
        (2 ** Sum(k, (k, 1, 10**6)), 1),
        (Sum(binomial(n, k), (k, 0, n)), 1, {n: 10**12}),
    ],
}

NOT_TRUE = {
    "jumps": [
        (D(Max(x, 0), x, 2), 0),
        (Integral(D(step(x > 0), x), (x, -1, 1)), 0),
        (Integral(D(step(z > a), a) * N_prime(z), line), 0),
        (
            Integral(factorial(k + 2), (x, 0, 1)),
            Piecewise((7, Eq(k, -1)), (factorial(k + 2), True)),
        ),
        (D(Max(x, 0), x, 2), 2 * DiracDelta(x)),
        (DiracDelta(2 * x) * step(x >= 0), DiracDelta(x) * step(x >= 0)),
        (D(patched, x), Piecewise((0, Eq(x, 0)), (exp(x), True))),
        (D(step(x > 0), x), 0),
        (D(Max(x, y, 0), x, y), 0),
        (Integral(DiracDelta(x), (x, 0, 1)), 0),
        (Integral(D(Heaviside(x - 1) * (x**2 - 1) / (x - 1), x), (x, 0, 2)), 1),
        (Integral(Piecewise((D(step(x > 1), x), x > 0), (0, True)), (x, -1, 2)), 0),
        (D(w[k] * w[1], w[k]), 1, {w[k]: k, k: 1}),
        (D(Piecewise((x**2, x > 0)), x), 2 * Max(x, 0)),
        (D(Piecewise((x * ln(x), x > 0), (0, True)), x), 0, {x: 0}),
        (D(Abs(x), x), 0, {x: 0}),
        (D(Abs(x**2 - 2), x), 0, {x**2: 2}),
        (D(z * Abs(x - y), x), 0, {x: y}),
        (D(1 / Max(S - E, 0), S), 0, S < E),
        (D(Max(S - E, 0), S), half, {S: E}),
        (D(Abs(x) * sign(x), x), 0, {x: 0}),
        (D(cubic, x), 0, {x: 0}),
        (D(Integral(sp.floor(z - a), (z, 0, 1)), a), 0),
        (Integral(D(sp.floor(x), x), (x, half, 3 * half)), 0),
        (D(Integral(step(z**3 + z > a) * N_prime(z), line), a), 0),
        (Integral(D(Max(x, 0), x, 3) * x, (x, -1, 1)), 0),
        (D(Sum(k * x, (k, 1, n)), n), 0),
        (D(Sum(w[k], (k, 1, n)), w[1]), 0),
        (D(x**3, (x, n)), 0),
        (
            Integral(F(x) * D(Abs(x), x) + DiracDelta(x), (x, -1, 1)),
            Integral(F(x) * sign(x), (x, -1, 1)),
        ),
    ],
    "signs": [
        (lambda: Integral(Abs(S), (S, -1, 1)), lambda: Integral(S, (S, -1, 1))),
        (lambda: Sum(Abs(n), (n, -3, 1)), lambda: Sum(n, (n, -3, 1))),
        (lambda: Abs(Sum(n, (n, -3, 1))), lambda: Sum(n, (n, -3, 1))),
        (lambda: Limit(sign(S), S, -1), lambda: Limit(1, S, -1)),
        (lambda: Integral(sin(pi * k), (k, 0, 1)), lambda: Integral(0, (k, 0, 1))),
        (lambda: Max(peak - 1, 0), 0),
        (lambda: Abs(peak - 1), lambda: 1 - peak),
    ],
    "where": [
        (x, 7, {S: x, E: -x}),
        (Subs(D(F(x), x), x, a), 1, {F(a): a}),
        (Subs(D(F(x), x, 2), x, a), 0, {Subs(D(F(x), x), x, a): 0}),
    ],
    "dropped": [
        (Sum(1 / ((k - 20) * (k - 19)), (k, 1, oo)), -Rational(1, 19)),
        (Sum(2**k / k, (k, 1, oo)), -ln(-1)),
        (Sum(binomial(n, k) * x**k * (1 - x) ** (n - k), (k, 0, n)), 0, {x: 1}),
        (Sum(binomial(half, k) * 3**k, (k, 0, oo)), 2),
    ],
    "delays": [
        (Sum(2**-k, (k, 1, 10**12)), 1),
        (Product(k, (k, 1, 10**8)), 1),
        (factorial(Sum(k, (k, 1, 10**6))), 1),
        (Integral(2**x, (x, 0, 10**12)), 1),
        (Sum(s ** (-n * k), (k, 1, oo)), 1, {n: 10**12, s: 6}),
        (1 / (1 + s**n), 1, {n: 9001, s: Rational(5, 7)}),
        (Sum(1 / (k * (k + 1000)), (k, 1, oo)), 1),
        (Sum(1 / factorial(k + 1000), (k, 0, oo)), 1),
        (Sum(exp(50) - exp(Rational(21, 20)) / k**2, (k, 1, n)), 1),
        (Product(F(1000 * k), (k, 1, n)), 1),
    ],
}

NOT_FALSE = {
    "jumps": [
        (D(Integral(ln(Abs(z - a)), (z, 0, 1)), a, 2), 1 / a + 1 / (1 - a)),
        (
            D(Integral(N_prime(y) * Max(x - y, 0) / (x - y), (y, -oo, oo)), x),
            N_prime(x),
        ),
        (Integral(DiracDelta(Abs(x - 1)), (x, 2, 3)), 0),
        (
            Integral(
                Piecewise((Integral(step(y < x), (y, 0, 1)), x > 0), (0, True)),
                (x, -1, 1),
            ),
            half,
        ),
    ],
    "where": [
        (sin(pi * x), 0, {n: x}),
        (Abs(u), u, {S: u}),
        (sp.im(u), 0, {x: u}),
        (V(2 * S), 4 * S**2, {V(S): S**2}),
        (S, 1 - S**3, {S**3 + S: 1}),
        (x**3, 4 * x, {x**2: 4}),
        (F(1), F(2), {D(F(x), x): 0}),
        (F(t), S * exp(r * t), {D(F(t), t): r * F(t), F(0): S}),
        (F(y), 2 * y, {F(x) / x: 2}),
        (Abs(1 - sin(x)), 1 - sin(x), {sin(x): y}),
    ],
    "delays": [
        (Max(exp(s), (1 + s / n) ** n), exp(s)),
        (sp.Mod(4**n, 3), 1),
        (sp.Mod(4**n, 3), 1, {n: 10**12}),
        (Sum(1 / k, (k, 1, 2**2**n)), sp.harmonic(2**2**n)),
        (sp.fibonacci(2**n + 2), sp.fibonacci(2**n + 1) + sp.fibonacci(2**n)),
        (factorial(n) * (n + 1), factorial(n + 1), {n: 10**8}),
        (exp(n * ln(s)), s**n, {n: 10**12, s: 2}),
        (ln(s**n), n * ln(s), {n: 20_000, s: 6}),
        (
            Sum(binomial(n, k) * (Max(S * s**k, E) + Min(S * s**k, E)), (k, 0, n)),
            S * (1 + s) ** n + E * 2**n,
        ),
    ],
}
