"""Check a declaration and reduce it to plain data, from which every form is drawn."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import sympy as sp

from ._formula import translate
from ._parts import STYLES, Axis, Curve, Marker, Panel, Readout, Slider

# JSON, but for the Formulas in it. `explorer.js` reads it under the same keys.
Plan = dict[str, Any]
Points = list[tuple[float, float]]


def plan(
    sliders: Sequence[Slider],
    panels: Sequence[Panel],
    readouts: Sequence[Readout],
    choose: bool,
) -> Plan:
    for parts, kind in (sliders, Slider), (panels, Panel), (readouts, Readout):
        for part in parts:
            if not isinstance(part, kind):
                raise TypeError(f"expected a {kind.__name__}, not {part!r}")
    if not (sliders and panels):
        raise ValueError("an explorer needs at least one slider and one panel")
    symbols = [slider.symbol for slider in sliders]
    for symbol in symbols:
        if symbols.count(symbol) > 1:
            raise ValueError(f"{symbol} has more than one slider")
    result: Plan = {
        "sliders": [_slider(slider) for slider in sliders],
        "panels": [_panel(panel, symbols) for panel in panels],
        "readouts": [
            {**vars(out), "formula": translate(out.formula, symbols, out.label)}
            for out in readouts
        ],
        "choose": choose,
    }
    for readout in result["readouts"]:
        readout["formula"](*start(result))  # raises unless it is finite
    return result


def _slider(slider: Slider) -> Plan:
    return {
        "symbol": slider.symbol.name,
        "label": slider.label,
        "unit": slider.unit,
        "places": slider.places,
        "stops": slider.stops,
        "start": slider.stops.index(float(slider.start)),
    }


def _panel(panel: Panel, symbols: list[sp.Symbol]) -> Plan:
    lines = [
        {"colour": colour, "dashes": dashes, **_line(line, symbols, panel.variable)}
        for line, (colour, dashes) in zip(panel.lines, STYLES, strict=False)
    ]
    axes = {"x": _axis(panel.x), "y": _axis(panel.y)}
    return {"title": panel.title, **axes, "lines": lines}


def _axis(axis: Axis) -> Plan:
    ends = {"low": float(axis.low), "high": float(axis.high)}
    return {**vars(axis), **ends, "ticks": axis.ticks}


def _line(line: Curve | Marker, symbols: list[sp.Symbol], variable: sp.Symbol) -> Plan:
    if isinstance(line, Marker):
        return {"label": line.label, "at": translate(line.formula, symbols, line.label)}
    [(member, values)] = (line.each or {sp.Symbol("unused"): [0]}).items()
    return {
        "label": line.label,
        "formula": translate(line.formula, [*symbols, member, variable], line.label),
        "steps": translate(line.steps, symbols, line.label),
        "each": [float(value) for value in values],
    }


def start(explorer: Plan) -> list[float]:
    """The sliders' values before the reader moves them."""
    return [slider["stops"][slider["start"]] for slider in explorer["sliders"]]


def strokes(panel: Plan, line: Plan, values: list[float]) -> Iterator[Points]:
    """The points of each stroke of a curve or a marker."""
    if "at" in line:
        yield [(line["at"](*values), panel["y"][end]) for end in ("low", "high")]
        return
    steps = round(line["steps"](*values))
    if steps < 1:
        raise ValueError(f"{line['label']!r} needs at least one step, not {steps}")
    places = [_along(panel["x"], i / steps) for i in range(steps + 1)]
    for member in line["each"]:
        yield [(x, line["formula"](*values, member, x)) for x in places]


def dots(panel: Plan, values: list[float]) -> Iterator[tuple[float, float, str]]:
    """Where each marker meets each single curve, with the curve's colour."""
    for x in (line["at"](*values) for line in panel["lines"] if "at" in line):
        for line in panel["lines"]:
            if len(line.get("each", ())) == 1:
                yield x, line["formula"](*values, *line["each"], x), line["colour"]


def is_family(line: Plan) -> bool:
    return len(line.get("each", ())) > 1


def fraction(axis: Plan, value: float) -> float:
    """How far along an axis a value lies: 0 at its low end and 1 at its high end."""
    low, high = axis["low"], axis["high"]
    if axis["log"]:
        return math.log(value / low) / math.log(high / low) if value > 0 else -1.0
    return float((value - low) / (high - low))


def _along(axis: Plan, part: float) -> float:
    low, high = axis["low"], axis["high"]
    if axis["log"]:
        return float(low * (high / low) ** part)
    return float(low + (high - low) * part)
