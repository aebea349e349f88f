"""Standard errors: the conventional ones, and the sandwich H^-1 I H^-1 of BCRT section 3.2."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag

from hetcoint._errors import InputError
from hetcoint._kernels.moments import outer_products
from hetcoint._kernels.weighted import weighted_moments
from hetcoint._model.estimate import Estimate
from hetcoint._model.model import Model
from hetcoint._model.regression import in_every_lane
from hetcoint._options import Array
from hetcoint._vecm.normalisation import Specification
from hetcoint._vecm.structure import impact_jacobian
from hetcoint._volatility.path import VolatilityPath


class Parameters(NamedTuple):
    """Values in the user's units, shaped (p, r), (p1, r) and (p, short-run terms)."""

    alpha: Array
    beta: Array
    short_run: Array


def as_set(fixed: Array) -> Array:
    """Fixed entries as the user set them, free of the rounding error of the way through scaled units."""
    return np.array([float(f"{value:.12g}") for value in fixed])


def in_user_units(model: Model, specification: Specification, fit: Estimate) -> Parameters:
    rank = fit.alpha.shape[1]
    alpha = (specification.to_alpha @ fit.alpha.T.ravel()).reshape(rank, -1).T
    beta = (specification.to_beta @ fit.beta.T.ravel()).reshape(rank, -1).T
    short_run = model.scale[:, None] * fit.coefficients @ model.to_scaled[:, : model.layout.short]
    return Parameters(alpha, beta, short_run)


def standard_errors(
    model: Model, specification: Specification, fit: Estimate, path: VolatilityPath, johansen: bool
) -> tuple[Parameters, Parameters]:
    """Conventional and sandwich errors of a normalised fit whose likelihood has the variances of `path`.

    Conventional errors come from H^-1, or with `johansen` from his formulas, which other programs print: those
    of beta take alpha as known, and all others take beta as known.
    """
    series, _, short, _ = model.layout
    structure, samples = specification.structure, model.regression.as_samples()
    long_run = impact_jacobian(fit.alpha, fit.beta, structure.alpha.basis, structure.beta.basis)
    jacobian = block_diag(np.eye(short * series), long_run)
    scores = np.linalg.solve(path.variances, fit.residuals.T[:, :, None])[:, :, 0].T
    hessian, outer = (
        jacobian.T @ weighted_moments(samples, weights, series)[0][0, :, :, 0] @ jacobian
        for weights in (path.weights(), outer_products(in_every_lane(scores)))
    )
    try:
        factor = np.linalg.cholesky(hessian)
    except np.linalg.LinAlgError:
        raise InputError(
            "the information matrix is singular at the estimates, so the normalisation or the restrictions do "
            "not identify the relations in these data; normalise on other series, or lower the rank"
        ) from None

    relations = block_diag(specification.to_alpha @ structure.alpha.basis, specification.to_beta @ structure.beta.basis)
    reported = np.vstack(
        [
            np.hstack([np.zeros((len(relations), short * series)), relations]),
            np.kron(model.to_scaled[:, :short].T, np.diag(model.scale)) @ jacobian,
        ]
    )
    influence = np.linalg.solve(factor.T, np.linalg.solve(factor, reported.T)).T
    conventional = (influence * reported).sum(axis=1)
    beta_rows = np.s_[fit.alpha.size : fit.alpha.size + fit.beta.size]
    if johansen:
        first_alpha, first_beta = short * series, len(hessian) - structure.beta.basis.shape[1]
        for rows, free in ((np.s_[:], np.r_[:first_beta]), (beta_rows, np.r_[:first_alpha, first_beta : len(hessian)])):
            part = reported[rows][:, free]
            conventional[rows] = (np.linalg.solve(hessian[np.ix_(free, free)], part.T).T * part).sum(axis=1)

    def errors(variances: Array) -> Parameters:
        parts = np.split(np.sqrt(np.abs(variances)), [beta_rows.start, beta_rows.stop])
        shapes = (fit.alpha.T.shape, fit.beta.T.shape, (short, series))
        return Parameters(*(part.reshape(shape).T for part, shape in zip(parts, shapes, strict=True)))

    return errors(conventional), errors(((influence @ outer) * influence).sum(axis=1))
