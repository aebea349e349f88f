"""The fitted smooth-transition VECM."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy.linalg import block_diag

from hetcoint._blas import serial_blas
from hetcoint._checks.battery import model_warnings
from hetcoint._errors import issue_warnings
from hetcoint._keywords import documented
from hetcoint._model.options import ModelOptions
from hetcoint._nonlinear.estimate import TransitionEstimate
from hetcoint._nonlinear.region import RegionOption
from hetcoint._nonlinear.restrictions import nested_problems
from hetcoint._nonlinear.setup import Problem
from hetcoint._nonlinear.statistics import optima
from hetcoint._options import Array, Auto, Deterministic, LagRule, Transition
from hetcoint._present.adjustment import adjustment_chart
from hetcoint._present.chart import Chart
from hetcoint._present.coefficients import coefficient_table, equation, long_frame
from hetcoint._present.result import BULKY, ModelResult
from hetcoint._present.table import Table
from hetcoint._vecm.covariance import as_set
from hetcoint._vecm.fit import relation_names
from hetcoint._vecm.hypotheses import Hypothesis

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MATRICES = ("short_run", "alpha", "delta", "beta", "xi")
CURVE_POINTS, CURVE_GROUPS = 101, 15
FEW_OBSERVATIONS = 3
# Of a scaled coefficient that the hypothesis sets to zero.
ROUNDING = 1e-10


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class UsesTransition(ModelResult):
    rank: int
    transition: str
    regimes: int
    region: str

    def _settings(self) -> list[str]:
        regimes = f"{self.regimes} regime{'s' * (self.regimes > 1)}"
        return [
            *super()._settings(),
            f"Rank {self.rank}; {self.transition} transition, {regimes}; region: {self.region}.",
        ]


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class NonlinearResult(UsesTransition):
    """Estimates of dX_t = alpha z + delta psi(z; xi) + short_run Z2_t + e_t, with sandwich errors `*_se`.

    A transition parameter in `xi` that lies on the region's boundary has no standard error. `adjustment`
    traces alpha z + delta psi(z) for each relation and series, beside the best straight line; with several
    relations, as means over groups of observations.
    """

    alpha: pd.DataFrame
    delta: pd.DataFrame
    beta: pd.DataFrame
    xi: pd.DataFrame
    short_run: pd.DataFrame
    alpha_se: pd.DataFrame
    delta_se: pd.DataFrame
    beta_se: pd.DataFrame
    xi_se: pd.DataFrame
    short_run_se: pd.DataFrame
    omega: pd.DataFrame
    loglikelihood: float
    converged: bool
    residuals: pd.DataFrame = field(metadata=BULKY)
    equilibrium_errors: pd.DataFrame = field(metadata=BULKY)
    adjustment: pd.DataFrame = field(metadata=BULKY)

    @property
    def conclusion(self) -> str:
        net = ", net of the unrestricted terms" * (self.deterministic not in ("none", "restricted-constant"))
        return f"The series adjust to {'; '.join(equation(name, column) for name, column in self.beta.items())}{net}."

    def to_frame(self) -> pd.DataFrame:
        return long_frame(self, MATRICES, ("se",))

    def _body(self) -> list[Table]:
        both = (pd.concat(pair, axis=1) for pair in ((self.alpha, self.delta), (self.alpha_se, self.delta_se)))
        note = "Sandwich standard errors in parentheses; they are unreliable unless linearity is rejected."
        return [
            coefficient_table("Linear (α) and nonlinear (δ) adjustment", *both),
            coefficient_table("Transition parameters", self.xi, self.xi_se),
            coefficient_table("Cointegrating relations β", self.beta, self.beta_se, [note]),
        ]

    def plot(self) -> "Figure":
        """Each series' fitted adjustment to each equilibrium error, against the linear one."""
        return self._chart().figure()

    def _chart(self) -> Chart:
        return adjustment_chart(self.adjustment)


