"""A program, a command or a link that was written for version 1.0 keeps working."""

import json
import os
import pkgutil
import subprocess
import sys
from pathlib import Path

import pytest
from record_release import anchors, make_targets, parameters
from released import notebooks, stored

ROOT = Path(__file__).parents[2]
INTERFACE = stored("interface.json")


def breaks(old, new):
    """The ways in which a call that suits the old parameters may not suit the new."""
    places = {name: place for place, (name, _, _) in enumerate(new)}
    kinds = [kind for _, kind, _ in new]
    for place, (name, kind, default) in enumerate(old):
        if kind.startswith("VAR_"):
            if kind not in (kinds[place:][:1] if kind == "VAR_POSITIONAL" else kinds):
                yield f"*{name} is gone or has moved"
        elif name not in places:
            yield f"{name} is gone"
        else:
            _, new_kind, new_default = new[places[name]]
            if new_kind not in (kind, "POSITIONAL_OR_KEYWORD"):
                yield f"{name} is passed differently"
            if kind != "KEYWORD_ONLY" and places[name] != place:
                yield f"{name} has moved"
            if default is not None and new_default != default:
                yield f"{name} has another default"
    known = {name for name, _, _ in old}
    for name, kind, default in new:
        if name not in known and default is None and not kind.startswith("VAR_"):
            yield f"{name} is new and required"


@pytest.mark.parametrize("name", INTERFACE)
def test_a_public_name_takes_the_same_calls(name):
    value = pkgutil.resolve_name(name)
    module, _, path = name.partition(":")
    assert path.partition(".")[0] in sys.modules[module].__all__
    if INTERFACE[name] is not None:
        assert list(breaks(INTERFACE[name], parameters(value))) == []


@pytest.mark.parametrize(
    ("new", "is_broken"),
    [
        (lambda a, b=1, d=0, *, c, e=0: 0, False),
        (lambda a=0, b=1, c=0: 0, False),
        (lambda z, b=1, *, c: 0, True),
        (lambda a, b=2, *, c: 0, True),
        (lambda a, b, *, c: 0, True),
        (lambda a, d=0, b=1, *, c: 0, True),
        (lambda a, *, b=1, c: 0, True),
        (lambda a, /, b=1, *, c: 0, True),
        (lambda a, b=1, *, c, d: 0, True),
    ],
)
def test_a_break_is_told_from_an_addition(new, is_broken):
    old = parameters(lambda a, b=1, *, c: 0)
    assert any(breaks(old, parameters(new))) == is_broken


def python(*arguments, **options):
    command = [sys.executable, "-X", "utf8", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", **options)


def test_the_command_takes_a_folder():
    # tests/test_book_command.py has what it does with one.
    assert "DIR" in python("-m", "bslib", "book", "--help", check=True).stdout
    refused = python("-m", "bslib", "book", "")
    assert refused.returncode == 2 and "DIR is empty" in refused.stderr


def test_each_make_target_remains():
    assert set(stored("make.json")["targets"]) <= set(make_targets(ROOT))


@pytest.fixture(scope="session")
def site():
    """The built site, found and required as in the browser tests."""
    folder = Path(os.environ.get("BOOK_HTML", ROOT / "_build/html"))
    if not (folder / "index.html").exists():
        stop = pytest.fail if os.environ.get("REQUIRE_BROWSER") == "1" else pytest.skip
        stop(f"there is no built book in {folder}: run `make book`")
    return folder


@pytest.mark.parametrize("page", stored("site.json")["anchors"])
def test_a_page_keeps_its_address_and_its_equation_anchors(site, page):
    assert set(stored("site.json")["anchors"][page]) <= set(anchors(site / page))


def test_the_ledger_keeps_its_labels_and_keys(site):
    ledger = json.loads((site / "ledger.json").read_text(encoding="utf-8"))
    entries = {(entry["label"], entry["page"]): entry for entry in ledger}
    for label, page, keys in stored("site.json")["ledger"]:
        assert set(keys) <= set(entries[label, page])


RUN_CELLS = """
import json, sys
names = {"__name__": "__main__", "display": print}
for index, cell in enumerate(json.load(sys.stdin)["cells"]):
    if cell["cell_type"] == "code":
        exec(compile("".join(cell["source"]), f"cell {index}", "exec"), names)
"""


@pytest.mark.parametrize("name", notebooks())
def test_a_released_notebook_runs(name, tmp_path):
    result = python("-c", RUN_CELLS, input=json.dumps(notebooks()[name]), cwd=tmp_path)
    assert result.returncode == 0, result.stderr
