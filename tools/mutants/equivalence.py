"""Show that a mutant means the same as the original, by proof or by a listed reason."""

import ast
import tomllib
from pathlib import Path
from typing import Any

import sympy as sp

from bslib.symbolic import ProofError, confirm
from bslib.symbolic._atoms import D, as_written

from .source import replaced
from .targets import Formula

PROBE = "__probe__"
Key = tuple[str, str, str]


class Probe:
    """Records the value of each formula, and of its context, whenever it is reached."""

    def __init__(self) -> None:
        self.seen: dict[int, list[Any]] = {}

    def __call__(self, identity: int, value: Any) -> Any:
        kept = dict(value) if isinstance(value, dict) else as_written(value)
        self.seen.setdefault(identity, []).append(kept)
        return value

    def values(self, node: ast.AST) -> list[Any]:
        return self.seen.get(id(node), [])


def probed(tree: Any, watched: set[ast.AST], changes: dict[ast.AST, ast.expr]) -> Any:
    """The tree with its changes made, and with a call to the probe at some nodes."""
    wrapped: dict[ast.AST, ast.AST] = dict(changes)
    for node in reversed([node for node in ast.walk(tree) if node in watched]):
        arguments = [ast.Constant(id(node)), replaced(node, wrapped)]
        wrapped[node] = ast.Call(ast.Name(PROBE, ast.Load()), arguments, [])
    return replaced(tree, wrapped)


def proof(formula: Formula, original: Probe, mutated: Probe) -> str | None:
    """The reason why the mutant equals the original, if the checker can prove it."""
    before, after = (probe.values(formula.nodes[0]) for probe in (original, mutated))
    contexts = {name: original.values(node) for name, node in formula.context.items()}
    if not before or any(len(v) != len(before) for v in (after, *contexts.values())):
        return None
    reason = "equal to the original"
    for index, pair in enumerate(zip(before, after, strict=True)):
        context = {name: values[index] for name, values in contexts.items()}
        old, new = (v.lhs - v.rhs if isinstance(v, sp.Eq) else v for v in pair)
        where = context.get("where", context.get("at"))
        if "bounds" in context:
            old, new = (D(v, context["bounds"][0]) for v in (old, new))
            reason = "has the same derivative as the original"
        elif where is not None:
            reason = "equal to the original under the step's substitutions"
        try:
            confirm(old, new, where=where)
        except (ProofError, TypeError, ValueError):
            return None
    return f"proved: {reason}"


def listed(path: Path) -> dict[Key, str]:
    """The reason for each mutant in the list. Raises ValueError if it is malformed."""
    try:
        entries = tomllib.loads(path.read_text(encoding="utf-8")).get("formula", [])
    except (OSError, tomllib.TOMLDecodeError) as error:
        raise ValueError(f"{path} cannot be read: {error}") from error
    reasons: dict[Key, str] = {}
    for entry in entries:
        match entry:
            case {
                "file": str(file),
                "typed": str(typed),
                "mutants": [_, *_] as changed,
                "reason": str(reason),
            } if reason.strip():
                reasons |= {(file, typed, str(text)): reason for text in changed}
            case _:
                raise ValueError(
                    f"{path}: an entry needs `file`, `typed`, a list of `mutants` and "
                    f"a `reason`, but one is {entry}"
                )
    return reasons