def _adjustment(problem: Problem, fit: TransitionEstimate) -> pd.DataFrame:
    """One relation runs over its central 98%. With several, a slice would leave the data, where the fit means
    nothing, so the curves are means over groups of observations sorted by each relation. A dummy absorbs whatever
    the fit is at its date, so those dates are left out."""
    model, sizes = problem.model, problem.specification.sizes
    z = fit.z[:, ~model.dummied]
    coefficients = model.scale[:, None] * fit.coefficients[:, model.layout.short :]
    line = np.linalg.lstsq(np.vstack([z, z[0] ** 0]).T, (coefficients @ fit.adjustment_terms(z)).T)[0].T
    points = z if len(z) > 1 else np.linspace(np.quantile(z, 0.01), np.quantile(z, 0.99), CURVE_POINTS)[None]
    pairs = list(zip(coefficients @ fit.adjustment_terms(points), line[:, :-1] @ points + line[:, -1:], strict=True))
    curves = []
    for relation, errors in zip(relation_names(len(z)), sizes[:, None] * points, strict=True):
        groups = errors.argsort().argsort() * (CURVE_GROUPS if len(z) > 1 else CURVE_POINTS) // len(errors)
        _, groups, counts = np.unique(groups, return_inverse=True, return_counts=True)
        for series, pair in zip(model.names, pairs, strict=True):
            means = (np.bincount(groups, each) / counts for each in (errors, *pair))
            curves += [(*row, series, relation) for row in zip(*means, strict=True)]
    return pd.DataFrame(curves, columns=["error", "nonlinear", "linear", "series", "relation"])


def _rests_on_few(fit: TransitionEstimate, dummied: Array) -> bool:
    """Whether some psi is in effect a dummy variable for a handful of observations."""
    psi = np.abs(fit.adjustment_terms(fit.z[:, ~dummied])[len(fit.z) :])
    shares = (psi / psi.max(axis=1, keepdims=True)) ** 2
    return bool((shares.sum(axis=1) ** 2 / (shares**2).sum(axis=1)).min() < FEW_OBSERVATIONS)


def _to_user_units(problem: Problem) -> tuple[Array, list[str]]:
    """The linear map from the Jacobian's parameters to the user's units, and the names of a regime's xi."""
    form, (to_coefficients, to_xi) = problem.transition.form, problem.to_user_units()
    relations, pairs = relation_names(form.rank), zip(*np.tril_indices(form.rank), strict=True)
    names = (
        [f"A[{relations[i]},{relations[j]}]" for i, j in pairs] if form.symmetric else [f"a[{r}]" for r in relations]
    )
    mapping = block_diag(to_coefficients, problem.specification.to_beta, to_xi)
    return mapping, [f"ω[{relation}]" for relation in relations] + names


def _sandwich(fit: TransitionEstimate, mapping: Array) -> Array:
    directions, (jacobian, residuals) = fit.free_directions(fit.model), fit.whitened()
    design = jacobian @ directions
    lengths = np.linalg.norm(design, axis=(0, 1)) + 1e-300
    design /= lengths
    triangle: Any = np.linalg.qr(design.reshape(residuals.size, -1), mode="r")
    if np.abs(np.diag(triangle)).min() < 1e-10:
        return np.where(np.abs(mapping @ directions).sum(axis=1) > 0, np.nan, 0)
    scores = np.einsum("tik,ti->kt", design, residuals)
    influence = np.linalg.solve(triangle, np.linalg.solve(triangle.T, scores))
    return np.linalg.norm((mapping @ directions / lengths) @ influence, axis=1)


