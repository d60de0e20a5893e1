"""True claims of the kinds that the book and its readers make, by name."""

import sympy as sp
from sympy import (
    Abs,
    Integral,
    Limit,
    Max,
    Min,
    Piecewise,
    Sum,
    erf,
    erfc,
    exp,
    oo,
    pi,
    sqrt,
)

from bslib.symbolic import merton, model, unfold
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
    q,
    r,
    sigma,
    t,
    tau,
    x,
    y,
    z,
)

a, k = sp.symbols("a k", real=True)
h, m, K = sp.symbols("h m K", positive=True)
n = sp.Symbol("n", positive=True, integer=True)
below = sp.Symbol("w", negative=True)
u, v = sp.symbols("u v")
F, V = sp.Function("F"), sp.Function("V")
bond = E * exp(-r * tau)


def at(e, **values):
    e = unfold(e)
    return e.subs({s: values[s.name] for s in e.free_symbols if s.name in values})


def greeks(source):
    for kind, price in (("call", source.call), ("put", source.put)):
        claims = {
            "pde": (model.pde(price), 0)
            if source is model
            else (model.pde(price), q * S * D(price, S)),
            "delta": (D(price, S), getattr(source, f"{kind}_delta")),
            "gamma": (D(price, S, 2), source.gamma),
            "theta": (-D(price, tau), getattr(source, f"{kind}_theta")),
            "vega": (D(price, sigma), source.vega),
            "rho": (D(price, r), getattr(source, f"{kind}_rho")),
        }
        for name, claim in claims.items():
            yield f"{source.__name__.split('.')[-1]} {kind} {name}", claim


ratio = 2 * r / sigma**2
heat = sigma**2 * tau / 2


def wave(c):
    return exp(c * x + c**2 * heat) * N((x + 2 * c * heat) / sqrt(2 * heat))


heat_price = E * exp(-(ratio - 1) * x / 2 - (ratio + 1) ** 2 * heat / 4)
heat_price *= wave((ratio + 1) / 2) - wave((ratio - 1) / 2)
dated = at(call, tau=T - t)
root = sigma * sqrt(tau)

ALGEBRA = {
    **dict(greeks(model)),
    **dict(greeks(merton)),
    "lemma": (S * N_prime(d1), bond * N_prime(d2)),
    "parity": (call - put, S - bond),
    "pde in t": (
        D(dated, t) + sigma**2 * S**2 * D(dated, S, 2) / 2,
        r * dated - r * S * D(dated, S),
    ),
    "vanna": (D(call, S, sigma), -N_prime(d1) * d2 / sigma),
    "volga": (D(call, sigma, 2), model.vega * d1 * d2 / sigma),
    "speed": (D(call, S, 3), -model.gamma / S * (d1 / root + 1)),
    "zomma": (D(call, S, 2, sigma), model.gamma * (d1 * d2 - 1) / sigma),
    "charm": (
        D(call, S, tau),
        N_prime(d1) * (2 * r * tau - d2 * root) / (2 * tau * root),
    ),
    "ultima": (
        D(merton.call, sigma, 3),
        -merton.vega
        / sigma**2
        * (
            merton.d1 * merton.d2 * (1 - merton.d1 * merton.d2)
            + merton.d1**2
            + merton.d2**2
        ),
    ),
    "dual gamma": (D(call, E, 2), exp(-r * tau) * N_prime(d2) / (E * root)),
    "heat route": (at(heat_price, x=ln(S / E)), call),
    "power claim": (model.pde(S ** (-ratio)), 0),
    "powers": ((S / E) ** ratio * E**ratio, exp(ratio * ln(S))),
    "erf": (N(x), (1 + erf(x / sqrt(2))) / 2),
    "erfc": (erf(x) + erfc(x), 1),
    "mills": (N(-x) / N_prime(x), sqrt(pi / 2) * exp(x**2 / 2) * erfc(x / sqrt(2))),
    "tail over tail": ((1 - N(x + 40)) / N(-x - 40), 1),
    "fractions": (1 / (S - E) - 1 / (S + E), 2 * E / (S**2 - E**2)),
    "fraction in exponent": (exp(x / (k + 1)) * exp(k * x / (k + 1)), exp(x)),
    "roots": (1 / (sqrt(S) + sqrt(E)), (sqrt(S) - sqrt(E)) / (S - E)),
    "root of a square": (sqrt(S**2 + 2 * S * E + E**2), S + E),
    "logarithms": (ln(1 + S / E), ln(2 * S + 2 * E) - ln(E) - ln(2)),
    "hyperbolic": (sp.cosh(x) ** 2 - sp.sinh(x) ** 2, 1),
    "circular": (sp.sin(2 * x), 2 * sp.sin(x) * sp.cos(x)),
    "complex": (exp(u) * exp(v) * (u + v) ** 2, exp(u + v) * (u**2 + 2 * u * v + v**2)),
    "factorial": (sp.factorial(n + 1), (n + 1) * sp.factorial(n)),
    "product rule": (D(S * V(S, t), S, t), D(V(S, t), t) + S * D(V(S, t), t, S)),
    "chain rule": (
        at(D(E * F(ln(S / E), T - t), S, 2), S=E * exp(x), T=t + tau),
        exp(-2 * x) / E * (D(F(x, tau), x, 2) - D(F(x, tau), x)),
    ),
    "equal arguments": (F(ln(S / E), 0), F(ln(S) - ln(E), 0)),
    "payoff parity": (Max(S - E, 0) - Max(E - S, 0), S - E),
    "plain payoff parity": (Max(u - v, 0) - Max(v - u, 0), u - v),
    "scaled payoff": (Max(E * exp(x) - E, 0) / E, Max(exp(x) - 1, 0)),
    "tilted payoff": (
        exp(-a * x) * Max(exp(x) - 1, 0),
        Max(exp((1 - a) * x) - exp(-a * x), 0),
    ),
    "payoff above": (
        Max(exp((k + 1) * m) - exp(k * m), 0),
        exp((k + 1) * m) - exp(k * m),
    ),
    "payoff below": (Max(exp((k + 1) * below) - exp(k * below), 0), 0),
    "in the money": (Max(E * exp(m) - E, 0), E * (exp(m) - 1)),
    "straddle": (Max(S - E, 0) + Max(E - S, 0), Abs(S - E)),
    "covered call": (S - Max(S - E, 0), Min(S, E)),
    "spread": (Max(S - E, 0) - Max(S - E - h, 0), Min(Max(S - E, 0), h)),
    "butterfly": (
        Max(S - E + h, 0) - 2 * Max(S - E, 0) + Max(S - E - h, 0),
        Max(h - Abs(S - E), 0),
    ),
    "digitals": (
        Max(S - E, 0),
        Piecewise((S, S > E), (0, True)) - E * Piecewise((1, ln(S / E) > 0), (0, True)),
    ),
    "step": (Max(S - E, 0), (S - E) * sp.Heaviside(S - E)),
    "abs": (sqrt(x**2 * y**2 + 2 * x * y**2 + y**2), Abs(y) * Abs(x + 1)),
}

