"""A deduction starts from facts, and from nothing else."""

import pickle

import pytest
import sympy as sp
from sympy import Eq, Max, exp

from bslib.symbolic import (
    ProofError,
    assume,
    confirm,
    deduce,
    define,
    model,
    named,
    prove,
    require,
    solve,
    unfold,
)
from bslib.symbolic.notation import (
    D,
    E,
    S,
    T,
    dt,
    function,
    half,
    ln,
    r,
    sigma,
    t,
    tau,
    x,
    y,
)

WHY = "It suits us."
V, F = function("V", S, t), function("F", x, tau)
alpha, beta = sp.symbols("alpha beta", real=True)


def condition(left, right, label="1", **options):
    return require(Eq(left, right, evaluate=False), why=WHY, label=label, **options)


@pytest.fixture
def last(capsys):
    return lambda: capsys.readouterr().out.splitlines()[-1]


@pytest.fixture
def hedge():
    position = define("Pi", lambda: V - D(V, S) * S, label="12")
    gain = define("G", lambda: 2 * D(V, t) * dt / 2, label="14")
    riskless = prove(gain, lambda: D(V, t) * dt, label="17")
    earns = assume(
        lambda: Eq(gain, r * position * dt), why=WHY, label="4.5", for_all=[S, t]
    )
    return [earns, riskless, position]


def written_out():
    return Eq(D(V, t) * dt, r * (V - D(V, S) * S) * dt)


def test_a_deduction_names_its_facts(hedge, last):
    deduce(hedge, written_out, label="19")
    assert last().endswith("[proved] From (4.5), (17) and (12).")


@pytest.mark.parametrize("missing", range(3))
def test_each_fact_is_needed(hedge, missing):
    del hedge[missing]
    with pytest.raises(ProofError):
        deduce(hedge, written_out)


def test_a_fact_that_is_listed_must_be_used(hedge):
    with pytest.raises(ProofError, match="no use of fact 4"):
        deduce([*hedge, define("k", r, label="2")], written_out)


def test_an_unnumbered_deduction_hands_on_its_sources(last):
    first = deduce(condition(2 * x, 2 * y, "21-22") / 2, lambda: Eq(x, y))
    deduce(first, lambda: Eq(y, x))
    assert last().endswith("From (22).")


def test_a_bare_expression_is_only_conditional_and_gives_no_fact(last):
    assert deduce(1, lambda: Eq(2, 1)) is None
    assert "[conditional]" in last()
    for listed in ([1], [named("a", 1)], [define("a", 1)], [None]):
        with pytest.raises(TypeError, match="not a fact"):
            deduce(listed, lambda: Eq(2, 1))
    with pytest.raises(ProofError, match="no fact"):
        deduce([], lambda: Eq(x, x))
    with pytest.raises(TypeError, match="only a fact"):
        condition(x, y) + 1


def test_a_condition_is_required_and_not_proved(last):
    condition(alpha, r)
    assert "[required]" in last()


@pytest.mark.parametrize(("left", "right"), [(2, 1), (S, -E), (exp(x), 0)])
def test_a_premise_that_cannot_hold_is_refused(left, right):
    with pytest.raises(ProofError, match="cannot hold"):
        condition(left, right)


@pytest.mark.parametrize("factor", [x, x**2, S - E, 0 * S, x * S])
def test_a_divisor_must_be_non_zero(factor):
    fact = condition(factor * y, 0)
    with pytest.raises((ProofError, ValueError), match="non-zero|undefined|NaN"):
        deduce(fact / factor, lambda: Eq(y, 0))
    with pytest.raises((ProofError, ValueError), match="non-zero|undefined|NaN"):
        deduce(fact * (1 / factor), lambda: Eq(y, 0))


def test_a_factor_is_not_taken_out_silently():
    with pytest.raises(ProofError):
        deduce(condition(x * y, 0), lambda: Eq(y, 0))


def test_only_a_variable_can_be_varied():
    choice = condition(alpha, r)
    with pytest.raises(ValueError, match="alpha cannot be varied"):
        choice.diff(alpha)
    with pytest.raises(ValueError, match="alpha cannot be varied"):
        deduce(choice, lambda: Eq(0, r), where={alpha: 0})
    with pytest.raises(TypeError, match="where"):
        deduce(condition(V, E, for_all=[S, t]), lambda: Eq(V, E), where=S > E)
    with pytest.raises(ValueError, match="lacks"):
        condition(alpha, r, for_all=[S])


