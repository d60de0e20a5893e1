"""The Sphinx extension that makes a textbook of plain notebooks. See docs/site.md."""

from typing import Any

from sphinx.application import Sphinx

from . import bibliography, boxes, ledger, links, notebooks, paper, site, steps


def setup(app: Sphinx) -> dict[str, Any]:
    for module in (notebooks, steps, boxes, links, bibliography, ledger, site, paper):
        module.setup(app)
    # The ledger is made from all the other pages, so it must be read after them.
    return {"parallel_read_safe": False, "parallel_write_safe": True}
