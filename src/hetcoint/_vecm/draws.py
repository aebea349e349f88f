"""What `fit_vecm` reports of alpha and beta, for a block of samples at once.

Samples and paths keep the kernels' layout (groups, ..., WIDTH). Small matrices are (groups, WIDTH, rows, columns),
so that NumPy multiplies them draw by draw.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag

from hetcoint._kernels.moments import combined, cross_moments, outer_products, partial_out
from hetcoint._kernels.reduced_rank import normalise
from hetcoint._kernels.weighted import weighted_moments, weighted_residuals, weights_from_variances
from hetcoint._model.likelihood import AdaptiveLikelihood, Likelihood, Maximum, PseudoLikelihood
from hetcoint._options import Array
from hetcoint._vecm.normalisation import Specification
from hetcoint._vecm.structure import Structure


class DrawEstimates(NamedTuple):
    """The free entries of (vec beta, vec alpha) in the user's units and their sandwich errors, each
    (groups, WIDTH, entries), and the normalised alpha' in scaled units."""

    values: Array
    errors: Array
    alpha: Array


def by_draw(array: Array) -> Array:
    return np.ascontiguousarray(np.moveaxis(array, -1, 1))


def by_lane(array: Array) -> Array:
    return np.ascontiguousarray(np.moveaxis(array, 1, -1))


def packed_positions(size: int) -> Array:
    """Where each entry of a symmetric matrix lies in its packed lower triangle."""
    smaller, larger = np.sort(np.indices((size, size)), axis=0)
    return larger * (larger + 1) // 2 + smaller


def inverse(matrices: Array) -> Array:
    """Of positive definite matrices. A singular one becomes NaN, where NumPy would give up the whole block."""
    size = matrices.shape[-1]
    packed = by_lane(matrices[..., np.tri(size, dtype=bool), None])
    return by_draw(weights_from_variances(packed, size)[:, :, 0])[..., packed_positions(size)]


def residual_loadings(coefficients: Array) -> Array:
    """What `combined` takes a sample's residuals with, draw by draw. `coefficients` has a row for each equation."""
    series = coefficients.shape[2]
    return np.concatenate([-coefficients, np.broadcast_to(np.eye(series), (*coefficients.shape[:3], series))], axis=3)


def _residuals(samples: Array, coefficients: Array) -> Array:
    """`coefficients` has a row for each regressor."""
    return combined(samples, by_lane(residual_loadings(coefficients.mT)))


def _score_moments(samples: Array, scores: Array) -> Array:
    """The sum of z_t z_t' (x) s_t s_t', where s_t is the weighted residual."""
    products = outer_products(scores)
    return by_draw(weighted_moments(samples, products, scores.shape[1])[0])


def _pseudo_information(likelihood: PseudoLikelihood, impact: Array) -> tuple[Array, Array]:
    """H and I of BCRT section 3.2 for vec(Pi), net of the short-run terms. `impact` is Pi'."""
    short = likelihood.layout.short
    samples = partial_out(likelihood.samples, likelihood.moments, short) if short else likelihood.samples
    residuals = _residuals(samples, impact)
    weight = inverse(by_draw(cross_moments(residuals)) / likelihood.nobs)
    outer = _score_moments(samples, combined(residuals, by_lane(weight)))
    levels = by_draw(likelihood.concentrated()[0])
    return (levels[..., :, None, :, None] * weight[..., None, :, None, :]).reshape(outer.shape), outer


def _adaptive_information(likelihood: AdaptiveLikelihood, impact: Array) -> tuple[Array, Array]:
    """The same for weights that move, under which only GLS can take out the short-run terms."""
    series, _, short, _ = likelihood.layout
    samples, weights, skipped = likelihood.pseudo.samples, likelihood.weights, short * series
    block = impact.shape[:2]
    normal, right = map(by_draw, likelihood.sums)
    inverted = inverse(normal[..., :skipped, :skipped])
    slopes = inverted @ normal[..., :skipped, skipped:]
    short_run = inverted @ right[..., :skipped, None] - slopes @ impact.reshape(*block, -1, 1)
    residuals = _residuals(samples, np.concatenate([short_run.reshape(*block, short, series), impact], axis=2))
    scores = weighted_residuals(residuals, weights)

    def net(columns: Array) -> Array:
        return columns[..., skipped:] - columns[..., :skipped] @ slopes

    return net(normal[..., skipped:, :]), net(net(_score_moments(samples, scores)).mT)


def normalised_relations(maximum: Maximum, structure: Structure) -> tuple[Array, Array]:
    """Each draw's alpha' and beta'; NaN where the iteration did not converge."""
    converged, equations = np.isfinite(maximum.iterations)[:, None, None], structure.identifying
    alpha, beta = (np.ascontiguousarray(np.where(converged, each, np.nan)) for each in (maximum.alpha, maximum.beta))
    alpha, beta = normalise(alpha, beta, equations.matrix, equations.values)
    return by_draw(alpha), by_draw(beta)


class DrawEstimator:
    """The estimator of one specification. `to_user` maps the scaled (vec beta, vec alpha) to the user's units,
    and `free` marks the entries that the specification does not fix."""

    def __init__(self, specification: Specification) -> None:
        structure = self._structure = specification.structure
        self.to_user = block_diag(specification.to_beta, specification.to_alpha)
        self.free = specification.free_entries()
        self._reported = self.to_user[self.free] @ block_diag(structure.beta.basis, structure.alpha.basis)

    def _jacobian(self, alpha: Array, beta: Array) -> Array:
        """d vec(alpha beta') / d(free entries of beta, of alpha), for each draw."""
        (*block, rank, series), long = alpha.shape, beta.shape[-1]
        by_beta = (alpha.mT @ self._structure.beta.basis.reshape(rank, -1)).reshape(*block, series, long, -1)
        by_alpha = (beta.mT @ self._structure.alpha.basis.reshape(rank, -1)).reshape(*block, long, series, -1)
        return np.concatenate([by_beta.swapaxes(2, 3), by_alpha], axis=-1).reshape(*block, long * series, -1)

    def __call__(self, likelihood: Likelihood) -> DrawEstimates:
        alpha, beta = normalised_relations(likelihood.maximise(self._structure.space), self._structure)
        block, impact, jacobian = alpha.shape[:2], beta.mT @ alpha, self._jacobian(alpha, beta)
        if isinstance(likelihood, AdaptiveLikelihood):
            hessian, outer = _adaptive_information(likelihood, impact)
        else:
            hessian, outer = _pseudo_information(likelihood, impact)
        influence = self._reported @ inverse(jacobian.mT @ hessian @ jacobian) @ jacobian.mT
        scaled = np.concatenate([beta.reshape(*block, -1), alpha.reshape(*block, -1)], axis=-1)
        variances = ((influence @ outer) * influence).sum(axis=-1)
        return DrawEstimates(scaled @ self.to_user[self.free].T, np.sqrt(variances), alpha)
