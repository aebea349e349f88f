"""The tables that every study gets."""

from collections.abc import Iterable, Sequence
from typing import Any

from hetcoint._present.result import dummy_notes
from hetcoint._present.sensitivity import sensitivity_table
from hetcoint._present.table import Table, number, probability
from hetcoint.replication.exhibits.results import BRACKETS, Results

OURS = "This application is ours, not the paper's."
METHODS = {"plr": "PLR", "alr": "ALR", "wald": "Wald", "max-eigenvalue": "Max-eigenvalue"}
_SCHEMES = {"none": "asymptotic", "wild": "wild", "iid": "i.i.d.", "volatility": "volatility", "limit": "limit"}


def describe_pvalue(run: dict[str, Any]) -> str:
    details = [_SCHEMES[run["bootstrap"]], run.get("multiplier"), run.get("bootstrap_volatility")]
    details += [f"window {run['window']}"] if run.get("window") else []
    return ", ".join(filter(None, details))


def model_notes(runs: Iterable[dict[str, Any]]) -> list[str]:
    runs = list(runs)
    if not runs:
        return []
    notes = [
        f"VAR order {runs[0]['lags']} in levels; deterministic case {runs[0]['deterministic']}; n = {runs[0]['nobs']}."
    ]
    notes += dummy_notes(runs[0]["seasons"], runs[0].get("breaks", ()), runs[0].get("outliers", ()))
    simulated = [run for run in runs if run.get("draws")]
    if simulated:
        counts = sorted({run["draws"] for run in simulated})
        notes.append(
            f"Simulated p-values use {' or '.join(map(str, counts))} draws and seed {simulated[0]['seed']}; their "
            f"simulation error is at most {0.5 / counts[0] ** 0.5:.3f}, "
            f"and {(0.0475 / counts[0]) ** 0.5:.3f} near 0.05."
        )
    return notes + [f"Warning: {text}" for text in dict.fromkeys(text for run in runs for text in run["warnings"])]


def finish(
    results: Results,
    studies: Sequence[str],
    title: str,
    header: Sequence[str],
    rows: Sequence[Sequence[str]],
    notes: Sequence[str],
    **layout: Any,
) -> Table:
    """Add what every empirical table says about its data."""
    stand_ins = results.stand_in_notes(*studies)
    compared = [BRACKETS] if any(cell.endswith("]") for row in rows if len(row) > 1 for cell in row[1:]) else []
    for study in studies:  # each failed check is explained once, in its own table
        failed = [check for check in results.get(f"{study}/model/checks") or () if check["verdict"] == "failed"]
        explained = {f"Warning: {check['finding']} {check['remedy']}" for check in failed}
        if explained & set(notes):
            names, title_of = ", ".join(check["name"] for check in failed), results.get(f"{study}/data/title")
            notes = [note for note in notes if note not in explained]
            notes.append(f"Warning: the model of {title_of} fails the checks for {names}; see its table of checks.")
    title = ("STAND-IN DATA. " if stand_ins else "") + title + (" (latest data)" if results.vintage == "latest" else "")
    return Table(title, header, rows, [*stand_ins, *compared, *notes, *results.data_notes(*studies)], **layout)


def _table(results: Results, study: str, subject: str, *content: Any, **layout: Any) -> Table:
    return finish(results, [study], f"{results.get(f'{study}/data/title')}: {subject}", *content, **layout)


def checks(results: Results, study: str) -> Table:
    model = results.get(f"{study}/model")
    rows = [
        [check["name"], check["verdict"], number(check["statistic"], 2), probability(check["pvalue"])]
        for check in model["checks"]
    ]
    notes = [
        *(f"{each['finding']} {each['remedy']}" for each in model["checks"] if each["remedy"]),
        *model_notes([model]),
    ]
    notes += model["choices"].values() if model["automatic"] else ["The model is the config's, and is not changed."]
    return _table(
        results, study, "checks of the model", ["Check", "Verdict", "Statistic", "p-value"], rows, notes, labels=2
    )


