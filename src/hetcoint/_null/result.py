"""The result of a test whose null hypothesis is cointegration."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import pandas as pd

from hetcoint._options import Array
from hetcoint._present.result import BULKY, Result, percent
from hetcoint._present.style import plot_against_null
from hetcoint._present.table import Table, number, probability

if TYPE_CHECKING:
    from matplotlib.figure import Figure

TITLES = {"point-optimal": "Jansson's point optimal test", "shin": "Shin's test"}


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class NullResult(Result):
    """Large values reject cointegration. `draws` and `seed` are those of the bootstrap, or without one of the
    limit's simulation, and `pvalue_se` is their error. `persistence` is the largest root of the errors' VAR(1),
    `bandwidth` the kernel's in lags, and `coefficients` the efficient estimates of y's slopes. `nobs` does not
    count the rows that `breaks` and `outliers` take out, and `degree` is that of the polynomial in time."""

    method: str
    deterministic: str
    form: str
    statistic: float
    pvalue: float
    pvalue_se: float
    critical_values: dict[str, float]
    lambda_bar: float | None
    level: float
    draws: int
    seed: int
    persistence: float
    bandwidth: float
    coefficients: dict[str, float]
    null_draws: Array = field(metadata=BULKY)
    degree: int = 0
    bootstrap: str = "none"
    multiplier: str | None = None
    breaks: tuple[str, ...] = ()
    outliers: tuple[str, ...] = ()

    @property
    def rejected(self) -> bool:
        return self.pvalue <= self.level

    @property
    def conclusion(self) -> str:
        pair, at = (f"{self.columns[0]} and {', '.join(self.columns[1:])}", f"at the {percent(self.level)} level")
        if self.rejected:
            return f"The null here is cointegration, and it is rejected {at}: {pair} appear not to be cointegrated."
        return f"The null here is cointegration, and it is not rejected {at}: {pair} may be cointegrated."

    def to_frame(self) -> pd.DataFrame:
        numbers = {"statistic": self.statistic, "pvalue": self.pvalue, "pvalue_se": self.pvalue_se}
        return pd.DataFrame([numbers | self.critical_values], index=[self.method])

    def _source(self) -> str:
        if self.bootstrap == "none":
            return (
                f"P-values: {self.draws:,} draws of the limit (seed {self.seed}); s.e. is their simulation error. "
                "They assume constant variance."
            )
        return (
            f"P-values and critical values: wild bootstrap with fixed regressors ({str(self.multiplier).capitalize()} "
            f"multipliers, {self.draws:,} draws, seed {self.seed}); s.e. is their simulation error."
        )

    def _settings(self) -> list[str]:
        notes = super()._settings()
        if self.breaks:
            terms = "constant and trend" if self.deterministic == "trend" else "constant"
            notes.append(f"Breaks: {', '.join(self.breaks)}. Each regime has its own {terms}, and loses its first row.")
        if self.outliers:
            notes.append(f"Outliers: {', '.join(self.outliers)}. Each is left out, with the row after it.")
        return notes

    def _body(self) -> list[Table]:
        cells = [number(self.statistic), probability(self.pvalue), probability(self.pvalue_se)]
        notes = [
            "Null hypothesis: cointegration. Alternative: no cointegration. The last columns are critical values.",
            f"Deterministic case: {self.deterministic}{f' of degree {self.degree}' * (self.degree > 1)}. "
            f"Form: {self.form}." + (f" Lambda-bar: {self.lambda_bar:g}." if self.lambda_bar else ""),
            f"Long-run matrices: prewhitened quadratic spectral kernel, bandwidth {self.bandwidth:.2f} lags.",
            self._source(),
        ]
        header = ["Statistic", "p-value", "s.e.", *self.critical_values]
        row = [*cells, *map(number, self.critical_values.values())]
        return [Table(f"{TITLES[self.method]} of the null of cointegration", header, [row], notes, labels=0)]

    def plot(self) -> "Figure":
        """The statistic against its null distribution."""
        return plot_against_null(self.null_draws, self.statistic, f"Statistic ({self.method})")
