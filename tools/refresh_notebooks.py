"""Re-run notebooks and store their outputs, with nothing that varies between runs.

Usage: python tools/refresh_notebooks.py [NOTEBOOK ...]   (default: all in book/)
"""

import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

BOOK = Path(__file__).parents[1] / "book"
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
# JupyterLab does not read the book's tags, so each is mirrored in its own metadata.
FOLDED_IN_LAB = {
    "plumbing": {"source_hidden": True},
    "answer-key": {"source_hidden": True},
    "solution": {"source_hidden": True, "outputs_hidden": True},
}


def refresh(path: Path) -> bool:
    """Run one notebook and save it. One that fails is left as it was."""
    start = time.perf_counter()
    notebook = nbformat.read(path, as_version=4)
    try:
        NotebookClient(
            notebook,
            kernel_name="python3",
            timeout=300,
            record_timing=False,
            coalesce_streams=True,
            resources={"metadata": {"path": path.parent}},
        ).execute()
    except CellExecutionError as error:
        print(f"{path.name} failed and was left as it was.\n{error}", file=sys.stderr)
        return False
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        tags = cell.metadata.get("tags", [])
        cell.metadata = nbformat.from_dict({"tags": tags} if tags else {})
        for tag in FOLDED_IN_LAB.keys() & tags:
            cell.metadata.jupyter = FOLDED_IN_LAB[tag]
    nbformat.write(notebook, path)
    print(f"{path.name}: {time.perf_counter() - start:.0f} s")
    return True


if __name__ == "__main__":
    paths = [Path(name) for name in sys.argv[1:]] or sorted(BOOK.glob("*.ipynb"))
    with ProcessPoolExecutor(max_workers=2) as pool:
        sys.exit(0 if all(list(pool.map(refresh, paths))) else 1)
