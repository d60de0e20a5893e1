"""Each button, menu and fold does what it says."""

import subprocess
import sys

import nbformat
import pytest
from playwright.sync_api import expect

CHAPTER = "book/04-hedge.html"


@pytest.fixture
def open_page(visit):
    pages = []

    def open_page(name=CHAPTER, **options):
        pages.append(visit(name, **options))
        return pages[-1]

    yield open_page
    for page in pages:
        page.context.close()


def test_the_front_page_leads_to_the_welcome(open_page):
    assert open_page("index.html").url.endswith("book/welcome.html")


def test_plumbing_starts_folded_and_the_switch_folds_the_rest(open_page, server):
    page = open_page(base=server)
    plumbing = page.locator("details.plumbing pre").first
    lesson = page.locator("section > details.code:not(.plumbing) pre").first
    expect(plumbing).to_be_hidden()
    expect(lesson).to_be_visible()

    page.get_by_role("button", name="Hide all code").click()
    expect(page.locator("details.code pre:visible")).to_have_count(0)
    expect(page.locator("#eq-12")).to_be_visible()
    page.reload()
    expect(lesson).to_be_hidden()

    page.locator("section > details.code:not(.plumbing) > summary").first.click()
    expect(page.locator("details.code pre:visible")).to_have_count(1)
    page.get_by_role("button", name="Show code").click()
    expect(lesson).to_be_visible()
    expect(plumbing).to_be_hidden()
    page.locator("details.plumbing > summary").first.press("Enter")
    expect(plumbing).to_be_visible()


def test_a_solution_unfolds_with_its_code(open_page):
    page = open_page()
    solution = page.locator("details.aside", has_text="exercise_1.confirm")
    expect(solution.locator("pre").first).to_be_hidden()
    solution.get_by_text("Solution", exact=True).click()
    expect(solution.locator("pre").first).to_be_visible()


def test_a_number_leads_to_its_equation_and_a_status_to_its_meaning(open_page):
    page = open_page()
    page.get_by_role("link", name="(11)", exact=True).first.click()
    page.wait_for_url("**/03-ito.html#eq-*")
    page.wait_for_selector("html[data-typeset]", state="attached")
    number = page.locator(".step:target .step-number")
    expect(number).to_contain_text("(11)")
    expect(number).to_be_in_viewport()

    page.locator(".step:target .status").click()
    page.wait_for_url("**/ledger.html#status-proved")
    page.wait_for_selector("html[data-typeset]", state="attached", timeout=90_000)
    expect(page.locator(":target")).to_contain_text("Proved.")
    expect(page.locator(":target")).to_be_in_viewport()


def test_the_menus_work_on_a_phone(open_page):
    page = open_page(width=390, has_touch=True, is_mobile=True)
    page.locator(".secondary-toggle:visible").tap()
    page.locator("dialog[open]").get_by_role("link", name="Key results").tap()
    expect(page.locator("#key-results > h2")).to_be_in_viewport()
    expect(page.locator("dialog[open]")).to_have_count(0)

    page.locator(".primary-toggle:visible").tap()
    page.locator("dialog[open]").get_by_role("link", name="References").tap()
    page.wait_for_url("**/references.html")


def test_the_theme_button_changes_the_colours(open_page):
    page = open_page("book/references.html", scheme="light")
    page.locator(".theme-switch-button:visible").click()
    expect(page.locator("body")).to_have_css("background-color", "rgb(22, 25, 29)")


@pytest.mark.parametrize("hosted, width", [(False, 1280), (True, 390)])
def test_search_finds_a_chapter(open_page, server, hosted, width):
    base = server if hosted else None
    page = open_page("book/references.html", base=base, width=width)
    page.locator(".search-button__button:visible").first.click()
    box = page.locator("input[name=q]:visible")
    box.fill("hedge")
    box.press("Enter")
    page.wait_for_url("**/search.html?q=hedge")
    result = page.locator(f"#search-results a[href*='{CHAPTER}']").first
    expect(result).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert page.problems == []
    result.click()
    page.wait_for_url(f"**/{CHAPTER}*")


@pytest.mark.parametrize("hosted", [False, True])
def test_the_download_is_the_notebook(open_page, server, site, hosted):
    page = open_page("book/01-options.html", base=server if hosted else None)
    with page.expect_download() as download:
        page.locator(".btn-download-source-button").click()
    assert download.value.suggested_filename == "01-options.ipynb"
    source = site / "_sources/book/01-options.ipynb"
    assert download.value.path().read_bytes() == source.read_bytes()


def test_a_downloaded_notebook_runs_alone(site, tmp_path):
    notebook = nbformat.read(site / "_sources/book/01-options.ipynb", as_version=4)
    nbformat.validate(notebook)
    code = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    (tmp_path / "chapter.py").write_text("\n".join(code), "utf-8")
    run = [sys.executable, "-X", "utf8", "chapter.py"]
    done = subprocess.run(run, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    assert "[proved]" in done.stdout and "Not answered yet" in done.stdout
