"""A step is refused where it would hold still, or take as smooth, what is not so."""

import pytest
import sympy as sp
from sympy import Abs, Eq, Heaviside, Integral, Lambda, Limit, Sum, exp, oo

from bslib.symbolic import (
    ProofError,
    assume,
    check,
    compute,
    confirm,
    deduce,
    define,
    draws,
    model,
    prove,
    prove_positive,
    solve,
)
from bslib.symbolic.notation import (
    D,
    E,
    S,
    T,
    W,
    dt,
    dW,
    dW_perp,
    function,
    mu,
    r,
    sigma,
    t,
    tau,
    x,
    y,
    z,
)
from bslib.symbolic.operators import L, at, coefficient, d, expectation, times

V, f = function("V", S, t), sp.Function("f")


@pytest.mark.parametrize(
    ("lhs", "rhs", "where"),
    [
        (expectation(2 * x * z), 0, {2 * x: z}),
        (expectation(z), 0, {2 * z: 1}),
        (expectation(f(x) * z), 0, {f(x): z}),
        (expectation(f(x) * z), 0, {f: Lambda(y, z)}),
        (expectation(model.final_price / S), exp(mu * tau), {model.final_price: E}),
        (Limit(r / S, S, oo), 0, {r / S: 1}),
        (Limit(f(r) / S, S, oo), 0, {f(r): S}),
        (Limit(f(r) / S, S, oo), 0, {f: Lambda(y, S)}),
        (Limit(model.call, sigma, oo), S, {sigma**2 * tau: 1}),
    ],
)
def test_no_kind_of_key_ties_down_a_variable_that_runs(lhs, rhs, where):
    with pytest.raises(ValueError, match="ties down"):
        prove(lhs, rhs, where=where)


def test_a_key_that_leaves_that_variable_alone_is_allowed():
    confirm(expectation(2 * x * z**2), y, where={2 * x: y})
    confirm(Limit(S * r / E, S, 1), 2, where={r / E: 2})
    confirm(Limit(S * V, S, 0), 1, where={V: 1 / S})
    confirm(Integral(f(x), (x, 0, 1)), r / 2, where={f: Lambda(x, r * x)})


def test_a_longer_key_does_not_leave_the_time_left_behind():
    with pytest.raises(ValueError, match="value of tau"):
        prove_positive(tau, where={T - t: 0})
    confirm(tau, T - t, where={T - t: tau})


@pytest.mark.parametrize("formula", [exp(-r * tau), W])
def test_nor_does_a_lambda(formula):
    with pytest.raises(ValueError, match="changes with t"):
        prove(f(T), formula, where={f: Lambda(t, formula)})
    confirm(f(t), formula, where={f: Lambda(t, formula)})


def test_a_longer_key_does_not_hide_a_power_of_zero():
    with pytest.raises(ProofError, match=r"may be 0\*\*0"):
        prove(D(x * Abs(r) ** (x**2), x), 1, where={2 * x: 0})


@pytest.mark.parametrize(
    ("lhs", "rhs", "rough", "false"),
    [
        (Limit(S * V, S, 0), 0, 1 / S, (1, 0)),
        (Limit(V, S, E), V.subs(S, E), Heaviside(S - E), (1, sp.S.Half)),
        (
            Integral(D(V, S), (S, E / 2, 2 * E)),
            V.subs(S, 2 * E) - V.subs(S, E / 2),
            1 / (S - E),
            (Integral(-1 / (S - E) ** 2, (S, E / 2, 2 * E)), 3 / E),
        ),
    ],
)
def test_a_fact_about_smooth_functions_is_not_used_for_another(lhs, rhs, rough, false):
    facts = [prove(lhs, rhs, label="1"), define(V, rough, label="2")]
    with pytest.raises(ValueError, match="taken to be smooth"):
        deduce(facts, Eq(*false, evaluate=False))


def test_it_is_used_for_a_smooth_one():
    facts = [prove(Limit(S * V, S, 0), 0, label="1"), define(V, exp(S), label="2")]
    assert deduce(facts, lambda: Eq(Limit(S * exp(S), S, 0), 0)).rhs == 0


def test_nor_does_a_lambda_hide_one():
    with pytest.raises(ProofError, match=r"may be 0\*\*0"):
        prove(D(f(x), x), 1, where={f: Lambda(x, x * Abs(r) ** (x**2)), x: 0})


