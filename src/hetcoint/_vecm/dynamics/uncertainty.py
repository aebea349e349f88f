"""Coefficients that the truth may have, from the wild bootstrap, and the bands that follow from them."""

from typing import NamedTuple

import numpy as np

from hetcoint._bootstrap.loop import Draws
from hetcoint._bootstrap.plan import Plan
from hetcoint._bootstrap.summed import OfLikelihood
from hetcoint._kernels.reduced_rank import solve_leading
from hetcoint._model.likelihood import Likelihood, PseudoLikelihood
from hetcoint._options import Array
from hetcoint._vecm.draws import by_draw, by_lane, inverse, normalised_relations
from hetcoint._vecm.dynamics.system import Fitted, check_storage
from hetcoint._vecm.dynamics.variance import ShockVariance
from hetcoint._vecm.intervals import draw_weighting, succeeded, weakened
from hetcoint._volatility.weighting import data_likelihood


class Plausible(NamedTuple):
    """For each draw that succeeded: scaled coefficients (p, regressors), relations (long, r) and a variance matrix.
    The impulse dummies, on which nothing that a fit implies depends, get zeros."""

    coefficients: Array
    beta: Array
    variances: Array
    failed: int
    problems: list[str]


def coefficients_of(likelihood: Likelihood, alpha: Array, beta: Array) -> Array:
    """Each draw's coefficients (groups, WIDTH, p, regressors), given its alpha' and beta'."""
    impact = beta.mT @ alpha
    normal, right = likelihood.short_run_equations()
    known = by_draw(normal[:, :, normal.shape[1] :]) @ impact.reshape(*impact.shape[:2], -1, right.shape[2])
    solve_leading(likelihood.factors, solved := by_lane((by_draw(right) - known).mT))
    short_run = by_draw(solved).mT
    return np.concatenate(
        [short_run.reshape(*impact.shape[:2], likelihood.layout.short, impact.shape[-1]), impact], axis=2
    ).mT


def _draw_estimates(fitted: Fitted, plan: Plan) -> Draws:
    """Kilian's (1998) bootstrap after bootstrap, for the bias in alpha alone: samples come from the weakened fit, and
    each one's alpha loses as much as the fit's did."""
    model, structure, fit = fitted.model, fitted.specification.structure, fitted.estimate
    weights, likelihood = draw_weighting(fitted.path), data_likelihood(model, fitted.path)
    source, short = weakened(fit, structure, likelihood, weights, plan), model.layout.short
    levels = PseudoLikelihood(model.layout, model.regression.as_samples()).concentrated()[0][0, ..., 0]
    bias = levels @ (fit.coefficients - source.coefficients)[:, short:].T
    allowed = structure.alpha.basis @ np.linalg.pinv(structure.alpha.basis)

    def estimates(pseudo: PseudoLikelihood) -> list[Array]:
        drawn = weights(pseudo)
        alpha, beta = normalised_relations(drawn.maximise(structure.space), structure)
        # The bias in alpha beta', regressed on the draw's own relations, does not depend on their normalisation.
        excess = (inverse(beta @ levels @ beta.mT) @ beta @ bias).reshape(*alpha.shape[:2], -1) @ allowed
        parts = coefficients_of(drawn, alpha - excess.reshape(alpha.shape), beta), beta
        return [entry for part in parts for entry in np.moveaxis(part.reshape(*part.shape[:2], -1), -1, 0)]

    return plan.run(source, OfLikelihood(model.layout, estimates, [weights]), residuals=fit.adjusted_residuals)


def plausible(fitted: Fitted, variance: ShockVariance | None, plan: Plan, subject: str) -> Plausible:
    fit, key = fitted.estimate, (plan.scheme, plan.multiplier, plan.draws, plan.seed)
    check_storage(plan.draws, fit.coefficients.size, "fewer draws, series or lags")
    if (drawn := fitted.latest_draws.get(key)) is None:
        fitted.latest_draws.clear()
        drawn = fitted.latest_draws[key] = _draw_estimates(fitted, plan)
    values, problems = succeeded(drawn, 1 - plan.level / 2, subject)
    coefficients, beta = np.split(values, [-fit.beta.size], axis=1)
    impulses = [fit.regression.impulse_columns.start] * len(fit.regression.dummied)
    return Plausible(
        np.insert(coefficients.reshape(len(values), len(fit.alpha), -1), impulses, 0, axis=2),
        beta.reshape(-1, *fit.beta.T.shape).mT,
        variance.draws(plan)[: len(values)] if variance else np.empty(0),
        plan.draws - len(values),
        problems,
    )


def percentiles(draws: Array, coverage: float) -> Array:
    """The lower and upper ends, over the first axis."""
    ordered, position = np.sort(draws, axis=0), max((len(draws) + 1) * (1 - coverage) / 2 - 1, 0)
    below, share = int(position + 1e-9), position - int(position + 1e-9)
    inner = min(below + 1, len(draws) - 1)
    with np.errstate(invalid="ignore"):
        ends, inside = ordered[[below, -1 - below]], ordered[[inner, -1 - inner]]
        return np.where(np.isfinite(ends), ends + share * (inside - ends), ends)


def band(draws: Array, estimate: Array, coverage: float, joint: bool = False) -> tuple[Array, Array]:
    """Percentile bands, stretched to hold the estimate. A `joint` one is widened about the median until that share
    of the draws lies within it all along the second axis (the sup-t band of Montiel Olea and Plagborg-Møller 2019)."""
    lower, upper = percentiles(draws, coverage)
    if joint:
        centre = np.median(draws, axis=0)
        reach = np.where(draws > centre, upper - centre, lower - centre)
        moving = upper - lower > 1e-9 * np.abs(draws).max(axis=(0, 1))
        ratios = np.divide(draws - centre, reach, out=np.zeros_like(draws), where=moving & (reach != 0))
        factor = np.maximum(np.quantile(ratios.max(axis=1), coverage, axis=0, method="weibull"), 1)
        lower, upper = centre + factor * (lower - centre), centre + factor * (upper - centre)
    return np.minimum(lower, estimate), np.maximum(upper, estimate)
