"""The result of a rank test."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING

import pandas as pd

from hetcoint._checks.terms import bend_behind
from hetcoint._errors import InputError, issue_warnings
from hetcoint._model.model import Model
from hetcoint._present.result import BULKY, Simulated, UsesVolatility, percent
from hetcoint._present.style import COLOURS, legend, panels
from hetcoint._present.table import Table, number, probability
from hetcoint._volatility.options import check_coefficient_count
from hetcoint._volatility.path import VolatilityPath

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from hetcoint._vecm.fit import VECMResult
    from hetcoint._vecm.hypotheses import Hypothesis

TITLES = {
    "plr": "Pseudo-LR (Johansen trace) test of the cointegration rank",
    "max-eigenvalue": "Pseudo-LR (Johansen maximum-eigenvalue) test of the cointegration rank",
    "alr": "Adaptive LR test of the cointegration rank",
}


@dataclass(frozen=True)
class RankTest:
    """The test of rank <= r. `asymptotic_pvalue` assumes constant variance, and is None where it does not
    apply; `iterations`, `converged` and `largest_root` describe the model fitted under this null."""

    r: int
    statistic: float
    pvalue: float
    pvalue_se: float
    asymptotic_pvalue: float | None
    failed_draws: int
    iterations: int
    converged: bool
    largest_root: float


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class RankResult(Simulated, UsesVolatility):
    """`rank` is the first r that is not rejected, or the number of series if all are."""

    rank: int
    tests: tuple[RankTest, ...]
    _tested: tuple[Model, VolatilityPath | None] | None = field(default=None, metadata=BULKY)

    def fit(
        self,
        *,
        rank: int | None = None,
        normalize: str | Sequence[str] | None = None,
        hypothesis: "Hypothesis | None" = None,
    ) -> "VECMResult":
        """The VECM in the very model that was tested: adaptive after the adaptive test, and otherwise pseudo-ML.

        `rank` replaces the chosen one. `normalize` and `hypothesis` are as in `fit_vecm`.
        """
        from hetcoint._vecm.fit import fit_model  # with SciPy, which the test alone does not need
        from hetcoint._vecm.normalisation import specify

        assert self._tested is not None
        model, path = self._tested
        if rank is None and not 0 < self.rank < len(self.columns):
            raise InputError(
                f"the tests chose rank {self.rank}, so there is no cointegrating relation to estimate; to assume "
                "one all the same, call fit(rank=1)"
            )
        check_coefficient_count(model)
        result = fit_model(model, specify(model, self.rank if rank is None else rank, normalize, hypothesis), path)
        bend = bend_behind(model, result.rank)
        doubts = [bend.warning] if bend and bend.warning in self.warnings else []
        return replace(result, warnings=issue_warnings([*result.warnings, *doubts]))

    @property
    def conclusion(self) -> str:
        series, at = len(self.columns), f"At the {percent(self.level)} level"
        if self.rank < series and math.isnan(self.tests[self.rank].pvalue):
            return f"The rank cannot be judged beyond {self.rank}, because every draw failed for that test."
        if series == 1:
            verdict = "is rejected: it looks stationary" if self.rank else "is not rejected: it may be a random walk"
            return (
                f"{at} a unit root in {self.columns[0]} {verdict}. With one series there is no cointegration to test."
            )
        if self.rank == 0:
            return f"{at} there is no evidence of cointegration: the rank is 0."
        if self.rank == series:
            return (
                f"{at} every reduced rank is rejected: the rank is {series}, so the series look stationary "
                "rather than cointegrated."
            )
        trends = series - self.rank
        return (
            f"{at} the cointegration rank is {self.rank}: the {series} series are tied by {self.rank} long-run "
            f"relation{'s' * (self.rank > 1)} and driven by {trends} common trend{'s' * (trends > 1)}."
        )

    def to_frame(self) -> pd.DataFrame:
        return pd.DataFrame(map(asdict, self.tests)).set_index("r")

    def _body(self) -> list[Table]:
        tests = self.tests
        stepwise = self.method == "max-eigenvalue"
        cells = {
            "Null": [f"r ≤ {test.r}" if test.r else "r = 0" for test in tests],
            "Against": [f"r = {test.r + 1}" if stepwise else f"r > {test.r}" for test in tests],
            "Statistic": [number(test.statistic) for test in tests],
            "p-value": [probability(test.pvalue) for test in tests],
        }
        notes = []
        if self.draws:
            cells["s.e."] = [probability(test.pvalue_se) for test in tests]
            cells["Failed draws"] = [str(test.failed_draws) for test in tests]
        if self.draws and tests[0].asymptotic_pvalue is not None:
            cells["Asymptotic p"] = [probability(test.asymptotic_pvalue) for test in tests]
        if tests[0].asymptotic_pvalue is not None:
            notes.append("Asymptotic p-values hold only if the variance is constant.")
        if self.method == "alr":
            cells["Iterations"] = [f"{test.iterations}{'' if test.converged else ' (stopped)'}" for test in tests]
        return [Table(TITLES[self.method], list(cells), list(zip(*cells.values(), strict=True)), notes, labels=2)]

    def plot(self) -> "Figure":
        """The p-value of each null rank, with two simulation errors either side."""
        frame = self.to_frame()
        with panels(height=2.8) as (figure, (axis,)):
            points = axis.errorbar(frame.index, frame.pvalue, 2 * frame.pvalue_se, fmt="o", capsize=3)
            line = axis.axhline(self.level, color=COLOURS[1], linestyle="--")
            axis.set(xlabel="Rank under the null", ylabel="p-value", xticks=frame.index, title=TITLES[self.method])
            axis.margins(x=0.1)
            legend(axis, [points, line], ["p-value", f"{percent(self.level)} level"])
        return figure
