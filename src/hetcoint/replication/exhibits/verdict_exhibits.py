"""The tables and the figure of the experiment on the defaults."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from hetcoint._present.style import COLOURS, GUIDE, legend_below, panels
from hetcoint._present.table import Table
from hetcoint.replication.exhibits.results import Results

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Layout(NamedTuple):
    """`columns` maps an outcome to its group and its heading."""

    title: str
    questions: Sequence[str]
    columns: dict[str, tuple[str, str]]
    note: str


LAYOUTS = {
    "size": Layout(
        "false ranks",
        ["size"],
        {
            "textbook": ("Textbook", "Rejects"),
            "default": ("rank_test", "Rejects"),
            "unwarned": ("rank_test", "Unwarned"),
            "warned": ("rank_test", "Warns"),
            "analyse": ("analyse", "False"),
            "analyse-withheld": ("analyse", "Withheld"),
            "analyse-warned": ("analyse", "Warns"),
        },
        "Rejects: the true rank is rejected; the textbook model has a restricted constant and BIC's lags. Unwarned: it "
        "is rejected, and no warning names the design's fault. False: a rank is given, and is too high or too low. "
        "Warns counts any warning, and for analyse a withheld verdict too.",
    ),
    "power": Layout(
        "power of the rank test",
        ["power"],
        {
            "correct": ("True model", "Rejects"),
            "default": ("rank_test", "Rejects"),
            "warned": ("rank_test", "Warns"),
            "analyse": ("analyse", "Rejects"),
            "analyse-warned": ("analyse", "Warns"),
        },
        "Rejections of rank 0 when the rank is 1. The true model has the right lags and deterministic case.",
    ),
    "null": Layout(
        "tests of the null of cointegration",
        ["null"],
        {
            "default": ("Point optimal", "Table"),
            "unwarned": ("Point optimal", "Unwarned"),
            "wild": ("Point optimal", "Wild"),
            "shin": ("Shin", "Table"),
            "shin-wild": ("Shin", "Wild"),
        },
        "The errors are autoregressive, and correlated with a regressor's changes. The null is true except in the "
        "design without cointegration, where λ = 12. Unwarned: rejected with no warning at all.",
    ),
    "other-tests": Layout(
        "size of the tests of linearity and of restrictions",
        ["linearity", "restriction"],
        {
            "default": ("Linearity", "Rejects"),
            "unwarned": ("Linearity", "Unwarned"),
            "cured": ("Linearity", "Outliers auto"),
            "plr": ("Restriction", "Pseudo-LR"),
            "alr": ("Restriction", "Adaptive"),
        },
        "Adjustment is linear, and the restriction on β is true. The tests of linearity take 19 draws.",
    ),
    "intervals": Layout(
        "coverage of 95% intervals",
        ["intervals"],
        {
            f"{method}-{name}{suffix}": (f"{label} {symbol}", heading)
            for method, label in (("pml", "Pseudo-ML"), ("adaptive", "Adaptive"))
            for name, symbol in (("beta", "β"), ("alpha", "α"))
            for suffix, heading in (("", "conf_int"), ("-se", "s.e."))
        },
        "The columns s.e. are for the estimate plus or minus 1.96 sandwich standard errors.",
    ),
}


def _designs(results: Results, questions: Sequence[str]) -> list[str]:
    designs = dict.fromkeys(key.rpartition("/")[0] for key in results.get("verdicts/cells"))
    return [design for design in designs if design.split("/")[0] in questions]


def _per_cent(results: Results, design: str, outcome: str) -> float | None:
    cell = results.get("verdicts/cells").get(f"{design}/{outcome}")
    return None if cell is None else 100 * cell["value"]


def table(results: Results, name: str) -> Table:
    layout, designs = LAYOUTS[name], _designs(results, LAYOUTS[name].questions)
    rows: list[Sequence[str]] = []
    for design in designs:
        _, label, nobs, variance = design.split("/")
        rates = (_per_cent(results, design, outcome) for outcome in layout.columns)
        cells = ("" if rate is None else f"{rate:.1f}" for rate in rates)
        rows.append([label, variance, nobs[1:], *cells])
    groups = [group for group, _ in layout.columns.values()]
    notes = [
        f"Per cent of samples, at the 5% level. {layout.note}",
        "The standard deviation is constant, or triples after two thirds of the sample (rise)"
        + (
            ", or falls to a third after one third of it (fall). An asterisk marks the designs that the rules were not "
            "chosen on."
            if any("*" in design for design in designs)
            else "."
        ),
        results.scale_note("verdicts", designs),
    ]
    header = ["Design", "Variance", "n", *(heading for _, heading in layout.columns.values())]
    spans = [("", 3), *((group, groups.count(group)) for group in dict.fromkeys(groups))]
    return Table(f"The defaults on ordinary data: {layout.title}", header, rows, notes, labels=2, spans=spans)


def false_ranks(results: Results) -> "Figure":
    designs = _designs(results, ["size"])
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
                rates = [_per_cent(results, design, outcome) or 0.0 for design in own]
                heights = [order.index(labels[design]) for design in own]
                lines += axis.plot(rates, heights, marker, color=colour, fillstyle="none", clip_on=False)
                highest = max(highest, *rates)
            axis.axvline(5, **GUIDE)
            axis.set(title=title, xlabel="Per cent", xlim=(0, min(max(15, 1.1 * highest), 100)))
        axes[0].set_yticks(range(len(order)), order)
        axes[0].set_ylim(len(order) - 0.5, -0.5)
        legend_below(figure, lines, ["Constant variance", "Variance break"])
    return figure