up, down = exp(sigma * sqrt(h)), exp(-sigma * sqrt(h))
chance = (exp(r * h) - down) / (up - down)
high, low = E * exp(m), E * exp(-m)

LIMITS = {
    "tail beats exponential": (Limit(exp(k * y) * N(a - y / sigma), y, oo), 0),
    "to one": (Limit(exp(k) * N((y - x) / root), y, oo), exp(k)),
    "finite point": (Limit(exp(k * y) * N((y - x) / root), y, 0), N(-x / root)),
    "moments": (Limit(3 * N(z) - (z**3 + 3 * z) * N_prime(z), z, oo), 3),
    "left tail": (Limit(N(z) - z * N_prime(z), z, -oo), 0),
    "mills limit": (Limit(z**3 * (N(-z) / N_prime(z) - 1 / z), z, oo), -1),
    "expiry in": (Limit(at(call, S=high), tau, 0), high - E),
    "expiry out": (Limit(at(call, S=low), tau, 0), 0),
    "expiry at": (Limit(at(call, S=E), tau, 0), 0),
    "put expiry": (Limit(at(put, S=low), tau, 0), E - low),
    "delta at": (Limit(at(model.call_delta, S=E), tau, 0), half),
    "gamma in": (Limit(at(model.gamma, S=high), tau, 0), 0),
    "gamma at": (Limit(at(model.gamma, S=E), tau, 0), oo),
    "theta in": (Limit(at(model.call_theta, S=high), tau, 0), -r * E),
    "theta at": (Limit(at(model.call_theta, S=E), tau, 0), -oo),
    "rule of thumb": (Limit(at(call, S=E) / root, tau, 0), E / sqrt(2 * pi)),
    "calm in": (Limit(at(call, S=bond * exp(m)), sigma, 0), bond * (exp(m) - 1)),
    "calm out": (Limit(at(call, S=bond * exp(-m)), sigma, 0), 0),
    "wild call": (Limit(call, sigma, oo), S),
    "wild put": (Limit(put, sigma, oo), bond),
    "worthless": (Limit(call, S, 0), 0),
    "worthless put": (Limit(merton.put, S, 0), bond),
    "deep": (Limit(call - (S - bond), S, oo), 0),
    "deep tail": (Limit(S * N(-d1), S, oo), 0),
    "deep call": (Limit(call, S, oo), oo),
    "gamma at zero": (Limit(model.gamma, S, 0), 0),
    "rational": (Limit((2 * n**2 + x) * T**2 / (n**2 + n), n, oo), 2 * T**2),
    "compounding": (Limit((1 + r * T / n) ** n, n, oo), exp(r * T)),
    "tree chance": (Limit(chance, h, 0), half),
    "tree drift": (Limit((2 * chance - 1) * sigma / sqrt(h), h, 0), r - sigma**2 / 2),
    "tree equation": (
        Limit(
            (
                chance * V(S * up, t + h)
                + (1 - chance) * V(S * down, t + h)
                - exp(r * h) * V(S, t)
            )
            / h,
            h,
            0,
        ),
        model.pde(V(S, t)),
    ),
    "second difference": (
        Limit((F(x + h) - 2 * F(x) + F(x - h)) / h**2, h, 0),
        D(F(x), x, 2),
    ),
    "call spread": (Limit((call - at(call, E=E + h)) / h, h, 0), exp(-r * tau) * N(d2)),
    "two-sided": (Limit(sp.sin(x) / x, x, 0, "+-"), 1),
    "entropy": (Limit(S * ln(S), S, 0), 0),
    "payoff slope": (Limit(Max(S - E, 0) / S, S, oo), 1),
}

