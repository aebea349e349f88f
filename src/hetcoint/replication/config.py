"""The workflow's config: checked by key before anything runs."""

import datetime
import difflib
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import jsonschema
import pandas as pd
import yaml

from hetcoint._data.events import row_positions
from hetcoint._data.sample import match_names, select_rows
from hetcoint._errors import InputError
from hetcoint._options import MAX_NULL_REGRESSORS, is_auto
from hetcoint.replication.settings import Study, is_asymptotic, resolve
from hetcoint.replication.sources.datasets import published_dataset
from hetcoint.replication.sources.fetch import read_own
from hetcoint.replication.study import relations, series_and_exog

STAGES = ("pseudo_lr", "adaptive_lr", "estimates", "hypotheses", "null_tests", "linearity_tests", "nonlinear_tests")


def _plain(value: Any) -> Any:
    """YAML reads 1990-12-31 as a date, and a key such as 2020 as a number."""
    if isinstance(value, Mapping):
        return {str(key): _plain(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_plain(each) for each in value]
    return value.isoformat() if isinstance(value, datetime.date) else value


def _ordered_like(value: Any, model: Any) -> Any:
    """A stage's first run has a special role, and Snakemake puts the keys of --configfile before all others."""
    if not isinstance(value, dict) or not isinstance(model, dict):
        return value
    return {key: _ordered_like(value[key], model.get(key)) for key in {**model, **value} if key in value}


@contextmanager
def _at(*key: object) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"config key {'.'.join(map(str, key))}: {error}") from None


def _check_schema(config: dict[str, Any], schema: dict[str, Any]) -> None:
    error = jsonschema.exceptions.best_match(jsonschema.Draft202012Validator(schema).iter_errors(config))
    if error is None:
        return
    key, message = list(error.absolute_path), error.message
    if error.validator in ("additionalProperties", "unevaluatedProperties"):
        name = message.split("'")[1]
        known = {each for part in [schema, *schema["$defs"].values()] for each in part.get("properties", ())}
        close = difflib.get_close_matches(name, known - {name}, n=1)
        key, message = [*key, name], "no such key here" + (f"; did you mean {close[0]}?" if close else "")
    elif "description" in error.schema:
        message = f"expected {error.schema['description']}; got {error.instance!r}"
    with _at(*key):
        raise InputError(message)


def load_config(config: Mapping[str, Any], schema: Path) -> dict[str, Any]:
    """The checked config, in which `run` lists the studies to run."""
    checked = _ordered_like(_plain(config), yaml.safe_load(schema.with_name("config.yaml").read_text(encoding="utf-8")))
    _check_schema(checked, yaml.safe_load(schema.read_text(encoding="utf-8")))
    studies = list(checked["studies"])
    with _at("run"):
        checked["run"] = studies if checked["run"] == "all" else match_names(checked["run"], studies, "study")
    with _at("scale"):
        (checked["scale"],) = match_names([checked["scale"]], list(checked["scales"]), "scale")
    for name in ("verdicts", "variants", "dynamics"):  # a scale of one's own need not know of these
        checked["scales"][checked["scale"]].setdefault(name, checked["scales"]["quick"][name])
    with _at("scales", checked["scale"]):
        match_names(checked["simulations"], list(checked["scales"][checked["scale"]]), "simulation")
    return checked


def _check_hypothesis(study: Study, stage: str, hypothesis: Any, series: list[str], rank: int) -> None:
    # These import the compiled core, which only a study with hypotheses needs here.
    from hetcoint._nonlinear.restrictions import split_hypothesis
    from hetcoint._vecm.equations import Entries
    from hetcoint._vecm.parser import parse

    terms = {"restricted-constant": ["const"], "restricted-trend": ["trend"]}.get(study["deterministic"], [])
    texts = [hypothesis] if isinstance(hypothesis, str) else hypothesis
    for text in split_hypothesis(texts).on_vectors if stage == "nonlinear_tests" else texts:
        # A regime's row is named after its date, which only the model knows.
        regimes = re.findall(r"(?:step|ramp)\([^()]*\)", str(text)) if study["breaks"] else []
        parse(str(text), Entries(series, series + terms + regimes, rank))


def _check_run(study: Study, stage: str, run: Mapping[str, Any], available: list[str], key: tuple[str, ...]) -> None:
    with _at(*key, "columns"):
        series = match_names(run.get("columns") or available, available, "series")
        if len(series) < 2:
            raise InputError("cointegration needs at least two series")
        if stage == "null_tests" and len(series) > MAX_NULL_REGRESSORS + 1:
            raise InputError(f"these tests take at most {MAX_NULL_REGRESSORS + 1} series; name that many or fewer")
    rank = run.get("rank", "auto")
    with _at(*key, "rank"):
        if rank != "auto" and rank >= len(series):
            raise InputError(f"the rank must be below the number of series, {len(series)}; got {rank}")
    rank = relations(study, run, available, found=len(series))["rank"]
    with _at(*key, "normalize"):
        named = match_names(run.get("normalize") or [], series, "series")
        if named and run.get("rank", study["rank"]) != "auto" and len(named) != rank:
            raise InputError(f"name one series for each of the {rank} relation(s); got {len(named)}")
    with _at(*key, "equation"):
        match_names(run.get("equation") or [], series, "series")
    with _at(*key, "bootstrap"):
        if stage in ("pseudo_lr", "adaptive_lr") and study["exog"] and is_asymptotic(run):
            raise InputError("asymptotic p-values are not valid with exog; choose wild, iid or volatility")
    if stage and "volatility" in run:
        with _at(*key, "volatility"):
            match_names([run["volatility"]], list(study["volatility"]), "volatility estimate")
    if "hypothesis" in run:
        with _at(*key, "hypothesis"):
            _check_hypothesis(study, stage, run["hypothesis"], series, rank)


def _check_runs(study: Study, series: list[str], key: tuple[str, ...]) -> None:
    _check_run(study, "", study, series, key)
    for stage in STAGES:
        for label, run in study[stage].items():
            _check_run(study, stage, run, series, (*key, stage, label))
    for label in set(study["nonlinear_tests"]) & set(study["linearity_tests"]):
        with _at(*key, "nonlinear_tests", label):
            raise InputError("linearity_tests has this label too, and they share a table; rename one")


def check_against_data(config: Mapping[str, Any]) -> None:
    """Catch what a schema cannot: a file, column, date or hypothesis that does not fit the study's data."""
    for name in config["run"]:
        for vintage in config["vintages"]:
            study, key = resolve(config, name, vintage), ("studies", name)
            dataset = published_dataset(study["data"])
            with _at(*key, "data"):
                frame = (
                    pd.DataFrame([], pd.DatetimeIndex([]), dataset.series) if dataset else read_own(study["data"])[0]
                )
            with _at(*key, "start"):
                select_rows(frame, study["start"], None)
            with _at(*key, "end"):
                select_rows(frame, study["start"], study["end"])
            for option in ("breaks", "outliers") if not dataset else ():
                with _at(*key, option):
                    dates = None if is_auto(study[option]) else study[option]
                    row_positions(select_rows(frame, study["start"], study["end"]).index, dates, option)
            with _at(*key, "exog"):
                match_names(study["exog"] or [], list(frame))
            with _at(*key, "columns"):
                series, exog = series_and_exog(study, list(frame))
                if both := [name for name in series if name in exog]:
                    raise InputError(f"'{both[0]}' is also in exog; keep it in one of the two")
            _check_runs(study, series, key)
