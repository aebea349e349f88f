"""The figures of our experiments whose outcomes are events."""

from typing import TYPE_CHECKING

from hetcoint._present.style import COLOURS, GUIDE, legend_below, panels
from hetcoint.replication.exhibits.event_tables import designs_of, per_cent
from hetcoint.replication.exhibits.results import Results

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def false_ranks(results: Results) -> "Figure":
    designs = designs_of(results, "verdicts", ["size"])
    labels = {design: design.split("/")[1] for design in designs}
    order = list(dict.fromkeys(labels.values()))
    titles = {
        "textbook": "Textbook model:\nrejects the true rank",
        "unwarned": "rank_test: rejects it\nwithout naming the cause",
        "analyse": "analyse:\ngives a false rank",
    }
    with panels(3, columns=3, height=0.2 * len(order) + 0.9, sharey=True, width_ratios=[1.3, 1, 1]) as (figure, axes):
        for axis, (outcome, title) in zip(axes, titles.items(), strict=True):
            lines, highest = [], 0.0
            for steady, marker, colour in ((True, "o", COLOURS[0]), (False, "x", COLOURS[2])):
                own = [design for design in designs if design.endswith("/constant") == steady]
                rates = [per_cent(results, "verdicts", design, outcome) or 0.0 for design in own]
                heights = [order.index(labels[design]) for design in own]
                lines += axis.plot(rates, heights, marker, color=colour, fillstyle="none", clip_on=False)
                highest = max(highest, *rates)
            axis.axvline(5, **GUIDE)
            axis.set(title=title, xlabel="Per cent", xlim=(0, min(max(15, 1.1 * highest), 100)))
        axes[0].set_yticks(range(len(order)), order)
        axes[0].set_ylim(len(order) - 0.5, -0.5)
        legend_below(figure, lines, ["Constant variance", "Variance break"])
    return figure
