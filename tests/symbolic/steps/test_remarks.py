"""A step that is true only in the checker's sense says, on the page, what that is."""

import pytest
import sympy as sp
from sympy import Eq, Integral, Limit, exp, oo, sqrt

from bslib.symbolic import (
    assume,
    compute,
    deduce,
    define,
    latex,
    model,
    prove,
    prove_positive,
    refute,
    solve,
)
from bslib.symbolic.notation import (
    D,
    E,
    N,
    S,
    T,
    W,
    dt,
    dW,
    function,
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
from bslib.symbolic.operators import (
    L,
    at,
    coefficient,
    d,
    expectation,
    probability,
    times,
    variance,
)

V, dS = function("V", S, t), model.dS
h = sp.Symbol("h", positive=True)
POSITIVE = "$h$ is taken to be positive."


@pytest.fixture
def shown(capsys):
    """Runs a step, and returns all that it displays."""

    def run(step, *sides, **options):
        capsys.readouterr()
        step(*sides, **options)
        return capsys.readouterr().out.strip()

    return run


@pytest.mark.parametrize(
    ("lhs", "rhs", "variable"),
    [
        (expectation(S * W), 0, "W(t)"),
        (variance(W - ln(S) / sigma), t, "W(t)"),
        (Integral(S, (t, 0, T)), S * T, "t"),
        (Limit(S + 1 / t, t, oo), S, "t"),
    ],
)
def test_a_price_that_reads_as_a_path_is_said_to_be_constant(shown, lhs, rhs, variable):
    assert f"Beware: $S$ is taken not to depend on ${variable}$." in shown(
        prove, lhs, rhs
    )


def test_todays_price_needs_no_such_warning(shown):
    assert shown(prove, expectation(S * z), 0).endswith("[proved]")


@pytest.mark.parametrize(
    ("lhs", "rhs"),
    [
        (D(E * exp(x), S), 0),
        (D(S * N(x), S), N(x)),
        (L(exp(x)), -r * exp(x)),
        (Limit(x + S, S, 0), x),
        (Integral(x, (S, 0, 1)), x),
        (at(S * x, {S: 2}), 2 * x),
        (d(S * x, {S: dS}), x * dS),
    ],
)
def test_a_symbol_that_was_defined_to_move_is_said_to_be_held(shown, lhs, rhs):
    assert "held" not in shown(prove, lhs, rhs)
    define("x", lambda: ln(S / E))
    assert shown(prove, lhs, rhs).endswith("$x$ is held constant as $S$ varies.")


def test_so_is_one_that_was_solved_for_or_is_random_or_has_a_step(shown):
    hedge, cash = sp.symbols("Delta B", real=True)
    solve(lambda: Eq(hedge, D(V, S)), hedge)
    assert r"$\Delta$ is held" in shown(prove, d(hedge * S, {S: dS}), hedge * dS)
    assume("dB", lambda: r * cash * dt, why="It earns interest.")
    assert "$B$ is held constant as $t$" in shown(prove, d(cash + W), dW)
    define("y", lambda: z - 1)
    assert "$y$ is held constant as $z$" in shown(prove, expectation(y * z), 0)


def test_and_one_that_an_equation_fixes(shown):
    C, P = sp.symbols("C P", positive=True)
    assume(lambda: Eq(C - P, S - E), why="Parity.")
    assert "$P$ is held constant as $S$" in shown(prove, D(P + S, S), 1)
    assert shown(prove, D(E * S, S), E).endswith("[proved]")


def test_a_definition_bears_only_on_its_own_variables(shown):
    define("x", lambda: ln(S / E))
    assert shown(prove, D(x * tau, tau), x).endswith("[proved]")
    u = function("u", x, S)
    assert "held" not in shown(prove, D(u, x, S), lambda: 1 * D(u, S, x))


@pytest.mark.parametrize("side", [Limit(model.call, q, 1), at(model.call, {q: 1})])
def test_a_name_that_lacks_the_variable_says_so(shown, side):
    assert "$C$ is taken not to depend on $q$" in shown(prove, side, model.call)


@pytest.mark.parametrize(
    ("lhs", "rhs", "where"),
    [
        (D(x * S, S), S, {x: S}),
        (d(r * W), r * dW, {r: t}),
        (d(W**2), dt, {dW: 0}),
        (L(exp(x) + S), -r * S, {x: ln(S)}),
        (D(E * V, E), model.call, {V: model.call}),
        (D(E * V, E), E, {V.value.func: sp.Lambda((x, y), E)}),
    ],
)
def test_a_value_that_goes_in_late_says_so(shown, lhs, rhs, where):
    assert ", after differentiating." in shown(prove, lhs, rhs, where=where)


def test_a_value_that_could_as_well_go_in_first_does_not(shown):
    assert shown(prove, D(x * S, S), 2, where={x: 2}).endswith("Here $x = 2$.")


def test_a_sign_claim_has_the_same_remarks(shown):
    define("x", lambda: ln(S / E))
    assert "$x$ is held" in shown(prove_positive, D(S * exp(x), S))


def test_a_value_in_a_name_keeps_to_the_range_of_its_symbol(shown):
    spread = define("X", lambda: sqrt(sigma**2 * tau))
    lower, higher = (at(spread, {sigma: sigma + k}) for k in (-h, h))
    assert shown(prove, lower, (sigma - h) * sqrt(tau)).endswith(r"\sigma - h > 0$.")
    assert shown(prove, higher, (sigma + h) * sqrt(tau)).endswith("[proved]")


def test_compute_lists_the_values_that_go_inside_an_operator(shown):
    assert shown(compute, variance(W), 2, places=0, at={t: 2}).endswith("$t = 2$.")
    page = shown(compute, L(S**2), 900, places=0, at=model.example)
    assert "$S = 100$" in page and r"$\sigma = " in page and "$E" not in page
    moved = at(model.call, {S: 110})
    assert "S = 100" not in shown(compute, moved, 17.66, places=2, at=model.example)


def test_an_operator_does_not_seem_to_take_in_what_follows_it(shown):
    page = shown(prove, lambda: coefficient(dS, dW) - dW, sigma * S - dW)
    assert page.startswith(r"\left(\text{coefficient of } dW \text{ in } dS\right) - ")
    assert shown(prove, lambda: L(S) * S, 0).startswith(r"\left(\mathcal{L}S\right) S")
    assert shown(prove, lambda: L(S) * dt, 0).startswith(r"\mathcal{L}S\,dt")


def test_a_function_is_said_to_be_smooth_at_the_edge_of_its_domain(shown):
    payoff = sp.Function("f")
    page = shown(prove, Limit(h * D(payoff(h), h), h, 0), 0)
    assert page.endswith("$f(h)$ is taken to be smooth at $h = 0$.")
    assert shown(prove, Limit(h * payoff(S + h), h, 0), 0).endswith("[proved]")


def test_a_slope_at_the_strike_does_not_read_as_one_in_the_strike():
    assert "V(E, t)" in latex(D(V, S).subs(S, E))


def test_a_definition_ties_its_symbols_in_both_directions(shown):
    define("x", lambda: ln(S / E))
    assert "$S$ is held constant as $x$" in shown(prove, D(S * x, x), S)
    assert shown(prove, D(E * x, x), E).endswith("[proved]")


def test_a_process_is_said_to_be_held_whatever_its_letter(shown):
    define("dX", lambda: r * dt + dW)
    assert "$x$ is held constant as $W(t)$" in shown(prove, expectation(x * W), 0)
    assert "$x$ is held constant" in shown(prove, d(t * x), x * dt)


def test_an_input_that_an_equation_fixes_is_said_to_be_held(shown):
    assume(lambda: Eq(sigma**2, h**2 + 1), why="Say.")
    assert r"$\sigma$ is held constant as $h$" in shown(prove, D(sigma * h, h), sigma)


def test_a_function_is_said_to_be_held_as_a_parameter_varies(shown):
    page = shown(prove, D(sigma * V, sigma), V)
    assert page.endswith(r"$V(S, t)$ is held constant as $\sigma$ varies.")


def test_compute_lists_what_goes_into_a_name_unless_it_is_the_example(shown):
    usual, wild = model.example, {**model.example, sigma: 0.4}
    assert shown(compute, model.call, 10.45, places=2, at=usual).endswith("[computed]")
    page = shown(compute, model.call, 18.02, places=2, at=wild)
    assert r"$\sigma = 0.4$" in page and "$S = 100$" in page
    page = shown(compute, S * N(model.d1), 50, places=0, at={**usual, model.d1: 0})
    assert page.endswith("Here $d_1 = 0$.")


def test_a_computed_step_has_the_same_remarks(shown):
    page = shown(compute, D(model.call, q), 0, places=2, at=model.example)
    assert page.endswith("$C$ is taken not to depend on $q$.")


def test_differentiating_a_fact_says_what_it_held(shown):
    hedge = sp.Symbol("Delta", real=True)
    fact = assume(lambda: Eq(hedge, D(V, S)), why="Say.", for_all=[S, t])
    page = shown(deduce, fact.diff(S), lambda: Eq(D(V, S, 2), 0))
    assert r"$\Delta$ is held constant as $S$ varies." in page


def test_a_symbol_that_looks_like_a_second_draw_is_said_to_be_held(shown):
    assert "$z_{2}$ is held" in shown(prove, variance(z + sp.Symbol("z_2")), 1)


def test_a_function_that_lacks_the_time_shows_its_arguments(shown):
    timeless = function("V", x)
    change = D(timeless, x) * dW + D(timeless, x, 2) * dt / 2
    assert shown(prove, d(timeless, {x: dW}), change).endswith("Here $V$ is $V(x)$.")


def test_a_stored_name_shows_its_formula_if_the_page_gave_another(shown):
    step = times(dS, dS), sigma**2 * S**2 * dt
    define("dS", lambda: h * S * dW)
    assert f"Here $dS = {latex(dS.value)}$." in shown(prove, *step)


def test_an_assumption_that_may_decide_the_claim_is_shown(shown):
    k, rate = sp.Symbol("k", integer=True), sp.Symbol("r", positive=True)
    assert shown(prove, lambda: sp.Abs(h), h).endswith(POSITIVE)
    assert shown(prove, probability(h * z > 1), N(-1 / h)).endswith(POSITIVE)
    assert shown(prove, lambda: sp.sin(sp.pi * k), 0).endswith("taken to be whole.")
    assert shown(prove, lambda: sqrt(rate**2), rate).endswith(
        "$r$ is taken to be positive."
    )
    assert shown(prove, lambda: h + h, 2 * h).endswith("[proved]")


def test_the_slope_of_an_integral_that_may_diverge_says_so(shown):
    def curvature(density):
        return D(Integral((h - E) * density, (h, E, oo)), E, 2)

    assert "is finite" in shown(prove, curvature(exp(-r * h)), exp(-r * E))
    assert shown(prove, curvature(exp(-h)), exp(-E)).endswith("[proved]")


def test_a_stored_name_that_was_shown_first_needs_no_explaining(shown):
    step = times(dS, dS), sigma**2 * S**2 * dt
    first = shown(prove, *step)
    define("dS", lambda: h * S * dW)
    assert shown(prove, *step) == first


def test_compute_writes_in_no_numbers_that_a_longer_key_overrules(shown):
    page = shown(compute, lambda: S / E, 2, places=2, at={**model.example, S / E: 2})
    assert page.startswith(r"\frac{S}{E} = 2") and r"$\frac{S}{E} = 2$" in page
    at_table = {**model.example, model.d1: 0.3}
    assert "$d_1 = 0.3$" in shown(compute, model.d2, 0.1, places=2, at=at_table)


def test_so_is_an_assumption_behind_a_root_a_tail_or_a_sign(shown):
    assert shown(prove, sqrt(variance(h * z)), h).endswith(POSITIVE)
    assert shown(prove, lambda: ln(h**2), 2 * ln(h)).endswith(POSITIVE)
    tail = Integral(exp(-h * x), (x, 0, oo))
    assert shown(prove, tail, 1 / h).endswith(POSITIVE)
    assert shown(prove_positive, h * exp(x)).endswith(POSITIVE)


def test_any_integral_that_may_diverge_under_a_slope_or_a_limit_says_so(shown):
    from_zero = D(Integral(exp(h) / h, (h, 0, E)), E)
    assert "is finite" in shown(prove, from_zero, exp(E) / E)
    huge = expectation(exp(model.final_price))
    assert "is finite" in shown(prove, Limit(E * huge, E, 0), 0)
    p, k = sp.Function("p"), sp.Symbol("k", positive=True)
    curvature = D(Integral((h - E) * p(h), (h, E, oo)), E, 2)
    assert "is finite" not in shown(prove, curvature, p(E))
    pareto = {p: sp.Lambda(h, h**-k)}
    assert "is finite" in shown(prove, curvature, E**-k, where=pareto)


def test_one_draw_that_serves_two_dates_is_said_to_be_held(shown):
    final = model.final_price
    later = variance(ln(at(final, {tau: 2 * tau}) / final))
    page = shown(prove, later, sigma**2 * tau * (sqrt(2) - 1) ** 2)
    assert r"$z$ is held constant as $\tau$ varies." in page


def test_so_is_the_path_in_an_integral_over_z_or_a_sum_over_steps(shown):
    i = sp.Symbol("i", integer=True)
    assert "$W(t)$ is held" in shown(prove, Integral(W, (z, 0, 1)), W)
    assert "$dW$ is held" in shown(prove, sp.Sum(dW, (i, 1, 3)), 3 * dW)


def test_a_value_for_a_slope_is_said_to_hold_everywhere(shown):
    assert shown(prove, D(V, S, 2), 0, where={D(V, S): 0}).endswith("everywhere.")


def test_a_refutation_below_a_premise_says_that_it_did_not_use_it(shown):
    assert "premise" not in shown(refute, L(V), 0)
    assume(lambda: Eq(L(V), 0), why="Say.", for_all=[S, t])
    assert "No premise was used" in shown(refute, L(V), 0)
