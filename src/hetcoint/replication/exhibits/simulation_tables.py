"""The Monte Carlo tables. Designs and tests are read from the results' keys."""

from collections.abc import Sequence
from itertools import product

from hetcoint._present.table import Table
from hetcoint.replication.exhibits.results import BRACKETS, Results

_BZ21_TESTS = ("PLR-VBS", "PLR-WBS", "ALR-VBS", "ALR-WBS", "LR-VBS")
_BZ21_TABLES = {
    1: ("size and power", "Case", {"1": "case1", "2": "case2", "3": "case3", "4": "case4"}),
    2: ("Case 2, by break date", "s", {"0.2": "break0.2", "0.5": "break0.5", "0.8": "case2"}),
    3: ("Case 4, by volatility of volatility", "ζ", {"0.5": "zeta0.5", "1": "case4", "2": "zeta2"}),
}
_KR_TABLES = {
    1: ("size of the sup-LR test of linearity", "linearity-size"),
    2: ("size of the LR test of β = (1, -1)", "beta-size"),
    3: ("power of the sup-LR test of linearity", "linearity-power"),
    4: ("power of the LR test of β = (1, -1)", "beta-power"),
}
BEYOND_TESTS = {
    "PLR-WBS": "PLR, wild",
    "fixed-VBS": "Fixed, volatility",
    "fixed-WBS": "Fixed, wild",
    "refit-VBS": "Refit, volatility",
    "refit-WBS": "Refit, wild",
    "refit-Rademacher": "Refit, Rademacher",
}


def _rate(results: Results, key: str, per_cent: bool = True) -> str:
    runs = [results, results.at_full_scale] if key.split("/")[0] in results.stored else [results]
    values = (run.get(key)["value"] for run in runs)
    return results.beside(key, " | ".join(f"{100 * value:.1f}" if per_cent else f"{value:.3f}" for value in values))


def _scale_note(results: Results, experiment: str, designs: Sequence[str] = ()) -> str:
    own = results.scale_note(experiment, designs)
    if experiment not in results.stored:
        return own
    stored = results.at_full_scale.scale_note(experiment, designs)
    return f"Each cell has this run's rate, and after the bar our stored rate at the paper's scale. {own} {stored}"


def bz21(results: Results, number: int) -> Table:
    subject, label, designs = _BZ21_TABLES[number]
    rows: list[Sequence[str]] = []
    for a in (0, -15, -30):
        rows.append([f"Size-corrected power, a = {a}" if a else "Size"])
        for (name, design), nobs in product(designs.items(), (500, 1000)):
            rows.append(
                [
                    name,
                    str(nobs),
                    *(_rate(results, f"bz21/{design}/n{nobs}/a{a}/{test}", False) for test in _BZ21_TESTS),
                ]
            )
    notes = [
        "Rejection frequencies at the 5% level. PLR, ALR and LR are the pseudo-LR test, the adaptive test and the test "
        "with known volatility; VBS and WBS are the volatility and wild bootstraps. The variance is constant (Case 1), "
        "rises after a share s of the sample, as a matrix (2) or in its diagonal (3), or is stochastic (4).",
        BRACKETS,
        "The paper's VBS and WBS columns of the PLR and ALR tests are exchanged here; see docs/misprints.md.",
        *(
            ["Case 4 rests on one unpublished volatility path, so only its pattern is comparable."]
            if number != 2
            else []
        ),
        _scale_note(results, "bz21", list(designs.values())),
    ]
    return Table(f"Boswijk and Zu (2021), Table {number}: {subject}", [label, "n", *_BZ21_TESTS], rows, notes, labels=2)


def bcrt(results: Results, number: int) -> Table:
    tests, rows = list(product(("PLR", "Wald"), ("Asy", "IBS", "WBS"))), []
    for hypothesis, text in {"beta": "Restrictions on β", "alpha": "Restrictions on α", "both": "Both"}.items():
        rows.append([text])
        for errors, case, nobs in product(("iid", "garch"), "123", ("100", "200", "400")):
            design = f"bcrt/p{number + 1}/{errors}/case{case}/n{nobs}/{hypothesis}"
            rows.append(
                [
                    "yes" if errors == "garch" else "no",
                    case,
                    nobs,
                    *(_rate(results, "-".join((design, *t))) for t in tests),
                ]
            )
    notes = [
        "Rejection rates in per cent at the 5% level: asymptotic (Asy), and i.i.d. (IBS) and wild (WBS) bootstrap.",
        "PLR is the pseudo-LR test. The variance is constant (Case 1), or falls as a matrix (2) or in its diagonal "
        "(3).",
        "Published values are in brackets where they can be read beyond doubt.",
        _scale_note(results, "bcrt", [f"p{number + 1}"]),
    ]
    header, spans = (["GARCH", "Case", "T", *(scheme for _, scheme in tests)], [("", 3), ("PLR", 3), ("Wald", 3)])
    return Table(
        f"Boswijk et al. (2016), Table {number}: size with {number + 1} series",
        header,
        rows,
        notes,
        labels=3,
        spans=spans,
    )


