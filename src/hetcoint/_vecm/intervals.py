"""Confidence intervals for alpha and beta: the symmetric percentile-t wild bootstrap, with sandwich errors."""

import math
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from hetcoint._bootstrap.loop import BLOCK, Draws, progress_hidden
from hetcoint._bootstrap.plan import Plan
from hetcoint._bootstrap.summed import OfLikelihood
from hetcoint._errors import InputError
from hetcoint._model.estimate import Estimate
from hetcoint._model.likelihood import Likelihood, ParameterSpace, PseudoLikelihood, short_run
from hetcoint._model.model import Model
from hetcoint._model.regression import is_explosive
from hetcoint._options import Array
from hetcoint._vecm.covariance import as_set, standard_errors
from hetcoint._vecm.draws import DrawEstimator
from hetcoint._vecm.normalisation import Specification
from hetcoint._vecm.structure import Structure
from hetcoint._volatility.path import VolatilityPath
from hetcoint._volatility.weighting import Weighting, data_likelihood, weighting

# Keeps a product such as 0.95 * 20 from being rounded up to the next whole number.
ROUNDING = 1e-9
# A normalisation is weak if the relations change sign in a larger share of the draws than REVERSED, and if the
# scaled beta is more than LOPSIDED times as long as its normalised entries.
REVERSED = 0.025
LOPSIDED = 5


def interval_plan(coverage: Any, draws: int, seed: int | None, threads: int | None, tails: int = 1) -> Plan:
    """Its `level` is one less the coverage. An interval with two `tails` of its own needs twice the draws."""
    if not isinstance(coverage, Real) or not 0 < 1 - float(coverage) < 1:
        raise InputError(f"coverage must lie between 0 and 1, such as 0.95; got {coverage!r}")
    plan = Plan.checked("wild", draws, seed, 1 - float(coverage), "rademacher", threads)
    tail = plan.level / tails
    if _order(1 - tail, plan.draws) > plan.draws:
        raise InputError(
            f"{plan.draws} draws are too few for a coverage of {coverage}, which needs at least "
            f"{math.ceil((1 - tail - ROUNDING) / tail):,}; use more draws, or a lower coverage"
        )
    return plan


def draw_weighting(path: VolatilityPath | None) -> Weighting:
    return weighting(path, "refit" if path and path.shape else "fixed")


def _order(coverage: float, draws: int) -> int:
    """Which of the sorted draws is the critical value. It gives a pivot at least the coverage asked for."""
    return max(math.ceil(coverage * (draws + 1) - ROUNDING), 1)


def weakened(fit: Estimate, structure: Structure, likelihood: Likelihood, weights: Weighting, plan: Plan) -> Estimate:
    """The model to draw from: the fit, with alpha shrunk by as much as estimation overstates the adjustment.

    Draws from the fit itself are more firmly cointegrated than the data, so their t-ratios are too small. The
    overstatement is measured on the likelihood ratio against rank 0, which no normalisation or unit affects.
    """
    if structure.alpha.offset.any():  # a shrunken alpha would break the hypothesis
        return fit
    layout = fit.regression.layout
    no_relations = ParameterSpace.of_rank(layout, 0)

    def strengths(pseudo: PseudoLikelihood) -> list[Array]:
        drawn = weights(pseudo)
        return [drawn.distance(no_relations) - drawn.distance(structure.space)]

    with progress_hidden():
        statistic = OfLikelihood(layout, strengths, [weights])
        pilot = replace(plan, draws=BLOCK).run(fit, statistic, residuals=fit.residuals, key=(1,)).values
    pilot = pilot[np.isfinite(pilot)]
    observed = likelihood.maximise(no_relations).distance[0, 0] - fit.distance
    if not len(pilot) or not 0 < observed < pilot.mean():
        return fit
    alpha = fit.alpha * observed / pilot.mean()
    impact = alpha @ fit.beta.T
    coefficients = np.ascontiguousarray(np.hstack([short_run(likelihood, impact), impact]))
    source = replace(fit, alpha=alpha, coefficients=coefficients)
    return fit if is_explosive(source.largest_root) else source


def _stacked(beta: Array, alpha: Array) -> Array:
    return np.concatenate([beta.T.ravel(), alpha.T.ravel()])


