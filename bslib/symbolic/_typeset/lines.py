"""Break a long equation into the lines of an `aligned` block."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

from .tex import RELATIONS, SIGNS, Item, is_tall, item_width, items, width

# In em. The text column is 36 em wide, and the number and status need the rest.
LINE = 31.0
_INDENT = 1.0

# What a layout costs. Overflow outweighs all else, and a break inside a bracket or a
# product is worse than one more line.
_PER_LINE, _PER_BRACKET, _IN_PRODUCT, _PER_EM_OVER = 10, 40, 15, 1000


def lay_out(sides: Sequence[str], relations: Sequence[str]) -> str:
    """Join sides by relations: on one line if that fits, and otherwise on several."""
    left = sides[0]
    rights = [f"{sign} {side}" for sign, side in zip(relations, sides[1:], strict=True)]
    whole = " ".join([left, *rights])
    if width(whole) <= LINE:
        return whole
    room = LINE - width(left)
    if rights and (room >= 0.75 * LINE or max(map(width, rights)) <= room):
        rows = [row for right in rights for row in _rows(right, room)]
        rows = [f"{left} &{rows[0]}", *(f"&{row}" for row in rows[1:])]
    elif len(rights) == 1 and width(rights[0]) < LINE / 6:  # such as "= 0"
        rows = _rows(left, LINE - width(rights[0]))
        rows = [f"&{row}" for row in (*rows[:-1], f"{rows[-1]} {rights[0]}")]
    else:
        rows = [f"&{row}" for row in _rows(left, LINE)]
        for right in rights:
            rows += [rf"&\quad {row}" for row in _rows(right, LINE - _INDENT)]
    rows[0] = rows[0].replace("&-", "&{-}")  # or TeX would space it as a subtraction
    if len(rows) == 1:
        return whole
    return r"\begin{aligned} " + r" \\ ".join(rows) + r" \end{aligned}"


def _rows(text: str, room: float) -> list[str]:
    parts = items(text)
    cuts = _best_cuts(parts, room)
    texts = _with_fixed_brackets(parts, cuts)
    rows = []
    for start, end in pairwise(cuts):
        row = "".join(texts[start:end]).strip()
        if start and parts[start].head not in SIGNS:
            row = r"\times " + row.removeprefix(r"\cdot").removeprefix(r"\,").strip()
        depth = sum(part.nesting for part in parts[:start])
        indent = r"\qquad" if depth else r"\quad"
        rows.append(f"{indent} {{}} {row}" if start else row)
    return rows


def _best_cuts(parts: Sequence[Item], room: float) -> list[int]:
    """The indices at which rows start, then the end, in the cheapest layout."""
    edge = [0.0, *accumulate(map(item_width, parts))]
    depth = [0, *accumulate(part.nesting for part in parts)]
    best: dict[int, tuple[float, list[int]]] = {0: (0.0, [0])}
    for end in range(1, len(parts) + 1):
        penalty = 0 if end == len(parts) else _penalty(parts[end - 1], parts[end])
        if penalty is None:
            continue
        options = []
        for start, (cost, cuts) in best.items():
            used = edge[end] - edge[start]
            if start:
                used += _INDENT * (2 if depth[start] else 1)
                used += 0 if parts[start].head in SIGNS else width(r"\times")
            cost += _PER_LINE + penalty + _PER_BRACKET * depth[end]
            cost += _PER_EM_OVER * max(used - room, 0) + (used / room) ** 2
            options.append((cost, [*cuts, end]))
        best[end] = min(options)
    return best[len(parts)][1]


def _penalty(before: Item, after: Item) -> int | None:
    """The cost of a break between two items, or None where there may not be one."""
    punctuation = {",", "/", r"\cdot", r"\times", *SIGNS, *RELATIONS}
    if before.nesting > 0 or before.head in punctuation:
        return None
    if after.head in SIGNS:
        return 0
    is_fraction = before.head == r"\frac" and not before.arguments[0].startswith(r"\p")
    ends_factor = before.nesting < 0 or is_fraction
    starts_factor = after.nesting >= 0 and after.head not in {*punctuation, r"\,", "!"}
    return (
        _IN_PRODUCT if after.head == r"\cdot" or ends_factor & starts_factor else None
    )


def _with_fixed_brackets(parts: Sequence[Item], cuts: Sequence[int]) -> list[str]:
    r"""A \left and its \right must share a row, so a pair that is cut gets a size."""
    texts = [part.text for part in parts]
    opened = []
    for end, part in enumerate(parts):
        if part.head == r"\left":
            opened.append(end)
        elif part.head == r"\right":
            start = opened.pop()
            if any(start < cut <= end for cut in cuts):
                size = r"\bigg" if is_tall("".join(texts[start:end])) else r"\big"
                texts[start] = texts[start].replace(r"\left", f"{size}l", 1)
                texts[end] = texts[end].replace(r"\right", f"{size}r", 1)
    return texts
