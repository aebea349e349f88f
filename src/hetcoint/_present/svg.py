"""A chart as SVG, for a page. Matplotlib would take longer over a report's figures than the tests take, and its font
lacks most scripts. The browser sets the text, so widths are estimates. Lengths are in points."""

import html
import math
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from hetcoint._options import Array
from hetcoint._present.chart import GUIDE_PEN, Band, Chart, Mark, Panel, Pen, Rule, layer
from hetcoint._present.scales import Scale, Ticks, positions
from hetcoint._present.style import COLOURS, LEGEND_COLUMNS, WIDTH_INCHES

INCH = 72
WIDTH, FONT, SMALLEST_FONT, ROW, TICK, GAP, KEY = WIDTH_INCHES * INCH, 9.5, 6.5, 13, 3.5, 9, 20
FONTS = "STIXGeneral, 'Times New Roman', Times, 'Liberation Serif', serif"
PATTERNS = {"-": (), "--": (3.7, 1.6), "-.": (6.4, 1.6, 1, 1.6), ":": (1, 1.65)}
AXIS_PEN = GUIDE_PEN._replace(colour=COLOURS[0])
# A longer line keeps only the highest and the lowest point of each of this many stretches.
STRETCHES = 1500


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float


@lru_cache(maxsize=1024)
def _width(text: str) -> float:
    wide = (unicodedata.east_asian_width(each) in "WF" for each in text)
    return FONT * sum(1 if full else 0.7 if each.isupper() else 0.5 for each, full in zip(text, wide, strict=True))


def _text(text: str, x: float, y: float, room: float = WIDTH, anchor: str = "middle", turned: bool = False) -> str:
    """Text that is wider than its `room` is set smaller, and then shortened in the middle."""
    text = "".join(" " if unicodedata.category(each) in ("Cc", "Cs", "Cn") else each for each in text)
    if not text:
        return ""
    size = min(max(FONT * room / _width(text), SMALLEST_FONT), FONT)
    if (share := room / (_width(text) * size / FONT)) < 0.999:
        kept = max(int(len(text) * share / 2) - 1, 1)
        text = f"{text[:kept]}…{text[-kept:]}"
    turn = f' transform="rotate(-90 {x:.1f} {y:.1f})"' * turned
    return (
        f'<text x="{x:.1f}" y="{y:.1f}" font-size="{size:.1f}" text-anchor="{anchor}"{turn}>{html.escape(text)}</text>'
    )


def _outline(x: Any, y: Any) -> str:
    """A missing value leaves a gap."""
    drawn = (np.isfinite(x) & np.isfinite(y)).tolist()
    points = zip([False, *drawn[:-1]], np.array(x).tolist(), np.array(y).tolist(), drawn, strict=True)
    return "".join(
        f"{'L' if joined else 'M'}{across:.2f},{down:.2f}" for joined, across, down, shown in points if shown
    )


def _stroke(x: Any, y: Any, pen: Pen) -> str:
    pattern = PATTERNS[pen.dash] if isinstance(pen.dash, str) else pen.dash[1]
    dashes = f' stroke-dasharray="{" ".join(map(str, pattern))}"' * bool(pattern)
    return f'<path d="{_outline(x, y)}" fill="none" stroke="{pen.colour}" stroke-width="{pen.width}"{dashes}/>'


def _thinned(values: Array) -> Any:
    if len(values) <= 2 * STRETCHES:
        return slice(None)
    edges = np.linspace(0, len(values), STRETCHES + 1).astype(int)
    peaks = [first + pick(values[first:stop]) for first, stop in pairwise(edges) for pick in (np.argmin, np.argmax)]
    return np.unique([0, *peaks, len(values) - 1])


def _mark(mark: Mark, box: Box, across: Scale, up: Scale) -> str:
    def down(values: Any) -> Array:
        return box.top + box.height * (1 - up.shares(values))

    if isinstance(mark, Rule):
        shown = math.isfinite(mark.y)
        return _stroke([box.left, box.left + box.width], down([mark.y] * 2), mark.pen) * shown
    x = box.left + box.width * across.shares(positions(mark.x))
    if isinstance(mark, Band):
        edge = _outline(np.r_[x, x[::-1]], down(np.r_[mark.lower, mark.upper[::-1]]))
        return f'<path d="{edge}" fill="{mark.shade}"/>'
    kept = _thinned(mark.y)
    return _stroke(x[kept], down(mark.y[kept]), mark.pen)


def _heights(panels: Iterable[Panel]) -> list[Any]:
    marks = [mark for panel in panels for mark in panel.marks]
    return [part for mark in marks for part in ((mark.lower, mark.upper) if isinstance(mark, Band) else (mark.y,))]


def _abscissae(panels: Iterable[Panel]) -> list[Any]:
    return [mark.x for panel in panels for mark in panel.marks if not isinstance(mark, Rule)]


def _across(panels: Iterable[Panel]) -> Scale:
    return Scale.around([positions(each) for each in _abscissae(panels)], 0.01)


def _densest(choices: Iterator[Ticks], scale: Scale, length: float, upright: bool = False) -> Ticks:
    """The densest ticks whose labels stay well apart, or apart at all if that leaves fewer than two."""
    crowded: Ticks = {}
    for ticks in choices:
        spacing = length * np.diff(scale.shares(list(ticks))).min(initial=1)
        label = FONT if upright else max(map(_width, ticks.values()), default=0)
        if len(ticks) < 2:
            return crowded or ticks
        if spacing >= label + (FONT if upright else 2 * GAP):
            return ticks
        crowded = ticks if spacing >= label + 2 else {}
    return crowded


