"""The order of integration of each series."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from typing import TYPE_CHECKING, Any

import pandas as pd

from hetcoint._blas import serial_blas
from hetcoint._bootstrap.plan import Plan
from hetcoint._checks.battery import CAUTIONS, run_checks
from hetcoint._checks.check import keyword
from hetcoint._checks.dickey_fuller import UnitRootTest, autoregression, start_dickey_fuller
from hetcoint._data.events import row_labels
from hetcoint._data.sample import remarks_on, row_label, sample_warnings
from hetcoint._errors import issue_warnings
from hetcoint._keywords import documented
from hetcoint._model.build import checked, read_terms
from hetcoint._model.model import Model
from hetcoint._model.options import ModelOptions
from hetcoint._model.outliers import find_outliers, rows_of
from hetcoint._options import Auto, LagRule, Multiplier, NullDeterministic, check_choice, is_auto
from hetcoint._present.result import Result, dummy_notes, percent
from hetcoint._present.style import COLOURS, MARKERS, legend_below, panels
from hetcoint._present.table import Table, number, probability

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Models are chosen while earlier tests draw, until the waiting ones hold this many rows.
ROWS_AHEAD = 200_000
FORMS = ("levels", "differences")
_ORDERS = ("stationary", "I(1)", "I(2), unless the sample is too short to tell")


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class UnitRootResult(Result):
    """`orders` gives each series' order of integration: 0, 1, or 2 if neither of its two `tests` rejects."""

    orders: dict[str, int]
    tests: tuple[UnitRootTest, ...]
    seasons: int | None
    breaks: tuple[str, ...]
    outliers: tuple[str, ...]
    draws: int
    seed: int
    multiplier: str
    level: float

    @property
    def conclusion(self) -> str:
        groups = ([name for name in self.orders if self.orders[name] == order] for order in range(3))
        parts = [
            f"{', '.join(names)} look{'s' * (len(names) == 1)} {text}"
            for names, text in zip(groups, _ORDERS, strict=True)
            if names
        ]
        if 1 / (1 + self.draws) > self.level:
            return "The orders of integration cannot be judged with so few draws."
        return f"At the {percent(self.level)} level {'; '.join(parts)}."

    def to_frame(self) -> pd.DataFrame:
        return pd.DataFrame(map(asdict, self.tests)).set_index(["series", "form"])

    def _settings(self) -> list[str]:
        return [*super()._settings(), *dummy_notes(self.seasons, self.breaks, self.outliers)]

    def _body(self) -> list[Table]:
        rows = [
            [test.series, test.form, test.deterministic, str(test.lags), number(test.statistic)]
            + [probability(value) for value in (test.pvalue, test.pvalue_se)]
            for test in self.tests
        ]
        notes = [
            "Null hypothesis: a unit root. Lags are counted in levels.",
            f"P-values: wild bootstrap ({self.draws} draws, seed {self.seed}); s.e. is their simulation error.",
        ]
        header = ["Series", "In", "Terms", "Lags", "t-ratio", "p-value", "s.e."]
        return [Table("Augmented Dickey-Fuller tests", header, rows, notes, labels=3)]

    def plot(self) -> "Figure":
        """Each series' p-values, in levels and in differences."""
        pvalues = self.to_frame()["pvalue"]
        with panels(height=1.2 + 0.25 * len(self.columns)) as (figure, (axis,)):
            lines = [
                axis.plot(pvalues[:, form].to_numpy(), self.columns, marker, linestyle="")[0]
                for form, marker in zip(FORMS, MARKERS, strict=False)
            ]
            lines.append(axis.axvline(self.level, color=COLOURS[2], linestyle="--"))
            axis.set(xlabel="p-value of a unit root", xlim=(-0.02, 1), ylim=(len(self.columns) - 0.5, -0.5))
            legend_below(figure, lines, ["Levels", "Differences", f"{percent(self.level)} level"])
        return figure


def _warnings(model: Model, chose_terms: bool) -> Iterator[str]:
    """The checks of a VAR, in the words of this test."""
    trend = keyword("deterministic", "trend")
    for check in run_checks(model, (*CAUTIONS, "stationary series", "I(2) series", *["drift"] * chose_terms)):
        if check.name == "drift" and check.remedy:
            yield f"The series drifts, and the test allows for no trend. Use {trend}."
        elif check.remedy:
            yield check.warning.replace(keyword("deterministic", "restricted-trend"), trend)


@documented(
    "hetcoint.unit_root_test(data, seed=1).orders",
    "{'x': 1, 'y': 1}",
    deterministic='In levels, "constant" or "trend"; "auto" gives a trend to a series that may drift.',
    multiplier='The wild bootstrap\'s scalars: "gaussian", "rademacher" or "mammen".',
)
@serial_blas
def unit_root_test(
    data: Any,
    *,
    lags: int | LagRule = "auto",
    deterministic: NullDeterministic | Auto = "auto",
    multiplier: Multiplier = "gaussian",
    draws: int = 999,
    seed: int | None = None,
    level: float = 0.05,
    threads: int | None = None,
    max_lags: int | None = None,
    seasons: int | None = None,
    breaks: Any = None,
    outliers: Any = None,
    columns: str | Sequence[str] | None = None,
    log: bool = False,
    start: Any = None,
    end: Any = None,
) -> UnitRootResult:
    """Test each series, and its differences, for a unit root, by a test that is valid under changing variance.

    The statistic is the t-ratio of pi in dx_t = pi x_{t-1} + sum_j gamma_j dx_{t-j} + deterministic terms + e_t.
    Its p-value is from the wild bootstrap of the model with pi = 0.
    """
    check_choice("deterministic", deterministic, NullDeterministic | Auto)
    plan = Plan.checked("wild", draws, seed, level, multiplier, threads)
    options = ModelOptions(lags, max_lags, deterministic, seasons, None, breaks, outliers, columns, log, start, end)
    options = checked(options)
    frame, terms = read_terms(data, options)
    if is_auto(outliers):
        terms = replace(terms, outliers=rows_of(find_outliers(frame, terms)))
    tests, problems = list[UnitRootTest](), [*sample_warnings(frame), *plan.problems()]
    with plan.staffed() as plan:
        started = deque[Callable[[], UnitRootTest]]()
        for name, series in frame.items():
            for form in FORMS:
                model = autoregression(series.to_frame(), terms, options, form)
                started.append(start_dickey_fuller(model, plan, form))
                found = _warnings(model, is_auto(deterministic)) if form == "levels" else ()
                problems += [f"{name}: {warning}" for warning in found]
            while len(started) * len(frame) > ROWS_AHEAD:
                tests.append(started.popleft()())
        tests += [finish() for finish in started]
    orders = {
        levels.series: 0 if levels.pvalue <= plan.level else 1 if differences.pvalue <= plan.level else 2
        for levels, differences in zip(tests[::2], tests[1::2], strict=True)
    }
    return UnitRootResult(
        columns=tuple(frame.columns),
        nobs=len(frame),
        notes=remarks_on(frame).notes,
        start=row_label(frame.index, 0),
        end=row_label(frame.index, -1),
        orders=orders,
        tests=tuple(tests),
        seasons=terms.seasons,
        breaks=row_labels(frame.index, terms.breaks),
        outliers=row_labels(frame.index, terms.outliers),
        draws=plan.draws,
        seed=plan.seed,
        multiplier=multiplier,
        level=plan.level,
        warnings=issue_warnings(problems),
    )
