"""BZ07's simulation of the limit distributions given the volatility path (eqs. 14, 26 and 31).

The limits involve only the common trends K = alpha_perp' U, where U is the partial sum of the innovations.
So each draw is a random walk with that path, regressed on its own trends: there are no short-run terms to
estimate, and no initial values.
"""

from dataclasses import replace

import numpy as np
from scipy.linalg import null_space

from hetcoint._bootstrap.loop import Draws
from hetcoint._bootstrap.plan import Plan
from hetcoint._kernels.lanes import WIDTH
from hetcoint._model.estimate import Estimate
from hetcoint._model.likelihood import AdaptiveLikelihood, Affine, ParameterSpace, PseudoLikelihood
from hetcoint._model.regression import TIME_POWERS, Layout, Regression, build_regression, centred_time
from hetcoint._options import Array, Deterministic, RankStatistic
from hetcoint._volatility.path import VolatilityPath


def _coordinates(null: Estimate, drifting: bool, powers: int) -> Array:
    """Orthonormal rows: the common trends (the one that drifts last), then the space of alpha."""
    rank = null.alpha.shape[1]
    trends = null_space(null.alpha.T) if rank else np.eye(len(null.alpha))
    if drifting:
        drift = trends.T @ null.coefficients[:, powers - 1]
        trends = trends @ np.column_stack([null_space(drift[None]), drift / np.linalg.norm(drift)])
    return np.column_stack([trends, null_space(trends.T)]).T


def simulate_limit(
    null: Estimate, deterministic: Deterministic, method: RankStatistic, path: VolatilityPath, plan: Plan
) -> Draws:
    (series, rank), nobs = null.alpha.shape, null.regression.nobs
    trends, terms = series - rank, len(TIME_POWERS[deterministic][0])
    # An unrestricted drift dominates one trend, which the next power of time then replaces.
    drifting = deterministic in ("constant", "trend")
    columns = build_regression(np.zeros((nobs + 1, series)), 1, deterministic).columns
    if drifting:
        columns = np.insert(columns, terms + series, centred_time(nobs) ** terms, axis=0)
    regressors = len(columns) - series
    walk = replace(
        null,
        regression=Regression(Layout(series, terms, terms, regressors - terms), columns),
        coefficients=np.zeros((series, regressors)),
    )
    coordinates = _coordinates(null, drifting, terms)
    rotated = VolatilityPath(coordinates @ path.variances @ coordinates.T)

    equations = series if method == "alr" else trends
    kept = np.r_[: terms + trends - drifting, terms + series : regressors + equations]
    layout = Layout(equations, terms, terms, len(kept) - terms - equations)
    alpha = np.eye(series)[trends:]
    known_alpha = replace(ParameterSpace.of_rank(layout, rank), alpha=Affine(np.empty((alpha.size, 0)), alpha.ravel()))
    weights = rotated.weights()

    def statistic(samples: Array) -> list[Array]:
        pseudo = PseudoLikelihood(layout, np.ascontiguousarray(samples[:, kept]))
        if method != "alr":
            return [pseudo.contributions.sum(axis=1) if method == "plr" else pseudo.contributions[:, 0]]
        adaptive = AdaptiveLikelihood(pseudo, weights)
        if rank == 0:
            return [adaptive.no_cointegration]
        start = np.tile(alpha[:, :, None], (len(samples), 1, 1, WIDTH))
        beta = np.zeros((len(samples), rank, layout.long, WIDTH))
        return [adaptive.maximise_from((start, beta), known_alpha).converged_distance()]

    return plan.run(walk, statistic, residuals=null.residuals, roots=coordinates @ path.order_free_roots(), key=(rank,))
