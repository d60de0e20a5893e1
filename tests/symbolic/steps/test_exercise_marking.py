"""An exercise accepts any right answer, explains a wrong one, and never raises."""

import pytest
import sympy as sp

from bslib.symbolic import Exercise, ProofError
from bslib.symbolic.model import call, example
from bslib.symbolic.notation import D, N, S, x

KEY = 17 * S * N(-x)


@pytest.fixture
def mark(capsys):
    def reply(key, answer, **options):
        Exercise(key, **options).mark(answer)
        return capsys.readouterr().out.strip()

    return reply


@pytest.mark.parametrize(
    "answer",
    [
        KEY,
        lambda: 17 * (S - S * N(x)),
        8.5 * S * sp.erfc(x / sp.sqrt(2)),
        D(17 * S**2 / 2, S) * N(-x),
    ],
)
def test_any_equivalent_form_is_right(mark, answer):
    assert mark(KEY, answer) == "Correct."
    Exercise(KEY).confirm(answer)


def test_the_readers_own_symbols_are_read_as_the_books(mark):
    own = sp.Symbol("S")
    assert mark(KEY, 17 * own * N(-x)).startswith("Correct. You defined your own $S$")
    assert mark(KEY, own).startswith("Not yet")
    assert "two different symbols" in mark(KEY, own + S)


def test_a_wrong_answer_gets_a_counterexample_and_not_the_formula(mark):
    reply = mark(KEY, S)
    assert reply.startswith("Not yet: at $S = 100$, $x = 0.1$")
    assert "yours gives 100, and the answer 782.29" in reply
    assert "17" not in reply + repr(Exercise(KEY))
    with pytest.raises(ProofError, match="Not yet"):
        Exercise(KEY).confirm(S)


def test_a_number_is_not_given_away(mark):
    assert "17" not in mark(17, x) + mark(17, 3) + mark(17, 3, places=1)


def test_an_arbitrary_function_gets_an_example(mark):
    V = sp.Function("V")
    assert "yours gives" in mark(D(V(S), S), V(S))


def test_a_rounded_float_is_explained(mark):
    assert "Rational(1, 3)" in mark(x / 3, 1 / 3 * x)


@pytest.mark.parametrize(
    "answer",
    ["S", [S], x == S, float("nan"), sp.Eq(S, 1), D(call, S, 99), lambda: 1 / 0, print],
)
@pytest.mark.parametrize("places", [None, 2])
def test_nonsense_is_reported_and_does_not_raise(mark, answer, places):
    assert "That cannot be marked" in mark(1, answer, places=places)


def test_a_number_is_right_to_half_a_unit(mark):
    price = call.subs(example)
    replies = [mark(price, a, places=2) for a in (10.45, 10.4506, 10.46, 10.44, S, ...)]
    assert replies[:2] == ["Correct."] * 2
    assert "too high" in replies[2]
    assert "too low" in replies[3]
    assert "real number" in replies[4]
    assert replies[5] == "Not answered yet."


def test_a_bad_key_fails_where_it_is_written():
    with pytest.raises(ValueError, match="real number"):
        Exercise(x, places=2)
