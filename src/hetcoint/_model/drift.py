"""Whether the series drift, and whether their drift changes. A model that omits either counts it as a relation."""

from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc, gammaln

from hetcoint._model.model import Model
from hetcoint._model.regression import Regression
from hetcoint._model.score import net_of, robust_score
from hetcoint._options import Array, Deterministic

# Omitting a drift is ruinous and allowing for none costs little, so weak evidence is enough.
CHOICE_LEVEL = 0.1
# No change is sought within this share of the sample from an end, or from a known break.
TRIMMED = 0.1


class Evidence(NamedTuple):
    statistic: float
    pvalue: float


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


def _drift_score(model: Model, directions: Array) -> float:
    layout, columns, constants = model.layout, model.regression.columns, 1 + len(model.terms.breaks)
    short, changes = columns[: layout.short], directions @ model.regression.changes
    slopes = np.linalg.lstsq(short.T, changes.T)[0][layout.terms :]
    filtered = changes - slopes.T @ short[layout.terms :]
    # Without a constant, exog is not centred.
    others = short[constants : layout.terms] - model.to_scaled[constants : layout.terms, :1]
    return robust_score(net_of(filtered, others), net_of(short[:constants], others))


def drift(model: Model, lenient: bool = False) -> Evidence:
    """Test that the common trends have no drift in any regime. `model` has the case "constant". A `lenient` test
    also finds a drift that a wrong guess at the rank would hide, and rejects too often under cointegration."""
    directions = trend_directions(model.regression)
    statistic = _drift_score(model, np.eye(model.layout.series) if lenient else directions)
    return Evidence(statistic, float(chdtrc(len(directions) * (1 + len(model.terms.breaks)), statistic)))


def case_with_drift(model: Model) -> Deterministic:
    """With regimes, only the restricted trend gives tests that do not depend on the regimes' drifts."""
    return "restricted-trend" if model.terms.breaks else "constant"


def choose_deterministic(model: Model) -> tuple[Deterministic, str]:
    if drift(model, lenient=True).pvalue > CHOICE_LEVEL:
        return "restricted-constant", "The series show no drift, so the constant is kept within the relations."
    case = case_with_drift(model)
    return case, f"The series may drift, so the deterministic case is {case}: otherwise growth passes for a relation."


def _supremum_pvalue(statistic: float, df: int) -> float:
    """The tail of the largest of the chi-squared statistics for a change at each central date."""
    if statistic <= df + 1:
        return 1.0
    density = np.exp(df / 2 * np.log(statistic / 2) - statistic / 2 - gammaln(df / 2))
    crossings = density * (1 - df / statistic) * 2 * np.log(1 / TRIMMED - 1)
    return float(min(crossings + chdtrc(df, statistic), 1))


def drift_change(model: Model) -> tuple[Evidence, int]:
    """Test for a change of drift at an unknown date. Also returns the row at which the new regime starts.
    `model` has an unrestricted constant."""
    regression, nobs, lags = model.regression, model.regression.nobs, model.layout.lags
    short, time = regression.columns[: model.layout.short], np.arange(nobs)
    residuals = net_of(regression.changes, short)
    margin = max(int(TRIMMED * nobs), lags + 4)
    taken = np.array([0, *(row - lags for row in model.terms.breaks), nobs])
    allowed = time[np.abs(time[:, None] - taken).min(axis=1) >= margin]
    if not allowed.size:
        return Evidence(0.0, 1.0), 0

    # The date is that of the best fit; cumulated sums give it for every date at once.
    basis, whitened = np.linalg.qr(short.T)[0], np.linalg.qr(residuals.T)[0]
    sums, explained = (np.square(np.cumsum(each, axis=0)[allowed]).sum(axis=1) for each in (whitened, basis))
    date = int(allowed[np.argmax(sums / np.maximum(allowed + 1 - explained, 1e-9))])
    step = (time[None] > date) * 1.0
    directions = trend_directions(regression, step)
    statistic = robust_score(directions @ residuals, net_of(step, short))
    return Evidence(statistic, _supremum_pvalue(statistic, len(directions))), date + lags
