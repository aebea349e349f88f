"""The analysis as a page: each step's tables under a word on what they mean, with the model stated once."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from hetcoint._present.chart import Chart
from hetcoint._present.page import Block, Picture, Section, render_page
from hetcoint._present.result import ModelResult, Result
from hetcoint._present.table import Table

GUIDES = {
    "The model": "The model explains each series' change by past levels and past changes. Every p-value on this page "
    "holds only if the model does, so it is checked first.",
    "Rank tests": "The rank is the number of long-run relations. Read each table from the top: the first row "
    "that is not rejected gives the rank. Both tests allow for changing volatility. The adaptive one uses it, and "
    "decides when the variance changes and the sample is long enough to estimate it.",
    "Estimates": "Each column of β is a combination of the series that keeps returning to its usual level. "
    "α gives each series' change, per period, for each unit by which that combination is out of line.",
    "Stability": "The estimates assume that the relations are the same throughout. If they are, the estimates from "
    "a growing sample settle down, and the statistic stays below its critical value.",
    "Common trends": "Part of each shock lasts, and moves the trends that the series share. The rest dies out.",
    "Responses": "How each series moves after a shock to one of them. The shocks are told apart by the order of the "
    "columns, so put first the series that reacts least to the others within a period.",
    "Forecasts": "The intervals assume that the volatility stays as it is now. The last table shows how such "
    "forecasts would have fared, beside the forecast of no change.",
    "Causality": "Whether a series' past helps to predict the others. The test holds whatever the rank, and says "
    "nothing of cause in the everyday sense.",
    "Volatility": "The size of the unexpected movements, estimated at each date. If it changes, the usual tables "
    "of critical values mislead, and weighting calm periods more heavily gives a sharper test.",
    "Diagnostics": "Further evidence on the model: each series' order of integration, the usual criteria for the lag "
    "order (lower is better), and the classical tests on the residuals.",
    "The null of cointegration": "These tests turn the question round: they assume that the first series is "
    "cointegrated with the rest, so a small p-value speaks against cointegration. In a short sample a large one "
    "says little.",
    "Linearity": "The model above corrects small and large deviations at the same speed. The alternative lets "
    "the speed change smoothly with the size of the deviation, as with transaction costs.",
}


class Step(NamedTuple):
    """`content` is a result, a table or a sentence. With a `caption`, the result is drawn too, or only drawn."""

    section: str
    content: Result | Table | str
    caption: str = ""
    only_drawn: bool = False


def _blocks(step: Step, said: set[str]) -> list[Block]:
    """Notes and warnings that are in `said` are left out, and the others added to it."""
    if not isinstance(step.content, Result):
        return [step.content]
    result: Any = step.content
    pictures = [Picture.of(result._chart(), step.caption)] if step.caption else []
    if step.only_drawn:
        return [*pictures]
    *first, last = result._body()
    shared = ModelResult._settings(result) if isinstance(result, ModelResult) else result._settings()
    fresh = [note for note in [*result._settings()[len(shared) :], *result.warnings] if note not in said]
    said.update(fresh)
    notes = [f"Warning: {note}" if note in result.warnings else note for note in fresh]
    own = [note for note in last.notes if note not in said]
    return [result.conclusion, *first, replace(last, notes=[*own, *notes]), *pictures]


def analysis_page(
    analysis: ModelResult,
    series: Chart,
    steps: Sequence[Step],
    findings: Sequence[str],
    title: str,
    notes: Sequence[str],
) -> str:
    blocks: dict[str, list[Block]] = {section: [guide] for section, guide in GUIDES.items()}
    sample, *specification = analysis._settings()
    blocks["The model"].append(" ".join(specification))
    said = set(analysis.warnings)
    for step in sorted(steps, key=lambda step: list(GUIDES).index(step.section)):  # they ran in any order
        blocks[step.section] += _blocks(step, said)
    first = Section("The series", [sample, *notes, Picture.of(series, "The series, as they were analysed.")])
    alerts = [warning for warning in analysis.warnings if warning not in findings[0]]
    sections = [Section(name, own) for name, own in blocks.items() if len(own) > 1]
    return render_page(title, findings, [first, *sections], alerts)
