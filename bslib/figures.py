"""The one style of the book's figures. Needs Matplotlib."""

import base64
import io
from typing import Any

import matplotlib as mpl
import matplotlib.style
from cycler import cycler
from matplotlib.figure import Figure

__all__ = ["BLUE", "GREEN", "GREY", "ORANGE", "PURPLE", "figure", "show"]

BLUE, ORANGE, GREEN, PURPLE, GREY = (
    "#0b62a4",
    "#c8510a",
    "#00805e",
    "#8f4a9c",
    "#666666",
)

_WIDTH = 6.0  # inches: narrow enough for the labels to stay legible on a phone
_DPI = 150
_STYLE = {
    # Each colour has its own dashes, so that colour is never the only cue.
    "axes.prop_cycle": cycler(color=[BLUE, ORANGE, GREEN, PURPLE, GREY])
    + cycler(linestyle=["-", "--", "-.", ":", (0, (6, 1.5, 1, 1.5, 1, 1.5))]),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlesize": 11,
    "grid.color": "#e8e8e8",
    "font.size": 11,
    "legend.frameon": False,
    "legend.fontsize": 10,
    "lines.linewidth": 1.8,
}


def figure(
    rows: int = 1, columns: int = 1, *, height: float = 3.4, **options: Any
) -> tuple[Figure, Any]:
    """A figure and its axes in the book's style, which stays in force afterwards.

    The style replaces your own Matplotlib settings, so that a figure looks the same
    everywhere. `height` is in inches, and `options` go to Matplotlib's `subplots`.

    >>> fig, (left, right) = figure(1, 2, sharey=True)
    >>> len(fig.axes)
    2
    """
    mpl.style.use(["default", _STYLE])
    fig = Figure(figsize=(_WIDTH, height), layout="constrained")
    return fig, fig.subplots(rows, columns, **options)


def show(fig: Figure, *, caption: str, alt: str) -> None:
    """Display a figure in a notebook.

    `caption` states the figure's point, in Markdown; `alt` describes what it looks
    like, for a reader who cannot see it.
    """
    from IPython.display import display

    png = io.BytesIO()
    fig.savefig(png, format="png", dpi=_DPI, metadata={"Software": None})
    display(
        {"image/png": base64.b64encode(png.getvalue()).decode(), "text/plain": alt},
        raw=True,
        metadata={
            "image/png": {"width": 640, "alt": alt},
            "bslib_figure": {"caption": caption, "alt": alt},
        },
    )
    display(
        {"text/markdown": f"*Figure.* {caption}", "text/plain": caption},
        raw=True,
        metadata={"bslib_caption": True},
    )
