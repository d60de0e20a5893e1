"""Remember which mutants were caught, so that `--retry` can leave them out."""

import ast
import hashlib
from collections import Counter
from collections.abc import Collection, Sequence
from pathlib import Path

from .mutant import Mutant


class Memory:
    """A mutant is known by its fault and its statement, so an edited one is new."""

    def __init__(self, folder: Path, mutants: Sequence[Mutant]) -> None:
        self._folder = folder
        self._marks: dict[str, dict[Mutant, str]] = {}
        seen = Counter[str]()
        for mutant in mutants:
            text = f"{mutant.key} {ast.dump(mutant.formula.statement.node)}"
            seen[text] += 1
            mark = hashlib.sha256(f"{text} {seen[text]}".encode()).hexdigest()[:16]
            self._marks.setdefault(f"{mutant.key[0]}.txt", {})[mutant] = mark

    def caught(self) -> set[Mutant]:
        found = set()
        for name, marks in self._marks.items():
            path = self._folder / name
            stored = set(path.read_text("utf-8").split() if path.exists() else ())
            found |= {mutant for mutant, mark in marks.items() if mark in stored}
        return found

    def store(self, caught: Collection[Mutant]) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)
        for name, marks in self._marks.items():
            lines = (f"{mark}\n" for mutant, mark in marks.items() if mutant in caught)
            (self._folder / name).write_text("".join(lines), "utf-8")
