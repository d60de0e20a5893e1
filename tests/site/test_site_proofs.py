"""The built scripts: what they import, what they refuse, and their pages."""

import ast
import json
import random
import sys

import pytest
from bs4 import BeautifulSoup

from bslib._proofs import moves

CLAIMS = ("equal", "positive", "finite", "differs", "rounds")
# Each makes a false claim of a true one, whose sides are a and b.
SPOILS = {
    "equal": [
        "equal({a}, 0 if S({b}).is_infinite else ({b}) + Rational(1, 10**30){rest})",
        "equal({a}, -({b}) if S({b}).is_infinite else ({b}) + Max(new - 99, 0){rest})",
    ],
    "positive": ["positive(-({a}){rest})"],
    "finite": ["finite(({a}) + oo{rest})"],
    "differs": ["differs({a}, {a}{rest})"],
    "rounds": ["rounds({a}, ({b}) + 2{rest})"],
}


def scripts(site):
    paths = sorted(set(site.glob("proofs/*.py")) - {site / "proofs/moves.py"})
    return {path.stem: ast.parse(path.read_text("utf-8")) for path in paths}


def kind(statement):
    match statement:
        case ast.Expr(ast.Call(ast.Name(name))) if name in CLAIMS:
            return name


def soup(path):
    return BeautifulSoup(path.read_text("utf-8"), "html.parser")


def test_each_notebook_has_a_script_that_needs_only_sympy_and_the_moves(site):
    found = scripts(site)
    assert found.keys() == {path.stem for path in site.glob("_sources/book/*.ipynb")}
    for tree in found.values():
        nodes = list(ast.walk(tree))
        assert not [node for node in nodes if isinstance(node, ast.Import)]
        used = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
        assert used <= {"sympy", "moves"}
        count = sum(bool(kind(statement)) for statement in tree.body)
        assert f" {count} claims" in ast.unparse(tree.body[-1])


def test_a_spoilt_claim_is_not_proved(site, monkeypatch):
    monkeypatch.setitem(sys.modules, "moves", moves)
    tools = (
        "from sympy import S as S_, Max, Rational, Dummy, oo; new = Dummy(real=True)"
    )
    for name, tree in scripts(site).items():
        chance, names = random.Random(name), {}
        setting = [statement for statement in tree.body if not kind(statement)]
        exec("\n".join([*map(ast.unparse, setting), tools]), names)
        claims = [statement.value for statement in tree.body if kind(statement)]
        for claim in chance.sample(claims, min(3, len(claims))):
            a, *more = map(ast.unparse, [*claim.args, *claim.keywords])
            b = more.pop(0) if len(claim.args) > 1 else None
            spoil = chance.choice(SPOILS[claim.func.id]).replace("S(", "S_(")
            with pytest.raises(ArithmeticError):
                exec(
                    spoil.format(a=a, b=b, rest="".join(f", {m}" for m in more)), names
                )
                pytest.fail(f"{name}.py, line {claim.lineno}, passes when it is spoilt")


def test_each_proved_step_links_to_its_claims(site):
    for name in scripts(site):
        view = soup(site / f"proofs/{name}.html")
        text = "".join(pre.text for pre in view("pre"))
        assert text.split() == (site / f"proofs/{name}.py").read_text("utf-8").split()
        for step in soup(site / f"book/{name}.html").select(".step[id]"):
            assert "unconfirmed" not in step["class"]
            if {"proved", "corrected", "computed", "refuted"} & {*step["class"]}:
                address = step.select_one("a.script")["href"]
                assert address == f"../proofs/{name}.html#{step['id']}"
                block = view.find(id=step["id"]).pre.text
                number = step.select_one(".step-number")
                assert block.startswith(f'step("{number.text if number else "Unnum"}')
                assert any(map(kind, ast.parse(block).body))


def test_the_ledger_names_the_script_of_each_proved_equation(site):
    entries = json.loads((site / "ledger.json").read_text("utf-8"))
    numbers = {entry["label"] for entry in entries}
    for entry in entries:
        assert ("script" in entry) == (entry["status"] in ("proved", "corrected"))
        assert (site / entry.get("script", "index.html")).is_file()
        assert set(entry.get("uses", [])) <= numbers


@pytest.mark.parametrize("scheme, paper", [("light", 255), ("dark", 22)])
def test_a_script_can_be_read_from_disk_on_a_phone(site, browser, scheme, paper):
    page = browser.new_page(viewport={"width": 360, "height": 700}, color_scheme=scheme)
    page.goto(f"{site.as_uri()}/proofs/07-closed-form.html#eq-67")
    assert 0 < page.locator(":target").bounding_box()["y"] < 100
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    colour = page.evaluate("getComputedStyle(document.body).backgroundColor")
    assert colour.startswith(f"rgb({paper},")
    page.close()
