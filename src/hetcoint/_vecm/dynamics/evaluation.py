"""Forecasts from earlier dates, each by a model fitted only to the data until then, against the random walk."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from hetcoint._bootstrap.loop import progress_hidden
from hetcoint._bootstrap.plan import Plan
from hetcoint._bootstrap.workers import hired
from hetcoint._data.events import row_labels
from hetcoint._data.sample import row_label
from hetcoint._errors import InputError, issue_warnings, naming
from hetcoint._model.estimate import estimate
from hetcoint._model.model import SHORTEST_REGIME, assemble, needed_rows
from hetcoint._options import MAX_HORIZON, MAX_ORIGINS, Array, check_integer
from hetcoint._present.dynamics import at_volatility, evaluation_table
from hetcoint._present.result import BULKY, percent
from hetcoint._present.style import GUIDE, legend_below, panels
from hetcoint._present.table import Table
from hetcoint._vecm.dynamics.forecast import simulate_future
from hetcoint._vecm.dynamics.implied import Implied, drawing
from hetcoint._vecm.dynamics.system import Fitted
from hetcoint._vecm.dynamics.uncertainty import band
from hetcoint._vecm.dynamics.variance import ShockVariance
from hetcoint._vecm.normalisation import specify
from hetcoint._volatility.path import VolatilityPath, smoothed, widened_path
from hetcoint._volatility.smoother import ONE_SIDED
from hetcoint._volatility.weighting import data_likelihood

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class EvaluationResult(Implied):
    """`origins` are the last dates of the samples. `rmse`, `random_walk_rmse` and `covered`, the share of outcomes
    within their intervals, have a row for each step ahead. `errors` is (origins, steps, series)."""

    steps: int
    volatility: str
    origins: tuple[str, ...]
    rmse: pd.DataFrame
    random_walk_rmse: pd.DataFrame
    covered: pd.DataFrame
    errors: Array = field(metadata=BULKY)

    @property
    def conclusion(self) -> str:
        ratios = (self.rmse / self.random_walk_rmse).mean(axis=1)
        longest = f", and {ratios.iloc[-1]:.2f} times {self.steps} ahead" * (self.steps > 1)
        return (
            f"From {len(self.origins)} earlier dates, the forecast errors were on average {ratios.iloc[0]:.2f} times "
            f"the random walk's one period ahead{longest}. The {percent(self.coverage)} intervals held "
            f"{self.covered.mean().mean():.0%} of the outcomes."
        )

    def to_frame(self) -> pd.DataFrame:
        """One row for each step and series."""
        parts = {name: getattr(self, name).stack() for name in ("rmse", "random_walk_rmse", "covered")}
        return pd.DataFrame(parts).rename_axis(["step", "series"])

    def _body(self) -> list[Table]:
        notes = [
            f"Samples end from {self.origins[0]} to {self.origins[-1]}. The lags, terms, rank and any bandwidth are "
            f"the whole sample's. Intervals are {at_volatility(self.volatility)}, from {self.draws} draws. "
            "Forecasts overlap, so the shares and "
            "ratios at long horizons are rough. "
            "Errors are in the units analysed, so in logarithms after log=True.",
            *["The model is given the true future values of the exogenous regressors."] * bool(self.exog),
        ]
        return [evaluation_table("Forecasts out of sample", self.rmse, self.random_walk_rmse, self.covered, notes)]

    def plot(self) -> "Figure":
        """Accuracy and coverage, by the steps ahead."""
        shown = {
            "RMSE, over the random walk's": (self.rmse / self.random_walk_rmse, 1),
            "Share within the intervals": (self.covered, self.coverage),
        }
        with panels(2, columns=2, height=2.6) as (figure, axes):
            for axis, (title, (frame, guide)) in zip(axes, shown.items(), strict=True):
                lines = axis.plot(frame.index, frame.to_numpy(), marker=".")
                axis.axhline(guide, **GUIDE)
                axis.set(title=title, xlabel="Steps ahead")
                axis.locator_params(axis="x", integer=True, min_n_ticks=1)
            legend_below(figure, lines, self.columns)
        return figure


def _refitted(fitted: Fitted, rows: int) -> Fitted:
    """The same model and estimator, on the first `rows` rows."""
    whole, given, path = fitted.model, fitted.specification, fitted.path
    outliers = tuple(row for row in whole.terms.outliers if row < rows)
    exog = whole.terms.exog.iloc[:rows]
    if whole.deterministic != "none":  # a dummy that has not yet switched is one more constant
        exog = exog.loc[:, exog.iloc[whole.layout.lags :].nunique() > 1]
    model = assemble(whole.frame.iloc[:rows], whole.layout.lags, replace(whole.terms, exog=exog, outliers=outliers))
    residuals, dummied = model.regression.least_squares_residuals(), model.dummied if model.dummied.any() else None
    if path and path.entries:
        entries = replace(path.entries, dummied=dummied)
        path = replace(path, variances=smoothed(residuals, entries), dummied=dummied, entries=entries)
    elif path and path.shape and path.width:
        path = widened_path(residuals, path.shape, path.width, "cv", dummied)
    elif path:
        ratios = whole.scale / model.scale
        path = VolatilityPath(path.variances[: model.regression.nobs] * np.outer(ratios, ratios))
    specification = specify(model, fitted.estimate.alpha.shape[1], *given.arguments)
    fit = estimate(model.regression, data_likelihood(model, path), specification.structure.space)
    return Fitted(model, specification, fit, path, {})


def _sample_lengths(fitted: Fitted, steps: int, origins: int) -> list[int]:
    """Evenly through the second half of the sample, after its last break, and short of its last `steps` rows."""
    model, lags = fitted.model, fitted.model.layout.lags
    rows, least = len(model.frame), 2 * needed_rows(model.layout.series, lags, model.terms.count(lags))
    first = max(rows // 2, least, *(row + 2 * (lags + SHORTEST_REGIME) for row in model.terms.breaks))
    if (path := fitted.path) and path.shape and path.shape.kernel == ONE_SIDED:
        first = max(first, lags + int(path.width or 0) + 1)
    clean = [length for length in range(first, rows - steps + 1) if length - 1 not in model.terms.outliers]
    if len(clean) < 2:
        raise InputError(
            f"the earliest sample needs {first} of the {rows} rows, which leaves too few to judge forecasts of {steps} "
            f"step(s); use fewer steps or a longer sample{', or drop the last break' * bool(model.terms.breaks)}"
        )
    return [clean[each] for each in np.unique(np.linspace(0, len(clean) - 1, origins).round().astype(int))]


def evaluate_forecasts(fitted: Fitted, steps: int, origins: int, volatility: Any, plan: Plan) -> EvaluationResult:
    model, steps = fitted.model, check_integer("steps", steps, 1, MAX_HORIZON)
    if (volatility := str(volatility).lower()) not in ("current", "average"):
        raise InputError(f"volatility must be one of current, average; got {volatility!r}")
    lengths = _sample_lengths(fitted, steps, check_integer("origins", origins, 2, MAX_ORIGINS))
    values = model.frame.to_numpy(copy=True)
    values[list(model.terms.outliers)] = np.nan

    def judge(rows: int) -> tuple[list[Array], int]:
        with naming(f"the sample to {row_label(model.frame.index, rows - 1)}"):
            earlier = _refitted(fitted, rows)
            exog = model.terms.exog.iloc[rows : rows + steps][list(earlier.model.terms.exog)]
            own = replace(plan, seed=plan.seed + rows, threads=1)
            mean, paths, drawn = simulate_future(earlier, ShockVariance(earlier, volatility), exog, own)
        (lower, upper), actual = band(paths, mean, 1 - plan.level), values[rows : rows + steps]
        inside = np.where(np.isnan(actual), np.nan, (lower <= actual) & (actual <= upper))
        return [actual - mean, actual - values[rows - 1], inside], drawn.failed

    records, failed = [], 0
    with hired(plan.threads) as workers, progress_hidden() as report:
        for record, failures in workers.map(judge, lengths):
            records.append(record)
            failed += failures
            if report:
                report(len(records) * plan.draws, len(lengths) * plan.draws)
    errors, walked, covered = np.swapaxes(records, 0, 1)

    def averaged(array: Array) -> pd.DataFrame:
        return pd.DataFrame(np.ma.masked_invalid(array).mean(axis=0).filled(np.nan), range(1, steps + 1), model.names)

    problems = [f"{failed} of {plan.draws * len(lengths)} draws failed. The intervals rest on the others."] * bool(
        failed
    )
    return EvaluationResult(
        **fitted.describe(issue_warnings(problems)),
        **drawing(plan, failed),
        steps=steps,
        volatility=volatility,
        origins=row_labels(model.frame.index, [rows - 1 for rows in lengths]),
        rmse=averaged(errors**2) ** 0.5,
        random_walk_rmse=averaged(walked**2) ** 0.5,
        covered=averaged(covered),
        errors=errors,
    )
