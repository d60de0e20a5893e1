"""An operator prints what it computes, and refuses what it cannot."""

import pytest
import sympy as sp
from sympy import exp, sqrt

from bslib.symbolic import check, define, draws, latex, model, named
from bslib.symbolic.notation import (
    D,
    E,
    N,
    S,
    W,
    dt,
    dW,
    dW_perp,
    function,
    ln,
    mu,
    r,
    sigma,
    t,
    tau,
    x,
    z,
)
from bslib.symbolic.operators import (
    L,
    at,
    coefficient,
    d,
    expectation,
    median,
    probability,
    times,
    variance,
)

V, dS, S_T = function("V", S, t), model.dS, model.final_price
i, j, n = sp.symbols("i j n", positive=True, integer=True)
Z = draws("Z", why="They are separate throws.")
Q = define("Q_n", lambda: sp.Sum((sqrt(t / n) * Z(i)) ** 2, (i, 1, n)))
growth = (mu - sigma**2 / 2) * tau

CASES = [
    (lambda: expectation(S_T), r"\mathbb{E}[S(T)]", S * exp(mu * tau)),
    (lambda: median(S_T), r"\operatorname{median}[S(T)]", S * exp(growth)),
    (lambda: variance(W), r"\operatorname{Var}[W(t)]", t),
    (lambda: variance(dW + dW_perp), r"\operatorname{Var}[dW + dW^{\perp}]", 2 * dt),
    (lambda: expectation(Q), r"\mathbb{E}[Q_n]", t),
    (lambda: variance(Q), r"\operatorname{Var}[Q_n]", 2 * t**2 / n),
    (lambda: expectation(Z(1) * Z(2)), r"\mathbb{E}[Z(1) Z(2)]", 0),
    (lambda: expectation(abs(z)), None, sqrt(2 / sp.pi)),
    (
        lambda: probability(S_T > E),
        r"\Pr[S(T) > E]",
        N((ln(S / E) + growth) / (sigma * sqrt(tau))),
    ),
    (lambda: d(ln(S), {S: dS}), r"d(\ln(S))", (mu - sigma**2 / 2) * dt + sigma * dW),
    (lambda: d(W**2), None, 2 * W * dW + dt),
    (
        lambda: d(x**2, {x: 2 * dW}),
        r"\left.d(x^{2})\right|_{dx = 2\,dW}",
        4 * x * dW + 4 * dt,
    ),
    (lambda: times(dS, dS), r"dS \cdot dS", sigma**2 * S**2 * dt),
    (lambda: times(dW, dW_perp), None, 0),
    (lambda: L(model.call), r"\mathcal{L}C", 0),
    (lambda: L(S**2), r"\mathcal{L}(S^{2})", (sigma**2 + r) * S**2),
    (
        lambda: coefficient(d(V, {S: dS}), dW),
        r"\text{coefficient of } dW \text{ in } dV",
        sigma * S * D(V, S),
    ),
    (lambda: at(named("R(z)", z**2), {z: x}), "R(x)", x**2),
    (lambda: at(D(S**3 * E, S), {S: E, E: S}), None, 3 * E**2 * S),
    (lambda: at(D(S**3, S), {S: E}), None, 3 * E**2),
    (lambda: at(S_T, {z: 0}), r"\left.S(T)\right|_{z = 0}", S * exp(growth)),
    (lambda: at(D(V, t), {V: model.call}), None, model.call_theta),
]


@pytest.mark.parametrize(("operator", "printed", "value"), CASES)
def test_an_operator_prints_and_computes(operator, printed, value):
    assert check(operator, value) and check(operator(), value)
    assert not check(operator, value + 1)
    assert printed in (None, latex(operator))


@pytest.mark.parametrize(
    ("operator", "cause"),
    [
        (lambda: expectation(S), "no random variable"),
        (lambda: expectation(z * W), "independent"),
        (lambda: expectation(Z(i) * Z(j)), "independent"),
        (lambda: expectation(Q**2), "one random sum"),
        (lambda: variance(sp.Sum(Z(i) * Z(i + 1), (i, 1, n))), "independent"),
        (lambda: variance(sp.Sum(z, (i, 1, n))), "independent"),
        (lambda: variance(Q + Z(1)), "one random sum"),
        (lambda: median(z**2), "monotone"),
        (lambda: median(1 / (z + 1)), "monotone"),
        (lambda: d(V), "how S moves"),
        (lambda: d(x**2), "nothing"),
        (lambda: coefficient(dW**2, dW), "not linear"),
        (lambda: at(V.subs(S, E), {V: S}), "whole"),
    ],
)
def test_an_operator_refuses_what_it_cannot_vouch_for(operator, cause):
    with pytest.raises(ValueError, match=cause):
        operator()


def test_an_event_in_two_normals_binds_both():
    assert not probability(dW > dW_perp).free_symbols - {dt}
