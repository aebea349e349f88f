"""One sample's smooth-transition estimates: their residuals, their derivatives, and draws from them."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import block_diag
from scipy.special import expit

from hetcoint._kernels.transition_recursion import simulate_transition
from hetcoint._model.regression import Regression, in_every_lane
from hetcoint._nonlinear.constraints import regress
from hetcoint._nonlinear.likelihood import Optimum
from hetcoint._nonlinear.region import as_matrices, natural_parameters
from hetcoint._nonlinear.specification import TransitionModel
from hetcoint._options import Array
from hetcoint._vecm.equations import NEGLIGIBLE, Equations

# A draw whose equilibrium error strays this many standard deviations of the data's has exploded.
EXPLOSIVE = 1000.0
ON_BOUNDARY = 1 - 1e-3


def transition(z: Array, locations: Array, shapes: Array) -> tuple[Array, Array]:
    """The weights 1 / (1 + exp(q)) of KR eqs. 2.5-2.6, (regimes, n), and dq / dz, (regimes, r, n)."""
    gaps = z - locations[:, :, None]
    if shapes.ndim == 2:
        return expit(-np.einsum("sj,sjt->st", shapes, gaps)), np.broadcast_to(shapes[:, :, None], gaps.shape)
    return expit(-(gaps * (shapes @ gaps)).sum(axis=1)), 2 * shapes @ gaps


@dataclass(frozen=True)
class TransitionEstimate:
    """z = `relations` @ regressors. `shapes` holds each regime's A or a, in the units of z, and
    `coefficients` multiply (Z2, z, psi of each regime). `at_bound` marks transition parameters."""

    model: TransitionModel
    regression: Regression
    beta: Array
    netting: Array
    locations: Array
    shapes: Array
    coefficients: Array
    at_bound: Array
    converged: bool

    @property
    def levels(self) -> Array:
        return self.netting @ self.regression.regressors

    @property
    def z(self) -> Array:
        return self.beta.T @ self.levels

    def adjustment_terms(self, z: Array) -> Array:
        """(z, psi) stacked."""
        return _adjustment_terms(z, self.locations, self.shapes)

    @property
    def regressors(self) -> Array:
        return np.vstack([self.regression.columns[: self.model.layout.short], self.adjustment_terms(self.z)])

    @property
    def residuals(self) -> Array:
        return self.regression.changes - self.coefficients @ self.regressors

    def jacobian(self) -> Array:
        """The conditional mean's derivatives (n, p, parameters): by the coefficients, equation by equation;
        by vec(beta); and by each regime's omega and then its a or the lower triangle of its A."""
        z, short, (regimes, rank) = self.z, self.model.layout.short, self.locations.shape
        series, nobs = self.regression.changes.shape
        weights, slopes = transition(z, self.locations, self.shapes)
        alpha, deltas = self.coefficients[:, short : short + rank], self.coefficients[:, short + rank :]
        deltas = deltas.reshape(series, regimes, rank)
        by_exponent = np.einsum("isj,jt,st->tis", deltas, z, weights * (weights - 1))
        by_z = alpha + np.einsum("isj,st->tij", deltas, weights) + np.einsum("tis,sjt->tij", by_exponent, slopes)
        gaps = z - self.locations[:, :, None]
        if self.model.form.symmetric:
            rows, columns = np.tril_indices(rank)
            gaps = gaps[:, rows] * gaps[:, columns] * np.where(rows == columns, 1, 2)[:, None]
        blocks = (
            np.einsum("ik,at->tika", np.eye(series), self.regressors),
            np.einsum("tij,at->tija", by_z, self.levels),
            np.einsum("tis,sjt->tisj", by_exponent, np.concatenate([-slopes, gaps], axis=1)),
        )
        return np.concatenate([block.reshape(nobs, series, -1) for block in blocks], axis=2)

    def free_directions(self, model: TransitionModel) -> Array:
        """The directions of `jacobian`'s parameters that `model` leaves free; one on its bound is held."""
        interior = np.eye(len(self.at_bound))[:, ~(self.at_bound | self.model.unidentified)]
        directions = block_diag(model.coefficient_basis, model.structure.beta.basis, interior)
        if not model.constraints:
            return directions
        rows = np.insert(model.constraints.matrix, [self.coefficients.size] * self.beta.size, 0, axis=1)
        free = Equations(rows @ directions, np.zeros(len(rows))).solutions()
        assert free is not None
        return directions @ np.where(np.abs(free.basis) > NEGLIGIBLE, free.basis, 0)

    def whitened(self) -> tuple[Array, Array]:
        """The Jacobian and the residuals (n, p), times Omega^(-1/2): scores are their products."""
        residuals = self.residuals
        root = np.linalg.cholesky(residuals @ residuals.T / residuals.shape[1])
        whitening = np.linalg.solve(root, np.eye(len(root)))
        return whitening @ self.jacobian(), (whitening @ residuals).T

    def lm_statistic(self, alternative: TransitionModel) -> float:
        """S' H^-1 S (KR eq. 2.14) with the Gauss-Newton H, less what this model's own directions explain."""
        jacobian, residuals = self.whitened()
        stacked, target = jacobian.reshape(residuals.size, -1), residuals.ravel()

        def explained(model: TransitionModel) -> float:
            design = stacked @ self.free_directions(model)
            design /= np.linalg.norm(design, axis=0) + 1e-300
            return float(target @ design @ np.linalg.lstsq(design, target, rcond=1e-10)[0])

        return max(explained(alternative) - explained(self.model), 0.0)

    def simulate(self, shocks: Array) -> Array:
        layout, z, form = self.model.layout, self.z, self.model.region.form
        centre, spread = z.mean(axis=1), z.std(axis=1)
        shapes = self.shapes * spread
        if form.symmetric:
            shapes = np.linalg.cholesky(shapes * spread[:, None])[:, *np.tril_indices(form.rank)]
        point = in_every_lane(np.hstack([(self.locations - centre) / spread, shapes]).ravel())[0]
        relations = np.ascontiguousarray(self.beta.T @ self.netting), centre, spread, EXPLOSIVE
        bounds = layout.terms, layout.short
        return simulate_transition(self.regression.columns, self.coefficients, bounds, relations, point, form, shocks)


