"""The steps after the verdict, each run in the verdict's model."""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from hetcoint._analysis.page import Step
from hetcoint._analysis.sensitivity import sensitivity
from hetcoint._analysis.verdict import is_material
from hetcoint._bootstrap.loop import progress_hidden
from hetcoint._bootstrap.plan import Plan
from hetcoint._bootstrap.workers import side_by_side
from hetcoint._causality.procedure import CausalityResult, causality_of_each
from hetcoint._checks.autocorrelation import AutocorrelationResult
from hetcoint._checks.unit_root import unit_root_test
from hetcoint._checks.variance import variance_test
from hetcoint._data.sample import remarks_on
from hetcoint._errors import InputError
from hetcoint._model.lags import select_lags
from hetcoint._model.model import Model
from hetcoint._model.options import ModelOptions
from hetcoint._nonlinear.linearity import LinearityResult, linearity_in
from hetcoint._nonlinear.setup import build_problem
from hetcoint._null.procedure import null_test
from hetcoint._options import null_case
from hetcoint._present.coefficients import interval_table
from hetcoint._present.dynamics import MOST_PANELS, causality_table
from hetcoint._present.sensitivity import sensitivity_table
from hetcoint._present.table import Table
from hetcoint._rank.result import RankResult
from hetcoint._vecm.fit import VECMResult
from hetcoint._volatility.estimate import estimate_volatility

# Called with each section's title as work on it starts, by whoever wants to show progress.
on_step: ContextVar[Callable[[str], None] | None] = ContextVar("on_step", default=None)
Branch = Callable[[], dict[str, Any]]
MOST_CURVES = 24
LINEARITY_DRAWS, CLEARLY_ACCEPTED = 399, 0.1
ORIGINS, EVALUATION_DRAWS = 20, 199


def _announce(section: str) -> None:
    if report := on_step.get():
        report(section)


