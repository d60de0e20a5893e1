"""A side that ends in O(·) claims the exact order of its error."""

import pytest
import sympy as sp
from sympy import exp, sqrt

from bslib.symbolic import ProofError, prove
from bslib.symbolic.notation import D, O, function, x

h, n = sp.symbols("h n", positive=True)
u = function("u", x)
second = (u.subs(x, x + h) - 2 * u + u.subs(x, x - h)) / h**2


@pytest.mark.parametrize(
    ("sides", "remark"),
    [
        ([exp(h), lambda: 1 + h + O(h**2)], r"As $h \to 0$."),
        ([sqrt(n + 1), lambda: sqrt(n) + O(1 / sqrt(n))], r"As $n \to \infty$."),
        ([second, lambda: D(u, x, 2) + h**2 / 12 * D(u, x, 4) + O(h**4)], "O(h^{4})"),
        ([exp(2 * h), exp(h) ** 2, 1 + h + h + O(h**2), 1 + 2 * h + O(h**2)], "As"),
    ],
)
def test_an_approximation_is_shown_as_one_and_is_no_fact(sides, remark, capsys):
    assert prove(*sides, label="1") is None
    assert remark in capsys.readouterr().out


@pytest.mark.parametrize(
    "sides",
    [
        [exp(h), 1 + 2 * h + O(h**2)],
        [exp(h), 1 + h + O(h**3)],
        [exp(h), 1 + h + O(h)],
        [1 + h, 1 + h + O(h**2)],
        [exp(h), 1 + h * O(h)],
        [exp(h), 1 + O(h) + O(h**2)],
        [exp(h), 1 + O(x)],
        [exp(h), 1 + h + O(h**2), 1 + h],
        [1 + O(h), 1 + O(h)],
        [sp.sin(1 / h), O(h)],
        [second, D(u, x, 2) + h**2 / 6 * D(u, x, 4) + O(h**4)],
    ],
)
def test_a_wrong_term_or_order_fails(sides):
    with pytest.raises(ProofError):
        prove(*sides)


def test_every_pair_of_sides_in_a_chain_is_compared():
    # Each of these equals the next wherever both are defined.
    with pytest.raises(ProofError):
        prove(sp.Piecewise((x, x > 0)), sp.Abs(x), x)
    with pytest.raises(ProofError):
        prove(sp.Abs(x), sp.Piecewise((x, x > 0)), x)
