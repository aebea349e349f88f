"""The figures that every study gets."""

from typing import TYPE_CHECKING

import pandas as pd

from hetcoint._data.sample import select_rows
from hetcoint._present.adjustment import adjustment_chart
from hetcoint._present.chart import column_chart
from hetcoint._present.style import GUIDE, MARKERS, legend_below, panels
from hetcoint.replication.exhibits.results import Results

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def first_run(results: Results, key: str) -> str:
    return f"{key}/{next(iter(results.get(key)))}"


def series(results: Results, study: str) -> "Figure":
    frame = results.frame(f"{study}/data/series")
    return column_chart(frame.add_prefix("log ") if results.get(f"{study}/data/log") else frame).figure()


def volatility(results: Results, study: str) -> "Figure":
    return column_chart(
        results.frame(f"{first_run(results, f'{study}/volatility/runs')}/volatilities"), "Volatility", guide=0
    ).figure()


def equilibrium_errors(results: Results, study: str) -> "Figure":
    return column_chart(
        results.frame(f"{first_run(results, f'{study}/restrictions/estimates')}/equilibrium_errors"),
        "Equilibrium error",
    ).figure()


def adjustment(results: Results, study: str) -> "Figure":
    return adjustment_chart(pd.DataFrame(results.get(f"{study}/nonlinear_tests/adjustment"))).figure()


def moving_end(results: Results, study: str) -> "Figure":
    content = results.get(f"{study}/moving_end")
    with panels(2, columns=2, height=2.7, sharey=True) as (figure, axes):
        for axis, (statistic, title) in zip(
            axes, {"plr": "Pseudo-LR test", "alr": "Adaptive LR test"}.items(), strict=True
        ):
            pvalues = results.frame(f"{study}/moving_end/paths/{statistic}").iloc[:, : len(MARKERS)]
            lines = [
                axis.plot(pvalues[r], marker=marker, markersize=2.5)[0]
                for r, marker in zip(pvalues, MARKERS, strict=False)
            ]
            axis.axhline(content["level"], **GUIDE)
            if content["paper_end"] and not results.stand_in(study):
                axis.axvline(
                    select_rows(results.frame(f"{study}/data/series"), None, content["paper_end"]).index[-1], **GUIDE
                )
            axis.set(title=title, xlabel="End of the sample", yscale="log")
        ticks = [0.003, 0.01, 0.05, 0.2, 1]
        axes[0].set_yticks(ticks, [f"{tick:g}" for tick in ticks])
        axes[0].set(ylabel="p-value", ylim=(0.8 / (1 + content["draws"]), 1.2))
        axes[0].minorticks_off()
        legend_below(figure, lines, [f"r ≤ {r}" if r != "0" else "r = 0" for r in pvalues])
    return figure
