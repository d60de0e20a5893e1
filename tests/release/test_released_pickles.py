"""What version 1.0 pickled loads whole, and can be used."""

import base64
import pickle
import pkgutil
import subprocess
import sys

import pytest
import sympy as sp
from record_release import contents
from released import stored

import bslib
from bslib import explorers as ex
from bslib.symbolic import ProofError, check, confirm, latex, prove
from bslib.symbolic.notation import N, N_prime, S, x

PICKLES = stored("pickles.json.xz")


def data(name):
    return base64.b64decode(PICKLES[name]["pickle"])


def load(name):
    return pickle.loads(data(name))


def as_far_as(old, new):
    """The new contents, less the fields that have been added."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {key: as_far_as(old[key], new[key]) for key in old if key in new}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return list(map(as_far_as, old, new))
    return new


@pytest.mark.parametrize("name", PICKLES)
def test_a_pickle_loads_whole_and_can_be_stored_again(name):
    old, value = PICKLES[name]["contents"], load(name)
    for copy in value, pickle.loads(pickle.dumps(value)):
        assert as_far_as(old, contents(copy)) == old


@pytest.mark.parametrize("name", [name for name in PICKLES if ":" in name])
def test_a_pickled_public_name_means_what_the_name_means(name):
    old, new = load(name), pkgutil.resolve_name(name)
    if isinstance(old, sp.Expr):
        confirm(old, new)
    else:
        assert old == new


def test_a_pickle_needs_no_import_before_it():
    script = "import pickle, sys; print(pickle.load(sys.stdin.buffer).verdict.status)"
    command = [sys.executable, "-c", script]
    assert subprocess.check_output(command, input=data("error")).strip() == b"refuted"


def test_records_print_and_convert():
    assert isinstance(load("valuation"), bslib.Valuation)
    assert load("valuation").quoted() == load("quoted")
    assert load("greeks").quoted().vega == pytest.approx(0.3752, abs=1e-4)
    for name in "valuation", "quoted", "arrays", "greeks", "parity":
        assert "currency" in repr(load(name)) and "<table" in load(name)._repr_html_()
    with pytest.raises(ValueError, match="already quoted"):
        load("quoted").quoted()


def test_verdicts_errors_and_warnings_keep_their_kinds():
    assert load("proved") and not load("refuted") and not load("undecided")
    assert isinstance(load("error"), ProofError)
    assert load("error").verdict == load("refuted")
    assert isinstance(load("units warning"), bslib.UnitsWarning)
    assert isinstance(load("arbitrage warning"), bslib.ArbitrageWarning)


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [("exercise", N(-x), N(x)), ("numeric exercise", 1.41, 1.42)],
)
def test_an_exercise_marks(name, right, wrong, capsys):
    exercise = load(name)
    exercise.mark(right)
    assert capsys.readouterr().out.startswith("Correct.")
    exercise.mark(wrong)
    assert capsys.readouterr().out.startswith("Not yet")
    exercise.confirm(right)
    with pytest.raises(ProofError):
        exercise.confirm(wrong)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("name", S / 2),
        ("definition", x**2 + 1),
        ("assumption", 2 * x),
        ("integral", N(x)),
        ("formula", 2 * N_prime(x)),
    ],
)
def test_a_formula_takes_part_in_a_step(name, value, capsys):
    prove(load(name), value)
    assert latex(load(name)) in capsys.readouterr().out
    assert check(load(name), value + 1).status == "refuted"


def test_explorer_parts_make_an_explorer(monkeypatch):
    shown = []
    monkeypatch.setattr(
        "bslib.figures.show", lambda figure, **words: shown.append(figure)
    )
    parts = [load("slider")], [load("panel")], [load("readout")]
    ex.explore(*parts, caption="Two paths.", alt="Two jagged lines.")
    assert shown[0].axes[0].get_xlabel() == "Share price"
