"""Build the book from nothing: run every notebook in a copy, then render the copy.

Usage, in the folder that holds _config.yml: python -m bslib._book.build {html,pdf}
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from bslib._book import machine, notebooks

_SOURCES = ("_config.yml", "_toc.yml", "book")
_PDF = "black-scholes.pdf"
_NO_TEX = """The PDF needs TeX, and {missing} is not on the PATH. On Debian or Ubuntu:
  sudo apt-get install latexmk texlive-xetex texlive-latex-extra \\
    texlive-fonts-recommended tex-gyre fonts-texgyre lmodern fonts-dejavu-core
Elsewhere, install TeX Live or MacTeX."""


class BuildError(RuntimeError):
    """The book was not built. The message says why."""


def build(root: Path, target: str = "html") -> Path:
    """Build the book under `root` as "html" or "pdf", and return the file to open.

    Only `root/_build` is written. The target's last result is removed first, so that
    a failed build leaves nothing stale to read.
    """
    if target not in ("html", "pdf"):
        raise ValueError(f'target is "html" or "pdf", not {target!r}')
    root = Path(root).resolve()
    for name in _SOURCES:
        if not (root / name).exists():
            raise BuildError(f"{root} does not hold the book: it has no {name}.")
    if target == "pdf":
        for program in ("latexmk", "xelatex"):
            if not shutil.which(program):
                raise BuildError(_NO_TEX.format(missing=program))

    work, output = root / "_build" / f".{target}", root / "_build" / target
    for folder in (work, output):
        machine.remove(folder)
    _copy_sources(root, work)
    _run_notebooks(sorted((work / "book").glob("*.ipynb")))
    if target == "html":
        _render(work, "html").rename(output)
        result = output / "index.html"
    else:
        pdf = _typeset(_render(work, "latex"))
        output.mkdir()
        result = pdf.rename(output / _PDF)
    machine.remove(work)
    print(f"The book is built. Open\n  {result.as_uri()}", flush=True)
    return result


def _copy_sources(root: Path, work: Path) -> None:
    litter = shutil.ignore_patterns(".*", "__pycache__")
    shutil.copytree(root / "book", work / "book", ignore=litter)
    for name in ("_config.yml", "_toc.yml"):
        shutil.copyfile(root / name, work / name)
    # A reader's own notebooks may lie beside the chapters. They are not to be run.
    listed = re.findall(r"book/([\w-]+)", (work / "_toc.yml").read_text("utf-8"))
    for path in (work / "book").glob("*.ipynb"):
        if path.stem not in listed:
            path.unlink()


def _run_notebooks(paths: list[Path]) -> None:
    print(f"Running {len(paths)} notebooks, which check every step.", flush=True)
    try:
        notebooks.refresh(paths)
    except notebooks.NotebookError as error:
        raise BuildError(str(error)) from error


def _render(work: Path, builder: str) -> Path:
    print("Rendering the pages.", flush=True)
    jupyter_book = [
        sys.executable,
        "-c",
        "from jupyter_book.cli.main import main; main()",
    ]
    strict = ["-W", "--nitpick", "--keep-going", "-q"]
    with machine.default_settings() as environment:
        done = subprocess.run(
            [*jupyter_book, "build", ".", "--builder", builder, *strict],
            cwd=work,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            env=environment | {"PYTHONUTF8": "1"},
        )
    if done.returncode:
        problems = done.stderr.replace(f"{work}{os.sep}", "").strip()
        raise BuildError(f"{problems}\nThe book was not built: warnings are errors.")
    return work / "_build" / builder


def _typeset(folder: Path) -> Path:
    print("Typesetting.", flush=True)
    pdf = folder / _PDF
    options = ["-norc", "-xelatex", "-interaction=nonstopmode", "-halt-on-error"]
    done = subprocess.run(
        ["latexmk", *options, pdf.with_suffix(".tex").name],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
    )
    log = pdf.with_suffix(".log")
    text = log.read_text("utf-8", "replace") if log.exists() else ""
    faults = _tex_faults(text)
    if done.returncode or faults:
        found = "\n".join(faults) or done.stderr.decode("utf-8", "replace")
        raise BuildError(f"{found}\nThe PDF is not right. TeX's full log is {log}")
    return pdf


def _tex_faults(log: str) -> list[str]:
    """Errors, lost characters, dead references and lines that run off the page."""
    if errors := re.findall(r"^! .*(?:\n.*){0,8}", log, re.MULTILINE):
        return errors
    faults = re.findall(r"^(?:Missing character|.*eference .* undef).*", log, re.M)
    overfull = re.findall(r"^(Overfull \\[hv]box \(([\d.]+)pt.*)", log, re.MULTILINE)
    # The margins are 80 points, and a third of that is more than a blemish.
    faults += [line for line, points in overfull if float(points) > 27]
    return list(dict.fromkeys(faults))


if __name__ == "__main__":
    if sys.argv[1:] not in (["html"], ["pdf"]):
        sys.exit(__doc__)
    machine.print_any_name()
    try:
        build(Path.cwd(), sys.argv[1])
    except BuildError as failure:
        sys.exit(str(failure))
