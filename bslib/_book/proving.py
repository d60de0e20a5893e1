"""Run each notebook, and then the script in which SymPy alone proves its claims."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

from bslib._book import notebooks
from bslib._proofs import running

_UNCONFIRMED = "SymPy alone did not confirm this step, or one from which it follows."


def prove(paths: list[Path], folder: Path, kept: Collection[str] = ()) -> list[str]:
    """Refresh the notebooks, write their scripts in `folder`, and run those.

    A fault raises NotebookError. In a notebook whose file name is in `kept` it is
    returned instead, and a step that it touches becomes "unconfirmed".
    """
    running.prepare(folder)
    reports: list[str] = []

    def run(path: Path) -> Any:
        script = folder / f"{path.stem}.py"
        problems: list[str] = []
        notebook = notebooks.run(path, script, problems if path.name in kept else None)
        if faults := running.faults(script):
            lines = [f"SymPy does not confirm these claims of proofs/{script.name}:"]
            problems.append("\n  ".join([*lines, *map(str, faults)]))
            if path.name not in kept:
                raise notebooks.NotebookError(problems[0])
            _withdraw(notebook, {fault.place for fault in faults})
        reports.extend(f"book/{path.name}: {problem}" for problem in problems)
        return notebook

    notebooks.refresh(paths, runner=run)
    return sorted(reports)


def _withdraw(notebook: Any, places: set[int]) -> None:
    """Mark the steps at these places in the script. Place 0 stands for them all."""
    outputs = (out for cell in notebook.cells for out in cell.get("outputs", []))
    numbers: set[str] = set()
    for step in (out.get("metadata", {}).get("bslib", {}) for out in outputs):
        failed = "proof" in step and places & {0, step["proof"]}
        if failed or numbers.intersection(step.get("uses", ())):
            step["status"] = "unconfirmed"
            step["note"] = f"{step['note']} {_UNCONFIRMED}".strip()
            numbers.update((step["label"] or "").split("-"))
