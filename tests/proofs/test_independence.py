"""Put a fault into each rule of the checker, and see the script catch it.

Each claim is false or unfounded, and is typed so that the faulty checker passes it.
"""

import ast
import inspect
import sys
import textwrap
from pathlib import Path

import pytest
import sympy as sp
from sympy import Eq, Max, Sum, exp

from bslib._proofs import moves, rules
from bslib.symbolic import (
    Fact,
    ProofError,
    assume,
    deduce,
    define,
    draws,
    ito,
    model,
    operators,
    prove,
    solve,
)
from bslib.symbolic._steps import deduction, ranges, roots, steps, substitution
from bslib.symbolic.notation import (
    D,
    N,
    O,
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
    y,
    z,
)

V, f = function("V", S, t), sp.Function("f")
i, n = sp.symbols("i n", positive=True, integer=True)
op = operators  # looked up at each call, so that a faulty one is found


def given(left, right, label="1", **options):
    return assume(Eq(left, right, evaluate=False), why="So.", label=label, **options)


def squares():
    return Sum(draws("Z", why="So.")(i) ** 2, (i, 1, n))


def pde_with_no_half():
    """Chapter 4, as it would be typed if dW² were 2 dt."""
    gain = define("dG", op.d(V, {S: model.dS}) - D(V, S) * model.dS, label="2")
    fair = given(gain, r * (V - D(V, S) * S) * dt, for_all=[S, t])
    pde = D(V, t) + sigma**2 * S**2 * D(V, S, 2) + r * S * D(V, S) - r * V
    deduce([fair / dt, gain], Eq(pde, 0))


def solved(equation, typed):
    prove(solve(lambda: equation, x), typed)


def at_minus_one():
    fact = prove(lambda: Max(S, 0) + 0, S, label="1")
    deduce(fact, lambda: Eq(Max(S, 0), S), where={S: -(x**2) + 1})


