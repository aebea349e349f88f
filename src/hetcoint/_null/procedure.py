"""The tests whose null hypothesis is cointegration."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from hetcoint._blas import serial_blas
from hetcoint._bootstrap.loop import Draws
from hetcoint._bootstrap.plan import Plan
from hetcoint._data.events import listed, row_labels, row_positions
from hetcoint._data.sample import remarks_on, row_label, sample_warnings
from hetcoint._data.selection import select_sample
from hetcoint._errors import InputError, issue_warnings
from hetcoint._keywords import documented
from hetcoint._model.outliers import find_outliers, rows_of
from hetcoint._model.regression import centred_time
from hetcoint._model.terms import Terms
from hetcoint._null.bootstrap import wild_draws
from hetcoint._null.checks import model_problems
from hetcoint._null.design import POWERS
from hetcoint._null.distributions import Distribution, recommended_lambda, simulated, tabulated
from hetcoint._null.persistence import persistence_problems
from hetcoint._null.result import NullResult
from hetcoint._null.sample import checked_design, scaled_levels
from hetcoint._null.statistics import corrected_regression
from hetcoint._options import (
    MAX_DRAWS,
    MAX_TREND_DEGREE,
    Deterministic,
    Multiplier,
    NullBootstrap,
    NullDeterministic,
    NullForm,
    NullStatistic,
    check_choice,
    check_integer,
    is_auto,
)
from hetcoint._present.result import percent

DEFAULT_DRAWS = {"none": 20_000, "wild": 999}
CRITICAL_LEVELS = (0.1, 0.05, 0.025, 0.01)
PRINTED_FORM = (
    "The printed form takes x to be zero before the sample, and its point optimal statistic lacks a term; on real "
    'data use form="invariant".'
)


def _scheme(bootstrap: NullBootstrap | None, form: NullForm, has_breaks: bool, has_outliers: bool) -> NullBootstrap:
    if form == "printed" and (has_breaks or has_outliers):
        raise InputError('the printed form takes no breaks or outliers; use form="invariant"')
    if bootstrap is None:
        return "wild" if has_breaks else "none"
    check_choice("bootstrap", bootstrap, NullBootstrap)
    if bootstrap == "none" and has_breaks:
        raise InputError('the tabulated limits do not hold with breaks; use bootstrap="wild", or leave bootstrap out')
    return bootstrap


def _checked_lambda(
    lambda_bar: Any, statistic: NullStatistic, recommended: Callable[[], float], nobs: int
) -> float | None:
    if statistic == "shin":
        if lambda_bar is not None:
            raise InputError("lambda_bar belongs to the point optimal statistic; leave it out for Shin's")
        return None
    lambda_bar = recommended() if lambda_bar is None else lambda_bar
    if not isinstance(lambda_bar, Real) or not 0 < float(lambda_bar) < min(nobs, 200):
        raise InputError(f"lambda_bar must be positive and below {min(nobs, 200)}; got {lambda_bar!r}")
    return float(lambda_bar)


def _without_curvature(frame: pd.DataFrame, degree: int) -> pd.DataFrame:
    """For the checks, whose VAR has no more than a linear trend."""
    if degree == 1:
        return frame
    powers = centred_time(len(frame))[:, None] ** np.arange(degree + 1)
    return frame - powers[:, 2:] @ np.linalg.lstsq(powers, frame.to_numpy())[0][2:]


def _from_limit(value: float, limit: Distribution) -> dict[str, Any]:
    pvalue = limit.pvalue(value)
    return {
        "pvalue": pvalue,
        "pvalue_se": float(np.sqrt(pvalue * (1 - pvalue) / limit.draws)),
        "critical_values": {percent(tail): float(limit.quantile(1 - tail)) for tail in CRITICAL_LEVELS},
        "draws": limit.draws,
        "seed": limit.seed,
        "null_draws": limit.quantile(np.linspace(0.001, 0.999, 2000)),
    }


def _from_bootstrap(value: float, draws: Draws) -> dict[str, Any]:
    pvalue, error, _ = draws.pvalue(value)
    valid = draws.values[np.isfinite(draws.values)]
    # The statistic exceeds one of these exactly when the p-value is at most its level; NaN if none can be.
    descending = np.r_[np.nan, np.sort(valid)[::-1]]
    critical = {percent(tail): float(descending[int(tail * len(descending) + 1e-9)]) for tail in CRITICAL_LEVELS}
    return {"pvalue": pvalue, "pvalue_se": error, "critical_values": critical, "null_draws": valid}


@documented(
    "hetcoint.null_test(data).rejected",
    "False",
    statistic='"point-optimal" is P (Jansson 2005), and "shin" is S (Shin 1994).',
    deterministic='The terms d_t: a "constant", or with "trend" a linear trend as well.',
    degree="Of the trend, from 1 to 4: 2 adds its square. Above 1 the limit is simulated, which takes seconds.",
    form='"invariant" does not depend on the series\' origin or units. "printed" is Jansson\'s eq. 7 as '
    "it stands, for replication only: it takes x_0 = 0, and lacks the term mean(g' dx_t v+_t).",
    lambda_bar="P has most power against theta = 1 - lambda_bar / T. The default is the value at which that "
    "power is one half in a model without breaks.",
    breaks="Dates, as a list or as text with commas. Each is the first period of a regime with its own "
    "d_t; b stays the same. The size of a level shift at that date, in any series, does not "
    "affect the test.",
    outliers='Dates, or "auto" to find them. Each row is left out with the one after it, so its values do '
    "not affect the test.",
    bootstrap='"none" takes the p-value from the limit distribution, which assumes constant variance and no '
    'breaks. "wild" holds the regressors fixed and redraws the errors (Cavaliere and Taylor '
    '2006), which allows for both. The default is "wild" with `breaks`, and "none" without.',
    draws="By default 999 for the bootstrap. Without it, `draws` (by default 20,000) and `seed` matter "
    "only for a `lambda_bar` other than the recommended one or a `degree` above 1, whose limit is simulated.",
    multiplier='The wild bootstrap\'s scalars: "gaussian", "rademacher" or "mammen".',
)
@serial_blas
def null_test(
    data: Any,
    *,
    statistic: NullStatistic = "point-optimal",
    deterministic: NullDeterministic = "constant",
    degree: int = 1,
    form: NullForm = "invariant",
    lambda_bar: float | None = None,
    breaks: Any = None,
    outliers: Any = None,
    bootstrap: NullBootstrap | None = None,
    multiplier: Multiplier = "gaussian",
    draws: int | None = None,
    seed: int | None = None,
    level: float = 0.05,
    threads: int | None = None,
    columns: str | Sequence[str] | None = None,
    log: bool = False,
    start: Any = None,
    end: Any = None,
) -> NullResult:
    """Test the null hypothesis that the first column, y, is cointegrated with the others, x.

    In y_t = a' d_t + b' x_t + v_t with dv_t = u_t - theta u_{t-1}, the null is theta = 1. With v+ the residuals
    of Park's corrected regression, L+(theta) its GLS criterion and g = Omega_xx^-1 omega_xy, the statistics are

        P = L+(1) - L+(1 - lambda_bar / T) - 2 lambda_bar (gamma - mean(g' dx_t v+_t)) / omega,
        S = sum_t (sum_{s<=t} v+_s)^2 / (T^2 omega),

    where omega and gamma are the long-run variance and one-sided covariance of u_t - g' dx_t. Large values
    reject. The series in x must not be cointegrated among themselves.
    """
    check_choice("statistic", statistic, NullStatistic)
    check_choice("deterministic", deterministic, NullDeterministic)
    check_choice("form", form, NullForm)
    if check_integer("degree", degree, 1, MAX_TREND_DEGREE) > 1 and deterministic != "trend":
        raise InputError('degree is that of the trend; add deterministic="trend"')
    powers = POWERS[deterministic] + degree - 1
    breaks, outliers = listed(breaks), outliers if is_auto(outliers) else listed(outliers)
    scheme = _scheme(bootstrap, form, bool(breaks), bool(outliers))
    plan = Plan.checked(scheme, DEFAULT_DRAWS[scheme] if draws is None else draws, seed, level, multiplier, threads)
    frame = select_sample(data, columns=columns, log=log, start=start, end=end)
    notes, _, zone, _ = remarks_on(frame)
    case: Deterministic = "restricted-trend" if deterministic == "trend" else "restricted-constant"
    terms = Terms(case, None, frame[[]], row_positions(frame.index, breaks, "breaks", zone))
    breaks, checked = terms.breaks, _without_curvature(frame, degree)
    outliers = (
        rows_of(find_outliers(checked, terms))
        if is_auto(outliers)
        else row_positions(frame.index, outliers, "outliers", zone)
    )
    design = checked_design(frame, powers, form, breaks, outliers)
    levels, scale = scaled_levels(frame, design, form)
    regression = corrected_regression(levels, deterministic, form, design)

    nobs, regressors = len(design.rows), frame.shape[1] - 1
    recommended = partial(recommended_lambda, powers, regressors)
    lambda_bar = _checked_lambda(lambda_bar, statistic, recommended, nobs)
    value = regression.shin() if lambda_bar is None else regression.point_optimal(lambda_bar)

    @cache
    def checks() -> list[str]:
        of_model = model_problems(checked, replace(terms, outliers=outliers), tabulated=scheme == "none")
        return [*sample_warnings(frame), *persistence_problems(regression), *of_model]

    problems = []
    if scheme == "wild":
        drawn = wild_draws(regression, lambda_bar, plan, checks)
        source = _from_bootstrap(value, drawn)
        problems += [*plan.problems(), *drawn.problems("the null of cointegration")]
    elif degree == 1 and lambda_bar in (None, recommended()):
        source = _from_limit(value, tabulated(statistic, deterministic, regressors))
    else:
        count = check_integer("draws", plan.draws, 1000, MAX_DRAWS)
        source = _from_limit(value, simulated(powers, regressors, lambda_bar, count, plan.seed))
    if form == "printed":
        problems.append(PRINTED_FORM)

    slopes = regression.slopes()[-regressors:] * scale[0] / scale[1:]
    return NullResult(
        columns=tuple(frame.columns),
        nobs=nobs,
        notes=notes,
        start=row_label(frame.index, design.rows[0]),
        end=row_label(frame.index, design.rows[-1]),
        method=statistic,
        deterministic=deterministic,
        degree=powers - 1,
        form=form,
        statistic=value,
        lambda_bar=lambda_bar,
        breaks=row_labels(frame.index, breaks),
        outliers=row_labels(frame.index, outliers),
        persistence=regression.estimates.persistence,
        bandwidth=regression.estimates.bandwidth,
        coefficients=dict(zip(frame.columns[1:], slopes.tolist(), strict=True)),
        warnings=issue_warnings([*checks(), *problems]),
        **plan.describe() | source,
    )
