"""The tests whose null hypothesis is cointegration."""

from dataclasses import dataclass, field
from numbers import Real
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
import pandas as pd

from hetcoint._data.sample import SampleOptions, require_system, row_label, select_sample, skipped_periods
from hetcoint._errors import InputError, issue_warnings
from hetcoint._model.model import check_independent
from hetcoint._model.regression import centred_time
from hetcoint._null.distributions import recommended_lambda, simulated, tabulated
from hetcoint._null.statistics import POWERS, corrected_regression
from hetcoint._options import (
    MAX_DRAWS,
    MAX_NULL_REGRESSORS,
    Array,
    NullDeterministic,
    NullForm,
    NullStatistic,
    check_choice,
    check_integer,
    check_level,
    resolve_seed,
)
from hetcoint._present.result import BULKY, Result, percent
from hetcoint._present.style import plot_against_null
from hetcoint._present.table import Table, number, probability

if TYPE_CHECKING:
    from matplotlib.figure import Figure

TITLES = {"point-optimal": "Jansson's point optimal test", "shin": "Shin's test"}
CRITICAL_LEVELS = (0.1, 0.05, 0.025, 0.01)
# Between J05's a = 0.5, where size holds at T = 200, and a = 0.8, where it does not.
PERSISTENT_ROOT = 0.7
RELIABLE_SPAN = 100


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class NullResult(Result):
    """Large values reject cointegration. `draws` and `seed` are those of the limit's simulation, and
    `pvalue_se` its error. `persistence` is the largest root of the errors' VAR(1), `bandwidth` the kernel's in
    lags, and `coefficients` the efficient estimates of y's slopes."""

    method: str
    deterministic: str
    form: str
    statistic: float
    pvalue: float
    pvalue_se: float
    critical_values: dict[str, float]
    lambda_bar: float | None
    level: float
    draws: int
    seed: int
    persistence: float
    bandwidth: float
    coefficients: dict[str, float]
    null_draws: Array = field(metadata=BULKY)

    @property
    def rejected(self) -> bool:
        return self.pvalue <= self.level

    @property
    def conclusion(self) -> str:
        pair, at = (f"{self.columns[0]} and {', '.join(self.columns[1:])}", f"at the {percent(self.level)} level")
        if self.rejected:
            return f"The null here is cointegration, and it is rejected {at}: {pair} appear not to be cointegrated."
        return f"The null here is cointegration, and it is not rejected {at}: {pair} may be cointegrated."

    def to_frame(self) -> pd.DataFrame:
        numbers = {"statistic": self.statistic, "pvalue": self.pvalue, "pvalue_se": self.pvalue_se}
        return pd.DataFrame([numbers | self.critical_values], index=[self.method])

    def _body(self) -> list[Table]:
        cells = [number(self.statistic), probability(self.pvalue), probability(self.pvalue_se)]
        notes = [
            "Null hypothesis: cointegration. Alternative: no cointegration. The last columns are critical values.",
            f"Deterministic case: {self.deterministic}. Form: {self.form}."
            + (f" Lambda-bar: {self.lambda_bar:g}." if self.lambda_bar else ""),
            f"Long-run matrices: prewhitened quadratic spectral kernel, bandwidth {self.bandwidth:.2f} lags.",
            f"P-values: {self.draws:,} draws of the limit (seed {self.seed}); s.e. is their simulation error. "
            "They assume constant variance.",
        ]
        header = ["Statistic", "p-value", "s.e.", *self.critical_values]
        row = [*cells, *map(number, self.critical_values.values())]
        return [Table(f"{TITLES[self.method]} of the null of cointegration", header, [row], notes, labels=0)]

    def plot(self) -> "Figure":
        """The statistic against its null distribution."""
        return plot_against_null(self.null_draws, self.statistic, f"Statistic ({self.method})")


def _checked_levels(frame: pd.DataFrame, deterministic: NullDeterministic, form: NullForm) -> tuple[Array, Array]:
    """The series and the scale they were divided by; the printed form takes them as they are."""
    (rows, series), terms = frame.shape, POWERS[deterministic]
    require_system(series)
    if series > MAX_NULL_REGRESSORS + 1:
        raise InputError(f"the limits are tabulated for up to {MAX_NULL_REGRESSORS} regressors; got {series - 1}")
    needed = 20 + 3 * series
    if rows < needed:
        raise InputError(f"the sample is too short: {rows} observations, where {series} series need at least {needed}")
    values = frame.to_numpy()
    scale = np.abs(np.diff(values, axis=0)).mean(axis=0)
    scaled = (values - values.mean(axis=0)) / scale
    time = centred_time(rows) ** np.arange(terms)[:, None]
    check_independent(np.vstack([time, scaled.T]), [*["const", "trend"][:terms], *frame.columns])
    check_independent(np.vstack([time[0, 1:], np.diff(scaled.T)]), ["const", *(f"Δ{name}" for name in frame)])
    return (values, np.ones(series)) if form == "printed" else (scaled, scale)