def _panel(chart: Chart, position: int, box: Box, across: Scale, up: Scale, heights: Ticks) -> Iterator[str]:
    panel, (left, top, width, height) = chart.panels[position], box
    bottom, dates = top + height, _abscissae([panel])[0]
    yield from (_mark(mark, box, across, up) for mark in sorted(panel.marks, key=layer))
    yield _stroke([left, left, left + width], [top, bottom, bottom], AXIS_PEN)
    for value, label in heights.items():
        y = bottom - height * float(up.shares(value))
        yield _stroke([left - TICK, left], [y, y], AXIS_PEN)
        yield _text(label * _shows_y(chart, position), left - TICK - 2, y + FONT / 3, anchor="end")
    for value, label in _densest(across.along(dates, 12, chart.by_horizon), across, width).items():
        x = left + width * float(across.shares(value))
        yield _stroke([x, x], [bottom, bottom + TICK], AXIS_PEN)
        inside = min(max(x, _width(label) / 2), WIDTH - _width(label) / 2)
        yield _text(label * chart.shows_x(position), inside, bottom + ROW)
    yield _text(panel.title, left + width / 2, top - 5, width + GAP)
    yield _text(panel.xlabel, left + width / 2, bottom + 2 * ROW, width)


def _shows_y(chart: Chart, position: int) -> bool:
    return not (chart.by_horizon and position % chart.columns)


def _spans(margins: Sequence[tuple[float, float]], first: float, last: float) -> tuple[list[float], float]:
    """Where each of equal stretches starts, and their length, given the room before and after each."""
    length = (last - first - sum(map(sum, margins))) / len(margins)
    starts = first + np.cumsum([0, *(before + length + after for before, after in margins[:-1])])
    return [start + before for start, (before, _) in zip(starts, margins, strict=True)], length


def _grid(chart: Chart, bottom: float) -> Iterator[str]:
    every, columns = range(len(chart.panels)), chart.columns
    rows = [every[first : first + columns] for first in every[::columns]]

    def above_and_below(row: range) -> tuple[float, float]:
        title = any(chart.panels[each].title for each in row)
        labels = any(map(chart.shows_x, row)) + any(chart.panels[each].xlabel for each in row)
        return GAP / 2 + ROW * title, GAP / 2 + ROW * labels

    tops, height = _spans([above_and_below(row) for row in rows], 0, bottom)
    alike = [rows[each // columns] if chart.by_horizon else [each] for each in every]
    ups = [
        Scale(*chart.limits) if chart.limits else Scale.around(_heights(chart.panels[each] for each in group), 0.05)
        for group in alike
    ]
    ticks = [_densest(up.numbers(12), up, height, upright=True) for up in ups]

    def before(position: int) -> float:
        labels = max(map(_width, ticks[position].values()), default=0) * _shows_y(chart, position)
        return labels + 2 * TICK + ROW * bool(chart.panels[position].ylabel)

    margins = [(max(map(before, every[column::columns]), default=0), GAP) for column in range(columns)]
    lefts, width = _spans(margins, ROW * bool(chart.ylabel), WIDTH)
    shared = _across(chart.panels) if chart.shared_x else None
    for position, panel in enumerate(chart.panels):
        row, column = divmod(position, columns)
        box = Box(lefts[column], tops[row], width, height)
        yield from _panel(chart, position, box, shared or _across([panel]), ups[position], ticks[position])
        edge = lefts[column] - margins[column][0]
        yield _text(panel.ylabel, edge + FONT, tops[row] + height / 2, height + GAP, turned=True)


def _legend(chart: Chart, top: float) -> Iterator[str]:
    columns = min(len(chart.legend), LEGEND_COLUMNS)
    cell = min(max(map(_width, chart.legend.values())) + KEY + 2 * GAP, WIDTH / columns)
    for place, (position, label) in enumerate(chart.legend.items()):
        mark, (row, column) = chart.panels[0].marks[position], divmod(place, columns)
        x, y = WIDTH / 2 + cell * (column - columns / 2) + GAP, top + ROW * (row + 0.5)
        yield _stroke([x, x + KEY], [y, y], Pen(mark.shade, width=7) if isinstance(mark, Band) else mark.pen)
        yield _text(label, x + KEY + 4, y + FONT / 3, cell - KEY - GAP - 4, "start")


def svg(chart: Chart) -> str:
    bottom = INCH * (chart.height * -(-len(chart.panels) // chart.columns) + 0.2)
    below = bottom + ROW * bool(chart.xlabel)
    height = below + ROW * -(-len(chart.legend) // LEGEND_COLUMNS) + 2
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH:g} {height:.0f}" font-family="{FONTS}" '
        f'stroke-linejoin="round"><rect width="100%" height="100%" fill="#fff"/>',
        *_grid(chart, bottom),
        _text(chart.xlabel, WIDTH / 2, bottom + FONT),
        _text(chart.ylabel, FONT, bottom / 2, bottom, turned=True),
        *(_legend(chart, below) if chart.legend else ()),
        "</svg>",
    ]
    return "\n".join(filter(None, parts))