def test_the_three_times_cannot_contradict_each_other():
    with pytest.raises(ProofError, match="contradict tau = T - t"):
        prove(tau, 1, where={tau: 1, T: 2, t: 1.5})
    confirm(tau, 0.5, where={tau: 0.5, T: 2, t: 1.5})


def test_a_zero_divisor_is_not_cancelled():
    with pytest.raises(ProofError, match="zero, so"):
        prove(lambda: (S - E) / (S - E), 1, where={S: E})
    with pytest.raises(ValueError, match="zero, so"):
        compute(lambda: S / S, 1, at={S: 0}, places=0)


def test_nor_is_one_that_a_name_hides():
    hedge = solve(lambda: Eq(r + x * y, 0), x)
    with pytest.raises(ProofError, match="make y zero"):
        prove(lambda: r + hedge * y, 0, where={y: 0})
    with pytest.raises(ValueError, match="make y zero"):
        at(hedge * y, {y: 0})


def test_two_typed_numbers_claim_the_decimals_that_both_show():
    with pytest.raises(ProofError, match="3 places"):
        compute(0.001, -0.004, places=2)
    compute(10.4506, 10.45, places=2)


def test_an_endless_sum_is_not_taken_to_converge():
    Z, k = draws("Z", why="Say."), sp.Symbol("k", integer=True, positive=True)
    with pytest.raises(ValueError, match="may not converge"):
        expectation(Sum(Z(k), (k, 1, oo)))
    saw, cosines = (Sum(e, (k, 1, oo)) for e in (sp.sin(k * x) / k, sp.cos(k * x)))
    assert check(D(saw, x), cosines).status == "undecided"
    confirm(D(Sum(x**k / sp.factorial(k), (k, 1, oo)), x), exp(x))


def test_a_formula_that_makes_an_integral_diverge_has_no_slope():
    s = sp.Symbol("s", positive=True)
    curvature = D(Integral((s - E) * f(s), (s, E, oo)), E, 2)
    with pytest.raises(ValueError, match="diverges"):
        prove(curvature, 1 / (1 + E) ** 2, where={f: Lambda(s, 1 / (1 + s) ** 2)})
    confirm(curvature, exp(-E), where={f: Lambda(s, exp(-s))})


def test_a_noise_cannot_be_brought_in_after_the_table():
    with pytest.raises(ValueError, match="independent of dW"):
        prove(times(dW, dW_perp), 0, where={dW_perp: dW})
    with pytest.raises(ValueError, match="dW has no value to give"):
        prove(times(dW, dW), dt, where={dW: 0})
    with pytest.raises(ValueError, match="dS has no value to give"):
        prove(d(S**2, {S: model.dS}), sigma**2 * S**2 * dt, where={model.dS: 0})
    with pytest.raises(ValueError, match="square was taken to be dt"):
        at(d(W**2), {dW: 2 * dW})


@pytest.mark.parametrize("product", [dW**2, model.dS * dW, dW * dW_perp + dt])
def test_a_coefficient_is_not_read_before_the_table(product):
    with pytest.raises(ValueError, match="table has not been applied"):
        coefficient(product, dt)


def test_the_delta_of_a_kink_is_not_left_out_with_the_kink():
    payoff, smooth = sp.Max(S - E, 0), r * E * Heaviside(S - E)
    for lhs, rhs in (L(payoff), smooth), (L(sp.Max(S - E * exp(-r * tau), 0)), 0):
        assert "δ" in check(lhs, rhs).reason
    confirm(L(payoff), smooth + sigma**2 * S**2 * sp.DiracDelta(S - E) / 2)
    confirm(L(payoff), r * E, where=S > E)


def test_a_case_that_names_its_edge_must_hold_there():
    payoff = sp.Max(S - E, 0)
    with pytest.raises(ProofError, match="at the edge"):
        prove(D(payoff, S), 1, where=S >= E)
    confirm(payoff, S - E, where=S >= E)


@pytest.mark.parametrize("cases", [[S > E, r > 0], (S > E) & (r > 0)])
def test_two_cases_at_once_are_refused_by_name(cases):
    with pytest.raises(TypeError, match="one case"):
        prove_positive(model.d1, where=cases)


@pytest.mark.parametrize("variable", [model.d1, S / E])
def test_a_formula_cannot_tend_to_a_limit_as_a_symbol_does(variable):
    with pytest.raises(TypeError, match="only a symbol can be varied"):
        prove(Limit(model.call, variable, oo), model.call)


