"""The VECM of a given rank, with or without restrictions."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from hetcoint._blas import serial_blas
from hetcoint._checks.battery import model_warnings
from hetcoint._errors import issue_warnings
from hetcoint._keywords import documented
from hetcoint._model.build import build_model
from hetcoint._model.estimate import Estimate, estimate
from hetcoint._model.model import Model
from hetcoint._model.options import ModelOptions
from hetcoint._options import (
    Array,
    Auto,
    BandwidthRule,
    Deterministic,
    Kernel,
    LagRule,
    Method,
    Smoothing,
    check_choice,
)
from hetcoint._present.chart import Chart, column_chart
from hetcoint._present.coefficients import coefficient_table, equation, long_frame
from hetcoint._present.result import BULKY, UsesVolatility
from hetcoint._present.table import Table
from hetcoint._vecm.covariance import Parameters, as_set, in_user_units, standard_errors
from hetcoint._vecm.dynamics.methods import Dynamics
from hetcoint._vecm.dynamics.system import Fitted
from hetcoint._vecm.hypotheses import Hypothesis
from hetcoint._vecm.intervals import bootstrap_intervals
from hetcoint._vecm.normalisation import Specification, specify
from hetcoint._volatility.options import PathOptions, check_coefficient_count, path_if_needed
from hetcoint._volatility.path import VolatilityPath
from hetcoint._volatility.weighting import data_likelihood

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_METHODS = {"pml": "pseudo-ML", "adaptive": "adaptive ML"}


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class VECMResult(UsesVolatility, Dynamics):
    """Estimates of dX_t = alpha beta' Z1_t + short_run Z2_t + e_t.

    `*_se` are sandwich standard errors, and `*_se_conventional` those of the likelihood taken as true
    (Johansen's, for pseudo-ML); a fixed entry's are zero. The trend is 1 at the first observation used.
    `roots` are the companion matrix's eigenvalues, and `omega` is the residuals' average variance matrix.
    """

    method: str
    rank: int
    normalize: tuple[str, ...]
    hypothesis: tuple[str, ...]
    alpha: pd.DataFrame
    beta: pd.DataFrame
    short_run: pd.DataFrame
    alpha_se: pd.DataFrame
    beta_se: pd.DataFrame
    short_run_se: pd.DataFrame
    alpha_se_conventional: pd.DataFrame
    beta_se_conventional: pd.DataFrame
    short_run_se_conventional: pd.DataFrame
    omega: pd.DataFrame
    loglikelihood: float
    roots: Array
    iterations: int
    converged: bool
    residuals: pd.DataFrame = field(metadata=BULKY)
    equilibrium_errors: pd.DataFrame = field(metadata=BULKY)
    _fitted: tuple[Model, Specification, Estimate, VolatilityPath | None] | None = field(default=None, metadata=BULKY)

    @documented(
        'hetcoint.fit_vecm(data).conf_int(seed=1).loc["beta[y,1]"].round(1).tolist()',
        "[-1.0, -1.0, -1.0]",
    )
    @serial_blas
    def conf_int(
        self, coverage: float = 0.95, *, draws: int = 999, seed: int | None = None, threads: int | None = None
    ) -> pd.DataFrame:
        """Wild bootstrap intervals for beta and alpha, valid under changing variance.

        The frame has the columns `estimate`, `lower` and `upper`, and rows named as in hypotheses. Its `attrs` hold
        the coverage, the draws, the seed and any warnings.
        """
        assert self._fitted is not None
        frame, problems = bootstrap_intervals(*self._fitted, coverage=coverage, draws=draws, seed=seed, threads=threads)
        frame.attrs["warnings"] = issue_warnings(problems)
        return frame

    @cached_property
    def _as_fitted(self) -> Fitted:
        assert self._fitted is not None
        about = {"method": self.method, "rank": self.rank, "warnings": self.warnings}
        return Fitted(*self._fitted, self._fitted[0].describe() | about)

    @property
    def equations(self) -> tuple[str, ...]:
        """Each cointegrating relation, written out."""
        return tuple(equation(name, column) for name, column in self.beta.items())

    @property
    def conclusion(self) -> str:
        return f"The long-run relation{'s are' if self.rank > 1 else ' is'} {'; '.join(self.equations)}."

    def to_frame(self) -> pd.DataFrame:
        """One row for each coefficient, with both standard errors."""
        return long_frame(self, Parameters._fields, ("se", "se_conventional"))

    def _body(self) -> list[Table]:
        title = f"{_METHODS[self.method]} estimates{', restricted' * bool(self.hypothesis)}"
        notes = ["Sandwich standard errors in parentheses; intervals made from them are too short."]
        if self.normalize:
            notes.append(f"Normalised on {', '.join(self.normalize)}.")
        if self.hypothesis:
            notes.append(f"Restrictions: {'; '.join(self.hypothesis)}.")
        notes.append(f"Largest roots: {', '.join(f'{abs(root):.3f}' for root in self.roots[:8])}.")
        # An impulse dummy's coefficient is just its residual, and has no standard error.
        shown = [name for name in self.short_run if not name.startswith("impulse(") or name in self.exog]
        values, errors = self.short_run[shown].T, self.short_run_se[shown].T
        short_run = [coefficient_table(f"Short-run terms by equation: {title}", values, errors)]
        return [
            *short_run * bool(shown),
            coefficient_table(f"Adjustment coefficients α: {title}", self.alpha, self.alpha_se),
            coefficient_table(f"Cointegrating relations β: {title}", self.beta, self.beta_se, notes),
        ]

    def plot(self) -> "Figure":
        """The equilibrium errors."""
        return self._chart().figure()

    def _chart(self) -> Chart:
        return column_chart(self.equilibrium_errors, "Equilibrium error")


def relation_names(rank: int) -> list[str]:
    return [f"ec{number}" for number in range(1, rank + 1)]


def equilibrium_errors(model: Model, beta: pd.DataFrame) -> pd.DataFrame:
    """beta' X_t with its restricted term, dated by X_t, which drives the change of the next period."""
    terms = np.arange(len(model.frame)) - model.layout.lags + 2.0
    powers = {"restricted-constant": [terms**0], "restricted-trend": [terms]}.get(model.deterministic, [])
    regimes = (column.values for column in model.terms.restricted(lead=1))
    errors = np.column_stack([model.frame.to_numpy(), *powers, *regimes]) @ beta.to_numpy()
    return pd.DataFrame(errors, index=model.frame.index, columns=beta.columns)


def report_fit(
    model: Model, specification: Specification, fit: Estimate, path: VolatilityPath | None, problems: Sequence[str]
) -> VECMResult:
    fitted, fit = (model, specification, fit, path), specification.normalised(fit)
    (series, rank), nobs, residuals = fit.alpha.shape, model.regression.nobs, fit.residuals
    omega = residuals @ residuals.T / nobs
    variances = path or VolatilityPath.constant(residuals)
    conventional, sandwich = standard_errors(model, specification, fit, variances, johansen=path is None)
    values = in_user_units(model, specification, fit)
    for estimates, errors, space, mapping in (
        (values.alpha, conventional.alpha, specification.structure.alpha, specification.to_alpha),
        (values.beta, conventional.beta, specification.structure.beta, specification.to_beta),
    ):
        exact = as_set(mapping @ space.offset).reshape(rank, -1).T
        np.copyto(estimates, exact, where=errors == 0)

    names, relations = pd.Index(model.names), pd.Index(relation_names(rank))
    short, long = pd.Index(model.regressor_names[: model.layout.short]), pd.Index(model.long_names)
    labels = (names, relations), (long, relations), (names, short)
    frames: dict[str, Any] = {
        name + suffix: pd.DataFrame(matrix, *(index.copy() for index in label))
        for suffix, matrices in (("", values), ("_se", sandwich), ("_se_conventional", conventional))
        for name, matrix, label in zip(Parameters._fields, matrices, labels, strict=True)
    }
    roots = variances.roots()
    squares = np.sum(np.linalg.solve(roots, residuals.T[:, :, None]) ** 2)
    log_roots = np.log(np.diagonal(roots, axis1=1, axis2=2) * model.scale).sum()
    return VECMResult(
        **model.describe(),
        **(path.describe() if path else {}),
        **frames,
        method="adaptive" if path else "pml",
        rank=rank,
        normalize=specification.normalize,
        hypothesis=specification.hypothesis,
        omega=pd.DataFrame(omega * np.outer(model.scale, model.scale), model.names, model.names),
        loglikelihood=float(-nobs * series * np.log(2 * np.pi) / 2 - log_roots - squares / 2),
        roots=fit.roots.astype(complex),
        iterations=fit.iterations,
        converged=fit.converged,
        residuals=model.residual_frame(residuals),
        equilibrium_errors=equilibrium_errors(model, frames["beta"]),
        warnings=tuple(problems),
        _fitted=fitted,
    )


def fit_model(model: Model, specification: Specification, path: VolatilityPath | None) -> VECMResult:
    fit = estimate(model.regression, data_likelihood(model, path), specification.structure.space)
    problems = [*model_warnings(model), *specification.problems, *(path.problems if path else ())]
    return report_fit(model, specification, fit, path, [*problems, *fit.problems("the fitted model")])


@documented(
    "hetcoint.fit_vecm(data).beta.round(1).ec1.tolist()[:2]",
    "[1.0, -1.0]",
    method='Johansen\'s pseudo-ML ("pml"), or ML weighted by the volatility path (BZ21 eqs. 9-10, "adaptive").',
    hypothesis="Restrictions to impose, as in `restriction_test`.",
)
@serial_blas
def fit_vecm(
    data: Any,
    *,
    rank: int = 1,
    lags: int | LagRule = "bic",
    deterministic: Deterministic | Auto = "restricted-constant",
    method: Method = "pml",
    normalize: str | Sequence[str] | None = None,
    hypothesis: Hypothesis | None = None,
    bandwidth: float | BandwidthRule = "cv",
    kernel: Kernel = "gaussian",
    window: int | Sequence[int] | None = None,
    smoothing: Smoothing = "matrix",
    bandwidth_range: tuple[float, float] | None = None,
    decay: float | None = None,
    volatility: Any = None,
    max_lags: int | None = None,
    seasons: int | None = None,
    exog: Any = None,
    breaks: Any = None,
    outliers: Any = None,
    columns: str | Sequence[str] | None = None,
    log: bool = False,
    start: Any = None,
    end: Any = None,
) -> VECMResult:
    """Estimate dX_t = alpha beta' X_{t-1} + sum_j Gamma_j dX_{t-j} + deterministic terms + e_t."""
    check_choice("method", method, Method)
    weights = PathOptions(bandwidth, kernel, window, volatility, smoothing, bandwidth_range, decay)
    options = ModelOptions(lags, max_lags, deterministic, seasons, exog, breaks, outliers, columns, log, start, end)
    model = build_model(data, options)
    check_coefficient_count(model)
    specification = specify(model, rank, normalize, hypothesis)
    path = path_if_needed(model, method == "adaptive", weights)
    result = fit_model(model, specification, path)
    issue_warnings(result.warnings)
    return result