def report_fit(problem: Problem, fit: TransitionEstimate) -> NonlinearResult:
    model, form, short = problem.model, fit.model.form, problem.model.layout.short
    mapping, xi_names = _to_user_units(problem)
    shapes = fit.shapes[:, *np.tril_indices(form.rank)] if form.symmetric else fit.shapes
    values = mapping @ np.r_[fit.coefficients.ravel(), fit.beta.T.ravel(), np.hstack([fit.locations, shapes]).ravel()]
    errors = _sandwich(fit, mapping)
    fixed, typical = errors == 0, np.abs(mapping).max(axis=1)
    values[fixed] = as_set(np.where(np.abs(values) > ROUNDING * typical, values, 0)[fixed])
    errors[-len(fit.at_bound) :][fit.at_bound | fit.model.unidentified] = np.nan
    values[-len(fit.at_bound) :][fit.model.unidentified] = np.nan
    relations, regimes = relation_names(form.rank), [f"regime {s + 1}" for s in range(form.regimes)]
    psi = [f"ψ{s + 1}({relation})" for s in range(form.regimes) for relation in relations]

    def frames(flat: Array, suffix: str) -> dict[str, Any]:
        coefficients, beta, xi = np.split(flat, [fit.coefficients.size, fit.coefficients.size + fit.beta.size])
        short_run, alpha, delta = np.split(
            coefficients.reshape(fit.coefficients.shape), [short, short + form.rank], axis=1
        )
        return {
            f"short_run{suffix}": pd.DataFrame(short_run, model.names, model.regressor_names[:short]),
            f"alpha{suffix}": pd.DataFrame(alpha, model.names, relations),
            f"delta{suffix}": pd.DataFrame(delta, model.names, psi),
            f"beta{suffix}": pd.DataFrame(beta.reshape(form.rank, -1).T, model.long_names, relations),
            f"xi{suffix}": pd.DataFrame(xi.reshape(form.regimes, -1).T, xi_names, regimes),
        }

    residuals = model.residual_frame(fit.residuals)
    (nobs, series), omega = residuals.shape, residuals.T @ residuals / len(residuals)
    problems = model.problems()
    if not fit.converged:
        problems.append("The search for the nonlinear estimates did not converge.")
    if fit.at_bound.any():
        problems.append("A transition parameter lies on the boundary of its region; standard errors hold it fixed.")
    if _rests_on_few(fit, problem.model.dummied):
        problems.append("A regime rests on one or two observations, so it describes outliers rather than adjustment.")
    return NonlinearResult(
        **problem.describe(),
        **frames(values, ""),
        **frames(errors, "_se"),
        omega=omega,
        loglikelihood=float(-nobs / 2 * (np.linalg.slogdet(omega)[1] + series * np.log(2 * np.pi * np.e))),
        converged=fit.converged,
        residuals=residuals,
        equilibrium_errors=pd.DataFrame(
            fit.z.T * problem.specification.sizes, model.frame.index[-nobs - 1 : -1], relations
        ),
        adjustment=_adjustment(problem, fit),
        warnings=tuple(problems),
    )


@documented(
    "hetcoint.fit_nonlinear(data).delta.shape", "(2, 1)", hypothesis="Restrictions to impose, as in `nonlinear_test`."
)
@serial_blas
def fit_nonlinear(
    data: Any,
    *,
    rank: int = 1,
    lags: int | LagRule = "bic",
    deterministic: Deterministic | Auto = "restricted-constant",
    transition: Transition = "symmetric",
    regimes: int = 1,
    region: RegionOption = "scaled",
    normalize: str | Sequence[str] | None = None,
    hypothesis: Hypothesis | None = None,
    max_lags: int | None = None,
    seasons: int | None = None,
    exog: Any = None,
    breaks: Any = None,
    outliers: Any = None,
    columns: str | Sequence[str] | None = None,
    log: bool = False,
    start: Any = None,
    end: Any = None,
) -> NonlinearResult:
    """Quasi-ML for dX_t = alpha z + sum_s delta_s psi_s(z) + sum_j Gamma_j dX_{t-j} + e_t, z = beta' X_{t-1}.

    psi_s(z) = z / (1 + exp(q)), where q is (z - omega_s)' A_s (z - omega_s) for the "symmetric" `transition`
    (KR eq. 2.5) and a_s' (z - omega_s) for the "asymmetric" one (eq. 2.6). `lags` is the VAR order in levels,
    one more than KR's k. The default `region` of (A, omega) follows the spread and mean of z.
    """
    options = ModelOptions(lags, max_lags, deterministic, seasons, exog, breaks, outliers, columns, log, start, end)
    problem, wide = nested_problems(data, options, rank, transition, regimes, region, normalize, hypothesis)
    with np.errstate(all="ignore"):
        samples = problem.model.regression.as_samples()
        optimum = (
            optima(problem.transition, wide.transition, samples)[0] if hypothesis else wide.likelihood().maximise()
        )
        result = report_fit(problem, problem.estimate(optimum))
    problems = [*model_warnings(problem.model), *problem.specification.problems, *result.warnings]
    return replace(result, warnings=issue_warnings(problems))