def test_a_fact_is_differentiated_by_its_variables():
    payoff = condition(V.subs(t, T), S**2, for_all=[S])
    deduce(payoff.diff(S), lambda: Eq(D(V.subs(t, T), S), 2 * S))
    with pytest.raises(ValueError, match="T cannot be varied"):
        payoff.diff(T)


def test_a_value_at_one_point_is_not_substituted_under_a_derivative():
    here = condition(V, S, "2")
    with pytest.raises(ValueError, match="cannot be varied"):
        deduce([condition(D(V, S), y), here], lambda: Eq(1, y))
    with pytest.raises(ValueError, match="S cannot be varied"):
        deduce([condition(D(y * S, S), 3), condition(y, S, "2")], lambda: Eq(2 * S, 3))


def test_a_value_at_one_point_says_nothing_of_another():
    with pytest.raises(ProofError):
        deduce([condition(V.subs(S, E), y), condition(V, S, "2")], lambda: Eq(E, y))


def test_a_change_of_variables_stays_with_the_fact():
    square = condition(V, S**2, for_all=[S, t])
    at_strike = deduce(square, lambda: Eq(V, S * E), where={S: E})
    deduce(at_strike, lambda: Eq(V.subs(S, E), E**2))
    with pytest.raises(ProofError):
        deduce(at_strike, lambda: Eq(V, S * E))


def test_a_function_is_substituted_everywhere():
    change = define(V, lambda: E * F.subs({x: ln(S / E), tau: T - t}), label="31")
    new = {S: E * exp(x), t: T - tau}
    drift = r - half * sigma**2
    constant = deduce(
        [model.black_scholes_equation / E, change],
        lambda: Eq(D(F, tau), half * sigma**2 * D(F, x, 2) + drift * D(F, x) - r * F),
        where=new,
    )
    constant.diff(x)
    with pytest.raises(ValueError, match="E cannot be varied"):
        constant.diff(E)
    payoff = define(V.subs(t, T), lambda: Max(S - E, 0), for_all=[S], label="54")
    start = F.subs(tau, 0)
    deduce(
        [payoff, change], lambda: Eq(E * start, Max(S - E, 0)), where={S: E * exp(x)}
    )


def test_further_sides_are_checked():
    fact = condition(y, 2 * x)
    deduce(fact, lambda: Eq(y, 2 * x), lambda: x + x)
    with pytest.raises(ProofError):
        deduce(fact, lambda: Eq(y, 2 * x), lambda: x * x)


def test_a_solved_name_cites_its_conditions_and_stands_in_for_its_symbol(last):
    first, second = condition(alpha + beta, r, "47"), condition(alpha, beta, "48")
    a, b = solve([first, second], alpha, beta)
    value = prove(a, lambda: r / 2, label="49")
    assert last().endswith("From (47) and (48).")
    deduce([condition(y, 2 * alpha), value], lambda: Eq(y, r))
    assert unfold(b) == r / 2
    assert pickle.loads(pickle.dumps(b)) == b


@pytest.mark.parametrize("equation", [Eq(x**2, S), Eq(y, S), Eq(x + exp(x), sp.cos(x))])
def test_solve_needs_exactly_one_solution(equation, capsys):
    with pytest.raises(ProofError, match="One solution"):
        solve(equation, x)
    assert capsys.readouterr().out == ""


def test_a_stored_fact_is_confirmed_with_its_number_and_variables():
    stored = model.black_scholes_equation
    confirm(condition(model.pde(V), 0, "21-22", for_all=[S, t]), stored)
    for wrong in (
        condition(model.pde(V), 0, "23", for_all=[S, t]),
        condition(model.pde(V), 0, "22", for_all=[S]),
        condition(model.pde(V), r, "22", for_all=[S, t]),
    ):
        with pytest.raises(ProofError):
            confirm(wrong, stored)


def test_a_function_is_not_defined_by_itself():
    with pytest.raises(ValueError, match="itself"):
        define(V, lambda: V + 1)


def test_a_proof_that_holds_only_in_a_case_is_no_fact():
    assert prove(Max(S, E), S, where=S > E, label="1") is None
    assert prove(S, E, where={S: E}, label="1") is None
