"""The region of the transition parameters, as a function of unbounded angles.

Each parameter is a sine of its angle, so a maximum on the boundary is a smooth interior one for the search.
"""

from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product
from typing import Any, TypeAlias

import numpy as np

from hetcoint._errors import InputError
from hetcoint._kernels.transition import Form
from hetcoint._nonlinear.sobol import sobol_points
from hetcoint._options import Array, RegionName, check_choice

Bounds: TypeAlias = tuple[float, float]
RegionOption: TypeAlias = RegionName | tuple[Bounds, Bounds]

# For a standardised equilibrium error: from a transition that is almost a polynomial to one that is over
# within a third of a standard deviation, centred where there are data.
SCALED_SYMMETRIC, SCALED_ASYMMETRIC, SCALED_LOCATION = (0.01, 10.0), (0.25, 8.0), (-1.5, 1.5)
PAPER_POINTS = 50
# KR's grid starts at A = 0, where psi = z / 2 is collinear with z; this is its next point.
PAPER_SHAPE, PAPER_LOCATION = (1 / (PAPER_POINTS - 1), 1.0), (-1.0, 1.0)
# Starts stay just inside the boundary, where the sine's slope is not yet zero.
INSIDE = 0.98
GRID_LOCATIONS, GRID_SHAPES = 11, (-1, -0.2, 0.4, 0.75, 1)


@cache
def _coarse_angles(dimension: int) -> Array:
    if dimension == 2:
        return np.arcsin(INSIDE * np.array(list(product(np.linspace(-1, 1, GRID_LOCATIONS), GRID_SHAPES))))
    return np.arcsin(INSIDE * (2 * sobol_points(dimension) - 1))


@dataclass(frozen=True)
class Region:
    """`shape` bounds A (symmetric) or a (asymmetric), and `location` bounds omega. They hold for the
    standardised errors, or for the errors times `units`. An `exhaustive` search visits the paper's grid."""

    form: Form
    shape: Bounds
    location: Bounds
    units: tuple[float, ...]
    exhaustive: bool = False

    @cached_property
    def ranges(self) -> Array:
        """For each parameter: the middle and half-width, whether those are of its logarithm, and its unit."""
        rank, units = self.form.rank, np.array(self.units)
        low, high = np.sqrt(self.shape) if self.form.symmetric else self.shape
        if self.form.symmetric:
            rows, columns = np.tril_indices(rank)
            positive = rows == columns
        else:  # a and -a give the same model, so a scalar a is taken to be positive
            rows, positive = np.arange(rank), np.full(rank, rank == 1)
        ends = np.vstack(
            [np.tile(self.location, (rank, 1)), np.where(positive[:, None], np.log([low, high]), [-high, high])]
        )
        parts = ends.mean(axis=1), np.ptp(ends, axis=1) / 2, np.r_[[False] * rank, positive]
        return np.tile([*parts, np.r_[1 / units, units[rows]]], self.form.regimes)

    def parameters(self, angles: Array) -> Array:
        """The kernel's parameters at `angles` (on the last axis)."""
        middle, half, logged, unit = self.ranges
        inner = middle + half * np.sin(angles)
        return unit * np.where(logged, np.exp(inner * logged), inner)

    def candidates(self) -> Array:
        """Angles (count, parameters) of the points that a search starts from."""
        middle, half, _, _ = self.ranges
        if not self.exhaustive:
            return _coarse_angles(len(middle))
        shapes = np.linspace(*self.shape, PAPER_POINTS - 1) ** (0.5 if self.form.symmetric else 1)
        points = np.array(list(product(np.linspace(*self.location, PAPER_POINTS), np.log(shapes))))
        return np.arcsin(np.clip((points - middle) / half, -1, 1))


def _checked_bounds(option: Any) -> tuple[Bounds, Bounds]:
    try:
        (low, high), (left, right) = ((float(first), float(last)) for first, last in option)
    except (TypeError, ValueError):
        low = high = left = right = np.nan
    if not (0 < low < high < np.inf and -np.inf < left < right < np.inf):
        raise InputError(
            "region must be scaled, paper, paper-grid, or ((lowest A, highest A), (lowest omega, highest omega)) "
            f"with A positive; got {option!r}"
        )
    return (low, high), (left, right)


def make_region(option: RegionOption, rank: int, regimes: int, symmetric: bool, units: Array) -> Region:
    """`units` turns the scaled equilibrium errors into the user's."""
    form = Form(rank, regimes, symmetric, isinstance(option, str) and option == "scaled", False)
    if form.standardised:
        return Region(form, SCALED_SYMMETRIC if symmetric else SCALED_ASYMMETRIC, SCALED_LOCATION, (1.0,) * rank)
    if not isinstance(option, str):
        return Region(form, *_checked_bounds(option), tuple(units))
    check_choice("region", option, RegionName)
    if option == "paper-grid" and (rank, regimes) != (1, 1):
        raise InputError("the paper's grid is for rank 1 and one regime; use the scaled or paper region")
    return Region(form, PAPER_SHAPE, PAPER_LOCATION, tuple(units), exhaustive=option == "paper-grid")


def natural_parameters(form: Form, parameters: Array, centre: Array, spread: Array) -> Array:
    """From the kernel's parameters on the last axis to xi in the units of z, whose relations have that `centre` and
    `spread`: for each regime, omega and then a or the lower triangle of A."""
    by_regime = parameters.reshape(*parameters.shape[:-1], form.regimes, -1)
    centre, spread, shapes = centre[..., None, :], spread[..., None, :], by_regime[..., form.rank :]
    if form.symmetric:
        rows, columns = np.tril_indices(form.rank)
        factors = np.zeros((*shapes.shape[:-1], form.rank, form.rank), shapes.dtype)
        factors[..., rows, columns] = shapes
        shapes = (factors @ factors.mT)[..., rows, columns] / spread[..., rows] / spread[..., columns]
    else:
        shapes = shapes / spread
    return np.concatenate([centre + spread * by_regime[..., : form.rank], shapes], axis=-1).reshape(parameters.shape)


def as_matrices(form: Form, xi: Array) -> tuple[Array, Array]:
    """Each regime's omega, and its A or a, from xi (regimes, entries)."""
    locations, entries = xi[:, : form.rank], xi[:, form.rank :]
    if not form.symmetric:
        return locations, entries
    rows, columns = np.tril_indices(form.rank)
    shapes = np.empty((len(xi), form.rank, form.rank))
    shapes[:, rows, columns] = shapes[:, columns, rows] = entries
    return locations, shapes