def _studentised(source: Estimate, estimator: DrawEstimator, weights: Weighting, plan: Plan, residuals: Array) -> Draws:
    """For each draw from `source`: a number that is negative if its relations changed sign, then each |t|."""
    truth = (estimator.to_user @ _stacked(source.beta, source.alpha))[estimator.free]
    direction = np.linalg.solve(residuals @ residuals.T, source.alpha)

    def statistics(pseudo: PseudoLikelihood) -> list[Array]:
        values, errors, alpha = estimator(weights(pseudo))
        return [np.linalg.det(alpha @ direction), *np.moveaxis(np.abs(values - truth) / errors, -1, 0)]

    statistic = OfLikelihood(source.regression.layout, statistics, [weights], reads_rows=True)
    return plan.run(source, statistic, residuals=residuals)


def succeeded(drawn: Draws, quantile: float, subject: str) -> tuple[Array, list[str]]:
    """The draws that did not fail, which must be enough to have that `quantile`, and the warnings."""
    valid = drawn.values[np.isfinite(drawn.values).all(axis=1)]
    failed = len(drawn.values) - len(valid)
    failures = (
        f"{failed} of {len(drawn.values)} draws failed for {subject} ({drawn.explosive} explosive, "
        f"{failed - drawn.explosive} singular or not converged)"
    )
    if _order(quantile, len(valid)) > len(valid):
        raise InputError(f"{failures}, which leaves too few; use more draws, or check the rank and the lag order")
    return valid, [f"{failures}. {subject.capitalize()} rest on the others."] * bool(failed)


def _critical_values(drawn: Draws, coverage: float) -> tuple[Array, int, list[str]]:
    """The multiple of each standard error, the number of failed draws, and the warnings."""
    valid, problems = succeeded(drawn, coverage, "the intervals")
    return np.sort(valid[:, 1:], axis=0)[_order(coverage, len(valid)) - 1], len(drawn.values) - len(valid), problems


def _weak_normalisation(drawn: Draws, specification: Specification, fit: Estimate) -> list[str]:
    """Alpha changes sign where the normalising coefficient passes through zero, and beta through infinity.
    Slow adjustment changes it too, but leaves the intervals valid, and beta of ordinary length."""
    signs = drawn.values[:, 0]
    share = np.mean(signs[np.isfinite(signs)] < 0)
    if share <= REVERSED or np.linalg.norm(fit.beta[: len(fit.alpha)], 2) <= LOPSIDED:
        return []
    return [
        f"The normalisation on {', '.join(specification.normalize) or 'the entries set in the hypothesis'} is weak: "
        f"the relations change sign in {share:.0%} of the draws, so the data may not bound beta, and its intervals "
        "may be far too short. Set normalize to series that clearly enter the relations, or lower the rank."
    ]


def bootstrap_intervals(
    model: Model,
    specification: Specification,
    fit: Estimate,
    path: VolatilityPath | None,
    *,
    coverage: float,
    draws: int,
    seed: int | None,
    threads: int | None,
) -> tuple[pd.DataFrame, list[str]]:
    """`estimate`, `lower` and `upper` for each entry of beta and alpha, in the user's units, and any warnings."""
    plan, coverage = interval_plan(coverage, draws, seed, threads), float(coverage)
    fit, structure = specification.normalised(fit), specification.structure
    estimator, residuals = DrawEstimator(specification), fit.residuals
    free = estimator.free
    estimates, reach = estimator.to_user @ _stacked(fit.beta, fit.alpha), np.zeros(len(free))
    offsets = estimator.to_user @ np.concatenate([structure.beta.offset, structure.alpha.offset])
    estimates[~free] = as_set(offsets[~free])

    failed, problems = 0, list[str]()
    if free.any():
        weights = draw_weighting(path)
        source = weakened(fit, structure, data_likelihood(model, path), weights, plan)
        drawn = _studentised(source, estimator, weights, plan, residuals)
        critical, failed, problems = _critical_values(drawn, coverage)
        problems += _weak_normalisation(drawn, specification, fit)
        variances = path or VolatilityPath.constant(residuals)
        _, errors = standard_errors(model, specification, fit, variances, johansen=False)
        reach[free] = critical * _stacked(errors.beta, errors.alpha)[free]

    names = [
        f"{parameter}[{row},{relation}]"
        for parameter, rows in (("beta", model.long_names), ("alpha", model.names))
        for relation in range(1, structure.space.rank + 1)
        for row in rows
    ]
    frame = pd.DataFrame({"estimate": estimates, "lower": estimates - reach, "upper": estimates + reach}, index=names)
    frame.attrs = {"coverage": coverage, "draws": plan.draws, "seed": plan.seed, "failed_draws": failed}
    return frame, problems
