"""What only the PDF needs."""

from sphinx.application import Sphinx


def setup(app: Sphinx) -> None:
    pass
