"""The built files, read without a browser: links, the ledger, the reference."""

import json
import re
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup

import bslib
import bslib.symbolic


@pytest.fixture(scope="module")
def pages(site):
    paths = [*site.glob("*.html"), *site.glob("book/*.html")]
    return {p: BeautifulSoup(p.read_text("utf-8"), "html.parser") for p in paths}


@pytest.fixture(scope="module")
def ledger(site):
    return json.loads((site / "ledger.json").read_text("utf-8"))


def test_every_link_and_anchor_exists(site, pages):
    pages = pages | {
        path: BeautifulSoup(path.read_text("utf-8"), "html.parser")
        for path in site.glob("proofs/*.html")
    }
    ids = {path: {e["id"] for e in soup(id=True)} for path, soup in pages.items()}
    broken = []
    for path, soup in pages.items():
        for element in soup.select("[href], [src]"):
            address = element.get("href", element.get("src"))
            url = urlsplit(address)
            if url.scheme or url.netloc:
                if element.name != "a" and url.scheme != "data":
                    broken.append((path.name, f"loads {address}"))
                continue
            target = (path.parent / unquote(url.path)).resolve() if url.path else path
            anchor = unquote(url.fragment)
            if not target.is_file() or (anchor and anchor not in ids[target]):
                broken.append((path.name, address))
    assert len(pages) > 20
    assert broken == []


def test_chapters_are_numbered_straight_through(site, pages):
    chapters = [path for path in pages if path.name[0].isdigit()]
    assert sorted(int(p.name[:2]) for p in chapters) == [*range(1, len(chapters) + 1)]
    assert len(chapters) >= 17
    for path in site.glob("book/*.html"):
        numbers = [n.text for n in pages[path].select(".bd-article .section-number")]
        assert numbers == ([f"{int(path.name[:2])}. "] if path in chapters else [])


def test_no_page_gives_an_answer_away(pages):
    for path, soup in pages.items():
        for code in soup.select("details.code"):
            assert not re.search(r"exercise_\d+ = Exercise", code.text), path.name
            if re.search(r"exercise_\d+\.confirm", code.text):
                assert code.find_parent("details", class_="aside"), path.name
        assert not soup.select("details[open]:is(.aside, .plumbing, .restating)")


def test_every_number_in_the_prose_has_a_preview_of_its_own_equation(site, pages):
    def formula(node):  # the text of a template is not otherwise counted
        return "".join(node.select_one(".math").find_all(string=True)).strip()

    for path, soup in pages.items():
        previews = {t["data-equation"]: t for t in soup.select("[data-equation]")}
        assert previews.keys() == {a.text for a in soup.select("a.eqref")}
        for a in soup.select("a.eqref"):
            assert previews[a.text].a["href"] == a["href"]
        for preview in previews.values():
            name, anchor = preview.a["href"].split("#")
            step = pages[path.with_name(name or path.name)].find(id=anchor)
            assert formula(preview) == formula(step)


def test_key_results_show_each_equation_that_they_cite(pages):
    boxes = [box for soup in pages.values() for box in soup.select(".key-results")]
    assert len(boxes) >= 17
    for box in boxes:
        shown = [a["href"] for a in box.select(".step-number")]
        assert len(set(shown)) == len(shown)
        assert {a["href"] for a in box.select("a.eqref")} <= set(shown)


def test_the_ledger_leads_to_each_equation(site, pages, ledger):
    labels = [entry["label"] for entry in ledger]
    assert labels[:98] == [str(number) for number in range(1, 99)]
    assert len(set(labels)) == len(labels)
    listed = pages[site / "book/ledger.html"].select(".ledger .step-number")
    assert {f"book/{a['href']}" for a in listed} == {entry["page"] for entry in ledger}
    for entry in ledger:
        name, anchor = entry["page"].split("#")
        step = pages[site / name].find(id=anchor)
        ends = re.findall(r"\((.*?)\)", step.select_one(".step-number").text)
        label = entry["label"]
        assert label in ends or int(ends[0]) < int(label) < int(ends[1])
        assert step.select_one(".status").text == entry["status"]


def test_the_ledger_lists_every_step_taken_on_trust(site, pages):
    premises = {
        f"{path.name}#{step['id']}"
        for path, soup in pages.items()
        for step in soup.select(".step[id]:is(.assumed, .required, .cited)")
    }
    listed = pages[site / "book/ledger.html"].select(".premises > li")
    assert premises and {item.a["href"] for item in listed} == premises


@pytest.mark.parametrize("module", [bslib, bslib.symbolic])
def test_the_reference_has_every_public_name(site, pages, module):
    page = pages[site / "book/reference.html"]
    names = [f"{module.__name__}.{name}" for name in module.__all__]
    assert [name for name in names if not page.find(id=name)] == []