def _adjustment_terms(z: Array, locations: Array, shapes: Array) -> Array:
    return np.vstack([z, *(weight * z for weight in transition(z, locations, shapes)[0])])


def _coefficients(model: TransitionModel, regression: Regression, terms: Array, xi: Array) -> Array:
    """Solve the triangular system that `model.regression` describes for each equation's own coefficients."""
    (series, _, short, _), rank, regimes = model.layout, model.form.rank, model.form.regimes
    if model.pooled:
        terms = np.vstack([terms[:rank], terms[rank:].reshape(regimes, rank, -1).sum(axis=0)])
    columns, (order, responses) = (np.vstack([regression.columns[:short], regression.changes, terms]), model.regression)
    equations = np.s_[short : short + series]
    if model.constraints:
        return np.ascontiguousarray(regress(columns @ columns.T, equations, model.constraints.solved, xi).coefficients)
    triangle = np.linalg.qr(columns[order].T, mode="r")
    system = np.zeros((series, len(columns)))
    system[:, order] = np.linalg.solve(triangle, np.eye(len(order))[:, responses]).T
    coefficients = -np.linalg.solve(system[:, equations], np.delete(system, equations, axis=1))
    if model.pooled:
        coefficients = np.hstack([coefficients, *[coefficients[:, -rank:]] * (regimes - 1)])
    return np.ascontiguousarray(coefficients * model.coefficient_basis.any(axis=1).reshape(series, -1))


def transition_estimate(
    model: TransitionModel, regression: Regression, optimum: Optimum, group: int = 0, lane: int = 0
) -> TransitionEstimate:
    layout, form = model.layout, model.form
    _, flat_beta, angles, converged = (part[group, 0, lane] for part in optimum)
    beta, netting = flat_beta.reshape(form.rank, -1).T, np.eye(layout.regressors)[layout.short :]
    if model.time_terms:
        terms, levels = regression.columns[: model.time_terms], regression.regressors[layout.short :]
        netting[:, : model.time_terms] = -np.linalg.lstsq(terms.T, levels.T)[0].T
    z = beta.T @ netting @ regression.regressors
    centre, spread = (z.mean(axis=1), z.std(axis=1)) if form.standardised else (0 * z[:, 0], np.ones(form.rank))
    xi = natural_parameters(form, model.region.parameters(angles), centre, spread)
    if model.constraints and len(on_xi := model.constraints.searched):  # the search meets them only nearly
        xi -= np.linalg.lstsq(on_xi.matrix, on_xi.matrix @ xi - on_xi.values)[0]
    locations, shapes = as_matrices(form, xi.reshape(form.regimes, -1))
    coefficients = _coefficients(model, regression, _adjustment_terms(z, locations, shapes), xi)
    at_bound = (np.abs(np.sin(angles)) > ON_BOUNDARY) & ~model.unidentified
    return TransitionEstimate(
        model, regression, beta, netting, locations, shapes, coefficients, at_bound, bool(converged)
    )
