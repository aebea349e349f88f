"""The sup tests that one of several regimes vanishes, and its transition parameters with it (KR section 4.2)."""

from dataclasses import replace

import numpy as np

from hetcoint._nonlinear.estimate import TransitionEstimate, transition
from hetcoint._nonlinear.likelihood import Optimum, TransitionLikelihood, best_of
from hetcoint._nonlinear.region import Region, as_matrices, natural_parameters
from hetcoint._nonlinear.specification import TransitionModel
from hetcoint._options import Array

# For the added regime, beside the fitted ones.
STARTS = 2
# A candidate that repeats a fitted regime has no information of its own.
RIDGE = 1e-9


def with_regimes(region: Region, regimes: int) -> Region:
    return replace(region, form=region.form._replace(regimes=regimes))


def optima_by_regimes(fewer: TransitionLikelihood, more: TransitionLikelihood) -> tuple[Optimum, Optimum]:
    """As `nested_optima`: each search also starts from the other's optimum, with a regime dropped or added."""
    wide, regimes = more.maximise(), more.model.form.regimes
    by_regime = np.split(wide.angles, regimes, axis=-1)
    dropped = [np.concatenate(by_regime[:s] + by_regime[s + 1 :], axis=-1) for s in range(regimes)]
    narrow = best_of(fewer.maximise(), fewer.refine(wide.beta, np.concatenate(dropped, axis=1)))

    def beside(added: Array) -> Array:
        shape = np.broadcast_shapes(narrow.angles.shape[:-1], added.shape[:-1])
        return np.concatenate([np.broadcast_to(x, (*shape, x.shape[-1])) for x in (narrow.angles, added)], axis=-1)

    candidates = with_regimes(more.model.region, 1).candidates()
    starts = more.best_starts(more.values_at(narrow.beta, beside(candidates[:, None])), candidates, STARTS)
    return narrow, best_of(wide, more.refine(narrow.beta, beside(starts)))


def _grid(fit: TransitionEstimate, regimes: int) -> Array:
    """xi of that many regimes at each point of the search's coarse grid, in the units of the fit's z."""
    region, z = with_regimes(fit.model.region, regimes), fit.z
    centre, spread = z.mean(axis=1), z.std(axis=1)
    if not region.form.standardised:
        centre, spread = 0 * centre, spread**0
    return natural_parameters(region.form, region.parameters(region.candidates()), centre, spread)


def vanished_regimes_lm(fit: TransitionEstimate, alternative: TransitionModel) -> float:
    """The largest LM statistic over the transition parameters that the hypothesis leaves without meaning."""
    gone, statistics = list(fit.model.vanished), []
    for xi in _grid(fit, len(gone)):
        locations, shapes = fit.locations.copy(), fit.shapes.copy()
        locations[gone], shapes[gone] = as_matrices(fit.model.form, xi.reshape(len(gone), -1))
        statistics.append(replace(fit, locations=locations, shapes=shapes).lm_statistic(alternative))
    return max(statistics)


def added_regime_lm(fit: TransitionEstimate) -> float:
    """The largest LM statistic for one more regime (KR eq. 2.17), over the search's coarse grid."""
    psi = transition(fit.z, *as_matrices(fit.model.form, _grid(fit, 1)))[0][:, None] * fit.z
    jacobian, residuals = fit.whitened()
    design = jacobian.reshape(residuals.size, -1) @ fit.free_directions(fit.model)
    vectors, sizes, _ = np.linalg.svd(design / (np.linalg.norm(design, axis=0) + 1e-300), full_matrices=False)
    basis = vectors[:, sizes > 1e-10 * sizes[0]]
    net = (residuals.ravel() - basis @ (basis.T @ residuals.ravel())).reshape(residuals.shape)
    # Delta is free in every equation, so whitening its regressors would not change their span.
    scores = (psi @ net).reshape(len(psi), -1, 1)
    explained = (psi @ basis.reshape(len(net), -1)).reshape(*scores.shape[:2], -1)
    information = np.kron(psi @ psi.mT, np.eye(net.shape[1])) * (1 + RIDGE) - explained @ explained.mT
    return float((scores.mT @ np.linalg.solve(information, scores)).max())