def sensitivity(results: Results, study: str) -> Table:
    model = results.get(f"{study}/model")
    table = sensitivity_table(model["sensitivity"], model["verdict"]["method"])
    return _table(results, study, "the rank in other models", table.header, table.rows, table.notes, labels=2)


def lags(results: Results, study: str) -> Table:
    content = results.get(f"{study}/lags")
    rows = [[order, *(number(value, 4) for value in row.values())] for order, row in content["criteria"].items()]
    rows.append(
        [
            "Choice",
            *(results.beside(f"{study}/lags/selected/{name}", str(k)) for name, k in content["selected"].items()),
        ]
    )
    notes = [
        f"All orders are compared on the same {content['nobs']} observations. The study uses order {content['used']}."
    ]
    return _table(results, study, "lag selection", ["VAR order", *map(str.upper, content["selected"])], rows, notes)


def volatility(results: Results, study: str) -> Table:
    runs, rows = results.get(f"{study}/volatility/runs"), []
    for label, run in runs.items():
        key, paths = f"{study}/volatility/{label}", results.frame(f"{study}/volatility/{label}/volatilities")
        window = results.beside(f"{key}/window", str(run["window"] or ""))
        rule, ratio = run["bandwidth_rule"] or "given", number((paths.max() / paths.min()).max(), 1)
        rows.append([label, run["kernel"], rule, results.statistic(f"{key}/bandwidth", 4), window, ratio])
    notes = ["The bandwidth is a share of the sample. The last column is for the series whose volatility varies most."]
    header = ["Estimate", "Kernel", "Chosen by", "Bandwidth", "Window", "Peak / low"]
    return _table(results, study, "volatility estimates", header, rows, notes + model_notes(runs.values()), labels=3)


def rank(results: Results, study: str) -> Table:
    runs = {
        f"{study}/{step}/{label}": run
        for step in ("pseudo_lr", "adaptive_lr")
        for label, run in results.get(f"{study}/{step}/runs").items()
    }
    rows, statistics = [], None
    for key, run in runs.items():
        values, name = [test["statistic"] for test in run["tests"]], METHODS[run["method"]]
        if values != statistics:
            rows.append(
                [
                    f"{name} statistic",
                    *(results.statistic(f"{key}/tests/{r}/statistic") for r in range(len(values))),
                    "",
                ]
            )
        statistics = values
        pvalues = (results.pvalue(f"{key}/tests/{r}/pvalue") for r in range(len(values)))
        rows.append([f"p-value: {describe_pvalue(run)}", *pvalues, str(run["rank"])])
    header = ["", *(f"r ≤ {r}" if r else "r = 0" for r in range(len(values))), "Rank"]
    notes = [f"The rank is the first r that is not rejected at the {100 * run['level']:g}% level."]
    return _table(results, study, "rank tests", header, rows, notes + model_notes(runs.values()))


def diagnostics(results: Results, study: str) -> Table:
    runs, rows = results.get(f"{study}/diagnostics/runs"), []
    names = {
        "lm-f": "Autocorrelation up to order {order} (LM F)",
        "cusum-of-squares": "Changing variance (CUSUM)",
        "arch": "ARCH up to order {order}, beyond that change",
    }
    for label, run in runs.items():
        key = f"{study}/diagnostics/{label}"
        name = names[run["method"]].format(**run)
        asymptotic = results.pvalue(f"{key}/asymptotic_pvalue") if "asymptotic_pvalue" in run else ""
        rows.append([name, describe_pvalue(run), number(run["statistic"]), asymptotic, results.pvalue(f"{key}/pvalue")])
    header = ["Test", "Bootstrap", "Statistic", "Asymptotic p", "Bootstrap p"]
    return _table(results, study, "residual diagnostics", header, rows, model_notes(runs.values()), labels=2)


