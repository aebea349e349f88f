"""The general hypothesis R vec(eta, xi) = q of KR eq. 2.12, and least squares under it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hetcoint._errors import InputError
from hetcoint._options import Array
from hetcoint._vecm.equations import NEGLIGIBLE, Equations, independent_rows

MOST_ITERATIONS, SETTLED = 200, 1e-13
# Keeps one singular draw from stopping a whole block.
RIDGE = 1e-14


@dataclass(frozen=True)
class Constraints:
    """Independent equations in scaled units, on the coefficients (equation by equation) and then on xi. Given xi,
    the `solved` ones restrict a regression. The `searched` ones are on xi alone."""

    solved: Equations
    searched: Equations

    @classmethod
    def of(cls, equations: Equations, coefficients: int) -> "Constraints":
        if equations.solutions() is None:
            raise InputError("the restrictions are contradictory: no parameters satisfy them all")
        equations = equations.take(independent_rows(equations.matrix))
        rotation, sizes, _ = np.linalg.svd(equations.matrix[:, :coefficients])
        rotated, count = (
            Equations(rotation.T @ equations.matrix, rotation.T @ equations.values),
            (sizes > NEGLIGIBLE).sum(),
        )
        on_xi = Equations(rotated.matrix[count:, coefficients:], rotated.values[count:])
        return cls(rotated.take(list(range(count))), on_xi)

    def __len__(self) -> int:
        return len(self.solved) + len(self.searched)

    @property
    def matrix(self) -> Array:
        padding = self.solved.matrix.shape[1] - self.searched.matrix.shape[1]
        return np.vstack([self.solved.matrix, np.pad(self.searched.matrix, ((0, 0), (padding, 0)))])


class Regressed(NamedTuple):
    """The coefficients (..., p, regressors), the residuals' sums of squares, and d log |those| / d xi."""

    coefficients: Array
    squares: Array
    by_xi: Array


def _inverse(matrices: Array) -> Array:
    return np.linalg.inv(matrices * (1 + RIDGE * np.eye(matrices.shape[-1])))


def regress(moments: Array, responses: slice, equations: Equations, xi: Array) -> Regressed:
    """Gaussian ML by iterated GLS, from the moments (..., columns, columns) of regressors and `responses`."""
    others = np.delete(np.arange(moments.shape[-1]), responses)
    gram, cross = moments[..., others, :][..., others], moments[..., responses, :][..., others]
    inverse = _inverse(gram)
    free = cross @ inverse
    least = moments[..., responses, responses] - free @ cross.mT
    series, count = free.shape[-2:]
    rows, on_xi = (
        equations.matrix[:, : series * count].reshape(-1, series, count),
        equations.matrix[:, series * count :],
    )
    gaps = np.einsum("eia,...ia->...e", rows, free) + xi @ on_xi.T - equations.values
    spread, squares = np.einsum("eia,...ab->...eib", rows, inverse), least
    for _ in range(MOST_ITERATIONS):
        pulls = squares[..., None, :, :] @ spread
        multipliers = (_inverse(np.einsum("...eia,fia->...ef", pulls, rows)) @ gaps[..., None])[..., 0]
        shift = np.einsum("...e,...eia->...ia", multipliers, pulls)
        earlier, squares = squares, least + shift @ gram @ shift.mT
        if not (np.abs(np.linalg.slogdet(squares)[1] - np.linalg.slogdet(earlier)[1]) > SETTLED).any():
            break
    return Regressed(free - shift, squares, 2 * multipliers @ on_xi)
