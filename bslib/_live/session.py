"""Run a chapter's cells in Pyodide, and give what they show as plain records."""

import ast
import io
import json
import linecache
import sys
import traceback
from collections.abc import Collection, Mapping
from contextlib import redirect_stderr, redirect_stdout
from copy import copy
from types import ModuleType
from typing import TypedDict

from bslib.symbolic import ProofError
from bslib.symbolic._atoms import caret_hint

Names = dict[str, object]


class Statement(TypedDict, total=False):
    """Code to `run`, or the names that are `lost` because it cannot be run here."""

    run: str
    lost: list[str]


_FILE = "<your code>"
_MOST = 10_000  # characters of output: a loop that prints must not fill the page
_ABSENT = "Python in the page has SymPy, but not NumPy or the libraries built on it."


class Shown(io.TextIOBase):
    """What one cell printed and displayed, in order."""

    def __init__(self) -> None:
        self.records: list[dict[str, str]] = []
        self._size = 0

    def write(self, text: str) -> int:
        self._add({"text": text})
        return len(text)

    def display(
        self,
        value: object,
        raw: bool = False,
        metadata: Mapping[str, Mapping[str, str]] | None = None,
    ) -> None:
        if step := (metadata or {}).get("bslib"):
            self._add({key: step[key] for key in ("latex", "status", "note")})
        elif raw and isinstance(value, Mapping):
            print(value["text/plain"], file=self)
        elif latex := getattr(value, "_repr_latex_", lambda: None)():
            self._add({"latex": latex.strip("$")})
        else:
            print(repr(value), file=self)

    def _add(self, record: dict[str, str]) -> None:
        self._size += len(record.get("latex") or record["text"])
        if self._size > _MOST:
            raise OverflowError(f"the output is longer than {_MOST:,} characters")
        if "text" in record and self.records and "text" in self.records[-1]:
            self.records[-1]["text"] += record["text"]
        else:
            self.records.append(record)


def execute(source: str, names: Names, shown: Shown) -> None:
    """Run code as a notebook does, showing the value of a last expression."""
    # The steps hand their LaTeX to IPython, and this is all of it that they use.
    for name in "IPython", "IPython.display":
        sys.modules[name] = ModuleType(name)
        vars(sys.modules[name]).update(get_ipython=object, display=shown.display)
    linecache.cache[_FILE] = (len(source), None, source.splitlines(True), _FILE)
    cell = ast.parse(source, _FILE)
    last = cell.body[-1] if cell.body else None
    with redirect_stdout(shown), redirect_stderr(shown):
        if not isinstance(last, ast.Expr):
            exec(compile(cell, _FILE, "exec"), names)
            return
        cell.body.pop()
        exec(compile(cell, _FILE, "exec"), names)
        value = eval(compile(ast.Expression(last.value), _FILE, "eval"), names)
        if hasattr(value, "_ipython_display_"):
            value._ipython_display_()
        elif value is not None and not source.rstrip().endswith(";"):
            shown.display(value)


def needs_library(error: BaseException, lost: Collection[str]) -> bool:
    """Whether it failed for want of a module, or of a name that one would have made."""
    if isinstance(error, NameError):
        return error.name in lost
    return isinstance(error, ImportError)


class Chapter:
    """A chapter's names as they stand before each cell, so that no run affects another.

    `plan` is JSON from `trial`. The scratch cell has the index after the last.
    """

    def __init__(self, plan: str) -> None:
        self._cells: list[list[Statement]] = json.loads(plan)
        self._before: list[Names] = [{"__name__": "__main__"}]
        self._names: Names = {}  # one dict: functions keep it as their globals

    @property
    def ready(self) -> int:
        """How many of the book's cells have been run."""
        return len(self._before) - 1

    def advance(self) -> None:
        """Run the book's next cell."""
        self._restore(self.ready)
        for statement in self._cells[self.ready]:
            if "run" in statement:
                execute(statement["run"], self._names, Shown())
            for name in statement.get("lost", ()):
                self._names.pop(name, None)
        self._before.append(dict(self._names))

    def run(self, index: int, source: str) -> str:
        """Run `source` in the place of a cell. The JSON says what it showed, and how
        it ended: "held", "refuted", "undecided" or "error". For each line of a failed
        step's message, such as "left side", `typeset` has words and $maths$."""
        self._restore(index)
        shown, verdict, message = Shown(), "held", ""
        typeset: dict[str, str] = {}
        try:
            execute(source, self._names, shown)
        except ProofError as error:
            verdict, message, typeset = "error", error._with_hints(), error._typeset()
            if error.verdict is not None and not error.verdict:
                verdict = error.verdict.status
        except BaseException as error:  # even sys.exit() must leave Python running
            verdict, message = "error", self._explain(error)
        ending = {"verdict": verdict, "message": message, "typeset": typeset}
        return json.dumps({"shown": shown.records, **ending})

    def _restore(self, index: int) -> None:
        self._names.clear()
        for name, value in self._before[index].items():
            is_container = type(value) in (list, dict, set)
            self._names[name] = copy(value) if is_container else value

    def _explain(self, error: BaseException) -> str:
        text = "".join(traceback.format_exception_only(error)).rstrip()
        frames = traceback.extract_tb(error.__traceback__)
        if lines := [frame.lineno for frame in frames if frame.filename == _FILE]:
            text = f"Line {lines[-1]}: {text}"
        if hint := caret_hint(error):
            return f"{text}\n{hint}"
        lost = {
            n for cell in self._cells for part in cell for n in part.get("lost", ())
        }
        return f"{text}\n{_ABSENT}" if needs_library(error, lost) else text
