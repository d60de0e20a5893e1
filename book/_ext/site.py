"""What only the HTML needs."""

import json
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment


def _number_appendix_figures(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Figure A.1, like equation (A.1), on the pages after the numbered chapters."""
    for docname, kinds in env.toc_fignumbers.items():
        figures: dict[str, Any] = kinds.get("figure", {})
        if docname != app.config.root_doc:
            figures.update({k: ("A", *n) for k, n in figures.items() if len(n) == 1})
    return []


def _download_button(
    app: Sphinx,
    pagename: str,
    template: str,
    context: dict[str, Any],
    doctree: nodes.document | None,
) -> None:
    """One button, on notebooks, in place of the theme's menu of sources."""
    context["header_buttons"] = []
    if context.get("page_source_suffix") == ".ipynb":
        button = {
            "type": "link",
            "url": context["pathto"](f"_sources/{context['sourcename']}", 1),
            "tooltip": "Download this chapter as a notebook",
            "text": "Notebook",
            "icon": "fas fa-download",
            "label": "download-source-button",
        }
        context["header_buttons"].append(button)


def _notebooks_as_scripts(app: Sphinx, error: Exception | None) -> None:
    """For the download button of a page that is opened from disk: see book.js."""
    for path in Path(app.outdir, "_sources").rglob("*.ipynb"):
        text = json.dumps(path.read_text("utf-8"))
        Path(f"{path}.js").write_text(f"saveNotebook({text});\n", "utf-8")


def setup(app: Sphinx) -> None:
    app.connect("env-get-updated", _number_appendix_figures, priority=900)
    app.connect("html-page-context", _download_button, priority=900)
    app.connect("build-finished", _notebooks_as_scripts)