def estimates(results: Results, study: str) -> Table:
    fits = results.get(f"{study}/restrictions/estimates")
    relations, rows = [f"ec{j + 1}" for j in range(max(fit["rank"] for fit in fits.values()))], []
    for label, fit in fits.items():
        method = "Adaptive ML" if fit["method"] == "adaptive" else "Pseudo-ML"
        rows.append([f"{method}, rank {fit['rank']}{', restricted' * bool(fit['hypothesis'])} ({label})"])
        for matrix, symbol in (("beta", "β"), ("alpha", "α")):
            for name, row in fit[matrix].items():
                cells = (
                    results.estimate(f"{study}/restrictions/estimates/{label}", matrix, name, j) if j in row else ""
                    for j in relations
                )
                rows.append([f"{symbol} {name}", *cells])
    notes = ["Sandwich standard errors in parentheses."]
    notes += [f"{label}: {'; '.join(fit['hypothesis'])}." for label, fit in fits.items() if fit["hypothesis"]]
    return _table(results, study, "estimates", ["", *relations], rows, notes + model_notes(fits.values()))


def restrictions(results: Results, study: str) -> Table:
    runs, rows = results.get(f"{study}/restrictions/runs"), []
    for label, run in runs.items():
        key = f"{study}/restrictions/{label}"
        numbers = [str(run["rank"]), results.statistic(f"{key}/statistic"), str(run["df"])]
        pvalues = [results.pvalue(f"{key}/asymptotic_pvalue"), results.pvalue(f"{key}/pvalue")]
        rows.append([label, METHODS[run["method"]], describe_pvalue(run), *numbers, *pvalues])
    first_use = {run["null_hypothesis"]: label for label, run in reversed(runs.items())}
    notes = [f"{label}: {text}." for text, label in reversed(first_use.items())] or [
        "The study's config states no hypotheses."
    ]
    notes += dict.fromkeys(run["asymptotic_caveat"] for run in runs.values() if run["asymptotic_caveat"])
    header = ["Hypothesis", "Test", "Bootstrap", "Rank", "Statistic", "df", "χ² p", "p-value"]
    return _table(results, study, "tests of restrictions", header, rows, notes + model_notes(runs.values()), labels=3)


def null_tests(results: Results, study: str) -> Table:
    runs = results.get(f"{study}/null_tests/runs").values()
    rows = [
        [
            run["columns"][0],
            ", ".join(run["columns"][1:]),
            run["deterministic"],
            run["method"] + ", wild" * (run.get("bootstrap") == "wild"),
            number(run["statistic"]),
            number(run["critical_values"]["5%"]),
            probability(run["pvalue"]),
        ]
        for run in runs
    ]
    notes = [
        OURS,
        "The null hypothesis is cointegration (Jansson (2005)), so a small p-value speaks against it.",
        "Tabulated p-values assume constant variance, and those of the wild bootstrap do not.",
    ]
    notes += [f"Warning: {text}" for text in dict.fromkeys(text for run in runs for text in run["warnings"])]
    header = ["y", "x", "Terms", "Test", "Statistic", "5% value", "p-value"]
    return _table(results, study, "tests of the null of cointegration", header, rows, notes, labels=4)


def describe_null(run: dict[str, Any]) -> str:
    if "equation" not in run:
        return str(run["null_hypothesis"])
    return f"linearity, in {run['equation']}" if run["equation"] else "linearity"


def nonlinear_tests(results: Results, study: str) -> Table:
    runs = results.get(f"{study}/nonlinear_tests/runs").values()
    rows = [
        [
            ", ".join(run["columns"]),
            describe_null(run),
            run["method"][:-2] + run["method"][-2:].upper(),
            run["transition"],
            str(run["rank"]),
            number(run["statistic"]),
            probability(run["pvalue"]),
            str(run["failed_draws"]),
            str(run["explosive_draws"]),
        ]
        for run in runs
    ]
    header = [
        "Series",
        "Null hypothesis",
        "Test",
        "Transition",
        "Rank",
        "Statistic",
        "p-value",
        "Failed draws",
        "Explosive",
    ]
    notes = [
        OURS,
        "The model is Kristensen and Rahbek (2010)'s smooth-transition VECM, and p-values are from the wild bootstrap.",
        *model_notes(runs),
    ]
    return _table(results, study, "tests of nonlinear error correction", header, rows, notes, labels=4)
