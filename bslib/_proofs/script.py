"""Turn the journal of a notebook into a script that states each of its claims."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import sympy as sp

from bslib.symbolic._atoms import Named
from bslib.symbolic._decide import decide
from bslib.symbolic._steps import journal, printed_label
from bslib.symbolic._steps.where import substitutions

from .source import Source, call

_HEAD = '''"""The claims of {name}.ipynb, proved by SymPy alone.

Put moves.py beside this file, install SymPy, and run:  python {name}.py
It stops at the first claim that it cannot prove. Change one, and see.
"""'''
_SILENT = "Checked in passing"


class Script:
    """Listens to the journal, and writes down what it hears."""

    def __init__(self) -> None:
        # Each heading, with its claims. A step's place is its position here, from 1.
        self._blocks: list[tuple[str, list[journal.Entry]]] = []
        self._waiting: list[journal.Entry] = []
        self._after = ""
        self.place: int | None = None  # of the step that is being displayed

    def __call__(self, entry: journal.Entry) -> None:
        if entry.kind == "shown":
            number = printed_label(entry.label) if entry.label else None
            self._after = f", after {number}" if number else self._after
            self.place = None
            if self._waiting:
                heading = number or f"Unnumbered{self._after}"
                self._blocks.append((heading, self._waiting))
                self._waiting, self.place = [], len(self._blocks)
        elif not entry.silent:
            self._waiting.append(entry)
        elif self._blocks and self._blocks[-1][0] == _SILENT:
            self._blocks[-1][1].append(entry)
        else:
            self._blocks.append((_SILENT, [entry]))

    def text(self, name: str) -> str:
        blocks, body, total = [*self._blocks, (_SILENT, self._waiting)], [], 0
        source = Source(a for _, entries in blocks for e in entries for a in e.sides)
        for heading, entries in blocks:
            lines = [f'{source.move("step")}("{heading}")'] if entries else []
            for entry in entries:
                try:
                    claims = list(_claims(entry, source))
                except Exception as error:  # the script fails here, and says why
                    claims = [f"raise ValueError({f'It cannot be written: {error}'!r})"]
                lines += [*source.definitions, *claims]
                source.definitions.clear()
                total += sum(not claim.startswith("assert") for claim in claims)
            body.append("\n".join(lines))
        end = f'print("SymPy proved all {total} claims.")'
        names = [a if a == b else f"{a} as {b}" for a, b in source.imports.items()]
        imports = [_imports("sympy", names), _imports("moves", list(source.moves))]
        parts = [_HEAD.format(name=name), *imports, "\n".join(source.symbols), *body]
        return "\n\n".join(filter(None, [*parts, end])) + "\n"


def listen() -> Script:
    """Start a script. In a kernel, each step's output gains its place there."""
    from IPython import get_ipython

    def mark(message: dict[str, Any]) -> dict[str, Any]:
        record = message["content"].get("metadata", {}).get("bslib")
        if record and script.place:
            record["proof"] = script.place
        return message

    journal.listeners.append(script := Script())
    if shell := get_ipython():
        shell.display_pub.register_hook(mark)
    return script


def save(path: str) -> None:
    """Write the script that `listen` started."""
    script = next(s for s in journal.listeners if isinstance(s, Script))
    Path(path).write_text(script.text(Path(path).stem), "utf-8", newline="\n")


def _claims(entry: journal.Entry, source: Source) -> Iterator[str]:
    sides = _sides(entry, source)
    where = dict(entry.where) if isinstance(entry.where, Mapping) else entry.where
    case = [] if where is None or where == {} else [f"where={source.where(where)}"]
    if entry.kind in ("equal", "positive"):
        yield call(source.move(entry.kind), *sides, *case)
    elif entry.kind == "rounds":
        yield call(source.move("rounds"), *sides, str(entry.detail), *case)
    elif entry.kind == "differs":
        yield from _differs(sides, where, entry.detail, source)
    elif entry.kind == "order":
        yield call(source.move("finite"), *sides, *case)
        # The checker only suggests the point. The script finds the value there.
        point = decide(entry.sides[0], 0, substitutions(where)).counterexample
        yield from _differs([*sides, "0"], where, point or {}, source)
    else:
        raise ValueError(f"no move proves a claim of the kind {entry.kind!r}")


def _sides(entry: journal.Entry, source: Source) -> list[str]:
    match entry:
        case journal.Entry("equal", (sp.Integral() as whole, Named() as worked), None):
            if worked.name.startswith(r"\int"):  # it comes from `integral`
                return source.integral(whole, worked)
    return list(map(source, entry.sides))


def _differs(sides: list[str], where: Any, point: Any, source: Source) -> Iterator[str]:
    """The claim at one point, which takes in the substitutions or lies in the case."""
    values = {old: new for old, new in point.items() if not isinstance(old, sp.Dummy)}
    by_name = {old.name: new for old, new in point.items() if old not in values}
    for old, new in (substitutions(where) or {}).items():
        new = sp.sympify(new)
        margins = {m: by_name.get(m.name, 1) for m in new.atoms(sp.Dummy)}
        values[old] = new.subs({**point, **margins}, simultaneous=True)
    if isinstance(where, sp.Rel):
        yield f"assert ({source(where)}).subs({source.where(values)})"
    yield call(source.move("differs"), *sides, f"where={source.where(values)}")


def _imports(module: str, names: list[str]) -> str:
    lines = [f"from {module} import"]
    for name in sorted(names):
        if len(lines[-1]) + len(name) > 85:
            lines.append(lines[0][: lines[0].index(" import") + 7])
        lines[-1] += f" {name},"
    return "\n".join(line.rstrip(",") for line in lines) if names else ""
