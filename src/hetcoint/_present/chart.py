"""What a figure of lines and bands shows, apart from how it is drawn: by Matplotlib here, or for a page in `svg.py`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from hetcoint._options import Array
from hetcoint._present.style import COLOURS, DASHES, GUIDE, legend_below, panels

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Pen(NamedTuple):
    colour: str = COLOURS[0]
    dash: Any = DASHES[0]
    width: float = 1.0

    @classmethod
    def number(cls, position: int) -> "Pen":
        return cls(COLOURS[position % len(COLOURS)], DASHES[position % len(DASHES)])


GUIDE_PEN = Pen(GUIDE["color"], GUIDE["linestyle"], GUIDE["linewidth"])


class Line(NamedTuple):
    x: Any
    y: Array
    pen: Pen = Pen()


class Band(NamedTuple):
    x: Any
    lower: Array
    upper: Array
    shade: str


class Rule(NamedTuple):
    """A horizontal line across the panel."""

    y: float
    pen: Pen = GUIDE_PEN


Mark = Line | Band | Rule


def layer(mark: Mark) -> float:
    """Bands lie lowest, and guides under the other lines."""
    return 1 if isinstance(mark, Band) else 1.5 if mark.pen == GUIDE_PEN else 2


class Panel(NamedTuple):
    marks: Sequence[Mark]
    title: str = ""
    xlabel: str = ""
    ylabel: str = ""


def _draw(axis: "Axes", mark: Mark) -> Any:
    if isinstance(mark, Band):
        return axis.fill_between(mark.x, mark.lower, mark.upper, color=mark.shade, linewidth=0)
    pen: dict[str, Any] = {"color": mark.pen.colour, "linestyle": mark.pen.dash, "linewidth": mark.pen.width}
    pen["zorder"] = layer(mark)
    return axis.axhline(mark.y, **pen) if isinstance(mark, Rule) else axis.plot(mark.x, mark.y, **pen)[0]


@dataclass(frozen=True)
class Chart:
    """Panels `height` inches high, row by row. `legend` names marks of the first panel, by their positions.
    A chart `by_horizon` has whole numbers along the bottom, and one scale for each row."""

    panels: Sequence[Panel]
    columns: int
    height: float
    legend: Mapping[int, str] = field(default_factory=dict)
    xlabel: str = ""
    ylabel: str = ""
    shared_x: bool = False
    by_horizon: bool = False
    limits: tuple[float, float] | None = None

    def shows_x(self, position: int) -> bool:
        return not self.shared_x or position + self.columns >= len(self.panels)

    def figure(self) -> "Figure":
        shared = {"sharex": self.shared_x, "sharey": self.by_horizon and "row"}
        with panels(len(self.panels), self.columns, self.height, **shared) as (figure, axes):
            drawn = [[_draw(axis, mark) for mark in each.marks] for axis, each in zip(axes, self.panels, strict=True)]
            for position, (axis, panel) in enumerate(zip(axes, self.panels, strict=True)):
                axis.set(title=panel.title, xlabel=panel.xlabel, ylabel=panel.ylabel)
                axis.tick_params(labelbottom=self.shows_x(position))
                if self.by_horizon:
                    axis.locator_params(nbins=4 if self.columns < 4 else 2)
                    axis.locator_params(axis="x", integer=True)
                if self.limits:
                    axis.set_ylim(self.limits)
            for label, place in ((self.xlabel, figure.supxlabel), (self.ylabel, figure.supylabel)):
                if label:
                    place(label, fontsize="medium")
            if self.legend:
                legend_below(figure, [drawn[0][position] for position in self.legend], list(self.legend.values()))
        return figure


def columns_for(count: int) -> int:
    return 1 if count < 4 else 2


def column_chart(frame: pd.DataFrame, label: str = "", guide: float | None = None) -> Chart:
    """One panel for each column, against the frame's dates."""
    rules = [] if guide is None else [Rule(guide)]
    shown = [
        Panel([Line(frame.index, values.to_numpy(), Pen(width=0.7)), *rules], str(name))
        for name, values in frame.items()
    ]
    return Chart(shown, columns_for(len(shown)), 1.6, ylabel=label)


def profile_chart(profiles: pd.DataFrame) -> Chart:
    """Cumulated shares of a sum of squares, against the straight line of a constant variance."""
    steady = Line(profiles.index, np.arange(1, len(profiles) + 1) / len(profiles), GUIDE_PEN)
    lines = [Line(profiles.index, values, Pen.number(each)) for each, values in enumerate(profiles.to_numpy().T)]
    panel = Panel([*lines, steady], ylabel="Share of the sum of squared residuals")
    return Chart([panel], 1, 3.2, dict(enumerate(profiles.columns)))
