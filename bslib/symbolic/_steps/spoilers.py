"""Keep a worked solution's output folded when JupyterLab runs its cell.

JupyterLab unfolds the output of every cell that it runs, so "Run All" would show every
answer. It sends a cell's tags along with the code, which the book's build and nbval do
not, so only a reader sees this fold.
"""

import sys
from typing import Any

_FOLD = """
<details class="bs-spoiler"><summary>Output of the solution</summary></details>
<style>
.jp-OutputArea:has(.bs-spoiler:not([open])) > .jp-OutputArea-child:not(
  :has(.bs-spoiler, [data-mime-type="application/vnd.jupyter.stderr"])
) { display: none; }
</style>"""


def fold_solutions() -> None:
    """From now on, start the output of each cell tagged `solution` with a fold."""
    ipython = sys.modules.get("IPython")
    shell = ipython and ipython.get_ipython()
    if shell and hasattr(shell, "get_parent"):  # a kernel, and not a terminal
        shell.events.register("pre_run_cell", _fold)  # a second call changes nothing


def _fold(cell: Any) -> None:
    from IPython import get_ipython
    from IPython.display import display

    shell: Any = get_ipython()
    if "solution" in shell.get_parent().get("metadata", {}).get("tags", []):
        display({"text/html": _FOLD, "text/plain": ""}, raw=True)
