"""BZ07's simulation of the limit distributions given the volatility path (eqs. 14, 26 and 31).

The limits involve only the common trends K = alpha_perp' U, where U is the partial sum of the innovations.
So each draw is a random walk with that path, regressed on its own trends: there are no short-run terms to
estimate, and no initial values.
"""

from dataclasses import replace

import numpy as np

from hetcoint._bootstrap.loop import Draws
from hetcoint._bootstrap.plan import Plan
from hetcoint._errors import InputError
from hetcoint._kernels.lanes import WIDTH
from hetcoint._model.estimate import Estimate
from hetcoint._model.likelihood import AdaptiveLikelihood, Affine, ParameterSpace, PseudoLikelihood
from hetcoint._model.regression import Layout, Regression, build_regression, centred_time
from hetcoint._model.terms import Terms, regime_columns
from hetcoint._options import Array, RankStatistic
from hetcoint._volatility.path import VolatilityPath

# An unrestricted drift dominates one trend, which the next power of time then replaces.
DRIFTING = ("constant", "trend")


def _coordinates(null: Estimate, drifting: bool, powers: int) -> Array:
    """Orthonormal rows: the common trends (the one that drifts last), then the space of alpha."""
    from scipy.linalg import null_space  # slow to import, and the bootstrap has no use for it

    rank = null.alpha.shape[1]
    trends = null_space(null.alpha.T) if rank else np.eye(len(null.alpha))
    if drifting:
        drift = trends.T @ null.coefficients[:, powers - 1]
        trends = trends @ np.column_stack([null_space(drift[None]), drift / np.linalg.norm(drift)])
    return np.column_stack([trends, null_space(trends.T)]).T


def check_limit_applies(terms: Terms) -> None:
    if not terms.exog.empty:
        raise InputError(
            "asymptotic p-values are not valid with exogenous regressors, which change the limit distribution; "
            "use the wild, iid or volatility bootstrap"
        )
    if terms.breaks and terms.deterministic in DRIFTING:
        raise InputError(
            f"with breaks and the case {terms.deterministic}, the limit distribution depends on each regime's drift; "
            "use the case restricted-trend, or the wild bootstrap"
        )


def _walk_regression(model: Terms, series: int, nobs: int) -> Regression:
    """One lag, with the regimes where the data have them. Seasons and impulses vanish in the limit."""
    rows = np.arange(len(model.exog))[-nobs - 1 :]
    extra, inside = (
        np.reshape([regime_columns(rows, model.breaks, power) for power in powers], (-1, nobs + 1)).T / nobs
        for powers in model.regime_powers
    )
    return build_regression(np.zeros((nobs + 1, series)), 1, model.deterministic, extra, inside)


def simulate_limit(null: Estimate, model: Terms, method: RankStatistic, path: VolatilityPath, plan: Plan) -> Draws:
    (series, rank), nobs = null.alpha.shape, null.regression.nobs
    plain, drifting = _walk_regression(model, series, nobs), model.deterministic in DRIFTING
    trends, terms, columns = series - rank, plain.layout.terms, plain.columns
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
