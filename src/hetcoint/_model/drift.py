"""Whether the series drift, and whether their drift changes. A model that omits either counts it as a relation.

Each test runs in the plain regression, which shows what would mislead the pseudo-LR test, and in the weighted one,
which shows the same for the adaptive test.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hetcoint._model.model import Model
from hetcoint._model.regression import Regression, centred_time
from hetcoint._model.score import net_of, robust_score
from hetcoint._options import Array, Deterministic
from hetcoint._quantiles import chi_square_tail

# Omitting a drift is ruinous and allowing for none costs little, so weak evidence is enough.
CHOICE_LEVEL, LENIENT_LEVEL = 0.1, 0.02
# The case "constant" rejects too often when the sample shows less drift than this.
VISIBLE = 0.2
# No change is sought within this share of the sample from an end, or from a known break.
TRIMMED = 0.1
# A change is tested as sudden and as steady, plain and weighted.
LOOKS = 4


class Evidence(NamedTuple):
    """For a change, `row` is the first of the new regime."""

    statistic: float
    pvalue: float
    row: int = 0


def trend_directions(regression: Regression, added: Array | None = None) -> Array:
    """Rows that span alpha_perp, at a rough rank: the combinations of the changes with no error correction in them.

    Series that share a trend share its sample drift, which a test on all of them would count several times.
    """
    layout, short = regression.layout, regression.columns[: regression.layout.short]
    net = net_of(regression.columns[layout.short :], short if added is None else np.vstack([short, added]))
    levels, (changes, root) = np.linalg.qr(net[: layout.long].T)[0], np.linalg.qr(net[layout.long :].T)
    vectors, correlations, _ = np.linalg.svd(changes.T @ levels)
    statistics = -regression.nobs * np.log1p(-np.minimum(correlations**2, 1 - 1e-12))
    # Close to the maximum-eigenvalue test's 5% points, which rise by about 3 with a further term.
    critical = 6.3 * np.arange(layout.series, 0, -1) + 3.3 + 3 * (added is not None)
    rank = min(int(np.cumprod(statistics > critical).sum()), layout.series - 1)
    return np.linalg.solve(root, vectors[:, rank:]).T


def _strongest(evidence: Iterable[Evidence]) -> Evidence:
    return min(evidence, key=lambda each: each.pvalue)


def _drift(model: Model, regression: Regression, lenient: bool) -> Evidence:
    """A `lenient` test also finds a drift that a wrong guess at the rank would hide, and rejects too often under
    cointegration."""
    layout, constants, directions = model.layout, 1 + len(model.terms.breaks), trend_directions(regression)
    short, changes = (
        regression.columns[: layout.short],
        regression.changes if lenient else directions @ regression.changes,
    )
    slopes = np.linalg.lstsq(short.T, changes.T)[0][layout.terms :]
    filtered = changes - slopes.T @ short[layout.terms :]
    # Without a constant, exog is not centred.
    others = short[constants : layout.terms] - model.to_scaled[constants : layout.terms, :1] * short[0]
    statistic = robust_score(net_of(filtered, others), net_of(short[:constants], others))
    return Evidence(statistic, chi_square_tail(len(directions) * constants, statistic))


def drift(model: Model) -> Evidence:
    """Test that the common trends have no drift in any regime. `model` has the case "constant"."""
    return _strongest(_drift(model, regression, lenient=False) for regression in (model.regression, model.weighted))


def case_with_drift(model: Model) -> Deterministic:
    """With regimes, only the restricted trend gives tests that do not depend on the regimes' drifts."""
    return "restricted-trend" if model.terms.breaks else "constant"


def choose_deterministic(model: Model) -> tuple[Deterministic, str]:
    regressions = model.regression, model.weighted
    pvalues = [_drift(model, regression, lenient=False).pvalue for regression in regressions]
    if min(pvalues) > CHOICE_LEVEL and _drift(model, model.regression, lenient=True).pvalue > LENIENT_LEVEL:
        return "restricted-constant", "The series show no drift, so the constant is kept within the relations."
    if max(pvalues) > VISIBLE:
        return (
            "restricted-trend",
            "The signs of drift are mixed, so the case is restricted-trend, which holds either way.",
        )
    case = case_with_drift(model)
    return case, f"The series may drift, so the deterministic case is {case}: otherwise growth passes for a relation."


def _supremum_pvalue(statistic: float, df: int) -> float:
    """The tail of the largest of the chi-squared statistics for a change at each central date."""
    if statistic <= df + 1:
        return 1.0
    density = np.exp(df / 2 * np.log(statistic / 2) - statistic / 2 - math.lgamma(df / 2))
    crossings = density * (1 - df / statistic) * 2 * np.log(1 / TRIMMED - 1)
    return float(min(crossings + chi_square_tail(df, statistic), 1))


def time_term(regression: Regression) -> Array:
    """Time as a further unrestricted regressor. The first one is the constant, and carries any weights."""
    return regression.columns[0] * centred_time(regression.nobs)[None]


def step_term(regression: Regression, row: int) -> Array:
    """Likewise, the drift of a regime that starts at `row` of the data."""
    return regression.columns[0] * (np.arange(regression.nobs)[None] > row - regression.layout.lags)


def _score(regression: Regression, directions: Array, added: Array) -> float:
    short = regression.columns[: regression.layout.short]
    added = net_of(added, short)
    if np.abs(added).max() < 1e-6:  # the model has that term already
        return 0.0
    return robust_score(directions @ net_of(regression.changes, short), added)


def steady_change(regression: Regression, directions: Array, time: Array) -> Evidence:
    """Test for a trend in the drift, which is what a trending level can imitate."""
    statistic = _score(regression, directions, time)
    return Evidence(statistic, chi_square_tail(len(directions), statistic))


def sudden_change(regression: Regression, directions: Array, step: Array) -> Evidence:
    """Test for a `step` in the drift whose date was chosen to fit best."""
    statistic = _score(regression, directions, step)
    return Evidence(statistic, _supremum_pvalue(statistic, len(directions)))


def _change(regression: Regression, allowed: Array) -> Evidence:
    short = regression.columns[: regression.layout.short]
    constant, residuals = short[0], net_of(regression.changes, short)
    # The date is that of the best fit; cumulated sums give it for every date at once.
    whitened, basis = (np.linalg.qr(each.T)[0] * constant[:, None] for each in (residuals, short))
    sums, explained = (np.square(np.cumsum(each, axis=0)[allowed]).sum(axis=1) for each in (whitened, basis))
    date = int(allowed[np.argmax(sums / np.maximum(np.cumsum(constant**2)[allowed] - explained, 1e-9))])
    row = date + regression.layout.lags
    step = step_term(regression, row)
    directions = trend_directions(regression, step)
    found = sudden_change(regression, directions, step), steady_change(regression, directions, time_term(regression))
    return _strongest(found)._replace(row=row)


def drift_change(model: Model) -> Evidence:
    """Test for a change of drift at an unknown date. `model` has an unrestricted constant."""
    nobs, lags = model.regression.nobs, model.layout.lags
    time = np.arange(nobs)
    margin = max(int(TRIMMED * nobs), lags + 4)
    taken = np.array([0, *(row - lags for row in model.terms.breaks), nobs])
    allowed = time[np.abs(time[:, None] - taken).min(axis=1) >= margin]
    if not allowed.size:
        return Evidence(0.0, 1.0)
    found = _strongest(_change(regression, allowed) for regression in (model.regression, model.weighted))
    return found._replace(pvalue=min(LOOKS * found.pvalue, 1.0))