# The owner of a function and its name, a text in it and the fault put in its place,
# and a claim that is right only with that fault.
FAULTS = {
    "table": (
        (ito, "_product", "_SURVIVORS.get(", "2 * _SURVIVORS.get("),
        lambda: prove(op.times(model.dS, model.dS), 2 * sigma**2 * S**2 * dt),
    ),
    "table, in the PDE": (
        (ito, "_product", "_SURVIVORS.get(", "2 * _SURVIVORS.get("),
        pde_with_no_half,
    ),
    "table, for two processes": (
        (ito, "_product", "sp.S.Zero", "dt"),
        lambda: prove(op.times(dW, dW_perp), dt),
    ),
    "differential": (
        (operators, "_change", "second * sp.S.Half", "second"),
        lambda: prove(op.d(ln(S), {S: model.dS}), (mu - sigma**2) * dt + sigma * dW),
    ),
    "differential, in the time left": (
        (operators, "_change", "tau: -dt", "tau: dt"),
        lambda: prove(op.d(tau**2), 2 * tau * dt),
    ),
    "differential, at a kink": (
        (operators, "_change", "require_smooth(", "print("),
        lambda: prove(op.d(W * abs(W)), 2 * abs(W) * dW + sp.sign(W) * dt),
    ),
    "mean": (
        (operators, "_integrated", "sp.sqrt(_NORMALS.get(v, 1))", "_NORMALS.get(v, 1)"),
        lambda: prove(op.expectation(W**2), t**2),
    ),
    "mean of z": (
        (operators, "_integrated", "f * N_prime(z)", "f * N_prime(z - 1)"),
        lambda: prove(op.expectation(z), 1),
    ),
    "mean of a sum": (
        (operators, "_mean", "constant * sp.Sum", "sp.Sum"),
        lambda: prove(op.expectation(t * squares()), n),
    ),
    "mean of dependent variables": (
        (operators, "_integrated", "if not (apart", "if False and not (apart"),
        lambda: prove(op.expectation(z * W), 0),
    ),
    "variance": (
        (operators, "_variance", " - _integrated(f) ** 2", ""),
        lambda: prove(op.variance(z + 1), 2),
    ),
    "variance of a sum": (
        (operators, "_variance", "constant**2", "constant"),
        lambda: prove(op.variance(t * squares()), 2 * t * n),
    ),
    "median": (
        (operators, "median", "subs(variable, 0)", "subs(variable, 1)"),
        lambda: prove(op.median(exp(z)), exp(1)),
    ),
    "median of what is not monotone": (
        (operators, "median", "not (slope.is_positive", "not (True"),
        lambda: prove(op.median(exp(z) - z), 1),
    ),
    "probability": (
        (operators, "probability", "(1, holds), (0, True)", "(0, holds), (1, True)"),
        lambda: prove(op.probability(z < x), N(-x)),
    ),
    "product": (
        (operators, "times", "multiply_out(a * b)", "multiply_out(a * a)"),
        lambda: prove(op.times(2 * dW, dW), 4 * dt),
    ),
    "L": (
        (operators, "L", "- r * V", "+ r * V"),
        lambda: prove(op.L(S), 2 * r * S),
    ),
    "coefficient": (
        (operators, "coefficient", "name, D(f, term)", "name, D(f, term) * term"),
        lambda: prove(op.coefficient(model.dS, dW), sigma * S * dW),
    ),
    "value at a point": (
        (operators, "at", "simultaneous=True", "simultaneous=False"),
        lambda: prove(op.at(x - 2 * y, {x: y, y: x}), -x),
    ),
    "formula for a function": (
        (operators, "_for_function", "tau, T - t", "tau, T + t"),
        lambda: prove(op.at(D(V, t), {V: S * tau}), S),
    ),
    "order of an error": (
        (steps, "establish_order", "right) / size", "right) / sp.sqrt(size)"),
        lambda: prove(exp(dt), lambda: 1 + dt + O(dt**4)),
    ),
    "substitution": (
        (substitution._Rule, "apply", "self.new.subs(", "(2 * self.new).subs("),
        lambda: deduce([given(x, y), given(y, r, "2")], Eq(x, 2 * r)),
    ),
    "substitution at another point": (
        (substitution._Rule, "of", " - fact._fixed", ""),
        lambda: deduce([given(f(y), r), given(f(x), x, "2")], Eq(y, r)),
    ),
    "substitution under a derivative": (
        (substitution._Rule, "apply", "require_variables(", "print("),
        lambda: deduce([given(D(V, S), y), given(V, S, "2")], Eq(y, 1)),
    ),
    "a definition that is not listed": (
        (substitution, "hide", "return _hidden(e)", "return e.value"),
        lambda: deduce([given(x, define("k", r, label="2"))], Eq(x - r, 0)),
    ),
    "sum of facts": (
        (Fact, "__add__", "self.rhs + other.rhs", "self.rhs - other.rhs"),
        lambda: deduce(given(x, r) + given(y, mu, "2"), Eq(x + y, r - mu)),
    ),
    "division of a fact": (
        (Fact, "__truediv__", "self.rhs / k", "self.rhs"),
        lambda: deduce(given(S * x, y) / S, Eq(x, y)),
    ),
    "division by what may be zero": (
        (deduction, "_facts", "in fact._factors", "in ()"),
        lambda: deduce(given(x * y, 0) / x, Eq(y, 0)),
    ),
    "derivative of a fact": (
        (Fact, "diff", "require_variables(", "print("),
        lambda: deduce(given(V, S**2).diff(S), Eq(D(V, S), 2 * S)),
    ),
    "change of a constant": (
        (deduction, "_changes", "require_variables(", "print("),
        lambda: deduce(given(x, r), Eq(0, r), where={x: 0}),
    ),
    "change out of range": (
        (ranges, "_lost", "old._assumptions_orig.items()", "()"),
        at_minus_one,
    ),
    "comparison": (
        (deduction, "_require_follows", "(gap, -start,", "(gap, gap,"),
        lambda: deduce(given(x, y), Eq(x, 2 * y)),
    ),
    "solving by division": (
        (roots, "_doubt", "in _factors(pivot)", "in ()"),
        lambda: solved(Eq(x * mu + (1 - x) * r, r), 0),
    ),
    "solving with many roots": (
        (deduction, "only_solution", "if None in doubts", "if True"),
        lambda: solved(Eq(sp.tan(x), 1), sp.pi / 4),
    ),
}


def spoil(monkeypatch, owner, name, old, new):
    """Replace a function by a copy in whose source `old` has become `new`."""
    function = inspect.unwrap(getattr(owner, name))
    source = textwrap.dedent(inspect.getsource(function))
    assert old in source, f"{name} has changed, and needs another fault"
    made = {}
    code = f"from __future__ import annotations\n{source.replace(old, new)}"
    exec(code, function.__globals__, made)
    monkeypatch.setattr(owner, name, made[name])


@pytest.mark.parametrize(("fault", "claim"), FAULTS.values(), ids=FAULTS)
def test_the_script_catches_a_fault(fault, claim, monkeypatch, script, unproved):
    with pytest.raises((ProofError, ValueError)):
        claim()
    assert not unproved(), "what came before the false claim is sound"

    spoil(monkeypatch, *fault)
    claim()

    assert unproved()[0].fault.startswith(("ArithmeticError", "Open"))


def test_each_operator_has_a_fault_above():
    source = Path(__file__).read_text("utf-8")
    assert all(f"prove(op.{name}(" in source for name in operators.__all__)


@pytest.mark.parametrize("module", [moves, rules])
def test_the_second_prover_imports_nothing_of_the_first(module):
    imported = set()
    for node in ast.walk(ast.parse(inspect.getsource(module))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            names = [
                getattr(node, "module", None) or alias.name for alias in node.names
            ]
            imported |= {name.partition(".")[0] for name in names}
    assert imported - sys.stdlib_module_names <= {"sympy", "moves"}
