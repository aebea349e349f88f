"""The part that rank and restriction tests share: weights for the data, and innovations for the draws."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from hetcoint._bootstrap.cutoff import Cutoff
from hetcoint._bootstrap.loop import Draws
from hetcoint._bootstrap.plan import Plan
from hetcoint._model.estimate import Estimate, estimate
from hetcoint._model.likelihood import Likelihood, ParameterSpace
from hetcoint._model.model import Model
from hetcoint._options import Array, BootstrapVolatility, Multiplier, Residuals, check_choice, default_residuals
from hetcoint._volatility.options import PathOptions, check_coefficient_count, path_if_needed
from hetcoint._volatility.path import VolatilityPath
from hetcoint._volatility.weighting import Weighting, data_likelihood, weighting


def default_multiplier(statistic: str, mode: BootstrapVolatility) -> Multiplier:
    """The papers' Gaussian, except that refitted weights hold their size only with Rademacher's signs, which
    leave each e_t e_t' as it is in the data (docs/choosing-a-test.md)."""
    return "rademacher" if (statistic, mode) == ("alr", "refit") else "gaussian"


@dataclass(frozen=True)
class Setup:
    model: Model
    plan: Plan
    path: VolatilityPath | None
    likelihood: Likelihood
    draw_weighting: Weighting
    mode: BootstrapVolatility | None
    residuals: Residuals

    @classmethod
    def build(
        cls,
        model: Model,
        plan: Plan,
        adaptive: bool,
        mode: BootstrapVolatility,
        residuals: Residuals | None,
        path_options: PathOptions,
    ) -> "Setup":
        check_choice("bootstrap_volatility", mode, BootstrapVolatility)
        residuals = residuals or default_residuals(adaptive, model.lag_criterion)
        check_choice("residuals", residuals, Residuals)
        if adaptive or residuals == "adaptive":
            check_coefficient_count(model)
        needs_path = adaptive or residuals == "adaptive" or plan.scheme in ("volatility", "limit")
        path = path_if_needed(model, needs_path, path_options)
        used = path if adaptive else None
        in_draws: BootstrapVolatility | None = None
        if used and plan.scheme != "none":
            in_draws = mode if used.shape and plan.scheme != "limit" else "fixed"
        return cls(model, plan, path, data_likelihood(model, used), weighting(used, in_draws), in_draws, residuals)

    def start(
        self,
        null: Estimate,
        statistic: Callable[[Array], Sequence[Array]],
        key: Sequence[int] = (),
        cutoff: Cutoff | None = None,
    ) -> Callable[[], Draws]:
        if self.residuals == "unrestricted":
            residuals = null.regression.least_squares_residuals()
        elif self.residuals == "adaptive":
            full = ParameterSpace.of_rank(self.model.layout, self.model.layout.series)
            residuals = estimate(null.regression, data_likelihood(self.model, self.path), full).residuals
        else:
            residuals = null.adjusted_residuals if self.residuals == "adjusted" else null.residuals
        roots = self.path.order_free_roots() if self.path and self.plan.scheme != "wild" else None
        return self.plan.start(null, statistic, residuals=residuals, roots=roots, key=key, cutoff=cutoff)

    def problems(self) -> list[str]:
        return [*self.plan.problems(), *(self.path.problems if self.path else ())]

    def describe(self) -> dict[str, Any]:
        path = self.path.describe() if self.path else {}
        resampled = self.residuals if self.plan.scheme in ("wild", "iid") else None
        draws = {"bootstrap_volatility": self.mode, "resampled": resampled}
        return {**self.model.describe(), **self.plan.describe(), **path, **draws}
