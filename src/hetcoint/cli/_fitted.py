"""The commands that fit a model first, and then ask the fit."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

import hetcoint
from hetcoint._errors import InputError
from hetcoint._model.options import ModelOptions
from hetcoint._options import resolve_seed
from hetcoint._present.coefficients import interval_table
from hetcoint._present.result import Result, jsonable
from hetcoint._present.table import Table
from hetcoint.files._atomic import replacing

DRAWING = ("coverage", "draws", "seed", "threads")
Arguments = dict[str, Any]


class Output(NamedTuple):
    content: dict[str, Any]
    tables: Sequence[Table]


def _taken(arguments: Arguments, *names: str) -> Arguments:
    return {name: arguments.pop(name) for name in names if name in arguments}


def _together(first: Result, **others: Result) -> Output:
    """The model's settings are said once, with the first."""
    content = first.to_dict() | {name: result.to_dict() for name, result in others.items()}
    content["warnings"] = list(dict.fromkeys(text for result in (first, *others.values()) for text in result.warnings))
    tables = replace(first, warnings=tuple(content["warnings"]))._tables()
    return Output(content, [*tables, *(table for result in others.values() for table in result._own_tables())])


def _fit(frame: pd.DataFrame, arguments: Arguments) -> Output:
    drawing = _taken(arguments, *DRAWING)
    fit = hetcoint.fit_vecm(frame, **arguments)
    intervals = fit.conf_int(**drawing)
    content, tables = fit.to_dict() | jsonable(intervals.attrs), [*fit._tables(), interval_table(intervals)]
    content |= {"conf_int": jsonable(intervals), "warnings": [*fit.warnings, *intervals.attrs["warnings"]]}
    try:
        trends = fit.common_trends(**drawing | {"seed": intervals.attrs["seed"]})
    except InputError as error:
        frame.attrs["notes"] = [*frame.attrs["notes"], f"The common trends are left out: {error}."]
        return Output(content | {"common_trends": None}, tables)
    return Output(content | {"common_trends": trends.to_dict()}, [*tables, *trends._own_tables()])


def _tested_fit(frame: pd.DataFrame, arguments: Arguments, drawing: Arguments) -> hetcoint.VECMResult:
    """What the user left open is chosen from the data, the rank too."""
    arguments = {"lags": "auto", "deterministic": "auto"} | arguments
    drawing["seed"] = resolve_seed(drawing.get("seed"))
    if "rank" in arguments:
        return hetcoint.fit_vecm(frame, **arguments)
    model = {name: value for name, value in arguments.items() if name in ModelOptions._fields}
    test = hetcoint.rank_test(frame, **model, seed=drawing["seed"], threads=drawing.get("threads"))
    if not 0 < test.rank < len(test.columns):
        finding = "the series look stationary" if test.rank else "there is no sign of cointegration"
        raise InputError(f"the rank test finds rank {test.rank}, so {finding}; to assume a rank, give --rank")
    frame.attrs["notes"] = [*frame.attrs["notes"], f"The rank test chose rank {test.rank} (--rank)."]
    fit = hetcoint.fit_vecm(frame, **arguments, rank=test.rank)
    return replace(fit, warnings=tuple(dict.fromkeys([*test.warnings, *fit.warnings])))


def _responses(fit: Callable[[], hetcoint.VECMResult], arguments: Arguments, drawing: Arguments) -> dict[str, Result]:
    own, cumulative = (
        _taken(arguments, "horizon", "shocks", "volatility", "order", "bands"),
        _taken(arguments, "cumulative"),
    )
    model = fit()
    results: dict[str, Result] = {"first": model.impulse_responses(**own, **cumulative, **drawing)}
    if own.get("shocks") != "unit":
        results["variance_decomposition"] = model.variance_decomposition(**own, **drawing)
    return results


def _forecast(fit: Callable[[], hetcoint.VECMResult], arguments: Arguments, drawing: Arguments) -> dict[str, Result]:
    shared, own = _taken(arguments, "steps", "volatility"), _taken(arguments, "original_units")
    origins = _taken(arguments, "origins")
    if "future" in arguments:
        own["exog"] = arguments.pop("future")
    model = fit()
    results: dict[str, Result] = {"first": model.forecast(**shared, **own, **drawing)}
    return results | ({"evaluation": model.evaluate_forecasts(**shared, **origins, **drawing)} if origins else {})


def _stability(fit: Callable[[], hetcoint.VECMResult], arguments: Arguments, drawing: Arguments) -> dict[str, Result]:
    level = _taken(arguments, "level")
    return {"first": fit().stability(**level, **drawing)}


def _save_plot(result: Result, target: Path) -> None:
    import matplotlib

    matplotlib.use("agg")
    try:
        with replacing(target) as scratch:
            result.plot().savefig(scratch, format=target.suffix[1:].lower(), dpi=170)
    except OSError as error:
        raise InputError(f"cannot write {target}: {error.strerror}; choose another place with --plot") from None


QUESTIONS = {"responses": _responses, "forecast": _forecast, "stability": _stability}


def ask(command: str, frame: pd.DataFrame, arguments: Arguments) -> Output:
    if command == "fit":
        return _fit(frame, arguments)
    drawing, plot = _taken(arguments, *DRAWING), arguments.pop("plot", None)
    if plot and Path(plot).suffix.lower() not in (".png", ".pdf", ".svg"):
        raise InputError(f"--plot must name a .png, .pdf or .svg file; got {plot}")
    results = QUESTIONS[command](lambda: _tested_fit(frame, arguments, drawing), arguments, drawing)
    if plot:
        _save_plot(results["first"], Path(plot))
    return _together(**results)
