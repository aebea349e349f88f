"""The pseudo and adaptive likelihoods of a block of samples, maximised over a parameter space.

Every maximum is measured by its `distance`: the likelihood ratio statistic against the unrestricted VAR. A
rank statistic is a distance, and a restriction statistic is the difference of two.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hetcoint._kernels.lanes import WIDTH
from hetcoint._kernels.moments import cross_moments
from hetcoint._kernels.reduced_rank import (
    change_variables,
    concentrate_plain,
    concentrate_weighted,
    factorise,
    normalise,
    reduced_rank_regression,
)
from hetcoint._kernels.switching import switch
from hetcoint._kernels.weighted import weighted_moments
from hetcoint._model.regression import Layout
from hetcoint._options import Array


class Affine(NamedTuple):
    """The vectors basis @ free + offset."""

    basis: Array
    offset: Array

    @classmethod
    def repeated(cls, basis: Array, rank: int) -> "Affine":
        """Each of `rank` stacked vectors lies in the span of `basis`."""
        return cls(np.ascontiguousarray(np.kron(np.eye(rank), basis)), np.zeros(rank * len(basis)))


class Enclosure(NamedTuple):
    """Orthonormal bases that hold every column of alpha and of beta, which Johansen solves in closed form.
    `variables` recombines a sample's columns for that problem."""

    alpha: Array
    beta: Array
    variables: Array


@dataclass(frozen=True)
class ParameterSpace:
    """Where vec(alpha) and vec(beta) may lie. `normalisation` is set when the space is smaller than its
    enclosure, so that the pseudo-likelihood too needs the switching algorithm."""

    rank: int
    alpha: Affine
    beta: Affine
    enclosure: Enclosure | None = None
    normalisation: tuple[Array, Array] | None = None

    @classmethod
    def of_rank(cls, layout: Layout, rank: int) -> "ParameterSpace":
        alpha, beta = (np.eye(rank * size) for size in (layout.series, layout.long))
        return cls(rank, Affine(alpha, np.zeros(len(alpha))), Affine(beta, np.zeros(len(beta))))

    def as_pairs(self) -> tuple[tuple[Array, Array], tuple[Array, Array]]:
        """For the kernels, which are compiled ahead for plain tuples."""
        return (self.alpha.basis, self.alpha.offset), (self.beta.basis, self.beta.offset)


class Maximum(NamedTuple):
    """Arrays over (groups, ..., WIDTH). Row j of `alpha` and `beta` is relation j."""

    distance: Array
    alpha: Array
    beta: Array
    iterations: Array

    def converged_distance(self) -> Array:
        return np.where(np.isfinite(self.iterations), self.distance, np.nan)


class Sums(NamedTuple):
    """The moments that were summed while samples were drawn, from a model with these `columns`. They leave out
    the dates that are `absent`."""

    moments: Array
    columns: Array
    absent: Array

    def template(self, layout: Layout) -> tuple[Array, int, int, Array]:
        """For the kernels that replay a sample from its changes."""
        return self.columns, layout.terms, layout.short, self.absent


def _scatter(vectors: Array, rank: int) -> Array:
    """Other mixtures of the canonical vectors in lanes 1 to 7, so that a local maximum is found out."""
    mixtures = np.random.default_rng(0).standard_normal((rank, vectors.shape[1], WIDTH))
    mixtures *= np.linspace(0, 1.5, WIDTH)
    mixtures[range(rank), range(rank)] += 1
    return np.ascontiguousarray(np.einsum("jkl,gkal->gjal", mixtures, vectors))


