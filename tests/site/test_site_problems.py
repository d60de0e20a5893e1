"""A small book with a problem, a code exercise and a progress page, in both formats."""

import json
import re
import shutil

import nbformat
import pytest
from axe_playwright_python.sync_playwright import Axe
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from tiny import ROOT, empty_book

from bslib._book.render import render

TOC = """format: jb-book
root: book/welcome
parts:
  - {caption: Part I, numbered: 1, chapters: [file: book/one]}
  - {caption: Appendices, chapters: [file: book/progress, file: book/ledger]}
"""
SET_UP = """from bslib.symbolic import CodeExercise, Exercise, define
from bslib.symbolic.notation import r, sigma
v = define("v", sigma**2, label="1-98")  # or the ledger would not balance
"""
KEYS = """secret = r + sigma**2
exercise_1 = Exercise(secret)
exercise_2 = CodeExercise(abs, [(1,)])
part_1, part_2 = Exercise(1), Exercise(2)
"""
STORED = "black-scholes-book:answer:"


def part(number):
    hint = f"<details><summary>Hint</summary>\n\nNudge {number}.\n\n</details>"
    return [
        new_markdown_cell(f"**Part {number}.** Question {number}?\n\n{hint}"),
        new_code_cell(f"part_{number}.mark(...)  # a number"),
    ]


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    root = tmp_path_factory.mktemp("problems")
    empty_book(root, TOC)
    shutil.copy(ROOT / "book/progress.md", root / "book")
    cells = [
        new_markdown_cell("# One\nSee [what you have done](progress.md)."),
        new_code_cell(SET_UP),
        new_code_cell(KEYS, metadata={"tags": ["answer-key"]}),
        new_markdown_cell("## Exercises\n### Exercise 1.1: the square $S^2$\nFind c."),
        new_code_cell("exercise_1.mark(...)  # a formula in r and sigma"),
        new_markdown_cell("### Exercise 1.2: a tree\nWrite it."),
        new_code_cell("def sapling(n):\n    ...\n\n\nexercise_2.mark(sapling)"),
        new_markdown_cell("### Exercise 1.3: in words\nSay why."),
        new_markdown_cell("## Problem\n### Problem 1.A: a claim\nThe setting."),
        *part(1),
        *part(2),
    ]
    python = {"language_info": {"name": "python"}}
    nbformat.write(new_notebook(cells=cells, metadata=python), root / "book/one.ipynb")
    return root


@pytest.fixture(scope="module")
def site(root):
    render(root, root / "_build/html", strict=True)
    return root / "_build/html"


@pytest.fixture(scope="module")
def tex(root):
    render(root, root / "_build/latex", strict=True)
    return (root / "_build/latex/black-scholes.tex").read_text("utf-8")


@pytest.fixture(scope="module")
def chapter(site):
    return BeautifulSoup((site / "book/one.html").read_bytes(), "html.parser")


def test_each_part_has_a_box_and_the_key_is_not_shown(chapter):
    assert [form["data-exercise"] for form in chapter("form", "answer")] == [
        "1.1",
        "1.A.1",
        "1.A.2",
    ]
    assert "can still find its key" in chapter.text
    assert "secret" not in str(chapter)


def test_a_code_exercise_shows_its_starter_and_links_to_the_notebook(site, chapter):
    assert "def sapling" in chapter.select("details.code[open]")[-1].text
    link = chapter.select_one(".in-notebook a")["href"]
    assert (site / "book" / link).is_file()


@pytest.mark.sweep
def test_the_pdf_has_the_starter_and_keeps_each_parts_hint_for_the_back(tex):
    order = [
        "sapling",
        "sapling",
        "can still find its key",
        r"\bookexercise{1.A.1}",
        r"\bookpointer{Hint}{1.A.1}",
        r"\bookexercise{1.A.2}",
        r"\bookpointer{Hint}{1.A.2}",
        r"\bookanswer[Problem]{Hint}{1.A.1}Nudge 1.",
        r"\bookanswer[Problem]{Hint}{1.A.2}Nudge 2.",
    ]
    assert re.findall("|".join(map(re.escape, [*order, "secret"])), tex) == order


