"""The papers' empirical tables, in their own layouts."""

from hetcoint._present.table import Table
from hetcoint.replication.exhibits.results import Results
from hetcoint.replication.exhibits.study_tables import finish, model_notes

COUNTRIES = {"ppp-uk": "United Kingdom", "ppp-germany": "Germany", "ppp-japan": "Japan"}
_LEGEND = (
    "PLR and ALR are the pseudo and adaptive LR tests; VBS and WBS are the volatility and "
    "wild bootstraps, with fixed volatility."
)


def _notes(results: Results, *keys: str) -> list[str]:
    return model_notes(filter(None, map(results.get, keys)))


def bz07_section5(results: Results) -> Table:
    rows = [["Johansen's trace", "constant", "", "pseudo_lr/asymptotic"]]
    for statistic, step in (("Johansen's trace", "pseudo_lr"), ("Adaptive LR", "adaptive_lr")):
        for side in ("one-sided", "two-sided"):
            window = f"stocks/volatility/{side}/window"
            rows.append([statistic, side, results.beside(window, str(results.get(window))), f"{step}/{side}"])
    keys = [f"stocks/{row[-1]}" for row in rows]
    body = [
        [*row[:-1], results.statistic(f"{key}/tests/0/statistic"), results.pvalue(f"{key}/tests/0/pvalue")]
        for row, key in zip(rows, keys, strict=True)
    ]
    notes = ["P-values are from the limit distribution given the volatility estimate.", *_notes(results, *keys)]
    header = ["Test of r = 0", "Volatility", "Window", "Statistic", "p-value"]
    return finish(
        results,
        ["stocks"],
        "Boswijk and Zu (2007), section 5: tests of no cointegration of the stock indices",
        header,
        body,
        notes,
        labels=2,
    )


def _term_structure(results: Results, title: str, columns: dict[str, tuple[str, str]], legend: str) -> Table:
    def cell(run: str, field: str, r: int) -> str:
        key = f"term-structure/{run}/tests/{r}/{field}"
        return results.pvalue(key) if field == "pvalue" else results.statistic(key)

    ranks = range(len(results.get("term-structure/data/series/columns")))
    rows = [[str(r), *(cell(*column, r) for column in columns.values())] for r in ranks]
    notes = _notes(results, *(f"term-structure/{run}" for run, _ in columns.values()))
    return finish(results, ["term-structure"], title, ["r", *columns], rows, [legend, *notes])


def bz21_table4(results: Results) -> Table:
    runs = {"ALR-VBS": "adaptive_lr/volatility", "ALR-WBS": "adaptive_lr/wild", "PLR-WBS": "pseudo_lr/wild"}
    columns = {"ALR": ("adaptive_lr/wild", "statistic")} | {name: (run, "pvalue") for name, run in runs.items()}
    return _term_structure(
        results, "Boswijk and Zu (2021), Table 4: rank tests for the US term structure", columns, _LEGEND
    )


def bcrt_table4(results: Results) -> Table:
    runs = {
        "Asymptotic p": "pseudo_lr/asymptotic",
        "I.i.d. bootstrap p": "pseudo_lr/iid",
        "Wild bootstrap p": "pseudo_lr/wild",
    }
    columns = {"Trace": ("pseudo_lr/asymptotic", "statistic")} | {name: (run, "pvalue") for name, run in runs.items()}
    return _term_structure(
        results,
        "Boswijk et al. (2016), Table 4: trace tests for the US term structure",
        columns,
        "Draws use the restricted residuals.",
    )


def bz21_table5(results: Results) -> Table:
    steps = ("pseudo_lr", "adaptive_lr")
    rows = [
        [f"Stand-in for {country}" if results.stand_in(study) else country]
        + [results.statistic(f"{study}/{step}/wild/tests/0/statistic") for step in steps]
        + [results.pvalue(f"{study}/{step}/{run}/tests/0/pvalue") for step in steps for run in ("volatility", "wild")]
        for study, country in COUNTRIES.items()
    ]
    header = ["Country", "PLR", "ALR", "PLR-VBS", "PLR-WBS", "ALR-VBS", "ALR-WBS"]
    notes = [_LEGEND, *_notes(results, *(f"{study}/{step}/wild" for study in COUNTRIES for step in steps))]
    return finish(
        results,
        list(COUNTRIES),
        "Boswijk and Zu (2021), Table 5: tests of no cointegration in the PPP data",
        header,
        rows,
        notes,
    )
