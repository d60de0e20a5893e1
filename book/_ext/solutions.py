"""In the PDF, move hints and solutions to the back, and link them both ways."""

import re
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform

from .boxes import fold

# Two chapters, so that a reader who turns to a hint does not see the solution.
_CHAPTERS = {"Hint": "Hints", "Solution": "Solutions"}


def _tex(text: str) -> nodes.raw:
    return nodes.raw("", text, format="latex")


def _ancestor(node: nodes.Node, kind: type) -> Any:
    while node is not None and not isinstance(node, kind):
        node = node.parent
    return node


class MoveToBack(SphinxPostTransform):
    formats = ("latex",)
    default_priority = 290  # before `paper` unfolds what is left

    def run(self, **kwargs: Any) -> None:
        back: dict[str, list[nodes.Node]] = {kind: [] for kind in _CHAPTERS}
        for section in list(self.document.findall(nodes.section)):
            name = re.match(r"Exercise (\w+\.\d+)", section[0].astext())
            if not name:
                continue
            page = _ancestor(section, addnodes.start_of_file)
            pointers = []
            for kind, entries in back.items():
                if content := _take(section, kind):
                    key = f"{{{kind}}}{{{name[1]}}}"
                    if not isinstance(content[0], nodes.paragraph):
                        content.insert(0, nodes.paragraph())
                    content[0].insert(0, _tex(rf"\bookanswer{key}"))
                    # An equation's anchor is named after the file that holds it.
                    home = page["docname"] if page else self.config.root_doc
                    entries.append(addnodes.start_of_file("", *content, docname=home))
                    pointers.append(rf"\bookpointer{key}")
            if pointers:
                section.insert(1, _tex(rf"\bookexercise{{{name[1]}}}"))
                section += _tex(rf"\bookpointers{{{''.join(pointers)}}}")
        for kind, entries in back.items():
            if entries:
                self.document += [_tex(rf"\bookanswers{{{_CHAPTERS[kind]}}}"), *entries]


def _take(section: nodes.section, kind: str) -> list[nodes.Element]:
    """Remove a section's hints, or its solutions, and return what they hold."""
    content = []
    for aside in list(section.children):
        if isinstance(aside, fold) and kind.lower() in aside["summary"].lower():
            section.remove(aside)
            content += aside.children
    return content


def setup(app: Sphinx) -> None:
    app.add_post_transform(MoveToBack)
