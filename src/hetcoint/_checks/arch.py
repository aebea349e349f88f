"""The test for conditional heteroskedasticity, net of shifts in the unconditional variance (BCRT section 6)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import pairwise
from typing import Any

import numpy as np

from hetcoint._blas import serial_blas
from hetcoint._bootstrap.outcome import outcome
from hetcoint._bootstrap.plan import Plan
from hetcoint._bootstrap.summed import OfResiduals
from hetcoint._checks.battery import model_warnings
from hetcoint._data.events import row_labels
from hetcoint._errors import InputError, issue_warnings
from hetcoint._kernels.residuals import size_correlations
from hetcoint._keywords import documented
from hetcoint._model.build import build_model
from hetcoint._model.estimate import unrestricted_var
from hetcoint._model.options import ModelOptions
from hetcoint._options import MAX_LAGS, Array, Auto, Deterministic, LagRule, check_integer
from hetcoint._present.result import SingleTest
from hetcoint._present.table import Table
from hetcoint._volatility.cross_validation import cross_validate
from hetcoint._volatility.shifts import variance_shifts
from hetcoint._volatility.smoother import Shape, fast_filter, smooth

# Cross-validation would follow the very clusters that are tested for, so its window has at least this many periods.
SHORTEST_WINDOW = 8


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class ArchResult(SingleTest):
    """`order` is the longest lag at which the sizes of the shocks are compared. Each series' variance jumps at its
    `shifts`, and otherwise follows a Gaussian kernel estimate with that `bandwidth`."""

    order: int
    shifts: dict[str, tuple[str, ...]]
    bandwidth: float

    @property
    def conclusion(self) -> str:
        finding = "large shocks cluster" if self.rejected else "there is no sign that large shocks cluster"
        return f"The absence of ARCH {self._verdict()}: {finding}, beyond the shifts in the unconditional variance."

    def _body(self) -> list[Table]:
        counts = {"Order": str(self.order), "Shifts allowed for": str(sum(map(len, self.shifts.values())))}
        return [self._test_table("Test for conditional heteroskedasticity", counts)]


def _spell_sizes(sizes: Array, spells: Array) -> Array:
    """At each date, the mean of |e| (p, n) over its series' spell."""
    means = np.empty_like(sizes)
    for series, first, stop in spells:
        means[series, first:stop] = sizes[series, first:stop].mean()
    return means


def _clustering(used: Array, spells: Array, width: float, order: int) -> OfResiduals:
    dates, smoother = np.flatnonzero(used), fast_filter(Shape(), min(width, used.sum()), int(used.sum()), None)
    assert smoother
    summed = partial(size_correlations, dates=(dates, spells), band=smoother.band(), order=order)
    scale = np.sqrt(len(dates) / (order * (spells[-1, 0] + 1)))
    return OfResiduals(lambda *sample: [scale * summed(*sample)])


@documented(
    "hetcoint.arch_test(data, seed=1).rejected",
    "False",
    order="The longest lag at which the sizes of the shocks are compared.",
)
@serial_blas
def arch_test(
    data: Any,
    *,
    order: int = 2,
    lags: int | LagRule = "bic",
    deterministic: Deterministic | Auto = "restricted-constant",
    draws: int = 999,
    seed: int | None = None,
    level: float = 0.05,
    threads: int | None = None,
    max_lags: int | None = None,
    seasons: int | None = None,
    exog: Any = None,
    breaks: Any = None,
    outliers: Any = None,
    columns: str | Sequence[str] | None = None,
    log: bool = False,
    start: Any = None,
    end: Any = None,
) -> ArchResult:
    """Test whether large shocks cluster, once shifts in the unconditional variance are allowed for.

    The statistic is sqrt(n / (p order)) sum_i sum_{j <= order} r_ij, where r_ij is the autocorrelation at lag j of
    |e_it| / sigma_it, and sigma_it allows for jumps and for smooth change. Draws resample the standardised residuals,
    give them the estimated volatility, and estimate it again.
    """
    order = check_integer("order", order, 1, MAX_LAGS)
    plan = Plan.checked("iid", draws, seed, level, "gaussian", threads)
    options = ModelOptions(lags, max_lags, deterministic, seasons, exog, breaks, outliers, columns, log, start, end)
    model = build_model(data, options)
    used = ~model.dummied
    nobs, needed = int(used.sum()), 2 * max(order, SHORTEST_WINDOW)
    if nobs < needed:
        raise InputError(f"the sample is too short: {nobs} observations, where order {order} needs {needed}")
    null = unrestricted_var(model.regression)
    sizes = np.abs(null.residuals[:, used])
    shifts = [variance_shifts(row) for row in sizes]
    spells = np.array([(i, *ends) for i, dates in enumerate(shifts) for ends in pairwise([0, *dates, nobs])], np.int64)
    means = _spell_sizes(sizes, spells)
    width = cross_validate(sizes / means, Shape(), (SHORTEST_WINDOW, nobs))
    volatility = means * smooth((sizes / means)[None, :, :, None], Shape(), width)[0, :, :, 0]
    roots = volatility.T[np.maximum(np.cumsum(used) - 1, 0), :, None] * np.eye(model.layout.series)
    clustering, checks = _clustering(used, spells, width, order), cache(partial(model_warnings, model))
    (observed,) = clustering.of_data(model.regression)
    simulated = plan.run(null, clustering, checks, residuals=null.residuals, roots=roots)
    problems = [*checks(), *plan.problems(), *simulated.problems("the VAR")]
    return ArchResult(
        **model.describe(),
        **plan.describe(),
        **outcome(observed, simulated),
        method="arch",
        null_hypothesis="the innovations are independent, with a variance that changes slowly or seldom",
        alternative="a large shock makes the next ones larger",
        order=order,
        shifts={name: row_labels(model.index[used], dates) for name, dates in zip(model.names, shifts, strict=True)},
        bandwidth=width / nobs,
        warnings=issue_warnings(problems),
    )
