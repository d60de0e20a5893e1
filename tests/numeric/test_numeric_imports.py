"""What `import bslib` loads, each case in a fresh interpreter."""

import pickle
import subprocess
import sys

import bslib


def run(code, stdin=b""):
    done = subprocess.run(
        [sys.executable, "-c", code], input=stdin, capture_output=True
    )
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout.decode().split()


def test_the_symbolic_package_runs_without_numpy_and_scipy():
    absent = "import sys; sys.modules.update(numpy=None, scipy=None)"
    claim = "from bslib.symbolic import check; from sympy.abc import x"
    assert run(f"{absent}; {claim}; print(bool(check(x + x, 2 * x)))") == ["True"]


def test_prices_and_greeks_load_no_other_large_package():
    loaded = run(
        "import sys, bslib; bslib.black_scholes([1], 1, 0, 1, 1); print(*sys.modules)"
    )
    assert "numpy" in loaded
    assert not {"scipy", "sympy", "mpmath", "matplotlib", "pandas"} & set(loaded)


def test_the_names_are_listed_before_they_are_loaded():
    listed = run("import bslib; print(*dir(bslib), hasattr(bslib, 'price'))")
    assert [name for name in listed if name[0] != "_"] == [*bslib.__all__, "False"]


def test_a_star_import_gives_every_name():
    assert set(run("from bslib import *; print(*globals())")) >= set(bslib.__all__)


def test_a_pickle_opens_before_the_names_are_loaded():
    result = bslib.black_scholes(100, 100, 0.05, 0.2, 1).quoted()
    code = "import pickle, sys; print(pickle.load(sys.stdin.buffer))"
    assert run(code, pickle.dumps(result)) == repr(result).split()
