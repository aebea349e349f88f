"""The one figure style. Lines differ in dash and in darkness, so that a grey print can be read."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

WIDTH_INCHES = 6.5
LEGEND_COLUMNS = 5
COLOURS = ("#111111", "#2166ac", "#d6604d", "#7f7f7f", "#5aae61")
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))
MARKERS = ("o", "s", "^", "D", "v")
GUIDE: dict[str, Any] = {"color": "#888888", "linewidth": 0.6, "linestyle": "-", "zorder": 0}
_SETTINGS: dict[Any, Any] = {
    "font.family": "STIXGeneral",
    "font.size": 9.5,
    "axes.titlesize": 9.5,
    "axes.titley": 1.0,  # or each drawing would measure all ticks to place the title
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.xmargin": 0.01,
    "lines.linewidth": 1.0,
    "lines.markersize": 4,
    "legend.frameon": False,
    "date.converter": "concise",
    "text.parse_math": False,  # a dollar sign in a series' name is a dollar sign
    "text.usetex": False,
}


@contextmanager
def panels(
    count: int = 1, columns: int = 1, height: float = 2.2, **shared: Any
) -> Iterator[tuple["Figure", list["Axes"]]]:
    """A figure of `count` panels, each `height` inches high; draw inside the block to get the style."""
    import matplotlib.pyplot as plt  # slow to import, and most runs draw nothing
    from cycler import cycler
    from matplotlib.dates import AutoDateLocator

    from hetcoint._present.date_ticks import DateTicks

    rows = -(-count // columns)
    cycle = cycler(color=COLOURS) + cycler(linestyle=DASHES)
    with plt.rc_context({**_SETTINGS, "axes.prop_cycle": cycle}):
        size = (WIDTH_INCHES, height * rows + 0.3)
        figure, grid = plt.subplots(rows, columns, figsize=size, layout="constrained", squeeze=False, **shared)
        for unused in grid.flat[count:]:
            unused.remove()
        yield figure, list(grid.flat[:count])
        for axis in figure.axes:
            if isinstance(axis.xaxis.get_major_locator(), AutoDateLocator):
                most = round(13 * axis.get_position().width) + 1
                axis.xaxis.set_major_locator(DateTicks(minticks=2, maxticks=most))
            axis.get_xticklabels(), axis.get_yticklabels()  # this makes the ticks, which must get the style too
            for spine in axis.spines.values():  # they lie within the labels, and are slow to measure
                spine.set_in_layout(False)


def legend(owner: Any, lines: Sequence[Any], labels: Sequence[str], **placement: Any) -> None:
    """A legend that also shows names beginning with an underscore, which Matplotlib would hide."""
    owner.legend(lines, [f" {label}" for label in labels], **placement)


def legend_below(figure: "Figure", lines: Sequence[Any], labels: Sequence[str]) -> None:
    legend(figure, lines, labels, loc="outside lower center", ncols=min(len(labels), LEGEND_COLUMNS))


def plot_against_null(draws: Any, observed: float, label: str) -> "Figure":
    """Where the statistic falls in its simulated null distribution."""
    with panels(height=2.8) as (figure, (axis,)):
        bars = axis.hist(draws, bins=40, density=True, color="#bbbbbb")[2]
        line = axis.axvline(observed, color=COLOURS[0], linewidth=1.5)
        axis.set(xlabel=label, ylabel="Density")
        legend(axis, [bars[0], line], ["Under the null", "The data"])  # type: ignore[index]
    return figure
