"""The result of the whole analysis."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import pandas as pd

from hetcoint._analysis.page import Step, analysis_page
from hetcoint._causality.procedure import CausalityResult
from hetcoint._checks.autocorrelation import AutocorrelationResult
from hetcoint._checks.check_model import CheckResult
from hetcoint._checks.unit_root import UnitRootResult
from hetcoint._checks.variance import VarianceResult
from hetcoint._model.lags import LagResult
from hetcoint._nonlinear.linearity import LinearityResult
from hetcoint._null.result import NullResult
from hetcoint._present.chart import column_chart
from hetcoint._present.result import BULKY, ModelResult
from hetcoint._present.sensitivity import sensitivity_table
from hetcoint._present.table import Table
from hetcoint._rank.result import RankResult
from hetcoint._vecm.dynamics.evaluation import EvaluationResult
from hetcoint._vecm.dynamics.forecast import ForecastResult
from hetcoint._vecm.dynamics.responses import DecompositionResult, ResponseResult
from hetcoint._vecm.dynamics.stability import StabilityResult
from hetcoint._vecm.dynamics.trends import CommonTrendsResult
from hetcoint._vecm.fit import VECMResult
from hetcoint._volatility.estimate import VolatilityResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class AnalysisResult(ModelResult):
    """`rank` is None if the verdict is withheld; `method` names the test that decides. A step that the data do not
    allow is None, as are `fit` and all that follows from it unless the tests or the user give a reduced rank."""

    rank: int | None
    method: str
    findings: tuple[str, ...]
    seed: int
    checks: CheckResult
    unit_roots: UnitRootResult | None
    lag_selection: LagResult | None
    volatility: VolatilityResult | None
    variance: VarianceResult | None
    autocorrelation: tuple[AutocorrelationResult, ...]
    pseudo_lr: RankResult
    adaptive_lr: RankResult | None
    sensitivity: tuple[dict[str, Any], ...]
    fit: VECMResult | None
    intervals: pd.DataFrame | None
    null_tests: tuple[NullResult, ...]
    linearity: LinearityResult | None
    stability: StabilityResult | None = None
    common_trends: CommonTrendsResult | None = None
    responses: ResponseResult | None = None
    decomposition: DecompositionResult | None = None
    forecast: ForecastResult | None = None
    evaluation: EvaluationResult | None = None
    causality: tuple[CausalityResult, ...] = ()
    series: pd.DataFrame = field(metadata=BULKY)
    _steps: tuple[Step, ...] = field(metadata=BULKY)

    @property
    def conclusion(self) -> str:
        return self.findings[0]

    def to_frame(self) -> pd.DataFrame:
        """The rank in the chosen model and in its neighbours, with the checks that each fails."""
        return pd.DataFrame(self.sensitivity).set_index("model")

    def _body(self) -> list[Table]:
        table = sensitivity_table(self.sensitivity, self.method)
        return [Table(table.title, table.header, table.rows, [*self.findings[1:], *table.notes], table.labels)]

    def plot(self) -> "Figure":
        """The series, as they were analysed."""
        return column_chart(self.series).figure()

    def to_html(self, title: str = "Cointegration analysis", notes: tuple[str, ...] = ()) -> str:
        """Every step with its meaning, as one page that needs no other file. `notes` go under the series."""
        return analysis_page(self, column_chart(self.series), self._steps, self.findings, title, notes)
