"""A book of one cell, with the real configuration and styles."""

import shutil
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

ROOT = Path(__file__).parents[2]
TOC = """format: jb-book
root: book/welcome
parts:
  - {caption: Part I, numbered: 1, chapters: [file: book/one]}
  - {caption: Appendices, chapters: [file: book/ledger, file: book/references]}
"""
LEDGER = "# Ledger\n\n(status-proved)=\nProved.\n\n```{ledger} paper\n```\n"
SHOW = "from bslib.symbolic._steps.display import show_step\n"


def empty_book(root, toc):
    """All but the chapters. Returns the folder for those."""
    book = root / "book"
    for name in ("_ext", "_static"):
        shutil.copytree(ROOT / "book" / name, book / name)
    for name in ("_config.yml", "book/references.bib"):
        shutil.copy(ROOT / name, root / name)
    (root / "_toc.yml").write_text(toc)
    (book / "welcome.md").write_text("# Welcome\n")
    (book / "ledger.md").write_text("# Ledger\n")
    return book


def tiny_book(root, code, prose=""):
    book = empty_book(root, TOC)
    shutil.copy(ROOT / "book/references.md", book)
    (book / "welcome.md").write_text(f"# Welcome\n\n{prose}\n")
    (book / "ledger.md").write_text(LEDGER)
    write_chapter(book / "one.ipynb", code)
    return root


def write_chapter(path, code, prose=""):
    stale = new_output("stream", text="a stale output")
    title = new_markdown_cell(f"# One\n\n{prose}")
    path.parent.mkdir(exist_ok=True)
    notebook = new_notebook(cells=[title, new_code_cell(code, outputs=[stale])])
    nbformat.write(notebook, path)
    return path