def test_an_infinite_limit_does_not_cancel_itself():
    endless, finite = Limit(model.call, S, oo), Limit(model.call, S, 0)
    with pytest.raises(ProofError, match="cannot be cancelled"):
        prove(lambda: endless - endless, 0)
    confirm(lambda: finite - finite, 0)


def test_a_calculation_behind_lambda_is_named_as_the_cause():
    with pytest.raises(ValueError, match="outside it"):
        prove(lambda: sp.limit(S * exp((mu - sigma**2 / 2) * t), t, 0), S)
    with pytest.raises(AttributeError, match="limt"):
        prove(lambda: sp.limt(S, S, 0), 0)


def test_values_that_are_not_in_a_dict_or_a_list_are_named_as_the_cause():
    for call in lambda: d(model.call, model.dS), lambda: at(model.call, [(S, E)]):
        with pytest.raises(TypeError, match="a dict is needed"):
            call()
    with pytest.raises(TypeError, match=r"a list, such as \[S\]"):
        assume(lambda: Eq(S, E), why="Say.", for_all=S)


def test_rounded_exponents_that_add_up_refute_nothing():
    verdict = check(lambda: S ** (1 / 3) * S ** (2 / 3), S)
    assert verdict.status == "undecided" and "Rational" in verdict.reason
    assert check(lambda: S ** (1 / 3) * S ** (1 / 3), S).status == "refuted"


def test_two_draws_cannot_become_one_after_their_mean_is_taken():
    Z, k = draws("Z", why="Say."), sp.Symbol("k", integer=True, positive=True)
    with pytest.raises(ValueError, match="two draws the same"):
        prove(expectation(Z(1) * Z(1 + k)), 0, where={k: 0})
    confirm(expectation(Z(1) * Z(1 + k)), 0, where={k: 2})


def test_compute_is_held_to_the_same_rules():
    with pytest.raises(ValueError, match="no value to give"):
        compute(expectation(z), 0, places=2, at={z: 1})


@pytest.mark.parametrize("drift", [z, 1 - sp.Symbol("S(t)", positive=True)])
def test_a_constant_of_a_mean_takes_no_random_value_at_all(drift):
    with pytest.raises(ValueError, match="held constant in the expectation"):
        prove(expectation(exp(mu * t + W)), exp(mu * t + t / 2), where={mu: drift})


def test_a_contradiction_is_not_shown_as_proved():
    parity = assume(lambda: Eq(x, S - E * exp(-r * tau)), why="Say.", for_all=[E])
    with pytest.raises(ProofError, match="contradict each other"):
        deduce(parity.diff(E), lambda: Eq(exp(-r * tau), 0))


def test_a_finite_step_of_the_path_is_no_constant():
    move = sp.Symbol(r"\delta W", real=True)
    for operator in expectation, lambda product: times(product, dW):
        with pytest.raises(ValueError, match="would be held constant"):
            operator(W * move)


def test_expiry_cannot_move_and_leave_the_time_left_behind():
    with pytest.raises(ValueError, match="would not follow T"):
        d(tau + t, {T: dt})


def test_a_refutation_says_what_it_did_not_know():
    with pytest.raises(ProofError) as first:
        prove(L(V), 0)
    assume(lambda: Eq(L(V), 0), why="Say.", for_all=[S, t])
    with pytest.raises(ProofError) as second:
        prove(L(V), 0)
    assert "`deduce`" in second.value._render_traceback_()[-1]
    assert first.value._render_traceback_() == second.value._render_traceback_()[:-1]
    with pytest.raises(ProofError, match="just those arguments"):
        prove(V.subs(S, 2 * S), 2 * S, where={V: S})
    with pytest.raises(ProofError, match="add where=T > t"):
        prove(lambda: Abs(T - t), T - t)
    confirm(Abs(T - t), T - t, where=t < T)


def test_a_value_for_a_symbol_is_not_lost_on_the_name_of_its_solution():
    solution = solve(lambda: Eq(2 * x, S), x)
    with pytest.raises(ValueError, match="name of a formula"):
        prove(solution + E, E, where={x: 0})
    with pytest.raises(ValueError, match="name of a formula"):
        at(solution + E, {x: 0})
    confirm(solution + E, E + 1, where={solution: 1})