def null_test(
    data: Any,
    *,
    statistic: NullStatistic = "point-optimal",
    deterministic: NullDeterministic = "constant",
    form: NullForm = "invariant",
    lambda_bar: float | None = None,
    draws: int = 20_000,
    seed: int | None = None,
    level: float = 0.05,
    **sample: Unpack[SampleOptions],
) -> NullResult:
    """Test the null hypothesis that the first column, y, is cointegrated with the others, x.

    In y_t = a' d_t + b' x_t + v_t with dv_t = u_t - theta u_{t-1}, the null is theta = 1. The "point-optimal"
    statistic is L+(1) - L+(1 - lambda_bar / T) - 2 lambda_bar gamma / omega (J05 eq. 7); "shin" is
    sum_t (sum_{s<=t} v+_s)^2 / (T^2 omega), from the same corrected regression.

    The "invariant" `form` does not depend on the series' origin or units; the "printed" one takes x_0 = 0.
    `draws` and `seed` matter only for a `lambda_bar` other than the recommended one, whose limit is simulated.
    """
    check_choice("statistic", statistic, NullStatistic)
    check_choice("deterministic", deterministic, NullDeterministic)
    check_choice("form", form, NullForm)
    level, draws, seed = check_level(level), check_integer("draws", draws, 1, MAX_DRAWS), resolve_seed(seed)
    frame = select_sample(data, **sample)
    levels, scale = _checked_levels(frame, deterministic, form)
    regression, regressors = corrected_regression(levels, deterministic, form), frame.shape[1] - 1
    nobs, distribution = len(regression.response), tabulated(statistic, deterministic, regressors)
    if statistic == "shin":
        if lambda_bar is not None:
            raise InputError("lambda_bar belongs to the point optimal statistic; leave it out for Shin's")
        value = regression.shin()
    else:
        recommended = recommended_lambda(deterministic, regressors)
        lambda_bar = recommended if lambda_bar is None else lambda_bar
        if not isinstance(lambda_bar, Real) or not 0 < lambda_bar < min(nobs, 200):
            raise InputError(f"lambda_bar must be positive and below {min(nobs, 200)}; got {lambda_bar!r}")
        if lambda_bar != recommended:
            distribution = simulated(
                deterministic, regressors, lambda_bar, check_integer("draws", draws, 1000, MAX_DRAWS), seed
            )
        value = regression.point_optimal(lambda_bar)

    root, problems = regression.estimates.persistence, skipped_periods(frame.index)
    if root > PERSISTENT_ROOT and nobs * (1 - root) < RELIABLE_SPAN:
        problems.append(
            f"The errors are very persistent (largest root {root:.2f}), so tests whose null is cointegration have "
            "unreliable size and low power (J05 section 5.2). Do not read a non-rejection as evidence of cointegration."
        )
    if form == "printed":
        problems.append("The printed form takes x to be zero before the sample; on real data use the invariant form.")
    pvalue = distribution.pvalue(value)
    slopes = regression.slopes()[-regressors:] * scale[0] / scale[1:]
    return NullResult(
        columns=tuple(frame.columns),
        nobs=nobs,
        start=row_label(frame.index, len(frame) - nobs),
        end=row_label(frame.index, -1),
        method=statistic,
        deterministic=deterministic,
        form=form,
        statistic=value,
        pvalue=pvalue,
        pvalue_se=float(np.sqrt(pvalue * (1 - pvalue) / distribution.draws)),
        critical_values={percent(tail): float(distribution.quantile(1 - tail)) for tail in CRITICAL_LEVELS},
        lambda_bar=lambda_bar,
        level=level,
        draws=distribution.draws,
        seed=distribution.seed,
        persistence=root,
        bandwidth=regression.estimates.bandwidth,
        coefficients=dict(zip(frame.columns[1:], slopes.tolist(), strict=True)),
        null_draws=distribution.quantile(np.linspace(0.001, 0.999, 2000)),
        warnings=issue_warnings(problems),
    )