class PseudoLikelihood:
    """The Gaussian likelihood with a constant variance matrix (BCRT eq. 8). With `sums`, the samples may hold only
    their last columns."""

    def __init__(self, layout: Layout, samples: Array, sums: Sums | None = None) -> None:
        self.layout, self.samples, self.sums, self.nobs = layout, samples, sums, samples.shape[2]
        self.moments = sums.moments if sums else cross_moments(samples)
        self.factors = factorise(self.moments)
        self.odds, self._alpha, self._beta = reduced_rank_regression(self.factors, layout.short, layout.long)
        # -n log(1 - lambda_i): the maximum-eigenvalue statistics, whose tail sums are the trace statistics.
        self.contributions = self.nobs * np.log1p(self.odds)

    def concentrated(self) -> tuple[Array, Array, Array]:
        return concentrate_plain(self.factors, self.layout.short, self.layout.long)

    def _canonical(self, enclosure: Enclosure) -> tuple[Array, Array, Array]:
        """The eigenvalue problem within an enclosure, in its coordinates."""
        long, adjusting = enclosure.beta.shape[1], enclosure.alpha.shape[1]
        dropped = enclosure.variables.shape[1] - self.moments.shape[1]  # impulses, among terms that it leaves alone
        variables = np.ascontiguousarray(enclosure.variables[dropped:, dropped:])
        factors = factorise(change_variables(self.moments, variables))
        return reduced_rank_regression(factors, len(variables) - long - adjusting, long)

    def _vectors(self, space: ParameterSpace) -> tuple[Array, Array]:
        """All the canonical vectors of the enclosure."""
        if space.enclosure is None:
            return self._alpha, self._beta
        (_, alpha, beta), long = self._canonical(space.enclosure), space.enclosure.beta.shape[1]
        return space.enclosure.alpha @ alpha[:, :long], space.enclosure.beta @ beta[:, :long]

    def distance(self, space: ParameterSpace) -> Array:
        """That of the maximum, without its estimates; NaN where an iteration did not converge."""
        if space.normalisation is not None:
            return self.maximise(space).converged_distance()
        if space.enclosure is None:
            return np.add.reduce(self.contributions[:, space.rank :], 1)
        explained = self.nobs * np.log1p(self._canonical(space.enclosure)[0][:, : space.rank])
        return np.add.reduce(self.contributions, 1) - np.add.reduce(explained, 1)

    def start(self, space: ParameterSpace, scatter: bool) -> tuple[Array, Array]:
        """Starting values for the switching algorithm."""
        alpha, beta = (
            _scatter(vectors, space.rank) if scatter else np.ascontiguousarray(vectors[:, : space.rank])
            for vectors in self._vectors(space)
        )
        return (alpha, beta) if space.normalisation is None else normalise(alpha, beta, *space.normalisation)

    def maximise(self, space: ParameterSpace, scatter: bool = False) -> Maximum:
        if space.normalisation is None:
            distance, (alpha, beta) = self.distance(space), self._vectors(space)
            return Maximum(distance, alpha[:, : space.rank], beta[:, : space.rank], np.zeros_like(distance))
        levels, impact, residuals = self.concentrated()
        work = np.empty((len(impact), impact.shape[1], impact.shape[1], WIDTH))
        plain, start = (levels, residuals, self.nobs), self.start(space, scatter)
        return Maximum(*switch(work, impact, plain, start, *space.as_pairs()))

    def short_run_equations(self) -> tuple[Array, Array]:
        """The normal equations' rows for the short-run terms. The right side has a column for each series."""
        return self.moments[:, : self.layout.short, : self.layout.regressors], self.moments[
            :, : self.layout.short, self.layout.regressors :
        ]


class AdaptiveLikelihood:
    """The Gaussian likelihood with given weights Sigma_t^-1 (BZ21 eq. 7). `sums` are their `weighted_moments`."""

    def __init__(self, pseudo: PseudoLikelihood, weights: Array, sums: tuple[Array, Array] | None = None) -> None:
        self.pseudo, self.layout, self.weights = pseudo, pseudo.layout, weights
        self.sums = sums or weighted_moments(pseudo.samples, weights, self.layout.series)
        self._skipped, self.factors = self.layout.short * self.layout.series, factorise(self.sums[0])
        self._information, self._impact, self.no_cointegration = concentrate_weighted(
            self.factors, self.sums[1], self._skipped
        )

    def maximise(self, space: ParameterSpace, scatter: bool = False) -> Maximum:
        if space.rank == 0:
            return self.pseudo.maximise(space)._replace(distance=self.no_cointegration)
        return self.maximise_from(self.pseudo.start(space, scatter), space)

    def distance(self, space: ParameterSpace) -> Array:
        return self.maximise(space).converged_distance() if space.rank else self.no_cointegration

    def maximise_from(self, start: tuple[Array, Array], space: ParameterSpace) -> Maximum:
        unused = np.empty((len(self._impact), 0, 0, WIDTH))
        return Maximum(*switch(self._information, self._impact, (unused, unused, 0), start, *space.as_pairs()))

    def short_run_equations(self) -> tuple[Array, Array]:
        """The same for all the series' equations at once, so with one column on the right."""
        normal, right = self.sums
        return normal[:, : self._skipped], right[:, : self._skipped, None]


Likelihood = PseudoLikelihood | AdaptiveLikelihood


def short_run(likelihood: Likelihood, impact: Array) -> Array:
    """The short-run coefficients that go with the long-run matrix `impact`, for the first sample."""
    normal, right = (part[0, ..., 0] for part in likelihood.short_run_equations())
    known = normal[:, len(normal) :] @ impact.T.reshape(-1, right.shape[1])
    return np.linalg.solve(normal[:, : len(normal)], right - known).reshape(likelihood.layout.short, len(impact)).T
