"""The papers' figures, and ours on size and power."""

from typing import TYPE_CHECKING, Any

import numpy as np

from hetcoint._present.style import COLOURS, GUIDE, legend, legend_below, panels
from hetcoint.replication.exhibits.paper_tables import COUNTRIES
from hetcoint.replication.exhibits.results import Results
from hetcoint.replication.exhibits.simulation_tables import BEYOND_TESTS, beyond_designs
from hetcoint.replication.exhibits.study_figures import first_run

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MATURITIES = {"y3": "3 months", "y12": "1 year", "y36": "3 years", "y60": "5 years", "y120": "10 years"}


def _indices(results: Results) -> list[str]:
    return ["S&P 500", "NASDAQ Composite" if results.stand_in("stocks") else "NASDAQ-100"]


def bz07_figure1(results: Results) -> "Figure":
    with panels(height=3.2) as (figure, (axis,)):
        lines = axis.plot(np.exp(results.frame("stocks/data/series")))
        axis.set(ylabel="Index level", ylim=(0, None))
        legend(axis, lines, _indices(results))
    return figure


def bz07_figure2(results: Results) -> "Figure":
    residuals = 100 * results.frame("stocks/volatility/residuals")
    with panels(4, columns=2, width_ratios=[2, 1]) as (figure, axes):
        for path, histogram, (_, values), name in zip(
            axes[::2], axes[1::2], residuals.items(), _indices(results), strict=True
        ):
            path.plot(values, linewidth=0.4)
            path.set(title=f"{name} residuals", ylabel="Per cent")
            histogram.hist(values, bins=60, density=True, color="#b5b5b5")
            grid, spread = np.linspace(values.min(), values.max(), 200), values.std()
            histogram.plot(grid, np.exp(-((grid / spread) ** 2) / 2) / spread / np.sqrt(2 * np.pi))
            histogram.set(title="Histogram and normal density", xlabel="Per cent")
    return figure


def bz07_figure3(results: Results) -> "Figure":
    sides = ("two-sided", "one-sided")
    titles = [
        *(f"{name} volatility, per cent" for name in _indices(results)),
        "Covariance, per cent squared",
        "Correlation",
    ]
    with panels(4, columns=2) as (figure, axes):
        for side in sides:
            first, second = (
                100 * column for _, column in results.frame(f"stocks/volatility/{side}/volatilities").items()
            )
            correlation = results.frame(f"stocks/volatility/{side}/correlations").iloc[:, 0]
            for axis, path, title in zip(
                axes, (first, second, first * second * correlation, correlation), titles, strict=True
            ):
                axis.plot(path, linewidth=0.8)
                axis.set_title(title)
        windows = (results.get(f"stocks/volatility/{side}/window") for side in sides)
        legend_below(
            figure, axes[0].lines, [f"{side.capitalize()}, N = {n}" for side, n in zip(sides, windows, strict=True)]
        )
    return figure


def bz21_figure1(results: Results) -> "Figure":
    paths = results.frame(f"{first_run(results, 'term-structure/volatility/runs')}/volatilities")
    with panels(height=3.2) as (figure, (axis,)):
        lines = axis.plot(paths)
        axis.set(ylabel="Volatility, percentage points a month", ylim=(0, None))
        legend(axis, lines, [MATURITIES[name] for name in paths])
    return figure


def bz21_figure2(results: Results) -> "Figure":
    titles = ("Exchange rate volatility, %", "Relative price volatility, %", "Correlation")
    with panels(9, columns=3, height=1.7, sharex=True, sharey="col") as (figure, axes):
        for row, (study, country) in enumerate(COUNTRIES.items()):
            run = first_run(results, f"{study}/volatility/runs")
            paths = (100 * results.frame(f"{run}/volatilities")).join(results.frame(f"{run}/correlations"))
            for axis, (_, path), title in zip(axes[3 * row :], paths.items(), titles, strict=False):
                axis.plot(path)
                axis.axhline(0, **GUIDE)
                axis.set_title("" if row else title)
            axes[3 * row].set_ylabel("Stand-in" if results.stand_in(study) else country)
    return figure


def bcrt_figure1(results: Results) -> "Figure":
    residuals, profiles = (results.frame(f"term-structure/volatility/{name}") for name in ("residuals", "profiles"))
    with panels(6, columns=2, height=1.8, sharex=True, sharey="col") as (figure, axes):
        for path, profile, name in zip(axes[::2], axes[1::2], residuals.columns[::2], strict=False):
            path.plot(residuals[name], linewidth=0.5)
            path.set(title=f"Residuals, {MATURITIES[name]}", ylabel="Percentage points")
            profile.plot(profiles[name])
            profile.plot(profiles.index[[0, -1]], [0, 1], **GUIDE)
            profile.set_title(f"Variance profile, {MATURITIES[name]}")
    return figure


def j05_figure(results: Results, case: str) -> "Figure":
    content = results.get(f"limits/{case}")
    names = {
        "envelope": "Power envelope",
        "point-optimal": f"Point optimal test, at λ = {content['recommended'][0]:g}",
        "shin": "Shin's test",
    }
    with panels(height=3.3) as (figure, (axis,)):
        lines = [axis.plot(content["distances"], content["power"][name], linewidth=1.2)[0] for name in names]
        axis.set(xlabel="λ = T (1 − θ)", ylabel="Rejection probability at the 5% level", ylim=(0, 1))
        legend(axis, lines, list(names.values()), loc="lower right")
    return figure


def size_and_power(results: Results) -> "Figure":
    def rates(null: bool, test: str) -> list[float]:
        return [100 * results.get(f"beyond/{design}/{test}")["value"] for design in beyond_designs(results, null)]

    with panels(2, columns=2, height=3.0, width_ratios=[1.25, 1]) as (figure, (size, power)):
        for position, test in enumerate(BEYOND_TESTS):
            values = rates(True, test)
            size.plot(values, position + np.linspace(-0.25, 0.25, len(values)), "o", color=COLOURS[0], markersize=2.5)
        size.axvspan(3.5, 6.5, color="#dddddd", zorder=0)
        size.set_yticks(
            range(len(BEYOND_TESTS)),
            [name if "PLR" in name else f"ALR {name[0].lower()}{name[1:]}" for name in BEYOND_TESTS.values()],
        )
        size.set(title="Size in each design", xlabel="Per cent; the band is 3.5 to 6.5", xlim=(0, None))
        size.invert_yaxis()
        styles: dict[str, Any] = {
            "fixed-WBS": {"marker": "x", "color": COLOURS[2]},
            "refit-Rademacher": {"marker": "o", "color": COLOURS[0], "fillstyle": "none"},
        }
        lines = [
            power.plot(rates(False, "PLR-WBS"), rates(False, test), linestyle="", **style)[0]
            for test, style in styles.items()
        ]
        power.axline((0, 0), slope=1, **GUIDE)
        power.set(
            title="Size-corrected power, per cent",
            xlabel="Pseudo-LR test",
            ylabel="Adaptive LR test",
            xlim=(0, 100),
            ylim=(0, 100),
        )
        legend(figure, lines, [BEYOND_TESTS[test] for test in styles], loc="outside lower right", ncols=2)
    return figure
