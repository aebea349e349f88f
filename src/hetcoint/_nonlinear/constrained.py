"""The likelihood under a general hypothesis. Equations on xi alone are met by an augmented Lagrangian, so that the
search keeps to the same region as without them."""

import numpy as np

from hetcoint._kernels.transition import transition_gradient, transition_moments
from hetcoint._model.likelihood import PseudoLikelihood
from hetcoint._nonlinear.constraints import regress
from hetcoint._nonlinear.likelihood import STARTS, Optimum, TransitionLikelihood, lanes_last, lanes_second
from hetcoint._nonlinear.region import natural_parameters
from hetcoint._nonlinear.specification import TransitionModel
from hetcoint._options import Array

# A gap is measured with each equilibrium error standardised, and its penalty in units of the LR statistic.
FIRST_PENALTY, GROWTH, ROUNDS = 100.0, 4.0, 10
MET, UNMET = 1e-5, 1e-3
_COMPLEX_STEP = 1e-30


class ConstrainedLikelihood(TransitionLikelihood):
    def __init__(self, model: TransitionModel, pseudo: PseudoLikelihood) -> None:
        super().__init__(model, pseudo)
        assert model.constraints is not None
        self._constraints, levels = model.constraints, lanes_second(self._sample[0])
        self._means = levels.mean(axis=-1)
        centred = levels - self._means[..., None]
        self._covariances = centred @ centred.mT / self._nobs
        spread = self._moments_of_z(np.arange(self._groups), self._beta[:, :, None])[1][:, :, 0]
        ones = np.ones((*spread.shape[:2], model.region.ranges.shape[1]))
        units = np.abs(natural_parameters(model.form, ones, 0 * spread, spread))
        self._lengths = np.linalg.norm(self._constraints.searched.matrix * units[:, :, None], axis=-1)
        self._multipliers, self._penalty = np.zeros_like(self._lengths), FIRST_PENALTY

    def _moments_of_z(self, groups: Array, beta: Array) -> tuple[Array, Array]:
        """The mean and spread of each relation, for vec(beta) shaped (jobs, lanes, any, entries)."""
        beta = beta.reshape(*beta.shape[:3], self.model.form.rank, -1)
        variances = np.einsum("jlxra,jlab,jlxrb->jlxr", beta, self._covariances[groups], beta)
        return np.einsum("jlxra,jla->jlxr", beta, self._means[groups]), np.sqrt(variances)

    def _xi(self, groups: Array, points: Array) -> tuple[Array, Array]:
        """xi in the units of z, (jobs, lanes, entries), and its derivatives by the point's coordinates."""
        nudged, size = points.mT[:, :, None] + _COMPLEX_STEP * 1j * np.eye(points.shape[1]), self._beta.shape[-1]
        centre, spread = self._moments_of_z(groups, nudged[..., :size])
        if not self.model.form.standardised:
            centre, spread = 0 * centre, spread**0
        xi = natural_parameters(self.model.form, nudged[..., size:], centre, spread)
        return xi[:, :, 0].real, xi.imag / _COMPLEX_STEP

    def _gaps(self, groups: Array, xi: Array) -> Array:
        searched = self._constraints.searched
        return (xi @ searched.matrix.T - searched.values) / self._lengths[groups]

    def _evaluate(self, groups: Array, points: Array) -> tuple[Array, Array]:
        (series, _, short, _), arguments = self.model.layout, (self._sample, groups, points, self.model.form)
        xi, slopes = self._xi(groups, points)
        moments = lanes_second(transition_moments(*arguments))
        fit = regress(moments, np.s_[short : short + series], self._constraints.solved, xi)
        to_residuals = np.insert(-fit.coefficients, [short] * series, np.eye(series), axis=-1)
        loadings = 2 * to_residuals[..., short + series :].mT @ np.linalg.solve(fit.squares, to_residuals)
        gaps, multipliers = self._gaps(groups, xi), self._multipliers[groups]
        pull = (multipliers + 2 * self._penalty * gaps) / self._lengths[groups] @ self._constraints.searched.matrix
        penalty = ((multipliers + self._penalty * gaps) * gaps).sum(axis=-1)
        through_xi = np.einsum("jldx,jlx->jdl", slopes, fit.by_xi + pull / self._nobs)
        gradient = transition_gradient(*arguments, self._blocks, lanes_last(loadings)) + through_xi
        return np.linalg.slogdet(fit.squares)[1] + penalty / self._nobs, gradient

    def refine(self, beta: Array, angles: Array, tolerance: float | None = None, move_angles: bool = True) -> Optimum:
        groups = np.arange(self._groups)
        self._multipliers, self._penalty = np.zeros_like(self._lengths), FIRST_PENALTY
        for _ in range(ROUNDS):
            found = super().refine(beta, angles, tolerance, move_angles)
            beta, angles = found.beta, found.angles
            gaps = self._gaps(groups, self._xi(groups, self._points(beta, angles))[0])
            if not (np.abs(gaps) > MET).any():
                break
            self._multipliers = self._multipliers + 2 * self._penalty * gaps
            self._penalty *= GROWTH
        return found._replace(
            value=np.where(np.abs(gaps).max(axis=-1, initial=0)[:, None] > UNMET, np.inf, found.value)
        )

    def maximise(self) -> Optimum:
        """From the best candidates at the linear beta. `nested_optima` adds the unrestricted optimum as a start."""
        candidates, groups = self.model.region.candidates(), np.arange(self._groups)
        self._multipliers, self._penalty = np.zeros_like(self._lengths), FIRST_PENALTY
        values = [self._evaluate(groups, self._points(self._beta[:, None], each[None]))[0] for each in candidates]
        return self.from_angles(self.best_starts(np.stack(values, axis=1), candidates, STARTS))


def likelihood_of(model: TransitionModel, pseudo: PseudoLikelihood) -> TransitionLikelihood:
    return (ConstrainedLikelihood if model.constraints else TransitionLikelihood)(model, pseudo)