@pytest.mark.sweep
def test_the_pdf_has_no_progress_page_and_no_link_to_it(tex):
    assert "what you have done" in tex
    assert "progress" not in tex


def test_the_link_saves_the_notebook_from_disk(open_page):
    page = open_page("book/one.html")
    with page.expect_download() as saved:
        page.get_by_role("link", name="Download this chapter", exact=True).click()
    assert "sapling" in saved.value.path().read_text("utf-8")


def states(page):
    page.wait_for_selector(".progress-sheet[data-storage]")
    return page.locator(".progress-sheet .state").all_inner_texts()


def test_answers_and_working_are_listed_printed_and_cleared(open_page, site):
    page = open_page("book/one.html", width=360)
    first = page.locator('form[data-exercise="1.A.1"]')
    first.get_by_text("Working, line by line").click()
    first.locator("textarea").fill("3 - 2\n= 4/2" + " + 0" * 40 + "\n<b>bold</b>")
    first.get_by_role("button", name="Check working").click()
    first.locator(".at-fault mjx-container").wait_for()
    page.locator('form[data-exercise="1.A.2"] input').fill("2 + 0")
    page.locator('form[data-exercise="1.A.2"] mjx-container').wait_for()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert Axe().run(page, "form.answer", {"preload": False}).violations_count == 0
    first.get_by_text("Working, line by line").click()
    page.emulate_media(media="print")
    for typed in ("2 + 0", "<b>bold</b>", "Line 2 is the first that is wrong"):
        assert typed in page.locator(".bd-article").inner_text()
    page.emulate_media(media="screen")

    # As the first edition stored it, and beside something that is not an answer.
    released = json.dumps({"version": 1, "text": "r + σ²", "marked": True})
    for pair in [f"{STORED}1.1", released], ["black-scholes-book:code", "all"]:
        page.evaluate("pair => localStorage.setItem(...pair)", pair)
    page.goto((site / "book/progress.html").as_uri())
    assert states(page) == [
        "✓ Correct",
        "In the notebook",
        "Not marked here",
        "Not yet right",
        "Not marked yet",
    ]
    sheet = page.locator(".progress-sheet")
    assert "tried 3 and have 1 right" in sheet.inner_text()
    assert sheet.locator(".typed *").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert Axe().run(page, ".progress-sheet", {"preload": False}).violations_count == 0
    page.emulate_media(media="print")
    printed = sheet.inner_text()
    assert all(text in printed for text in ("r + σ²", "3 - 2", "<b>bold</b>", "2 + 0"))
    assert "a tree" not in printed and "Clear" not in printed
    page.emulate_media(media="screen")

    clear = page.get_by_role("button", name="Clear all answers")
    page.once("dialog", lambda question: question.dismiss())
    clear.press("Enter")
    assert page.evaluate(f"localStorage.getItem('{STORED}1.1')") == released
    page.once("dialog", lambda question: question.accept())
    clear.press("Enter")
    sheet.get_by_text("tried 0").wait_for()
    assert states(page).count("Not answered") == 3
    left = page.evaluate("Object.keys(localStorage)")
    assert [key for key in left if "scholes" in key] == ["black-scholes-book:code"]
    assert not page.problems


@pytest.mark.parametrize(
    ("browser_does", "state", "notice"),
    [
        ("", "Not answered", ""),
        # As Firefox from disk: another file finds nothing.
        (
            "if (parent !== window) Storage.prototype.getItem = () => null",
            "Unknown",
            "apart",
        ),
        (
            "const set = Storage.prototype.setItem;"
            "Storage.prototype.setItem = function (key, value) {"
            "  if (key.includes('scholes')) throw Error();"
            "  set.call(this, key, value); }",
            "Unknown",
            "does not let",
        ),
    ],
)
def test_the_page_says_when_it_cannot_know(open_page, browser_does, state, notice):
    page = open_page("book/progress.html")
    page.add_init_script(browser_does)
    page.reload()
    assert states(page)[0] == state
    said = page.locator(".progress-sheet .notice").inner_text()
    assert notice in said and bool(said) == bool(notice)
