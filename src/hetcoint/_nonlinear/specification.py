"""A smooth-transition model with its restrictions, in scaled units."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hetcoint._kernels.transition import Form
from hetcoint._model.regression import Layout
from hetcoint._nonlinear.constraints import Constraints
from hetcoint._nonlinear.region import Region
from hetcoint._options import Array
from hetcoint._vecm.structure import Structure


@dataclass(frozen=True)
class TransitionModel:
    """dX_t = short-run terms + alpha z_t + delta psi(z_t) + e_t, with z_t = beta' Z1_t (KR eqs. 2.1-2.3).

    Z1 is taken net of the first `time_terms` unrestricted terms, so that z does not depend on the series'
    origin. The `exogenous` equations have no error correction, the `linear` ones no delta, and none has the
    `dropped` short-run terms. With `pooled`, all regimes share one delta. Any other hypothesis on the short-run
    parameters is held, whole, in `constraints`, which leave the `vanished` regimes no delta.
    """

    layout: Layout
    time_terms: int
    structure: Structure
    region: Region
    exogenous: tuple[int, ...] = ()
    linear: tuple[int, ...] = ()
    dropped: tuple[int, ...] = ()
    pooled: bool = False
    constraints: Constraints | None = None
    vanished: tuple[int, ...] = ()

    @property
    def form(self) -> Form:
        return self.region.form._replace(pooled=self.pooled)

    @cached_property
    def regression(self) -> tuple[Array, Array]:
        """An order of the columns (Z2, dX, z, psi) in which each equation follows just its own regressors,
        and the equations' places in it. The likelihood factors along that order, so each part is OLS."""
        series, short, form = self.layout.series, self.layout.short, self.form
        z = short + series + np.arange(form.rank)
        psi = z[-1] + 1 + np.arange(form.rank * (1 if self.pooled else form.regimes))
        others = [i for i in range(series) if i not in self.exogenous + self.linear]
        exogenous, linear, rest = (short + np.array(part, dtype=int) for part in (self.exogenous, self.linear, others))
        order = np.r_[np.setdiff1d(np.arange(short), self.dropped), exogenous, z, linear, psi, rest].astype(np.int64)
        return order, np.flatnonzero((order >= short) & (order < short + series))

    @cached_property
    def coefficient_basis(self) -> Array:
        """The free directions of the coefficients on (Z2, z, psi of each regime), flattened by equation."""
        series, short, rank, regimes = (self.layout.series, self.layout.short, self.form.rank, self.form.regimes)
        free = np.ones((series, short + rank * (1 + regimes)), dtype=bool)
        free[:, list(self.dropped)] = False
        free[list(self.exogenous), short:] = False
        free[list(self.linear), short + rank :] = False
        ties = np.eye(free.shape[1])
        if self.pooled:
            ties[short + rank :, short + rank : short + 2 * rank] = np.tile(np.eye(rank), (regimes, 1))
            free[:, short + 2 * rank :] = False
        return np.kron(np.eye(series), ties)[:, free.ravel()]

    @property
    def free_parameters(self) -> int:
        """Apart from the transition parameters that no constraint fixes."""
        return int(self.coefficient_basis.shape[1] + self.structure.beta.basis.shape[1]) - len(self.constraints or ())

    @property
    def unidentified(self) -> Array:
        """Whether each transition parameter belongs to a vanished regime."""
        gone = np.isin(np.arange(self.form.regimes), self.vanished)
        return np.repeat(gone, self.region.ranges.shape[1] // self.form.regimes)
