"""Smoothing the entries of e_t e_t' with windows of their own (BZ21 section 4.1)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hetcoint._kernels.lanes import WIDTH
from hetcoint._kernels.weighted import weights_from_variances
from hetcoint._options import Array, Smoothing
from hetcoint._volatility.smoother import Shape, smooth

# A correlation matrix's eigenvalues are raised to this share of the whole sample's smallest. A matrix that is only
# just positive definite would give one date nearly all the weight.
EIGENVALUE_FLOOR = 0.25


def _diagonal(series: int) -> Array:
    return np.flatnonzero(np.equal(*np.tril_indices(series)))


def _scales(variances: Array, series: int) -> Array:
    """sigma_i sigma_j for each packed entry, from the series' variances (groups, p, n, lanes)."""
    rows, columns = np.tril_indices(series)
    return np.sqrt(variances[:, rows] * variances[:, columns])


def _projected(correlations: Array, series: int, floor: float) -> Array:
    """Raise the eigenvalues below `floor` to it (Fan, Li and Yu 2012), and restore the unit diagonal."""
    rows, columns = np.tril_indices(series)
    shifted = correlations - floor * (rows == columns)[:, None, None]
    inverse = weights_from_variances(
        np.ascontiguousarray(np.broadcast_to(shifted, (*shifted.shape[:3], WIDTH))), series
    )
    by_date = np.moveaxis(correlations, 1, -1).copy()
    failing = np.isnan(inverse[:, -1, :, : shifted.shape[3]]) & np.isfinite(by_date).all(axis=-1)
    matrices = np.zeros((failing.sum(), series, series))
    matrices[:, rows, columns] = by_date[failing]
    values, vectors = np.linalg.eigh(matrices)
    raised = (vectors * np.maximum(values, floor)[:, None]) @ vectors.mT
    spreads = np.sqrt(np.diagonal(raised, axis1=1, axis2=2))
    by_date[failing] = raised[:, rows, columns] / spreads[:, rows] / spreads[:, columns]
    return np.moveaxis(by_date, -1, 1)


@dataclass(frozen=True)
class EntrySmoother:
    """`widths` is (p, p), in observations. With "elements" each is that of an entry of Sigma_t. With "correlations"
    the diagonal holds the variances' widths, and the other entries the one width of the correlation matrix."""

    smoothing: Smoothing
    shape: Shape
    widths: Array
    floor: float
    dummied: Array | None

    def _each(self, paths: Array, widths: Array) -> Array:
        parts = (
            smooth(paths[:, [entry]], self.shape, float(width), self.dummied) for entry, width in enumerate(widths)
        )
        return np.concatenate(list(parts), axis=1)

    def __call__(self, products: Array) -> Array:
        """From the packed path of e_t e_t', (groups, entries, n, lanes), to that of Sigma_t."""
        series, own = len(self.widths), _diagonal(len(self.widths))
        if self.smoothing == "elements":
            smoothed = self._each(products, self.widths[np.tril_indices(series)])
            scales = _scales(smoothed[:, own], series)
            return np.ascontiguousarray(scales * _projected(smoothed / scales, series, self.floor))
        scales = _scales(self._each(products[:, own], np.diag(self.widths)), series)
        smoothed = smooth(products / scales, self.shape, float(self.widths[-1, 0]), self.dummied)
        return np.ascontiguousarray(scales * smoothed / _scales(smoothed[:, own], series))


def entry_smoother(
    residuals: Array, smoothing: Smoothing, shape: Shape, choose: Callable[[Array], float], dummied: Array | None
) -> EntrySmoother:
    """`choose` gives the width for a path (entries, n)."""
    series, floor = len(residuals), EIGENVALUE_FLOOR * np.linalg.eigvalsh(np.atleast_2d(np.corrcoef(residuals)))[0]
    widths = np.diag([choose(row[None] ** 2) for row in residuals])
    rows, columns = np.tril_indices(series, -1)
    if smoothing == "elements":
        between = [choose(product[None]) for product in residuals[rows] * residuals[columns]]
    else:
        pairs = zip(residuals**2, np.diag(widths).tolist(), strict=True)
        variances = np.array([smooth(row[None, None, :, None], shape, width, dummied).ravel() for row, width in pairs])
        standardised = residuals / np.sqrt(np.maximum(variances, 1e-300))
        between = [choose(standardised[rows] * standardised[columns])] * len(rows) if len(rows) else []
    widths[rows, columns] = widths[columns, rows] = between
    return EntrySmoother(smoothing, shape, widths, floor, dummied)