i, j = sp.symbols("i j", integer=True)
drift = (r - sigma**2 / 2) * tau
final = S * exp(drift + root * z)
lognormal = N_prime((ln(K / S) - drift) / root) / (K * root)
awkward = exp(-(y**4))

INTEGRALS = {
    "total mass": (Integral(N_prime(z), (z, -oo, oo)), 1),
    "shifted": (
        Integral(exp(-((z - a) ** 2) + z), (z, -oo, oo)),
        sqrt(pi) * exp(a + half / 2),
    ),
    "fourth moment": (Integral(z**4 * N_prime(z), (z, -oo, oo)), 3),
    "expected payoff": (
        exp(-r * tau) * Integral(Max(final - E, 0) * N_prime(z), (z, -oo, oo)),
        call,
    ),
    "over prices": (exp(-r * tau) * Integral((K - E) * lognormal, (K, E, oo)), call),
    "annuity": (Integral(exp(-r * t), (t, 0, T)), (1 - exp(-r * T)) / r),
    "of N": (Integral(N(z), (z, -oo, x)), x * N(x) + N_prime(x)),
    "kink": (Integral(Abs(z), (z, -1, 2)), 5 * half),
    "reversed": (Integral(1 / z, (z, 2, 1)), -ln(2)),
    "arctangent": (Integral(1 / (1 + z**2), (z, 0, 1)), pi / 4),
    "sine": (Integral(sp.sin(z), (z, 0, pi)), 2),
    "divergent": (Integral(1 / z, (z, 1, oo)), oo),
    "double": (Integral(y * z, (y, 0, z), (z, 0, T)), T**4 / 8),
    "restated": (
        Integral(F(y) * exp(-((x - y) ** 2) / (2 * root**2)), (y, -oo, oo))
        / sqrt(2 * pi * root**2),
        Integral(F(z) * N_prime((z - x) / root) / root, (z, -oo, oo)),
    ),
    "finite sum": (Sum(sp.binomial(4, j) * x**j * (1 - x) ** (4 - j), (j, 0, 4)), 1),
    "squares": (Sum(j**2, (j, 1, n)), n * (n + 1) * (2 * n + 1) / 6),
    "factorial as a product": (sp.Product(j, (j, 1, n)), sp.factorial(n)),
    "shrinking product": (sp.Product(1 - 1 / j**2, (j, 2, oo)), half),
    "triangle": (Sum(1, (j, 1, i), (i, 1, n)), n * (n + 1) / 2),
    "logistic tail": (Integral(1 / (1 + exp(z)), (z, 0, oo)), ln(2)),
    "either order": (Integral(1 / z, (z, h, m)), ln(m / h)),
    "geometric": (Sum(exp(-m * j), (j, 0, oo)), 1 / (1 - exp(-m))),
}

# These have no closed form, so a false variant of one is undecided, not refuted.
OPEN_INTEGRALS = {
    "identical": (Integral(awkward, (y, 0, x)), Integral(exp(-(z**4)), (z, 0, x))),
    "factor": (Integral(S * awkward, (y, 0, x)), S * Integral(awkward, (y, 0, x))),
    "cut at the kink": (
        Integral(Max(exp(y) - 1, 0) * awkward, (y, -oo, oo)),
        Integral(exp(y) * awkward, (y, 0, oo)) - Integral(awkward, (y, 0, oo)),
    ),
    "sum": (Sum(2 / (j**2 + 1), (j, 1, oo)), 2 * Sum(1 / (j**2 + 1), (j, 1, oo))),
}
