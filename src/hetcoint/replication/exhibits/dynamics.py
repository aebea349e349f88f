"""Each study's responses, forecasts, common trends, stability and causality."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from hetcoint._present import dynamics as shown
from hetcoint._present.result import percent
from hetcoint._present.style import panels
from hetcoint._present.table import Table, number, probability
from hetcoint.replication.exhibits.results import Results
from hetcoint.replication.exhibits.study_tables import OURS, finish, model_notes

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Content = dict[str, Any]


def _frame(rows: Content | None, missing: float = np.nan) -> Any:
    return None if rows is None else pd.DataFrame.from_dict(rows, orient="index", dtype=float).fillna(missing)


def _bands(content: Content) -> str:
    return f"In parentheses: {percent(content['coverage'])} bootstrap intervals, from {content['draws']} draws."


def _responses(content: Content) -> Table:
    shocks = f"Shocks of one standard deviation at the average volatility, in the order {', '.join(content['order'])}."
    return shown.response_table("", content, [shocks, _bands(content)])


def _forecasts(content: Content) -> Table:
    parts = (_frame(content[name]).to_numpy() for name in ("mean", "lower", "upper"))
    notes = [_bands(content), "They are at the current volatility, and include the error of the estimates."]
    return shown.forecast_table("", content["columns"], content["dates"], *parts, notes=notes)


def _evaluation(content: Content) -> Table:
    rmse, walk, covered = (_frame(content[name]) for name in ("rmse", "random_walk_rmse", "covered"))
    return shown.evaluation_table("", rmse, walk, covered, [content["conclusion"]])


def _trends(position: int) -> Callable[[Content], Table]:
    def table(content: Content) -> Table:
        impact, lives = _frame(content["long_run_impact"]), _frame(content["half_lives"], np.inf)
        chosen = shown.trend_tables(impact, lives, _frame(content["shares"]), content["coverage"])[position]
        return replace(chosen, notes=[*chosen.notes, *[content["conclusion"]] * (position == -1)])

    return table


def _stability(content: Content) -> Table:
    row = [number(content["statistic"]), content["peak_at"], probability(content["pvalue"])]
    return Table("", ["Statistic", "Peak at", "p-value"], [row], [content["conclusion"]], labels=0)


# name: (title, the result's key, the table)
TABLES: dict[str, tuple[str, str, Callable[[Content], Table]]] = {
    "responses": ("impulse responses", "responses/responses", _responses),
    "decomposition": ("shares of the forecast error variance", "responses/decomposition", _responses),
    "forecasts": ("forecasts", "forecasts/forecast", _forecasts),
    "evaluation": ("forecasts out of sample", "forecasts/evaluation", _evaluation),
    "long_run_impact": ("long-run impact of a unit innovation (columns)", "common_trends", _trends(0)),
    "half_lives": ("half-lives", "common_trends", _trends(-1)),
    "stability": ("test that β is constant", "stability", _stability),
    "causality": ("Granger causality", "causality", lambda content: shown.causality_table(content["tests"])),
}


def table(results: Results, study: str, name: str) -> Table:
    title, key, build = TABLES[name]
    content, title = results.get(f"{study}/{key}"), f"{results.get(f'{study}/data/title')}: {title}"
    if "skipped" in content:
        return finish(results, [study], title, ["Not computed"], [], [f"The reason: {content['skipped']}."])
    own = build(content)
    runs = content.get("tests") or [content if "pvalue" in content else content | {"draws": 0}]
    rank = [f"The rank is taken to be {content['rank']}."] if "rank" in content else []
    notes = [OURS, *own.notes, *rank, *model_notes(runs)]
    return finish(results, [study], title, own.header, own.rows, notes, labels=own.labels)


def _fan(results: Results, study: str, key: str) -> "Figure":
    mean, fan = results.frame(f"{key}/path"), results.get(f"{key}/fan")
    history = results.frame(f"{study}/data/series")[list(mean)]
    return shown.fan_chart(history, mean, {float(coverage): np.array(ends) for coverage, ends in fan.items()}).figure()


def _recursive(results: Results, study: str, key: str) -> "Figure":
    path, critical = results.frame(f"{key}/path").iloc[:, 0], results.get(f"{key}/critical_value")
    return shown.recursive_chart(path, critical or np.nan, results.frame(f"{key}/recursive")).figure()


# name: (caption, the figure)
FIGURES: dict[str, tuple[str, Callable[[Results, str, str], "Figure"]]] = {
    "responses": (
        "Responses (rows) to orthogonalised shocks (columns), with pointwise bands.",
        lambda results, _, key: shown.response_chart(results.get(key)).figure(),
    ),
    "forecasts": ("Forecasts of the series as analysed, at the current volatility.", _fan),
    "stability": ("The test that β is constant, and its recursive estimates.", _recursive),
}


def figure(results: Results, study: str, name: str) -> "Figure":
    key = f"{study}/{TABLES[name][1]}"
    if not results.get(f"{key}/skipped"):
        return FIGURES[name][1](results, study, key)
    with panels(height=0.4) as (blank, (axis,)):
        axis.set_axis_off()
        axis.text(0.5, 0.5, "Not computed: the table of this name gives the reason.", ha="center")
    return blank
