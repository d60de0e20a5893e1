"""Where one small chapter's parts end up, on the site and in the TeX of the PDF."""

import re

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from tiny import empty_book

from bslib._book.render import render
from bslib._book.sphinx.steps import Step

TOC = """format: jb-book
root: book/welcome
parts:
  - {caption: Part I, numbered: 1, chapters: [file: book/one]}
  - {caption: Appendices, chapters: [file: book/ledger]}
"""
KEY_RESULTS = """## Key results

- The first is (1.1) to (1.3).
- Again (1.2), and the paper's (7).

| Last |
|---|
| (1.4) |

## Exercises
### Exercise 1.1: a question

What is it?

<details><summary>Hint</summary>

A nudge.

</details>
<details><summary>Solution</summary>

The whole answer.

</details>"""
SET_UP = """import sympy as sp
from bslib.symbolic import define, prove
S, H, restated, solved = sp.symbols("S H x y", positive=True)
"""
RESTATING = """paper = define("v", S, label="1-98")  # or the ledger would not balance
prove(lambda: S + restated, H + restated, where={S: H}, label="1.1")
prove(lambda: S + 2, H + 2, where={S: H}, label="1.2")
prove(lambda: S + 3, H + 3, where={S: H}, label="1.3")
"""
WORKING = """worked = sp.expand((S + 2) ** 2)
prove(worked, lambda: (S + 2) ** 2, label="1.4")
"""
SOLUTION = 'prove(lambda: solved + solved, 2 * solved, label="1.5")'


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    root = tmp_path_factory.mktemp("textbook")
    empty_book(root, TOC)
    cells = [
        new_markdown_cell("# One\n\nIt follows that"),
        new_code_cell(SET_UP, metadata={"tags": ["plumbing"]}),
        new_code_cell(RESTATING),
        new_code_cell(WORKING),
        new_markdown_cell(KEY_RESULTS),
        new_code_cell(SOLUTION, metadata={"tags": ["solution"]}),
    ]
    python = {"language_info": {"name": "python"}}
    nbformat.write(new_notebook(cells=cells, metadata=python), root / "book/one.ipynb")
    for builder in ("html", "latex"):
        render(root, root / "_build" / builder, strict=True)
    return root / "_build"


@pytest.mark.sweep
def test_key_results_show_ranges_whole_and_nothing_twice(built):
    page = BeautifulSoup((built / "html/book/one.html").read_bytes(), "html.parser")
    box = page.select_one(".key-results")
    shown = [[a.text for a in li.select(".step-number")] for li in box("li")]
    assert shown == [["(1.1)", "(1.2)", "(1.3)"], ["(1)–(98)"]]
    assert "S^{2}" in box.select_one(":scope > .step").text
    assert not box.select(".step[id]")
    for copy in box, page.find(attrs={"data-equation": "(1.1)"}):
        note = copy.select_one(".step-note").find_all(string=True)
        assert "".join(note).strip() == r"Here \(S = H\)."


def test_a_copy_keeps_only_the_part_of_a_note_that_says_where_it_holds():
    step = Step("1.1", "proved", "x = y", "From (1). Here $S = H$.", "one", "eq-1-1")
    assert step.conditions == ["Here ", "S = H", "."]


@pytest.mark.sweep
def test_the_pdf_leaves_out_restating_code_and_keeps_answers_for_the_back(built):
    tex = (built / "latex/black-scholes.tex").read_text("utf-8")
    assert "worked" in tex and "restated" not in tex and "solved" not in tex
    order = [
        r"\bookexercise{1.1}",
        "What is it?",
        r"\bookpointer{Hint}{1.1}\bookpointer{Solution}{1.1}",
        r"\bookanswer{Hint}{1.1}A nudge.",
        r"\bookanswer{Solution}{1.1}The whole answer.",
        r"\label{\detokenize{book/one:eq-1-5}}",
    ]
    assert re.findall("|".join(map(re.escape, order)), tex) == order


@pytest.mark.sweep
def test_only_the_part_of_mathjax_that_is_used_is_shipped(built):
    files = (built / "html/_static/mathjax").rglob("*.*")
    assert 1e6 < sum(path.stat().st_size for path in files) < 2.5e6
