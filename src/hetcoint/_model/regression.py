"""The VECM as a regression of dX_t on short-run terms Z2_t and long-run terms Z1_t (BCRT eq. 4)."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hetcoint._kernels.lanes import WIDTH
from hetcoint._options import Array, Deterministic

# The powers of time that enter (unrestricted, through the cointegrating relations).
TIME_POWERS: dict[Deterministic, tuple[tuple[int, ...], tuple[int, ...]]] = {
    "none": ((), ()),
    "restricted-constant": ((), (0,)),
    "constant": ((0,), ()),
    "restricted-trend": ((0,), (1,)),
    "trend": ((0, 1), ()),
}


class Layout(NamedTuple):
    """A sample's columns: `terms` unrestricted terms, then lagged differences (together `short`); lagged
    levels, then restricted terms (together `long`); and last the differences of the `series`."""

    series: int
    terms: int
    short: int
    long: int

    @property
    def regressors(self) -> int:
        return self.short + self.long

    @property
    def lags(self) -> int:
        return (self.short - self.terms) // self.series + 1


@dataclass(frozen=True)
class Regression:
    """The columns of one sample, as an array (columns, n). The last of its unrestricted terms may be impulse dummies,
    one for each of the observations `dummied`."""

    layout: Layout
    columns: Array
    dummied: tuple[int, ...] = ()

    @property
    def nobs(self) -> int:
        return int(self.columns.shape[1])

    @property
    def regressors(self) -> Array:
        return self.columns[: self.layout.regressors]

    @property
    def changes(self) -> Array:
        return self.columns[self.layout.regressors :]

    @property
    def impulse_columns(self) -> slice:
        return slice(self.layout.terms - len(self.dummied), self.layout.terms)

    @cached_property
    def without_impulses(self) -> "Regression":
        """Once the dummied observations are set to zero, this gives the same residuals and other coefficients."""
        count = len(self.dummied)
        layout = self.layout._replace(terms=self.layout.terms - count, short=self.layout.short - count)
        return Regression(layout, np.delete(self.columns, self.impulse_columns, axis=0))

    def as_samples(self) -> Array:
        """The data in the kernels' form: the statistic on the data is computed as that of a draw is."""
        return in_every_lane(self.columns)

    def least_squares_residuals(self) -> Array:
        """Residuals (p, n) of the unrestricted VAR."""
        basis, _ = np.linalg.qr(self.regressors.T)
        return self.changes - (self.changes @ basis) @ basis.T


def in_every_lane(array: Array) -> Array:
    return np.repeat(array[None, ..., None], WIDTH, axis=-1)


def centred_time(nobs: int) -> Array:
    return (np.arange(1, nobs + 1) - (nobs + 1) / 2) / nobs


def build_regression(
    levels: Array, lags: int, deterministic: Deterministic, extra: Array | None = None, inside: Array | None = None
) -> Regression:
    """From levels (rows, p), and other regressors (rows, any): `extra` ones unrestricted, `inside` ones in the
    relations. The first `lags` rows are initial values."""
    rows, series = levels.shape
    unrestricted, restricted = TIME_POWERS[deterministic]
    time = centred_time(rows - lags)
    changes = np.diff(levels, axis=0).T
    terms = [time**power for power in unrestricted] + ([] if extra is None else list(extra[lags:].T))
    lagged = [row for lag in range(1, lags) for row in changes[:, lags - 1 - lag : -lag]]
    long = [
        *levels[lags - 1 : -1].T,
        *(time**power for power in restricted),
        *([] if inside is None else inside[lags:].T),
    ]
    layout = Layout(series, len(terms), len(terms) + len(lagged), len(long))
    return Regression(layout, np.array([*terms, *lagged, *long, *changes[:, lags - 1 :]]))


def companion_roots(layout: Layout, coefficients: Array) -> Array:
    """Eigenvalues of the VAR's companion matrix, largest modulus first. Above one is explosive."""
    series, lags = layout.series, layout.lags
    gammas = coefficients[:, layout.terms : layout.short]
    companion = np.eye(series * lags, k=-series)
    companion[:series, :series] = np.eye(series) + coefficients[:, layout.short : layout.short + series]
    companion[:series, : gammas.shape[1]] += gammas
    companion[:series, series:] -= gammas
    roots = np.linalg.eigvals(companion)
    return roots[np.argsort(-np.abs(roots), kind="stable")]


def is_explosive(largest_root: float) -> bool:
    # The unit roots themselves are computed only to about this accuracy.
    return largest_root > 1 + 1e-6
