"""Checks for terms that the model lacks: drift, regimes, seasons, outliers and lags."""

import numpy as np

from hetcoint._checks.check import Check, keyword
from hetcoint._data.events import row_labels
from hetcoint._data.frequency import counts_in_months, typical_days
from hetcoint._data.sample import row_label
from hetcoint._errors import InputError
from hetcoint._model.drift import (
    Evidence,
    case_with_drift,
    drift,
    drift_change,
    steady_change,
    step_term,
    sudden_change,
    time_term,
    trend_directions,
)
from hetcoint._model.lag_rule import further_lag
from hetcoint._model.model import Model, assemble
from hetcoint._model.outliers import find_outliers, list_outliers, rows_of, strongest_outlier, threshold
from hetcoint._model.regression import TIME_POWERS
from hetcoint._model.score import net_of, robust_score
from hetcoint._options import Array
from hetcoint._quantiles import chi_square_tail, normal_tail

# In a long sample, less autocorrelation than this is significant, and harmless.
MATERIAL_CORRELATION = 0.08
# Under weak cointegration the test for a sudden change is the readier to raise a false alarm.
BEND_LEVELS = {steady_change: 0.1, sudden_change: 0.04}
SEASONS_TRIED, FEWEST_CYCLES = (4, 12), 4


def check_drift(model: Model, level: float) -> Check:
    if TIME_POWERS[model.deterministic][0]:
        return Check("drift", "passed", finding="The model allows for drift.")
    if "deterministic" in model.choices:
        return Check("drift", "passed", finding="The case was chosen by a more sensitive test.")
    evidence = drift(model.with_constant)
    if evidence.pvalue > level:
        return Check("drift", "passed", *evidence[:2])
    finding = "The series drift, and the model allows for none: their growth can pass for a cointegrating relation."
    return Check("drift", "failed", *evidence[:2], finding, f"Use {keyword('deterministic', case_with_drift(model))}.")


def _bend(model: Model, evidence: Evidence, consequence: str) -> Check:
    index, breaks = model.frame.index, tuple(sorted({*model.terms.breaks, evidence.row}))
    finding = f"The drift changes around {row_label(index, evidence.row)}, {consequence}."
    remedy = f"Use {keyword('breaks', row_labels(index, breaks))} with {keyword('deterministic', 'restricted-trend')}."
    return Check("drift change", "failed", *evidence[:2], finding, remedy, breaks)


def check_drift_change(model: Model, level: float) -> Check:
    evidence = drift_change(model.with_constant)
    if evidence.pvalue > level:
        return Check("drift change", "passed", *evidence[:2])
    return _bend(model, evidence, "and such a bend can pass for error correction")


def bend_behind(model: Model, rank: int) -> Check | None:
    """A change of drift too mild to fail its own check can still make a relation. So weaker evidence counts if a
    rank test has found a relation that is gone once the drift may change."""
    if not rank or model.deterministic not in ("constant", "restricted-trend"):
        return None
    try:
        plain = model.with_constant
    except InputError:
        return None
    series, row = model.layout.series, drift_change(plain).row
    for regression in (plain.regression, plain.weighted) if row else ():
        for added, test in ((time_term(regression), steady_change), (step_term(regression, row), sudden_change)):
            directions = trend_directions(regression, added)
            evidence = test(regression, directions, added)
            if series - len(directions) < min(rank, series - 1) and evidence.pvalue <= BEND_LEVELS[test]:
                return _bend(
                    model, evidence._replace(row=row), "if only mildly, and the relation found may be no more than that"
                )
    return None


def check_outliers(model: Model) -> Check:
    frame, terms = model.frame, model.terms
    strongest = strongest_outlier(frame, terms)
    score = strongest.score
    if score <= threshold(frame.size):
        return Check("outliers", "passed", score)
    found = find_outliers(frame, terms, strongest)
    finding = f"Outliers can pass for error correction, and distort the estimates: {list_outliers(frame, found)}."
    rows = tuple(sorted({*terms.outliers, *rows_of(found)}))
    cure = keyword("outliers", row_labels(frame.index, rows) if terms.outliers or len(rows) < 7 else "auto")
    return Check("outliers", "failed", score, None, finding, f"Correct any mistyped value, or use {cure}.", rows)


def _seasons_to_try(model: Model) -> list[int]:
    index = model.frame.index
    if counts_in_months(index):
        periods = [round(365.25 / typical_days(index))]
    else:
        periods = list(SEASONS_TRIED) if np.isnan(typical_days(index)) else []
    return [period for period in periods if 1 < period <= len(index) / FEWEST_CYCLES]


