"""From the user's options to a smooth-transition model, and its fit on the data."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.linalg import block_diag

from hetcoint._data.sample import name_list
from hetcoint._errors import InputError
from hetcoint._model.build import build_model
from hetcoint._model.likelihood import PseudoLikelihood
from hetcoint._model.model import SPARE_OBSERVATIONS, Model
from hetcoint._model.options import ModelOptions
from hetcoint._model.regression import TIME_POWERS
from hetcoint._nonlinear.constrained import likelihood_of
from hetcoint._nonlinear.estimate import TransitionEstimate, transition_estimate
from hetcoint._nonlinear.likelihood import Optimum, TransitionLikelihood
from hetcoint._nonlinear.region import RegionOption, make_region
from hetcoint._nonlinear.specification import TransitionModel
from hetcoint._options import (
    MAX_CELLS,
    MAX_REGIMES,
    MAX_TRANSITION_PARAMETERS,
    Array,
    Transition,
    check_choice,
    check_integer,
)
from hetcoint._vecm.hypotheses import Hypothesis
from hetcoint._vecm.normalisation import Specification, specify

# Reported estimates need more digits than a test statistic does.
FINAL_TOLERANCE = 1e-10


@dataclass(frozen=True)
class Problem:
    model: Model
    specification: Specification
    transition: TransitionModel
    region_name: str

    def likelihood(self) -> TransitionLikelihood:
        pseudo = PseudoLikelihood(self.model.layout, self.model.regression.as_samples())
        return likelihood_of(self.transition, pseudo)

    def to_user_units(self) -> tuple[Array, Array]:
        """The linear maps to the user's units of the coefficients, equation by equation, and of xi."""
        model, sizes, form, short = self.model, self.specification.sizes, self.transition.form, self.model.layout.short
        by_regressor = block_diag(model.to_scaled[:short, :short].T, np.diag(np.tile(1 / sizes, 1 + form.regimes)))
        shape = 1 / (np.outer(sizes, sizes)[np.tril_indices(form.rank)] if form.symmetric else sizes)
        return np.kron(np.diag(model.scale), by_regressor), np.diag(np.tile([*sizes, *shape], form.regimes))

    def estimate(self, optimum: Optimum) -> TransitionEstimate:
        if not np.isfinite(optimum.value[0, 0, 0]) and self.transition.constraints:
            raise InputError(
                "no transition in the region satisfies the hypothesis, or it makes two regimes the same; give a region "
                "that holds its values, as ((lowest A, highest A), (lowest omega, highest omega))"
            )
        if not np.isfinite(optimum.value[0, 0, 0]):
            raise InputError(
                "the transition function is collinear with the equilibrium error everywhere in the region; "
                "use the scaled region, which follows the data's units"
            )
        polished = self.likelihood().refine(
            optimum.beta, optimum.angles, FINAL_TOLERANCE, move_angles=not self.transition.region.exhaustive
        )
        return transition_estimate(
            self.transition, self.model.regression, polished._replace(converged=optimum.converged)
        )

    def describe(self) -> dict[str, Any]:
        form = self.transition.form
        return self.model.describe() | {
            "rank": form.rank,
            "transition": "symmetric" if form.symmetric else "asymmetric",
            "regimes": form.regimes,
            "region": self.region_name,
        }


def build_problem(
    data: Any,
    options: ModelOptions,
    rank: int = 1,
    transition: Transition = "symmetric",
    regimes: int = 1,
    region: RegionOption = "scaled",
    normalize: str | Sequence[str] | None = None,
    hypothesis: Hypothesis | None = None,
) -> Problem:
    check_choice("transition", transition, Transition)
    regimes = check_integer("regimes", regimes, 1, MAX_REGIMES)
    model = build_model(data, options)
    if normalize is not None and not name_list(normalize):
        raise InputError("normalize must name one series for each relation of a nonlinear model")
    specification = specify(model, rank, normalize, hypothesis)
    layout, nobs, rank, symmetric = model.layout, model.regression.nobs, int(rank), transition == "symmetric"
    searched = regimes * (rank + (rank * (rank + 1) // 2 if symmetric else rank))
    regressors = layout.regressors + rank * regimes
    if searched > MAX_TRANSITION_PARAMETERS:
        raise InputError(
            f"the model has {searched} transition parameters, above the limit of {MAX_TRANSITION_PARAMETERS}; "
            "lower the rank or the number of regimes"
        )
    if nobs * layout.series**2 * regressors > MAX_CELLS:
        raise InputError(
            f"rows times series squared times regressors is above the nonlinear model's limit of {MAX_CELLS:,}; "
            "use fewer rows, series or lags"
        )
    needed = regressors + searched + layout.series + SPARE_OBSERVATIONS
    if nobs < needed:
        raise InputError(f"the sample is too short: {nobs} observations, where this model needs {needed}")
    area = make_region(region, rank, regimes, symmetric, specification.sizes)
    time_terms = len(TIME_POWERS[model.deterministic][0]) * (1 + len(model.terms.breaks))
    transition_model = TransitionModel(layout, time_terms, specification.structure, area)
    name = region if isinstance(region, str) else f"A in {area.shape}, omega in {area.location}"
    return Problem(model, specification, transition_model, name)
