"""The checks of the model that bear on the tests of the null of cointegration."""

from dataclasses import replace

import pandas as pd

from hetcoint._checks.battery import run_checks
from hetcoint._checks.check import keyword
from hetcoint._errors import InputError
from hetcoint._model.build import choose_model
from hetcoint._model.options import ModelOptions
from hetcoint._model.terms import Terms

# The long-run matrices allow for autocorrelation, and a relation may well hold through a change of drift.
HARMLESS = ("autocorrelation", "drift change", "few rows")


def model_problems(frame: pd.DataFrame, terms: Terms, tabulated: bool) -> list[str]:
    """The checks run in the VAR that has the regression's deterministic terms."""
    try:
        model = choose_model(frame, terms, ModelOptions("auto", None, terms.deterministic))
    except InputError:  # the regression needs fewer rows than a VAR
        return ["The sample is too short to check for outliers, seasons and drift; see unit_root_test for each series."]
    reworded = {
        "drift": {
            "finding": "The series drift, and the critical values with a constant assume that they do not.",
            "remedy": f"Use {keyword('deterministic', 'trend')}.",
        },
        "seasons": {"remedy": "Use seasonally adjusted series."},
    }
    checks = run_checks(model, (*HARMLESS, *["changing variance"] * (not tabulated)))
    return [replace(check, **reworded.get(check.name, {})).warning for check in checks if check.remedy]  # type: ignore[arg-type]
