"""The volatility path as a result."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from hetcoint._blas import serial_blas
from hetcoint._data.sample import row_label
from hetcoint._errors import issue_warnings
from hetcoint._keywords import documented
from hetcoint._model.build import build_model
from hetcoint._model.options import ModelOptions
from hetcoint._options import Array, Auto, BandwidthRule, Deterministic, Kernel, LagRule, Smoothing
from hetcoint._present.chart import Chart, column_chart
from hetcoint._present.result import BULKY, UsesVolatility
from hetcoint._present.table import Table, number
from hetcoint._volatility.options import PathOptions, volatility_path

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def variance_profiles(residuals: pd.DataFrame) -> pd.DataFrame:
    """The share of each series' sum of squares reached by each date (BCRT section 6)."""
    squares = (residuals / residuals.abs().max()) ** 2
    return squares.cumsum() / squares.sum()


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class VolatilityResult(UsesVolatility):
    """`variances` is the array (nobs, p, p) of Sigma_t, smoothed from the least-squares `residuals`."""

    variances: Array = field(metadata=BULKY)
    residuals: pd.DataFrame = field(metadata=BULKY)

    @property
    def volatilities(self) -> pd.DataFrame:
        """Each series' innovation standard deviation at each date."""
        deviations = np.sqrt(np.diagonal(self.variances, axis1=1, axis2=2))
        return pd.DataFrame(deviations, index=self.residuals.index, columns=list(self.columns))

    @property
    def correlations(self) -> pd.DataFrame:
        """The correlation of each pair of innovations at each date."""
        deviations = self.volatilities.to_numpy()
        pairs = {
            f"{self.columns[i]}, {self.columns[j]}": self.variances[:, i, j] / deviations[:, i] / deviations[:, j]
            for i, j in combinations(range(len(self.columns)), 2)
        }
        return pd.DataFrame(pairs, index=self.residuals.index)

    @property
    def variance_profiles(self) -> pd.DataFrame:
        """The share of each series' squared residuals reached by each date: a line, if variance is constant."""
        return variance_profiles(self.residuals)

    @property
    def conclusion(self) -> str:
        ratios = self.volatilities.max() / self.volatilities.min()
        return f"Volatility varies most for {ratios.idxmax()}: its peak is {ratios.max():.1f} times its low."

    def to_frame(self) -> pd.DataFrame:
        return self.volatilities

    def _body(self) -> list[Table]:
        rows = [
            [name, *map(number, (path.min(), path.mean(), path.max())), row_label(path.index, path.argmax())]
            for name, path in self.volatilities.items()
        ]
        return [Table("Innovation standard deviations", ["Series", "Low", "Mean", "Peak", "Peak at"], rows)]

    def plot(self) -> "Figure":
        return self._chart().figure()

    def _chart(self) -> Chart:
        return column_chart(self.volatilities, "Volatility", guide=0)


@documented("hetcoint.estimate_volatility(data, lags=1).volatilities.shape", "(199, 2)")
@serial_blas
def estimate_volatility(
    data: Any,
    *,
    lags: int | LagRule = "bic",
    deterministic: Deterministic | Auto = "restricted-constant",
    bandwidth: float | BandwidthRule = "cv",
    kernel: Kernel = "gaussian",
    window: int | Sequence[int] | None = None,
    smoothing: Smoothing = "matrix",
    bandwidth_range: tuple[float, float] | None = None,
    decay: float | None = None,
    max_lags: int | None = None,
    seasons: int | None = None,
    exog: Any = None,
    breaks: Any = None,
    outliers: Any = None,
    columns: str | Sequence[str] | None = None,
    log: bool = False,
    start: Any = None,
    end: Any = None,
) -> VolatilityResult:
    """Estimate Sigma_t = sum_s K((t - s) / (n h)) e_s e_s' / sum_s K((t - s) / (n h)) (BZ21 eq. 19).

    The e_s are the unrestricted VAR's residuals. `bandwidth` is h, or the rule that chooses it: "cv" is
    leave-one-out cross-validation (eq. 20), and "scaled-cv" the same on standardised residuals. The two
    exponential kernels are BZ07's (eqs. 33-34); for them `window` gives the length N in observations, or the
    lengths among which to choose (eqs. 37-38).
    """
    options = ModelOptions(lags, max_lags, deterministic, seasons, exog, breaks, outliers, columns, log, start, end)
    model = build_model(data, options)
    path = volatility_path(model, PathOptions(bandwidth, kernel, window, None, smoothing, bandwidth_range, decay))
    return VolatilityResult(
        **model.describe(),
        **path.describe(),
        variances=path.variances * np.outer(model.scale, model.scale),
        residuals=model.residual_frame(model.regression.least_squares_residuals()),
        warnings=issue_warnings([*model.problems(), *path.problems]),
    )