class Steps:
    """Collects results by section. A step that these data do not allow is reported, and the rest go on."""

    def __init__(self, model: Model, plan: Plan, draws: int | None) -> None:
        self.model, self.done, self._plan = model, list[Step](), plan
        described = model.describe()
        self._events = {name: described[name] for name in ("breaks", "outliers")}
        self._terms = self._events | {"seasons": model.terms.seasons}
        exog = None if model.terms.exog.empty else model.terms.exog
        self._var: dict[str, Any] = self._terms | {
            "lags": model.layout.lags,
            "deterministic": model.deterministic,
            "exog": exog,
        }
        self._draws = {"seed": plan.seed, "threads": plan.threads} | ({} if draws is None else {"draws": draws})
        self._test = self._draws | {"level": plan.level}

    def say(self, section: str, content: Any) -> None:
        self.done.append(Step(section, content))

    def run(
        self, section: str, compute: Callable[[], Any], caption: str = "", shown: Callable[[Any], Table] | None = None
    ) -> Any:
        _announce(section)
        try:
            result = compute()
        except InputError as error:
            self.say(section, f"Not computed: {error}.")
            return None
        self.done.append(Step(section, shown(result) if shown else result, caption))
        return result

    def together(self, longest: Branch, *others: Branch) -> dict[str, Any]:
        """The results of branches that write to no common section. Only the first shows the progress of its draws."""
        for index in (self.model.frame.index, self.model.frame.columns):
            index.get_indexer(index[:1])  # pandas builds its lookup table on first use, and without a lock
        branches = [longest, *(progress_hidden()(branch) for branch in others)]
        return {name: each for found in side_by_side(branches, self._plan.threads) for name, each in found.items()}

    def _call(self, section: str, function: Callable[..., Any], caption: str = "", /, **options: Any) -> Any:
        return self.run(section, lambda: function(self.model.frame, **options), caption)

    def diagnostics(
        self, bandwidth: Any, max_lags: int | None, lm_tests: tuple[AutocorrelationResult, ...]
    ) -> dict[str, Any]:
        section, tested = "Diagnostics", self._var | self._test
        criterion = self.model.lag_criterion if self.model.lag_criterion in ("hq", "aic") else "bic"
        compared = {name: value for name, value in self._var.items() if name != "lags"}
        profiles = "Variance profiles. With constant variance they would follow the straight line."
        found = {
            "volatility": self._call(
                "Volatility", estimate_volatility, "Estimated volatilities.", bandwidth=bandwidth, **self._var
            ),
            "unit_roots": self._call(section, unit_root_test, **self._terms, **self._test),
            "lag_selection": self._call(section, select_lags, criterion=criterion, max_lags=max_lags, **compared),
            "variance": self._call(section, variance_test, profiles, **tested),
        }
        for test in lm_tests:
            self.say(section, test)
            if test.rejected and not is_material(test):
                self.say(section, "In so long a sample, however, that autocorrelation is too slight to matter.")
        return found | {"autocorrelation": lm_tests}

    def null_tests(self, wild: bool) -> tuple[Any, ...]:
        options = self._events | self._test | {"deterministic": null_case(self.model.deterministic)}
        options["bootstrap"] = "wild" if wild else None
        section, statistics = "The null of cointegration", ("point-optimal", "shin")
        return tuple(filter(None, (self._call(section, null_test, statistic=each, **options) for each in statistics)))

    def causality(self) -> tuple[CausalityResult, ...]:
        _announce("Causality")
        try:
            if self.model.layout.series > MOST_PANELS:
                raise InputError(f"there are over {MOST_PANELS} series; run causality_test on those of interest")
            tests = causality_of_each(self.model, self._plan)
        except InputError as error:
            self.say("Causality", f"Not computed: {error}.")
            return ()
        self.say("Causality", causality_table([test.to_dict() for test in tests]))
        return tests

    def sensitivity(self, test: RankResult) -> tuple[dict[str, Any], ...]:
        _announce("Rank tests")
        rows = sensitivity(self.model, test, self._plan, early="draws" not in self._draws)
        self.say("Rank tests", sensitivity_table(rows, test.method))
        return tuple(rows)

    def dynamics(self, fit: VECMResult | None) -> dict[str, Any]:
        """What a fit implies is shown only if the tests or the user gave its rank."""
        logged = remarks_on(self.model.frame).logged
        fewer = self._draws | {"draws": min(self._draws.get("draws", EVALUATION_DRAWS), EVALUATION_DRAWS)}
        questions: dict[str, tuple[str, str, dict[str, Any], str]] = {
            "stability": ("Stability", "stability", self._test, "The test by date, and the recursive estimates."),
            "common_trends": ("Common trends", "common_trends", self._draws, ""),
            "responses": ("Responses", "impulse_responses", self._draws, "Responses (rows) to shocks (columns)."),
            "decomposition": ("Responses", "variance_decomposition", self._draws, ""),
            "forecast": ("Forecasts", "forecast", self._draws | {"original_units": logged}, "The forecasts."),
            "evaluation": ("Forecasts", "evaluate_forecasts", fewer | {"origins": ORIGINS}, ""),
        }
        if fit is None:
            return dict.fromkeys(questions)
        return {
            name: self.run(section, partial(getattr(fit, method), **options), caption)
            for name, (section, method, options, caption) in questions.items()
        }

    def _linearity(self, relations: dict[str, Any]) -> LinearityResult:
        """Its draws cost more than all the other steps, so by default they end once it is clear that it accepts."""
        problem = build_problem(self.model.frame, ModelOptions(**self._var), **relations)
        if "draws" in self._draws:
            return linearity_in(problem, self._plan)
        plan = replace(self._plan, draws=LINEARITY_DRAWS)
        return linearity_in(problem, plan, bound=max(CLEARLY_ACCEPTED, 2 * plan.level))

    def linearity(self, relations: dict[str, Any]) -> LinearityResult | None:
        linearity = self.run("Linearity", partial(self._linearity, relations))
        if linearity and linearity.draws < self._draws.get("draws", LINEARITY_DRAWS):
            self.say("Linearity", f"The draws ended at {linearity.draws}: the rest could not have changed the answer.")
        if linearity and self.model.layout.series * relations["rank"] <= MOST_CURVES:
            self.done.append(Step("Linearity", linearity.fit, "Fitted adjustment, against the linear one.", True))
        return linearity

    def fit(self, test: RankResult, relations: dict[str, Any]) -> VECMResult | None:
        errors = "Equilibrium errors: how far each relation is out of line."
        return self.run("Estimates", lambda: test.fit(**relations), errors)

    def intervals(self, fit: VECMResult | None) -> pd.DataFrame | None:
        return fit and self.run("Estimates", partial(fit.conf_int, **self._draws), shown=interval_table)
