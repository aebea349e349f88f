"""The tables of our experiments whose outcomes are events, such as a rejection or a covered value."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from hetcoint._present.table import Table
from hetcoint.replication.exhibits.results import Results


class Layout(NamedTuple):
    """`columns` maps an outcome to its group and its heading."""

    title: str
    questions: Sequence[str]
    columns: dict[str, tuple[str, str]]
    note: str


_VARIANCES = {
    "constant": "is constant",
    "rise": "triples after two thirds of the sample (rise)",
    "fall": "falls to a third after one third of it (fall)",
    "late": "triples in its last tenth (late)",
}
_VERDICTS = {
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


_VARIANTS = {
    "linear": Layout(
        "size of the linear tests",
        ["rank", "restriction"],
        {
            "matrix": ("Adaptive rank test", "Default"),
            "elements": ("Adaptive rank test", "Elements"),
            "correlations": ("Adaptive rank test", "Correlations"),
            "range": ("Adaptive rank test", "Range"),
            "residuals": ("Adaptive rank test", "Residuals"),
            "plr": ("From unrestricted", "Pseudo-LR"),
            "wald": ("From unrestricted", "Wald"),
        },
        'The rank tests change one keyword each: smoothing, bandwidth_range=(0.05, 0.3), or residuals="adaptive". '
        "The restriction tests, of a true β, draw from the unrestricted estimates.",
    ),
    "others": Layout(
        "the test for ARCH, and a quadratic trend",
        ["arch", "null"],
        {"arch": ("", "ARCH"), "point-optimal": ("Degree 2", "Point optimal"), "shin": ("Degree 2", "Shin")},
        "The null is true except with GARCH. With a variance break the null tests use the wild bootstrap.",
    ),
    "nonlinear": Layout(
        "size of the tests in the smooth-transition model",
        ["nonlinear"],
        {
            "omega-lr": ("ω = 0.3", "LR"),
            "omega-lm": ("ω = 0.3", "LM"),
            "linked-lr": ("α + δ = 0.4", "LR"),
            "regime-lr": ("Second regime", "Sup-LR"),
            "regime-lm": ("Second regime", "Sup-LM"),
        },
        "The model has one symmetric regime, and each hypothesis is true.",
    ),
}


def _beside_the_textbook(groups: dict[str, str]) -> dict[str, tuple[str, str]]:
    methods = {"": "Ours", "-textbook": "Textbook"}
    return {name + end: (group, method) for name, group in groups.items() for end, method in methods.items()}


_DYNAMICS = {
    "forecasts": Layout(
        "coverage of 95% forecast intervals",
        ["size"],
        _beside_the_textbook({"forecast1": "1 step", "forecast12": "12 steps"}),
        "The intervals are for the first series. The textbook's assume a constant variance and known coefficients.",
    ),
    "responses": Layout(
        "coverage of 95% bands for responses",
        ["size"],
        _beside_the_textbook({"impact": "Own, 0", "own": "Own, 4", "cross": "Cross, 4", "long": "Cross, 12"})
        | {"joint": ("Ours", "Joint"), "current": ("Ours", "Current"), "half-life": ("Ours", "Half-life")},
        "The first series responds to its own Cholesky shock, or to that of the last series (cross), at that horizon "
        "and the sample's average volatility. The textbook's bands are percentiles of the i.i.d. bootstrap. Joint: the "
        "cross response at horizons 0 to 12. Current: the own response on impact, at the last date's volatility.",
    ),
    "tests": Layout(
        "rejections by the tests of causality and constancy",
        ["size", "power"],
        _beside_the_textbook({"causality": "Causality", "constancy": "Constancy"}),
        "Both nulls are true, except in the last design, where the causality tested runs the other way. The textbook "
        "uses the F test of the lag-augmented VAR, and the i.i.d. bootstrap of the same statistic of constancy.",
    ),
}
# For each experiment: its title, and the layout of each table.
EXPERIMENTS = {
    "verdicts": ("The defaults on ordinary data", _VERDICTS),
    "variants": ("The papers' variants", _VARIANTS),
    "dynamics": ("After the rank", _DYNAMICS),
}


def designs_of(results: Results, experiment: str, questions: Sequence[str]) -> list[str]:
    designs = dict.fromkeys(key.rpartition("/")[0] for key in results.get(f"{experiment}/cells"))
    return [design for design in designs if design.split("/")[0] in questions]


def per_cent(results: Results, experiment: str, design: str, outcome: str) -> float | None:
    cell = results.get(f"{experiment}/cells").get(f"{design}/{outcome}")
    return None if cell is None else 100 * cell["value"]


def _table(results: Results, experiment: str, layout: Layout) -> Table:
    designs = designs_of(results, experiment, layout.questions)
    rows: list[Sequence[str]] = []
    for design in designs:
        _, label, nobs, variance = design.split("/")
        rates = (per_cent(results, experiment, design, outcome) for outcome in layout.columns)
        cells = ("" if rate is None else f"{rate:.1f}" for rate in rates)
        rows.append([label, variance, nobs[1:], *cells])
    groups = [group for group, _ in layout.columns.values()]
    notes = [
        f"Per cent of samples, at the 5% level. {layout.note}",
        "The standard deviation "
        + ", or ".join(text for name, text in _VARIANCES.items() if any(each.endswith(name) for each in designs))
        + "."
        + " An asterisk marks the designs that the rules were not chosen on." * any("*" in each for each in designs),
        results.scale_note(experiment, designs),
    ]
    header = ["Design", "Variance", "n", *(heading for _, heading in layout.columns.values())]
    spans = [("", 3), *((group, groups.count(group)) for group in dict.fromkeys(groups))]
    return Table(f"{EXPERIMENTS[experiment][0]}: {layout.title}", header, rows, notes, labels=2, spans=spans)


def tables(experiment: str) -> dict[str, Callable[[Results], Table]]:
    layouts = EXPERIMENTS[experiment][1].items()
    return {f"{experiment}-{name}": partial(_table, experiment=experiment, layout=layout) for name, layout in layouts}
