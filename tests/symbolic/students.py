"""True claims that a student might try. They were listed before they were tried."""

import sympy as sp
from sympy import (
    Abs,
    Integral,
    Limit,
    Max,
    Min,
    Piecewise,
    Rational,
    Sum,
    atan,
    binomial,
    cos,
    exp,
    factorial,
    oo,
    pi,
    sin,
    sqrt,
)

from bslib.symbolic import model
from bslib.symbolic.model import call, d1, d2, put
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

a, b = sp.symbols("a b", real=True)
h, s, K, M, lam = sp.symbols("h s K M lambda", positive=True)
k = sp.Symbol("k", integer=True)
n = sp.Symbol("n", integer=True, positive=True)
f = sp.Function("f")
bond = E * exp(-r * tau)
final = S * exp((r - sigma**2 / 2) * tau + sigma * sqrt(tau) * z)
poisson = exp(-lam) * lam**k / factorial(k)
coin = binomial(n, k) * x**k * (1 - x) ** (n - k)


def mean(g, draw=z):
    return Integral(g * N_prime(draw), (draw, -oo, oo))


def step(condition):
    return Piecewise((1, condition), (0, True))


def taylor(order):
    return sum(f(x).diff(x, i) * h**i / factorial(i) for i in range(order + 1))


EQUAL = {
    "covariance of W": (Integral(Min(s, t), (s, 0, T), (t, 0, T)), T**3 / 3),
    "mean gap": (Integral(Abs(s - t), (s, 0, T), (t, 0, T)), T**3 / 3),
    "damped cosine": (Integral(exp(-x) * cos(x), (x, 0, oo)), half),
    "damped sine": (Integral(exp(-s * x) * sin(a * x), (x, 0, oo)), a / (s**2 + a**2)),
    "characteristic": (mean(cos(a * z)), exp(-(a**2) / 2)),
    "quarter circle": (Integral(sqrt(1 - x**2), (x, 0, 1)), pi / 4),
    "arcsine law": (Integral(1 / sqrt(1 - x**2), (x, -1, 1)), pi),
    "arctangent": (Integral(atan(x), (x, 0, 1)), pi / 4 - ln(2) / 2),
    "logistic": (Integral(exp(x) / (1 + exp(x)) ** 2, (x, -oo, oo)), 1),
    "substitution": (Integral(x * sqrt(1 + x**2), (x, 0, 1)), (2 * sqrt(2) - 1) / 3),
    "log of a line": (Integral(ln(1 + x), (x, 0, 1)), 2 * ln(2) - 1),
    "sine squared": (Integral(sin(x) ** 2, (x, 0, pi)), pi / 2),
    "power": (Integral(x**n, (x, 0, 1)), 1 / (n + 1)),
    "factorial": (Integral(x**n * exp(-x), (x, 0, oo)), factorial(n)),
    "gamma of a half": (Integral(exp(-x) / sqrt(x), (x, 0, oo)), sqrt(pi)),
    "kink anywhere": (Integral(Abs(z), (z, 0, x)), x * Abs(x) / 2),
    "uniform call": (Integral(Max(s - E, 0), (s, 0, M)), Max(M - E, 0) ** 2 / 2),
    "dirichlet": (Integral(sin(x) / x, (x, 0, oo)), pi / 2),
    "mean size": (mean(Abs(z)), sqrt(2 / pi)),
    "mean put": (exp(-r * tau) * mean(Max(E - final, 0)), put),
    "exercise chance": (mean(step(final > E)), N(d2)),
    "asset or nothing": (exp(-r * tau) * mean(final * step(final > E)), S * N(d1)),
    "bachelier": (mean(Max(a + s * z, 0)), a * N(a / s) + s * N_prime(a / s)),
    "mean of N": (mean(N(a + b * z)), N(a / sqrt(1 + b**2))),
    "two draws": (mean(mean((a * y + b * z) ** 2, y)), a**2 + b**2),
    "two lognormals": (mean(mean(exp(a * y + b * z), y)), exp((a**2 + b**2) / 2)),
    "larger of two": (mean(mean(Max(y, z), y)), 1 / sqrt(pi)),
    "exchange": (
        mean(mean(Max(exp(y) - exp(z), 0), y)),
        exp(half) * (2 * N(1 / sqrt(2)) - 1),
    ),
    "two steps": (
        mean(mean(step(S * exp(s * y + h * z) > E), y)),
        N(ln(S / E) / sqrt(s**2 + h**2)),
    ),
    "quadratic variation": (Sum(mean(T / n * z**2), (k, 1, n)), T),
    "sum of means": (
        Sum(mean(exp(s * z) * k), (k, 1, n)),
        exp(s**2 / 2) * n * (n + 1) / 2,
    ),
    "density from calls": (D(Integral((s - E) * f(s), (s, E, M)), E, 2), f(E)),
    "replication": (
        Integral((S - K) * D(f(K), K, 2), (K, s, S)),
        f(S) - f(s) - D(f(s), s) * (S - s),
    ),
    "by parts": (Integral(x * D(f(x), x), (x, 0, 1)), f(1) - Integral(f(x), (x, 0, 1))),
    "energy": (Integral(f(x) * D(f(x), x), (x, a, b)), (f(b) ** 2 - f(a) ** 2) / 2),
    "remainder": (Limit((f(x + h) - taylor(5)) / h**6, h, 0), D(f(x), x, 6) / 720),
    "next remainder": (
        Limit((f(x + h) - taylor(6)) / h**7, h, 0),
        D(f(x), x, 7) / 5040,
    ),
    "telescope": (Sum(1 / (k * (k + 1)), (k, 1, oo)), 1),
    "part of a telescope": (Sum(1 / (k * (k + 1)), (k, 1, n)), n / (n + 1)),
    "exponential series": (Sum(x**k / factorial(k), (k, 0, oo)), exp(x)),
    "cosine series": (
        Sum((-1) ** k * x ** (2 * k) / factorial(2 * k), (k, 0, oo)),
        cos(x),
    ),
    "sine series": (
        Sum((-1) ** k * x ** (2 * k + 1) / factorial(2 * k + 1), (k, 0, oo)),
        sin(x),
    ),
    "logarithmic series": (Sum(exp(-s * k) / k, (k, 1, oo)), -ln(1 - exp(-s))),
    "alternating": (Sum((-1) ** (k + 1) / k, (k, 1, oo)), ln(2)),
    "leibniz": (Sum((-1) ** k / (2 * k + 1), (k, 0, oo)), pi / 4),
    "basel": (Sum(1 / k**2, (k, 1, oo)), pi**2 / 6),
    "poisson mean": (Sum(k * poisson, (k, 0, oo)), lam),
    "poisson variance": (Sum((k - lam) ** 2 * poisson, (k, 0, oo)), lam),
    "binomial theorem": (
        Sum(binomial(n, k) * x**k * y ** (n - k), (k, 0, n)),
        (x + y) ** n,
    ),
    "subsets": (Sum(binomial(n, k), (k, 0, n)), 2**n),
    "binomial mean": (Sum(k * coin, (k, 0, n)), n * x),
    "binomial series": (
        Sum(binomial(a, k) * exp(-s * k), (k, 0, oo)),
        (1 + exp(-s)) ** a,
    ),
    "perpetuity": (Sum((1 + s) ** -k, (k, 1, oo)), 1 / s),
    "duration": (Sum(k / 2**k, (k, 1, oo)), 2),
    "nested root": (sqrt(3 + 2 * sqrt(2)), 1 + sqrt(2)),
    "inverse sinh": (sp.asinh(x), ln(x + sqrt(x**2 + 1))),
    "two angles": (atan(S) + atan(1 / S), pi / 2),
    "machin": (4 * atan(Rational(1, 5)) - atan(Rational(1, 239)), pi / 4),
    "stirling": (Limit(factorial(n) * exp(n) / n ** (n + half), n, oo), sqrt(2 * pi)),
    "pascal": (binomial(n, k) + binomial(n, k + 1), binomial(n + 1, k + 1)),
}

POSITIVE = {
    "square": (x + 3) ** 2 + 2,
    "multiplied out": x**2 + 6 * x + 11,
    "quartic": x**4 - x + 1,
    "two symbols": x**2 + x * y + y**2 + 1,
    "call": call,
    "put": put,
    "time value": call - Max(S - bond, 0),
    "put below the bond": bond - put,
    "more time, no rates": (call.subs(tau, tau + h) - call).subs(r, 0),
    "higher strike": call - call.subs(E, E + h),
    "elasticity": S * model.call_delta / call - 1,
    "exponential above its tangent": exp(s) - 1 - s,
    "and its parabola": exp(s) - 1 - s - s**2 / 2,
    "exponential above x": exp(x) - x,
    "logarithm below its tangent": s - ln(1 + s),
    "logarithm above": ln(1 + s) - s / (1 + s),
    "logarithm below x": S - ln(S),
    "mills": N_prime(s) / s - N(-s),
    "normal loss": N_prime(x) + x * N(x),
    "sine below x": s - sin(s),
    "wave": 2 + cos(x),
    "means": S + E + h - 2 * sqrt(S * E),
    "compounding": exp(s) - (1 + s / 2) ** 2,
    "doubling": 2**n - n,
}
