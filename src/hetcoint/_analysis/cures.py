"""The model of the analysis: the user's, with a cure for each failed check whose keyword they left open."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from hetcoint._checks import terms as checks
from hetcoint._checks.battery import LEVEL
from hetcoint._checks.check import Check
from hetcoint._data.sample import require_system
from hetcoint._errors import InputError
from hetcoint._model.build import checked, choose_model, longest_lag, read_terms
from hetcoint._model.model import Model, assemble
from hetcoint._model.options import ModelOptions
from hetcoint._model.outliers import describe_outliers, find_outliers, rows_of
from hetcoint._options import is_auto

CURES = ("seasons", "outliers", "breaks")
# Growth that needs more regimes than this is more likely to wander.
MOST_BREAKS = 2
# A year of months, and one more.
MOST_LAGS = 13


def open_cures(options: ModelOptions) -> set[str]:
    """Whoever names both the lags and the deterministic case has chosen their model."""
    automatic = is_auto(options.lags) or is_auto(options.deterministic)
    given = {name: getattr(options, name) for name in CURES}
    return {name for name, value in given.items() if is_auto(value) or (value is None and automatic)}


def _break_reason(reasons: dict[str, str], bend: Check) -> str:
    return f"{reasons.get('breaks', '')} {bend.finding} A new regime starts there.".strip()


def with_more_lags(model: Model, check: Check, options: ModelOptions) -> Model | None:
    """The model with the lags that a failed check asks for, if that is allowed and possible."""
    most = options.max_lags or longest_lag(model.frame, model.terms, MOST_LAGS)
    if not is_auto(options.lags) or check._cure > most:
        return None
    reason = f"The lags were raised to {check._cure}, because with fewer the residuals were autocorrelated."
    longer = assemble(model.frame, check._cure, model.terms)
    return replace(longer, lag_criterion="auto", choices=model.choices | {"lags": reason})


def with_break(model: Model, bend: Check, options: ModelOptions) -> Model | None:
    """The model with a regime for a bend that the rank test brought out, if that is allowed and possible."""
    if "breaks" not in open_cures(options) or len(model.terms.breaks) >= MOST_BREAKS:
        return None
    case = "restricted-trend" if is_auto(options.deterministic) else model.deterministic
    try:
        cured = assemble(model.frame, model.layout.lags, replace(model.terms, deterministic=case, breaks=bend._cure))
    except InputError:
        return None
    choices = model.choices | {"breaks": _break_reason(model.choices, bend)}
    if case != model.deterministic:
        choices["deterministic"] = f"Each regime has its own drift, so the deterministic case is {case}."
    return replace(cured, lag_criterion=model.lag_criterion, choices=choices)


def cured_model(data: Any, options: ModelOptions) -> Model:
    """Seasons come first, as they would be taken for outliers; and outliers before breaks, which they would hide."""
    wanted, reasons = open_cures(options), {}
    blank: dict[str, Any] = dict.fromkeys(wanted)
    options = checked(options._replace(**blank))
    frame, plain = read_terms(data, options)
    require_system(frame.shape[1])
    model = choose_model(frame, plain, options)

    def adopt(name: str, reason: str, **changes: Any) -> bool:
        """A cure that the sample is too short for is not applied, and its check then stays failed."""
        nonlocal model, plain
        try:
            model = choose_model(frame, replace(plain, **changes), options)
        except InputError:
            return False
        plain, reasons[name] = replace(plain, **changes), reason
        return True

    if "seasons" in wanted and (check := checks.check_seasons(model, LEVEL)).verdict == "failed":
        adopt("seasons", f"{check.finding} Seasonal dummies were added.", seasons=check._cure)
    if "outliers" in wanted and (found := find_outliers(frame, plain)):
        adopt("outliers", describe_outliers(frame, found), outliers=rows_of(found))
    with suppress(InputError):  # a check's model is a little larger than this one
        for _ in range(MOST_BREAKS * ("breaks" in wanted)):
            check = checks.check_drift_change(model, LEVEL)
            if check.verdict != "failed" or not adopt("breaks", _break_reason(reasons, check), breaks=check._cure):
                break
    return replace(model, choices=reasons | model.choices)
