"""The checks of the model that bear on the tests of the null of cointegration."""

from dataclasses import replace
from typing import Any

import pandas as pd

from hetcoint._checks.battery import LEVEL, run_checks
from hetcoint._checks.check import keyword
from hetcoint._errors import InputError
from hetcoint._model.build import choose_model
from hetcoint._model.options import ModelOptions
from hetcoint._model.terms import Terms

# The long-run matrices allow for autocorrelation.
HARMLESS = ("autocorrelation", "few rows")


def model_problems(frame: pd.DataFrame, terms: Terms, tabulated: bool) -> list[str]:
    """The checks run in the VAR that has the regression's deterministic terms."""
    try:
        model = choose_model(frame, terms, ModelOptions("auto", None, terms.deterministic))
    except InputError:  # the regression needs fewer rows than a VAR
        return ["The sample is too short to check for outliers, seasons and drift; see unit_root_test for each series."]
    reworded: dict[str, dict[str, Any]] = {
        "drift": {
            "finding": "The series drift, and the critical values with a constant assume that they do not.",
            "remedy": f"Use {keyword('deterministic', 'trend')}.",
        },
        "drift change": {"remedy": ""},  # a relation may well hold through it
        "seasons": {"remedy": "Use seasonally adjusted series."},
    }
    checks = run_checks(model, (*HARMLESS, *["changing variance"] * (not tabulated)), LEVEL)
    heeded = (replace(check, **reworded.get(check.name, {})) for check in checks if check.remedy)
    return [check.warning for check in heeded if check.remedy]
