"""The order of the analysis."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from hetcoint._checks.autocorrelation import autocorrelation_test
from hetcoint._checks.variance import variance_test
from hetcoint._errors import InputError
from hetcoint._model.lags import select_lags
from hetcoint._nonlinear.linearity import linearity_test
from hetcoint._null.procedure import null_test
from hetcoint._options import nearest_reduced_rank, null_case
from hetcoint._present.page import Block, Picture
from hetcoint._present.result import Result
from hetcoint._rank.procedure import rank_test
from hetcoint._vecm.fit import fit_vecm
from hetcoint._volatility.estimate import estimate_volatility

# Lag selection, volatility, three diagnostics, two rank tests, the fit, two null tests and linearity.
STEPS = 11
GUIDES = {
    "Lag choice": "The model explains each series' change by past levels and past changes. An information "
    "criterion weighs the fit of more lags against their number; lower is better.",
    "Volatility": "The size of the unexpected movements, estimated at each date. If it changes, the usual tables "
    "of critical values mislead, and weighting calm periods more heavily gives a sharper test.",
    "Diagnostics": "Changing variance is what the wild bootstrap and the adaptive test are for. Autocorrelation "
    "in the residuals means too few lags, and makes every test below unreliable.",
    "Rank tests": "The rank is the number of long-run relations. Read each table from the top: the first row "
    "that is not rejected gives the rank. Both tests allow for changing volatility; the adaptive one uses it.",
    "Estimates": "Each column of β is a combination of the series that keeps returning to its usual level. "
    "α gives each series' change, per period, for each unit by which that combination is out of line.",
    "The null of cointegration": "These tests turn the question round: they assume that the first series is "
    "cointegrated with the rest, so a small p-value speaks against cointegration. They assume constant variance.",
    "Linearity": "The model above corrects small and large deviations at the same speed. The alternative lets "
    "the speed change smoothly with the size of the deviation, as with transaction costs.",
}


class Steps:
    """Collects results by section. A step that these data do not allow is reported, and the rest go on."""

    def __init__(self, frame: pd.DataFrame, progress: Any) -> None:
        self.frame, self.progress = frame, progress
        self.blocks: dict[str, list[Block]] = {title: [guide] for title, guide in GUIDES.items()}
        self.results: dict[str, Result] = {}

    def add(self, section: str, key: str, function: Callable[..., Any], caption: str = "", **options: Any) -> Any:
        self.progress.set_description(section)
        try:
            result = self.results[key] = function(self.frame, **options)
        except InputError as error:
            self.blocks[section].append(f"Not computed: {error}.")
            return None
        finally:
            self.progress.update()
        self.blocks[section] += [result.conclusion, *result._tables(with_conclusion=False)]
        if caption:
            self.blocks[section].append(Picture.of(result.plot(), caption))
        return result


def findings_of(results: dict[str, Any]) -> list[str]:
    main = results.get("alr") or results["plr"]
    findings = [f"{'Adaptive' if main.method == 'alr' else 'Pseudo-LR'} test: {main.conclusion}"]
    if results["plr"].rank != main.rank:
        findings.append(f"The pseudo-LR test finds rank {results['plr'].rank} instead, so the rank is not clear-cut.")
    if "fit" in results and results["fit"].rank != main.rank:
        findings.append(f"What follows assumes rank {results['fit'].rank}, as you asked.")
    # The tests of the null of cointegration assume at most one relation.
    shown = ["fit", "variance", *["point-optimal"] * (main.rank <= 1), "linearity"]
    shown += [key for key in ("autocorrelation1", "autocorrelation2") if key in results and results[key].rejected][:1]
    return findings + [results[key].conclusion for key in shown if key in results]


def run_steps(analysis: Steps, model: dict[str, Any], run: dict[str, Any], chosen: dict[str, Any]) -> None:
    lags, add = chosen["lags"], analysis.add
    criterion = lags if isinstance(lags, str) else "bic"
    add("Lag choice", "lags", select_lags, criterion=criterion, **model)
    model = {**model, "lags": lags}
    smoothing = {"bandwidth": chosen["bandwidth"]}
    add("Volatility", "volatility", estimate_volatility, "Estimated volatilities.", **model, **smoothing)
    profiles = "Variance profiles. With constant variance they would follow the straight line."
    add("Diagnostics", "variance", variance_test, profiles, **model, **run)
    for order in (1, 2):
        add("Diagnostics", f"autocorrelation{order}", autocorrelation_test, order=order, **model, **run)
    plain = add("Rank tests", "plr", rank_test, **model, **run)
    if plain is None:
        raise InputError(str(analysis.blocks["Rank tests"][-1]))
    adaptive = add("Rank tests", "alr", rank_test, statistic="alr", **model, **run, **smoothing)

    series, found = len(plain.columns), (adaptive or plain).rank
    relations = {"rank": chosen["rank"] or nearest_reduced_rank(found, series), "normalize": chosen["normalize"]}
    if relations["rank"] != found:
        aside = f"The tests point to rank {found}. What follows assumes rank {relations['rank']}, so read it with care."
        for section in ("Estimates", "Linearity"):
            analysis.blocks[section].append(aside)
    errors = "Equilibrium errors: how far each relation is out of line."
    add(
        "Estimates",
        "fit",
        fit_vecm,
        errors,
        method="adaptive" if adaptive else "pml",
        **model,
        **relations,
        **smoothing,
    )
    if found > 1:
        analysis.blocks["The null of cointegration"].append(
            "These tests assume at most one relation, and the rank tests found more; run hetcoint null on pairs."
        )
    for statistic in ("point-optimal", "shin"):
        options = {"columns": plain.columns, "log": model.get("log", False), "level": plain.level}
        add(
            "The null of cointegration",
            statistic,
            null_test,
            statistic=statistic,
            deterministic=null_case(plain.deterministic),
            **options,
        )
    linearity = add("Linearity", "linearity", linearity_test, **model, **relations, **run)
    if linearity and series * relations["rank"] <= 24:
        analysis.blocks["Linearity"].append(
            Picture.of(linearity.fit.plot(), "Fitted adjustment, against the linear one.")
        )
    if relations["rank"] != found and not chosen["rank"]:
        for key in ("fit", "linearity"):  # an assumed rank gives no finding
            analysis.results.pop(key, None)
