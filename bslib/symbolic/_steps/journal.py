"""Tell whoever listens what each step claimed, so that a second prover can try it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

from .._atoms import as_written

Kind = Literal["equal", "positive", "order", "differs", "rounds", "shown"]


@dataclass(frozen=True)
class Entry:
    """One claim, with its sides as they were written, or the display of a step.

    | `kind`     | `sides`      | Says                                               |
    |------------|--------------|----------------------------------------------------|
    | `equal`    | a, b         | a = b                                              |
    | `positive` | a            | a > 0                                              |
    | `order`    | a `Limit`    | it is finite, and not identically zero             |
    | `differs`  | a, b         | a ≠ b at the point `detail`                        |
    | `rounds`   | a, b         | a and b agree to `detail` decimals                 |
    | `shown`    |              | a step of status `detail` is displayed             |

    The claims of a step come just before its display. A silent one has no display.
    """

    kind: Kind
    sides: tuple[Any, ...] = ()
    where: Any = None  # substitutions, or a case such as S > E
    label: str | None = None
    silent: bool = False
    detail: Any = None


listeners: list[Callable[[Entry], None]] = []


def record(entry: Entry) -> None:
    if isinstance(entry.where, Mapping):  # a value may be typed behind `lambda:`
        entry = replace(entry, where={k: as_written(v) for k, v in entry.where.items()})
    for listener in listeners:
        listener(entry)
