"""An exercise of each kind, apart from any chapter. samples.toml has their answers."""

import sympy as sp
from sympy import Limit, exp, sqrt

from bslib.symbolic import Exercise, merton, model, named
from bslib.symbolic.notation import (
    D,
    E,
    N,
    N_prime,
    S,
    T,
    W,
    dt,
    ln,
    mu,
    q,
    r,
    sigma,
    t,
    tau,
    x,
    z,
)
from bslib.symbolic.operators import L, at, coefficient, d, expectation, probability

C, P = model.call, model.put
E_1, E_2, m = sp.symbols("E_1 E_2 m", positive=True)
sigma_R, step = (
    sp.Symbol(r"\sigma_R", positive=True),
    sp.Symbol(r"\delta t", positive=True),
)
skew = sp.Symbol(r"\sigma'", real=True)
vega = model.vega
_y = x + (r - sigma**2 / 2) * tau + sigma * sqrt(tau) * z
_S_T = model.final_price.subs(mu, r)

EXERCISES = {
    "case": Exercise(Limit(C, sigma, 0), where=E * exp(-r * tau) < S),
    "tie": Exercise(C - P, where={E: S}),
    "simplify": Exercise(C, where={E: S * exp(r * tau)}, asks=C),
    "alpha": Exercise(model.to_heat(S), names={"a": model.alpha, "b": model.beta}),
    "time left": Exercise(S - E * exp(-r * tau)),
    "dates": Exercise(sigma * sqrt(T - t)),
    "d1": Exercise(S * N(-model.d1)),
    "integral": Exercise(
        named(
            "V",
            exp(-r * tau) * sp.Integral(ln(_S_T / E) * N_prime(z), (z, -sp.oo, sp.oo)),
        )
    ),
    "strikes": Exercise((C - P).subs(E, E_1) - (C - P).subs(E, E_2)),
    "two answers": Exercise(_y, also=[_y.subs(z, -z)]),
    "derivative": Exercise(D(C, E)),
    "dividend": Exercise(D(merton.call, q)),
    "unknown": Exercise(E * exp(-(r + 3 * sigma**2 / 2) * tau), asks=S),
    "square": Exercise(
        sigma_R**2 + sigma_R / sqrt(step), asks=sigma**2, names={"step": step}
    ),
    "abbreviation": Exercise(sqrt(2 * m / tau), where={m: ln(S / E) + r * tau}),
    "skew": Exercise(-D(C, E) - D(C, sigma) * skew, names={"vega": vega, "skew": skew}),
    "mean": Exercise(expectation(model.final_price**2)),
    "chance": Exercise(probability(model.final_price > E)),
    "drift": Exercise(coefficient(d(S**3, {S: model.dS}), dt)),
    "operator": Exercise(L(S**2 * exp(r * tau))),
    "at": Exercise(at(D(C, S), {E: S * exp(r * tau)})),
    "path": Exercise(D(exp(sigma * W), W)),
    "probability": Exercise(N(-0.05), places=3),
    "per cent": Exercise(22.43, places=1, percent=True),
    "price": Exercise(C, where=model.example, places=2, asks=C),
    "quadrature": Exercise(sp.Integral(exp(-(x**4)), (x, 0, 1)), places=3),
    "exact": Exercise(3 / (2 * sqrt(2))),
}