def j05_table1(results: Results) -> Table:
    rows: list[Sequence[str]] = []
    for case in ("constant", "trend"):
        content = results.get(f"limits/{case}")
        counts = range(1, len(content["recommended"]) + 1)
        rows.append([f"With a {case}"])
        for row in dict.fromkeys(key.split("/")[0] for key in content["cells"]):
            name = "λ at half power" if row == "lambda" else f"{row}%"
            rows.append([name, *(results.statistic(f"limits/{case}/{row}/k{k}", 2) for k in counts)])
    errors = [cell["se"] for case in ("constant", "trend") for cell in results.get(f"limits/{case}/cells").values()]
    notes = [
        BRACKETS,
        "The paper rounds λ to halves. The percentiles are those of the point optimal statistic at the paper's λ.",
        f"{content['draws']:,} draws of {content['steps']:,} steps, seed {content['seed']}; simulation errors are "
        f"{min(errors):.2f} to {max(errors):.2f}.",
    ]
    return Table(
        "Jansson (2005), Table 1: the recommended λ and null percentiles",
        ["", *(f"k = {k}" for k in counts)],
        rows,
        notes,
    )


def j05_table2(results: Results) -> Table:
    rows: list[Sequence[str]] = []
    levels = ("0", "0.5", "0.8")
    for case in ("constant", "trend"):
        rows.append([f"With a {case}"])
        for a, theta in product(levels, ("1", "0.975", "0.95", "0.925", "0.9")):
            keys = (f"j05/{case}/a{a}/theta{theta}/rho{rho}/{test}" for test in ("PT", "ST") for rho in levels)
            rows.append([a, theta, *(_rate(results, key) for key in keys)])
    notes = [
        "Rejection rates in per cent at the 5% level, T = 200, with the statistics in their printed form.",
        BRACKETS,
    ]
    header, spans = (["a", "θ", *[f"ρ = {rho}" for rho in levels] * 2], [("", 2), ("Point optimal", 3), ("Shin", 3)])
    return Table(
        "Jansson (2005), Table 2: size and power",
        header,
        rows,
        [*notes, _scale_note(results, "j05")],
        labels=2,
        spans=spans,
    )


def kr(results: Results, number: int) -> Table:
    subject, design = _KR_TABLES[number]
    rows = [
        [n, *(_rate(results, f"kr/{design}/n{n}/LR/{level}") for level in (0.01, 0.05, 0.1))]
        for n in ("250", "500", "1000")
    ]
    notes = ["Rejection rates of the wild bootstrap test, in per cent.", BRACKETS]
    notes += ["The printed α and δ explode, and are exchanged here."] * (number > 1)
    return Table(
        f"Kristensen and Rahbek (2010), Table {number}: {subject}",
        ["T", "1% level", "5% level", "10% level"],
        rows,
        [*notes, _scale_note(results, "kr", [design])],
    )


def beyond_designs(results: Results, null: bool) -> list[str]:
    designs = dict.fromkeys(key.rpartition("/")[0] for key in results.get("beyond/cells"))
    return [design for design in designs if design.endswith("/a0") == null]


def beyond(results: Results, null: bool) -> Table:
    designs, labels = beyond_designs(results, null), ["p", "r", "n"] + ["a"] * (not null)
    rows = [
        [volatility, *(part[1:] for part in parts[: len(labels)])]
        + [_rate(results, f"beyond/{design}/{test}") for test in BEYOND_TESTS]
        for design in designs
        for volatility, *parts in [design.split("/")]
    ]
    notes = [
        "Rejection rates in per cent at the 5% level, for p series, null rank r and n observations. "
        + "One more series has the root 1 + a / n. " * (not null)
        + "These experiments are ours, not the paper's.",
        "The volatility is the paper's: constant (case1); a sixfold rise, after 80% of the sample, in the whole matrix "
        "(case2) or in the variances alone (case3); case2 with an earlier break (break); stochastic (case4); and "
        "case4 with half or twice the volatility of volatility (zeta). BIC chooses the lags unless they are known.",
        "The adaptive test holds the volatility fixed across draws, as in the paper, or refits it in each. Wild "
        "multipliers are Gaussian unless Rademacher. The first and last rates are the library's defaults.",
        _scale_note(results, "beyond", designs),
    ]
    header = ["Design", *labels, *(name.split(", ")[1].capitalize() for name in BEYOND_TESTS.values())]
    spans = [("", 1 + len(labels)), ("PLR", 1), ("ALR, fixed", 2), ("ALR, refit", 3)]
    return Table(
        f"Beyond Boswijk and Zu (2021): {'size' if null else 'size-corrected power'} of the rank tests",
        header,
        rows,
        notes,
        spans=spans,
    )
