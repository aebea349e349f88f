"""The methods of a fit that lead on from its estimates."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import pandas as pd

from hetcoint._blas import serial_blas
from hetcoint._bootstrap.plan import Plan
from hetcoint._keywords import documented
from hetcoint._options import Bands, Shocks
from hetcoint._vecm.dynamics.evaluation import EvaluationResult, evaluate_forecasts
from hetcoint._vecm.dynamics.forecast import ForecastResult, forecast
from hetcoint._vecm.dynamics.responses import (
    DecompositionResult,
    Request,
    ResponseResult,
    impulse_responses,
    variance_decomposition,
)
from hetcoint._vecm.dynamics.stability import StabilityResult, stability
from hetcoint._vecm.dynamics.system import Fitted
from hetcoint._vecm.dynamics.trends import CommonTrendsResult, common_trends
from hetcoint._vecm.intervals import interval_plan

_FIT = "hetcoint.fit_vecm(data)"
_RESPONSES = {
    "horizon": "The number of periods after the shock.",
    "shocks": 'Of one standard deviation, orthogonalised in the `order` ("cholesky") or with the other innovations at '
    'their expected values ("generalised"); or of one "unit".',
    "volatility": 'That of the shocks: the sample\'s "average", the "current" one, or that of a date.',
    "order": "For Cholesky shocks, the series from the most exogenous on. Those not named follow in the data's order.",
    "bands": 'Whether they hold at each horizon ("pointwise") or at all at once ("joint"); or "none".',
}


class Dynamics:
    equilibrium_errors: pd.DataFrame

    @cached_property
    def _as_fitted(self) -> Fitted:
        raise NotImplementedError

    @documented(
        f"{_FIT}.impulse_responses(12, seed=1).values.shape",
        "(13, 2, 2)",
        cumulative="Whether to add up the responses over the horizons.",
        **_RESPONSES,
    )
    @serial_blas
    def impulse_responses(
        self,
        horizon: int = 20,
        *,
        shocks: Shocks = "cholesky",
        volatility: Any = "average",
        order: str | Sequence[str] | None = None,
        cumulative: bool = False,
        bands: Bands = "pointwise",
        coverage: float = 0.95,
        draws: int = 999,
        seed: int | None = None,
        threads: int | None = None,
    ) -> ResponseResult:
        """The responses Psi_h B of the series' levels, with bands that are valid under changing variance."""
        request, plan = (
            Request(horizon, shocks, volatility, order, bands),
            interval_plan(coverage, draws, seed, threads, tails=2),
        )
        return impulse_responses(self._as_fitted, request, plan, cumulative)

    @documented(f"float({_FIT}.variance_decomposition(12, seed=1).values[0, 0, 0])", "1.0", **_RESPONSES)
    @serial_blas
    def variance_decomposition(
        self,
        horizon: int = 20,
        *,
        shocks: Shocks = "cholesky",
        volatility: Any = "average",
        order: str | Sequence[str] | None = None,
        bands: Bands = "pointwise",
        coverage: float = 0.95,
        draws: int = 999,
        seed: int | None = None,
        threads: int | None = None,
    ) -> DecompositionResult:
        """Each shock's share of each series' forecast error variance: sum_{s<=h} (Psi_s B)_ij^2, over its sum in j."""
        request, plan = (
            Request(horizon, shocks, volatility, order, bands),
            interval_plan(coverage, draws, seed, threads, tails=2),
        )
        return variance_decomposition(self._as_fitted, request, plan)

    @documented(
        f"{_FIT}.forecast(4, seed=1).mean.index.tolist()",
        "[200, 201, 202, 203]",
        volatility='That of the shocks to come: the "current" one, the sample\'s "average", or that of a date.',
        exog="The future values of the model's exogenous regressors: matched by date, or else one row for each step.",
        original_units="Whether to undo log=True.",
    )
    @serial_blas
    def forecast(
        self,
        steps: int = 12,
        *,
        volatility: Any = "current",
        exog: Any = None,
        original_units: bool = False,
        coverage: float = 0.95,
        draws: int = 999,
        seed: int | None = None,
        threads: int | None = None,
    ) -> ForecastResult:
        """Forecasts on future dates. The intervals include the error of the coefficients and of the volatility."""
        plan = interval_plan(coverage, draws, seed, threads, tails=2)
        return forecast(self._as_fitted, steps, volatility, exog, original_units, plan)

    @documented(
        f"{_FIT}.evaluate_forecasts(4, origins=10, seed=1).rmse.shape",
        "(4, 2)",
        origins="At how many dates, evenly through the second half of the sample, the model is fitted again.",
        volatility='That of each forecast\'s intervals: "current" or "average".',
    )
    @serial_blas
    def evaluate_forecasts(
        self,
        steps: int = 12,
        *,
        origins: int = 40,
        volatility: Any = "current",
        coverage: float = 0.95,
        draws: int = 199,
        seed: int | None = None,
        threads: int | None = None,
    ) -> EvaluationResult:
        """How the model would have forecast from earlier dates: its coverage, and its errors beside a random walk's."""
        plan = interval_plan(coverage, draws, seed, threads, tails=2)
        return evaluate_forecasts(self._as_fitted, steps, origins, volatility, plan)

    @documented(f"{_FIT}.common_trends(seed=1).shares.component.idxmax()", "'x'")
    @serial_blas
    def common_trends(
        self, *, coverage: float = 0.95, draws: int = 999, seed: int | None = None, threads: int | None = None
    ) -> CommonTrendsResult:
        """The long-run impact C = beta_perp (alpha_perp' Gamma beta_perp)^-1 alpha_perp', Gonzalo and Granger's
        permanent and transitory parts, each relation's half-life, and the price-discovery shares."""
        plan = interval_plan(coverage, draws, seed, threads, tails=2)
        return common_trends(self._as_fitted, self.equilibrium_errors, plan)

    @documented(f"{_FIT}.stability(seed=1).rejected", "False")
    @serial_blas
    def stability(
        self, *, draws: int = 999, seed: int | None = None, level: float = 0.05, threads: int | None = None
    ) -> StabilityResult:
        """Recursive estimates of beta, and a wild bootstrap test that it is constant: the largest of S_t' H^-1 S_t,
        where S_t sums beta's scores up to date t."""
        return stability(self._as_fitted, Plan.checked("wild", draws, seed, level, "rademacher", threads))
