"""From the user's keywords to a model: what they chose is kept, and what they left open is chosen from the data."""

from dataclasses import replace
from typing import Any

import pandas as pd

from hetcoint._data.events import row_positions
from hetcoint._data.sample import remarks_on
from hetcoint._data.selection import sample_and_exog
from hetcoint._model.criteria import best_lag, information_criteria
from hetcoint._model.drift import choose_deterministic
from hetcoint._model.lag_rule import choose_lags
from hetcoint._model.model import SHORTEST_REGIME, Model, assemble, needed_rows, shortest_regime
from hetcoint._model.options import ModelOptions
from hetcoint._model.outliers import describe_outliers, find_outliers, rows_of
from hetcoint._model.terms import Terms
from hetcoint._options import MAX_LAGS, Auto, Deterministic, LagRule, check_choice, check_integer, is_auto

DEFAULT_MAX_LAGS = 8


def longest_lag(frame: pd.DataFrame, terms: Terms, most: int = DEFAULT_MAX_LAGS) -> int:
    """Two observations for each regressor: closer to saturation, every criterion picks the longest lag."""
    rows, series = frame.shape
    for lags in range(most, 1, -1):
        count = terms.count(lags)
        needed = max(series + lags + 2 * (series * lags + count), needed_rows(series, lags, count))
        if rows >= needed and shortest_regime(lags, terms)[0] >= SHORTEST_REGIME:
            return lags
    return 1


def checked(options: ModelOptions) -> ModelOptions:
    check_choice("deterministic", options.deterministic, Deterministic | Auto)
    lags, max_lags, seasons = options.lags, options.max_lags, options.seasons
    if isinstance(lags, str):
        check_choice("lags, if not a number,", lags, LagRule)
    elif lags is not None:
        lags = check_integer("lags (the order of the VAR in levels)", lags, 1, MAX_LAGS)
    if max_lags is not None and not isinstance(lags, int):
        max_lags = check_integer("max_lags", max_lags, 1, MAX_LAGS)
    seasons = None if seasons is None else check_integer("seasons", seasons, 1, 366)
    return options._replace(lags=lags, max_lags=max_lags, seasons=None if seasons == 1 else seasons)


def read_terms(data: Any, options: ModelOptions) -> tuple[pd.DataFrame, Terms]:
    """The sample, and the terms that checked options name. An open case allows for drift until it is settled."""
    frame, exog = sample_and_exog(data, options.exog, options.columns, options.log, options.start, options.end)
    breaks, outliers = (
        () if name == "outliers" and is_auto(dates) else row_positions(frame.index, dates, name, remarks_on(frame).zone)
        for name, dates in (("breaks", options.breaks), ("outliers", options.outliers))
    )
    case: Deterministic = "constant" if is_auto(options.deterministic) else options.deterministic
    return frame, Terms(case, options.seasons, exog, breaks, outliers)


def choose_model(frame: pd.DataFrame, terms: Terms, options: ModelOptions) -> Model:
    """Settle the lags, and then the deterministic case, if `options` leaves them open."""
    lags, criterion, choices = options.lags, None, {}
    if not isinstance(lags, int):
        longest = assemble(frame, options.max_lags or longest_lag(frame, terms), terms)
        criterion = lags
        if is_auto(lags):
            lags, choices["lags"] = choose_lags(longest)
        else:
            lags = best_lag(information_criteria(longest.regression)[lags]) if lags else longest.layout.lags
    model = assemble(frame, lags, terms)
    if is_auto(options.deterministic):
        case, choices["deterministic"] = choose_deterministic(model)
        model = model if case == terms.deterministic else assemble(frame, lags, replace(terms, deterministic=case))
    return replace(model, lag_criterion=criterion, choices=choices)


def build_model(data: Any, options: ModelOptions) -> Model:
    """Check the input and set up the regression."""
    options = checked(options)
    frame, terms = read_terms(data, options)
    if not is_auto(options.outliers):
        return choose_model(frame, terms, options)
    found = find_outliers(frame, terms)
    model = choose_model(frame, replace(terms, outliers=rows_of(found)), options)
    return replace(model, choices={"outliers": describe_outliers(frame, found), **model.choices})
