"""The quasi-likelihood of a block of samples, maximised over beta and the transition parameters.

Arrays here have the lane as their second axis. Values are n log |Omega|, so that differences are LR statistics.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from hetcoint._kernels.lanes import WIDTH
from hetcoint._kernels.moments import cross_moments, partial_out
from hetcoint._kernels.reduced_rank import factorise, normalise
from hetcoint._kernels.search import to_parameters
from hetcoint._kernels.single_transition import WIDEST_GRID, scan_grid, single_log_variance
from hetcoint._kernels.transition import linearity_score, log_variance, nonzero_blocks
from hetcoint._model.likelihood import PseudoLikelihood
from hetcoint._nonlinear.region import GRID_LOCATIONS
from hetcoint._nonlinear.search import minimise, spread_best
from hetcoint._nonlinear.specification import TransitionModel
from hetcoint._nonlinear.stragglers import Stragglers
from hetcoint._options import Array

# In units of the LR statistic.
TOLERANCE = 1e-5
STARTS = 4
# The coarse search also looks these numbers of standard errors either side of the linear beta. Where the
# adjustment is slow, the likelihood has its highest peak that far away.
BETA_REACH = (0.8, 1.6, 2.6, 4.0, 6.5)
# With more transition parameters than this, the search keeps near the linear beta and stops sooner.
FEW_PARAMETERS, LOOSE_TOLERANCE = 4, 0.01
START_RADIUS = 0.55
_DIFFERENCE = 1e-5


class Optimum(NamedTuple):
    """Arrays over (groups, lanes, ...): the value, vec(beta), and the angles of the transition parameters."""

    value: Array
    beta: Array
    angles: Array
    converged: Array


def lanes_last(array: Array) -> Array:
    return np.ascontiguousarray(np.moveaxis(array, 1, -1))


def lanes_second(array: Array) -> Array:
    return np.moveaxis(array, -1, 1)


def best_of(*optima: Optimum) -> Optimum:
    """The lowest of several searches, each with an axis of starts after its groups."""
    joined = [np.concatenate(parts, axis=1) for parts in zip(*optima, strict=True)]
    groups, lanes = np.ogrid[: len(joined[0]), :WIDTH]
    return Optimum(*(part[groups, joined[0].argmin(axis=1), lanes][:, None] for part in joined))


def net_levels(model: TransitionModel, samples: Array) -> Array:
    short, regressors = model.layout.short, model.layout.regressors
    levels = np.take(samples, np.r_[: model.time_terms, short:regressors], axis=1)
    return partial_out(levels, cross_moments(levels), model.time_terms) if model.time_terms else levels


class TransitionLikelihood:
    def __init__(self, model: TransitionModel, pseudo: PseudoLikelihood) -> None:
        layout, structure = model.layout, model.structure
        self.model, self._nobs, self._groups = model, pseudo.nobs, len(pseudo.samples)
        columns = np.r_[: layout.short, layout.regressors : layout.regressors + layout.series]
        moments = np.take(np.take(pseudo.moments, columns, axis=1), columns, axis=2)
        self._sample = net_levels(model, pseudo.samples), np.take(pseudo.samples, columns, axis=1), moments
        self._blocks = nonzero_blocks(pseudo.samples[0, : layout.terms, :, 0], len(columns))

        self._single = model.form.rank == model.form.regimes == 1
        self._tolerance = LOOSE_TOLERANCE if model.region.candidates().shape[1] > FEW_PARAMETERS else TOLERANCE

        linear = pseudo.maximise(structure.space)
        pivots = np.diagonal(pseudo.factors, axis1=1, axis2=2)[..., layout.regressors :]
        self.linear_value = linear.distance + 2 * self._nobs * np.log(pivots).sum(axis=-1)
        alpha, beta = np.ascontiguousarray(linear.alpha), np.ascontiguousarray(linear.beta)
        alpha, beta = normalise(alpha, beta, structure.identifying.matrix, structure.identifying.values)
        self._alpha, self._beta = lanes_second(alpha), lanes_second(beta).reshape(self._groups, WIDTH, -1)

        # Steps in beta are measured in the linear model's standard errors, which makes the search isotropic.
        levels, _, residuals = map(lanes_second, pseudo.concentrated())
        speed = self._alpha @ np.linalg.solve(residuals / self._nobs, self._alpha.mT)
        size, basis = self._beta.shape[-1], structure.beta.basis
        information = np.einsum("gljk,glab->gljakb", speed, levels).reshape(self._groups, WIDTH, size, size)
        factor = lanes_second(factorise(lanes_last(basis.T @ information @ basis)))
        self._directions = np.linalg.solve(factor, np.broadcast_to(basis.T, (self._groups, WIDTH, *basis.T.shape)))

    def _points(self, beta: Array, angles: Array) -> Array:
        parameters = self.model.region.parameters(angles)
        shape = np.broadcast_shapes(beta.shape[:-1], angles.shape[:-1])
        points = np.empty((*shape[:-1], beta.shape[-1] + angles.shape[-1], WIDTH))
        points[..., : beta.shape[-1], :], points[..., beta.shape[-1] :, :] = beta.mT, parameters.mT
        return points.reshape(-1, *points.shape[-2:])

    def _evaluate(self, groups: Array, points: Array) -> tuple[Array, Array]:
        """log |n Omega| at the kernel's points, and its gradient."""
        arguments = self._sample, groups, points, self.model.form, self.model.regression
        return single_log_variance(*arguments) if self._single else log_variance(*arguments, self._blocks, True)

    def _evaluation(self, groups: Array) -> Callable[[Array, Array, Array], tuple[Array, Array]]:
        if self._single or self.model.constraints:
            return lambda jobs, _, points: self._evaluate(groups[jobs], points)
        form, regression = self.model.form, self.model.regression
        evaluate = partial(log_variance, form=form, regression=regression, blocks=self._blocks, with_gradient=True)
        return Stragglers(evaluate, self._sample, groups)

    def values_at(self, beta: Array, angles: Array) -> Array:
        """log |n Omega| as (groups, points, lanes), for a beta and angles that broadcast to (groups, ..., lanes)."""
        points = self._points(beta, angles)
        groups = np.repeat(np.arange(self._groups), len(points) // self._groups)
        arguments = self._sample, groups, points, self.model.form, self.model.regression, self._blocks
        return log_variance(*arguments, False)[0].reshape(self._groups, -1, WIDTH)

    @staticmethod
    def best_starts(values: Array, candidates: Array, count: int) -> Array:
        """Angles (groups, count, lanes, ...) of the lowest `values` (groups, candidates, lanes) that lie apart."""
        return candidates[spread_best(values.mT, np.sin(candidates), count, START_RADIUS).mT]

    def refine(self, beta: Array, angles: Array, tolerance: float | None = None, move_angles: bool = True) -> Optimum:
        """Search locally from starts (groups, starts, lanes, ...)."""
        shape = np.broadcast_shapes(beta.shape[:-1], angles.shape[:-1])
        beta, angles = (
            np.broadcast_to(x, (*shape, x.shape[-1])).reshape(-1, WIDTH, x.shape[-1]) for x in (beta, angles)
        )
        groups, free, size = (np.repeat(np.arange(shape[0]), shape[1]), self._directions.shape[2], beta.shape[-1])
        directions, origins, ranges = lanes_last(self._directions[groups]), lanes_last(beta), self.model.region.ranges
        evaluate = self._evaluation(groups)

        def objective(jobs: Array, points: Array, running: Array) -> tuple[Array, Array]:
            where, slopes = to_parameters(jobs, points, origins, directions, ranges)
            value, gradient = evaluate(jobs, running, where)
            by_beta = np.add.reduce(gradient[:, None, :size] * directions[jobs], 2)
            by_angle = gradient[:, size:] * slopes * move_angles
            return self._nobs * value, self._nobs * np.concatenate([by_beta, by_angle], axis=1)

        start = np.concatenate([np.zeros((len(beta), free, WIDTH)), angles.mT], axis=1)
        found = minimise(objective, start, tolerance or self._tolerance)
        moved = origins + (found.points[:, :free, None] * directions).sum(axis=1)
        parts = found.values, moved.mT, found.points[:, free:].mT, found.converged
        return best_of(Optimum(*(part.reshape(*shape, *part.shape[2:]) for part in parts)))

    def _scan(self, betas: Array, candidates: Array) -> Array:
        """The values at each of the betas (groups, count, lanes, ...) and each of the candidate angles."""
        form, regression = self.model.form, self.model.regression
        if self._single:
            grid = self.model.region.parameters(candidates).reshape(GRID_LOCATIONS, -1, 2)
            locations, shapes = grid[:, 0, 0].copy(), grid[0, :, 1].copy()
            if np.ptp(locations) * shapes.max() < WIDEST_GRID:
                return scan_grid(self._sample, np.ascontiguousarray(betas.mT), locations, shapes, form, regression)
        return self.values_at(betas[:, :, None], candidates[:, None])

    def maximise(self) -> Optimum:
        """A coarse search over the region and around the linear beta, then a local one from the best points.
        The linear beta is among them and no step goes uphill, so the fit is never worse than the linear one."""
        candidates, linear = self.model.region.candidates(), self._beta[:, None]
        if self.model.region.exhaustive:
            return self.refine(linear, candidates[None, :, None], move_angles=False)
        axes = np.eye(self._directions.shape[2])
        steps = np.vstack([np.kron(np.array(BETA_REACH)[:, None], axes[:1]), BETA_REACH[1] * axes[1:3]])
        steps = steps[1:2] if candidates.shape[1] > FEW_PARAMETERS else steps
        offsets = np.vstack([np.zeros(len(axes)), steps, -steps])
        betas = linear + np.einsum("of,glfb->golb", offsets, self._directions)
        values = self._scan(betas, candidates)
        which_beta, which_angles = np.divmod(np.arange(len(offsets) * len(candidates)), len(candidates))
        positions = np.hstack([offsets[which_beta], np.sin(candidates)[which_angles]])
        chosen = spread_best(values.reshape(self._groups, -1, WIDTH).mT, positions, STARTS, START_RADIUS).mT
        return self.refine(
            np.take_along_axis(betas, which_beta[chosen][..., None], axis=1), candidates[which_angles[chosen]]
        )

    def from_angles(self, angles: Array) -> Optimum:
        return self.refine(self._beta[:, None], angles)

    def sup_lr(self, optimum: Optimum) -> Array:
        """KR eq. 2.15; the floor removes only rounding error."""
        value = optimum.value[:, 0]
        return np.where(np.isfinite(value), np.maximum(self.linear_value - value, 0), np.nan)

    def _score_inputs(self) -> tuple[tuple[Array, Array, Array], tuple[Array, Array]]:
        model, (levels, fixed, _) = self.model, self._sample
        short, rank = model.layout.short, model.form.rank
        z = np.einsum("glja,gatl->gjtl", self._beta.reshape(self._groups, WIDTH, rank, -1), levels)
        linear = np.ascontiguousarray(np.concatenate([fixed[:, :short], z, fixed[:, short:]], axis=1))
        residuals = partial_out(linear, cross_moments(linear), short + rank)
        omega = lanes_second(cross_moments(residuals)) / self._nobs
        weight = np.linalg.solve(omega, np.broadcast_to(np.eye(omega.shape[-1]), omega.shape))
        pull = weight @ self._alpha.mT
        along_alpha = pull @ np.linalg.solve(self._alpha @ pull, pull.mT)
        tested = [i for i in range(model.layout.series) if i not in model.linear]
        free_rows = np.flatnonzero(model.structure.beta.basis[: model.layout.long].any(axis=1))
        scores = np.einsum("glik,gktl->gitl", weight[:, :, tested], residuals)
        columns = np.ascontiguousarray(
            np.concatenate([linear[:, : short + rank], levels[:, free_rows], scores], axis=1)
        )
        whole, part = (lanes_last(matrix[:, :, tested][..., tested]) for matrix in (weight, along_alpha))
        return (levels, columns, cross_moments(columns)), (whole, part)

    def sup_lm(self) -> Array:
        """KR eq. 2.17, by the same coarse and local search, with difference quotients for the gradient."""
        sample, weights = self._score_inputs()

        def negated(groups: Array, angles: Array) -> Array:
            """At angles (jobs, points, lanes, parameters), for the group of each job."""
            points = self._points(self._beta[groups][:, None], angles)
            jobs = np.repeat(groups, angles.shape[1])
            return -linearity_score(sample, jobs, points, self.model.form, weights).reshape(len(groups), -1, WIDTH)

        candidates = self.model.region.candidates()
        values = negated(np.arange(self._groups), candidates[None, :, None])
        if not self.model.region.exhaustive:
            starts = self.best_starts(values, candidates, STARTS)
            groups, size = np.repeat(np.arange(self._groups), STARTS), candidates.shape[1]
            nudges = _DIFFERENCE * np.eye(size + 1, size, k=-1)[:, None]

            def objective(jobs: Array, angles: Array, _: Array) -> tuple[Array, Array]:
                around = negated(groups[jobs], angles.mT[:, None] + nudges)
                return around[:, 0], (around[:, 1:] - around[:, :1]) / _DIFFERENCE

            found = minimise(objective, starts.reshape(-1, WIDTH, size).mT, self._tolerance)
            values = found.values.reshape(self._groups, STARTS, WIDTH)
        return -np.fmin.reduce(values, axis=1)


def nested_optima(restricted: TransitionLikelihood, unrestricted: TransitionLikelihood) -> tuple[Optimum, Optimum]:
    """Each search also starts from the other's optimum, so that the likelihood ratio is never negative."""
    wide = unrestricted.maximise()
    narrow = best_of(restricted.maximise(), restricted.from_angles(wide.angles))
    return narrow, best_of(wide, unrestricted.refine(narrow.beta, narrow.angles))


def likelihood_ratio(narrow: Optimum, wide: Optimum) -> Array:
    """KR eq. 2.13; the floor removes only rounding error."""
    ratio = (narrow.value - wide.value)[:, 0]
    return np.where(np.isfinite(ratio), np.maximum(ratio, 0), np.nan)