def check_seasons(model: Model, level: float) -> Check:
    """Series by series, and without the VAR's lags, which would imitate the seasons."""
    if model.terms.seasons:
        return Check("seasons", "passed", finding="The model has seasonal dummies.")
    regression, tests = model.regression, []
    fixed = np.vstack([np.ones(regression.nobs), regression.columns[: model.layout.terms]])
    changes = net_of(regression.changes, fixed)
    for period in (periods := _seasons_to_try(model)):
        dummies = net_of(1.0 * (np.arange(regression.nobs) % period == np.arange(1, period)[:, None]), fixed)
        dummies[np.abs(dummies).max(axis=1) < 1e-6] = 0  # exog may hold them already
        for name, own in zip(model.names, changes, strict=True):
            # Under a moving average some seasonal frequencies are louder than others, unless it is filtered out.
            own_lags = np.array([np.pad(own[:-lag], (lag, 0)) for lag in (1, 2)])
            slopes = np.linalg.lstsq(np.vstack([own_lags, dummies]).T, own)[0][:2]
            statistic = robust_score((own - slopes @ own_lags)[None], dummies)
            tests.append((chi_square_tail(period - 1, statistic), statistic, period, name))
    if not tests:
        return Check("seasons", "not checked", finding="This needs monthly or quarterly data, over some years.")
    smallest, statistic, period, name = min(tests)
    pvalue = min(smallest * len(periods) * model.layout.series, 1.0)
    if pvalue > level:
        return Check("seasons", "passed", statistic, pvalue)
    finding = f"{name} has a seasonal pattern over {period} periods, which can pass for error correction."
    return Check("seasons", "failed", statistic, pvalue, finding, f"Use {keyword('seasons', period)}.", period)


def _pvalue_at(residuals: Array, lag: int) -> tuple[float, float]:
    """For the correlation at one lag that the whitened residuals (n, p) share, and that correlation."""
    products = (residuals[lag:] * residuals[:-lag]).sum(axis=1)
    return 2 * normal_tail(abs(products.sum()) / np.linalg.norm(products)), products.sum() / residuals.shape[1]


def check_autocorrelation(model: Model, level: float) -> Check:
    """Whether one more lag would explain the residuals, through any coefficient or one that all series share; or
    else the lag of a year, which seasonal adjustment and yearly growth rates leave behind."""
    lags = model.layout.lags
    longer = assemble(model.frame, lags + 1, model.terms).weighted
    slopes, residuals = further_lag(longer, lags), np.linalg.qr(net_of(longer.changes, longer.regressors).T)[0]
    nearest = min(2 * slopes.joint_pvalue, 4 * normal_tail(abs(slopes.ratios[0])))
    tests = [(nearest, np.sqrt(slopes.joint / longer.nobs), lags)]
    for period in _seasons_to_try(model):
        if (lag := period * (lags // period + 1)) <= 2 * period:
            tests.append((*_pvalue_at(residuals, lag), lag))
    smallest, size, lag = min(tests)
    pvalue = min(smallest * len(tests), 1.0)
    if pvalue > level or abs(size) < MATERIAL_CORRELATION:
        return Check("autocorrelation", "passed", slopes.joint, pvalue)
    where = f" at lag {lag}" * (lag > lags)
    finding = f"With {lags} lag{'s' * (lags > 1)} the residuals are autocorrelated{where}, which distorts the p-values."
    remedy = f"Use more lags, as with {keyword('lags', lag + 1 if where or model.lag_criterion == 'auto' else 'auto')}."
    return Check("autocorrelation", "failed", slopes.joint, pvalue, finding, remedy, lag + 1)


def step_dummy_warnings(model: Model) -> list[str]:
    """A step enters an equation one period before the shifted level does. That one equation then has a large
    change, and a lagged level that is out of line by as much: error correction, to all appearances."""
    exog, found = model.terms.exog, []
    for name, values in zip(exog.columns, exog.to_numpy().T, strict=True):
        changes = np.flatnonzero(np.diff(values)) + 1
        if len(changes) == 1 and model.layout.lags < changes[0] < len(values) - 1:
            cure = keyword("breaks", row_labels(exog.index, sorted({*model.terms.breaks, changes[0]})))
            found.append(
                f"The regressor {name} is a step dummy. As exog it shifts the drift, and a shift in the levels at "
                f"that date passes for error correction. Use {cure} instead."
            )
    return found
