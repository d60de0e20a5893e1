"""Show a step to the reader, with the record from which the ledger is built."""

import re
import sys

_LABEL = re.compile(r"[1-9]\d*|(?:[1-9]\d*|[A-Z])\.[1-9]\d*")


def show_step(latex: str, status: str, label: str | None, note: str = "") -> None:
    """Display an equation with its number and status. `note` is Markdown with maths."""
    if label is not None and not (isinstance(label, str) and _LABEL.fullmatch(label)):
        raise ValueError(f'a label is a string such as "22" or "4.1", not {label!r}')
    number = f"({label}) " if label else ""
    tag = rf"\tag{{{label}}}" if label else ""
    mark = rf"\qquad {{\scriptsize\color{{gray}}\textsf{{{status}}}}}"
    record = {"label": label, "status": status, "latex": latex, "note": note}
    publish(
        f"{number}{latex}  [{status}] {note}".rstrip(),
        f"$${latex} {mark} {tag}$$\n\n{note}".rstrip(),
        record,
    )


def publish(
    text: str, markdown: str, record: dict[str, str | None] | None = None
) -> None:
    """Display Markdown in a notebook, or print text anywhere else."""
    ipython = sys.modules.get("IPython")
    if ipython is None or ipython.get_ipython() is None:
        print(text)
        return
    from IPython.display import display

    data = {"text/plain": text, "text/markdown": markdown}
    display(data, raw=True, metadata={"bslib": record} if record else {})
