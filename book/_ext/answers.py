"""An answer box for each exercise, in place of the notebook's starter cell."""

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell


def box(cell: NotebookNode) -> list[NotebookNode]:
    """The cells that stand on the page for a starter, `exercise_1.mark(...)`."""
    return [new_code_cell(cell.source, metadata={"tags": ["starter"]})]
