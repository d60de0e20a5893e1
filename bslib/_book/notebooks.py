"""Run notebooks on this interpreter, with none of the reader's settings."""

import asyncio
import re
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any

from bslib._book.machine import default_settings

_CELL_SECONDS = 600
_WRITER = "bslib._proofs.script"


class NotebookError(RuntimeError):
    """A notebook did not run cleanly. The message says where, and why."""


def refresh(
    paths: list[Path],
    tidy: Callable[[Any], None] | None = None,
    runner: Callable[[Path], Any] | None = None,
) -> None:
    """Replace the notebooks' outputs with fresh ones, running two at a time.

    `runner` takes the place of `run`, and `tidy` may change each notebook before it is
    saved. One that fails is left as it was, and a NotebookError reports them all once
    the others have run.
    """
    import nbformat

    def timed(path: Path) -> float:
        start = time.perf_counter()
        notebook = (runner or run)(path)
        if tidy:
            tidy(notebook)
        path.write_text(f"{nbformat.writes(notebook)}\n", "utf-8", newline="\n")
        return time.perf_counter() - start

    failures = []
    pool = ThreadPoolExecutor(max_workers=2)
    try:
        runs = {pool.submit(timed, path): path for path in paths}
        for count, done in enumerate(as_completed(runs), 1):
            path = runs[done]
            try:
                outcome = f"{done.result():.0f} s"
            except NotebookError as error:
                outcome = "FAILED"
                failures.append(f"{path.parent.name}/{path.name} failed:\n{error}")
            print(f"  [{count:2}/{len(paths)}] {path.name}: {outcome}", flush=True)
    finally:
        pool.shutdown(cancel_futures=True)
    if failures:
        raise NotebookError("\n\n".join(sorted(failures)))


def run(
    path: Path, script: Path | None = None, problems: list[str] | None = None
) -> Any:
    """The notebook at `path`, with fresh outputs. The file is not changed.

    Its claims are written to `script`, if one is named. If there is a list of
    `problems`, a cell that raises or complains is added to it, and the rest still run.
    """
    import nbformat
    from nbclient import NotebookClient
    from nbclient.exceptions import CellExecutionError, DeadKernelError

    try:
        notebook = nbformat.read(path, as_version=4)
    except (OSError, ValueError) as error:
        raise NotebookError(f"It is not a notebook: {error}") from error
    started: list[Any] = []

    async def aside(code: str) -> None:
        """Run a line in the kernel, with no cell, number or variable to show for it."""
        if script:
            line = f"__import__('importlib').import_module({_WRITER!r}).{code}"
            reply = await client.kc.execute(line, silent=True, reply=True)
            if reply["content"]["status"] != "ok":
                reason = reply["content"].get("evalue")
                raise NotebookError(f"Its script cannot be written: {reason}")

    async def execute(environment: dict[str, str]) -> None:
        async with client.async_setup_kernel(cleanup_kc=True, env=environment):
            await aside("listen()")
            await client.async_execute(cleanup_kc=False)
            await aside(f"save({str(script)!r})")

    client: Any = NotebookClient(
        notebook,
        km=_kernel(),
        timeout=_CELL_SECONDS,
        force_raise_errors=problems is None,
        allow_errors=problems is not None,
        shutdown_kernel="immediate",  # a gentle stop interrupts it, and it may complain
        record_timing=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(path.parent)}},
        on_cell_execute=lambda cell, cell_index: started.append(cell),
    )
    # ZeroMQ needs `add_reader`, which the default event loop of Windows lacks.
    runner = asyncio.Runner(loop_factory=asyncio.SelectorEventLoop)
    try:
        with default_settings() as environment, runner:
            runner.run(execute(environment))
    except (CellExecutionError, DeadKernelError, TimeoutError) as error:
        where = f"{_name(len(started), started[-1])} stopped:\n" if started else ""
        raise NotebookError(where + re.sub(r"\x1b\[[\d;]*m", "", str(error))) from error
    complaints = [
        f"{_name(number, cell)} wrote to standard error:\n{output.text.rstrip()}"
        for number, cell in enumerate(started, 1)
        if "remove-stderr" not in cell.metadata.get("tags", [])  # Jupyter Book's tag
        for output in cell.outputs
        if output.get("name") == "stderr"
    ]
    if problems is not None:
        problems += complaints + [
            f"{_name(number, cell)} stopped:\n{output.ename}: {output.evalue}"
            for number, cell in enumerate(started, 1)
            for output in cell.outputs
            if output.output_type == "error"
        ]
    elif complaints:
        raise NotebookError("\n".join(complaints))
    return notebook


def _name(number: int, cell: Any) -> str:
    """A cell, by the number that JupyterLab gives it after Run All."""
    return f"Code cell {number}, which begins `{cell.source.strip().splitlines()[0]}`,"


def _kernel() -> Any:
    import zmq
    from jupyter_client.kernelspec import KernelSpecManager
    from jupyter_client.manager import AsyncKernelManager

    # With no folders to search, "python3" is this interpreter, whatever kernel of
    # that name the reader has installed.
    specs = KernelSpecManager(kernel_dirs=[])
    kernel = AsyncKernelManager(kernel_name="python3", kernel_spec_manager=specs)
    if kernel.has_trait("transport_encryption") and zmq.has("curve"):
        kernel.transport_encryption = "auto"  # or each kernel prints a warning
    return kernel
