"""Checks that each series is I(1). A quick regression picks the likeliest exception, and a bootstrap confirms it."""

from dataclasses import replace

import numpy as np

from hetcoint._bootstrap.plan import Plan
from hetcoint._checks.check import Check, keyword
from hetcoint._checks.dickey_fuller import UnitRootTest, autoregression, start_dickey_fuller
from hetcoint._data.events import bridged
from hetcoint._model.model import Model
from hetcoint._model.options import ModelOptions
from hetcoint._model.regression import TIME_POWERS
from hetcoint._model.score import net_of
from hetcoint._model.terms import scaled_columns
from hetcoint._options import Array

SCREENING_LAGS = 2
# Above this t-ratio no bootstrap would call a series stationary at a check's level.
PLAUSIBLY_STATIONARY = -3.5
# Not rejecting a unit root in the differences is evidence only if their root is also this large.
PERSISTENT = 0.8
UNIT_ROOT_LEVEL = 0.05


def _screen(model: Model, differenced: bool) -> tuple[Array, Array]:
    """Each series' autoregressive root and its Dickey-Fuller t-ratio."""
    values, rows = bridged(model.frame.to_numpy(), model.terms.outliers).T / model.scale[:, None], len(model.frame)
    trend = bool(TIME_POWERS[model.deterministic][0]) and not differenced
    others = replace(model.terms, deterministic="trend" if trend else "constant").unrestricted(SCREENING_LAGS + 2)
    fixed = np.vstack([np.linspace(-1, 1, rows) ** np.arange(1 + trend)[:, None], scaled_columns(others, rows).T])
    values = np.diff(values) if differenced else values
    changes, nobs = np.diff(values), values.shape[1] - 1 - SCREENING_LAGS
    lagged = [changes[:, SCREENING_LAGS - lag : -lag] for lag in range(1, SCREENING_LAGS + 1)]
    columns = np.stack([*lagged, values[:, SCREENING_LAGS:-1], changes[:, SCREENING_LAGS:]], axis=1)
    net = net_of(columns.reshape(-1, nobs), fixed[:, -nobs:]).reshape(columns.shape)
    triangle = np.asarray(np.linalg.qr(net.mT, mode="r"))
    level, shared, rest = triangle[:, -2, -2], triangle[:, -2, -1], np.abs(triangle[:, -1, -1])
    with np.errstate(all="ignore"):
        return 1 + shared / level, np.sign(level) * shared / rest * np.sqrt(nobs)


def _confirm(model: Model, position: int, plan: Plan, form: str) -> UnitRootTest:
    options = ModelOptions("auto", None, "trend" if TIME_POWERS[model.deterministic][0] else "constant")
    own = autoregression(model.frame.iloc[:, [position]], model.terms, options, form)
    with plan.staffed() as plan:
        return start_dickey_fuller(own, plan, form)()


def check_stationary(model: Model, level: float, plan: Plan, thorough: bool) -> Check:
    ratios = _screen(model, differenced=False)[1]
    suspects = [position for position in np.argsort(ratios).tolist() if ratios[position] < PLAUSIBLY_STATIONARY]
    tests = [_confirm(model, each, plan, "levels") for each in suspects or [int(ratios.argmin())] * thorough]
    if not tests:
        return Check("stationary series", "passed", float(ratios.min()))
    # Sharing the level among the series, as far as the draws allow.
    bound = max(level / model.layout.series, 1 / (1 + plan.draws))
    names = [test.series for test in tests if test.pvalue <= bound and suspects]
    best = min(tests, key=lambda test: test.pvalue)
    if not names:
        return Check("stationary series", "passed", best.statistic, best.pvalue)
    finding = (
        f"{', '.join(names)} look{'s' * (len(names) == 1)} stationary. Such a series adds one to the rank by itself, "
        "without being tied to any other."
    )
    others = tuple(name for name in model.names if name not in names)
    remedy = f"Leave it out with {keyword('columns', others)}." if len(others) > 1 else "See unit_root_test."
    return Check("stationary series", "failed", best.statistic, best.pvalue, finding, remedy, tuple(names))


def check_twice_integrated(model: Model, plan: Plan, thorough: bool) -> Check:
    roots, ratios = _screen(model, differenced=True)
    suspects = [position for position in np.argsort(-roots).tolist() if roots[position] > PERSISTENT]
    tests = [_confirm(model, each, plan, "differences") for each in suspects or [int(roots.argmax())] * thorough]
    if not tests:
        return Check("I(2) series", "passed", float(ratios.max()))
    names = [test.series for test in tests if test.pvalue > UNIT_ROOT_LEVEL and suspects]
    worst = max(tests, key=lambda test: test.pvalue)
    if not names:
        return Check("I(2) series", "passed", worst.statistic, worst.pvalue)
    finding = (
        f"{', '.join(names)} look{'s' * (len(names) == 1)} I(2): even the changes wander, and these tests assume "
        "at most one unit root in a series."
    )
    remedy = "Analyse the changes instead, as inflation for prices; if growth is exponential, use log=True (--log)."
    return Check("I(2) series", "failed", worst.statistic, worst.pvalue, finding, remedy)
