"""A study as a script sees it: its data, and the library's keywords for each run in its config."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from hetcoint._data.sample import match_name, match_names, name_list
from hetcoint._errors import InputError
from hetcoint._options import default_residuals, nearest_reduced_rank
from hetcoint.replication.job import read_json
from hetcoint.replication.sources.fetch import read_frame

MODEL_KEYS = ("lags", "deterministic", "seasons", "breaks", "outliers")


def series_and_exog(settings: Mapping[str, Any], available: list[str]) -> tuple[list[str], list[str]]:
    exog = match_names(settings["exog"] or [], available)
    return match_names(settings.get("columns") or [name for name in available if name not in exog], available), exog


def relations(settings: Mapping[str, Any], run: Mapping[str, Any], series: list[str], found: int) -> dict[str, Any]:
    """A run's rank and normalisation: its own, or as much of the study's as fits its series. `auto` is `found`."""
    series = match_names(run.get("columns") or series, series, "series")
    rank = run.get("rank", settings["rank"])
    if rank == "auto" or "rank" not in run:
        rank = nearest_reduced_rank(found if rank == "auto" else rank, len(series))
    shared = [name for name in name_list(settings["normalize"] or []) if name.lower() in map(str.lower, series)]
    return {"rank": rank, "normalize": run.get("normalize", shared[:rank] if len(shared) >= rank else None)}


def volatility_keywords(run: Mapping[str, Any]) -> dict[str, Any]:
    if isinstance(windows := run.get("window"), dict):
        return {**run, "window": range(windows["from"], windows["to"] + 1, windows["step"])}
    return dict(run)


@dataclass(frozen=True)
class StudyJob:
    """`settings` holds the study's config keys that the rule uses; `earlier` the results that it reads."""

    frame: pd.DataFrame
    settings: Mapping[str, Any]
    earlier: Mapping[str, Any]

    @classmethod
    def of(cls, snakemake: Any) -> "StudyJob":
        names = [name for name in snakemake.input.keys() if name in ("model", "volatility", "adaptive_lr")]  # noqa: SIM118
        earlier = {name: read_json(getattr(snakemake.input, name)) for name in names}
        return cls(read_frame(snakemake.input.series), snakemake.params.settings, earlier)

    @property
    def series(self) -> list[str]:
        return series_and_exog(self.settings, list(self.frame))[0]

    def model(self) -> dict[str, Any]:
        """The keywords of the model that the step `model` settled."""
        return {key: self.earlier["model"][key] for key in MODEL_KEYS} | {"exog": self.settings["exog"]}

    def resampling(self, run: Mapping[str, Any]) -> dict[str, Any]:
        """The residuals that the library would take, had it chosen the lags in this very call."""
        adaptive = run.get("statistic") == "alr"
        return {"residuals": default_residuals(adaptive, self.earlier["model"]["lag_criterion"])}

    def simulation(self) -> dict[str, Any]:
        return {key: self.settings[key] for key in ("draws", "seed", "level")}

    def relations(self, run: Mapping[str, Any]) -> dict[str, Any]:
        model, adaptive = self.earlier["model"], next(iter(self.earlier["adaptive_lr"]["runs"].values()))
        found = (model["sensitivity"][0] if model["automatic"] else adaptive)["rank"]
        return relations(self.settings, run, self.series, found)

    def with_volatility(self, run: Mapping[str, Any]) -> dict[str, Any]:
        """The run's keywords, with the kernel and bandwidth of the estimate that it names, or of the first."""
        estimates = self.earlier["volatility"]["runs"]
        chosen = estimates[match_name(run.get("volatility", next(iter(estimates))), list(estimates))]
        own = {key: value for key, value in run.items() if key != "volatility"}
        if chosen.get("bandwidths"):  # one number does not describe it, so the search is repeated
            return own | volatility_keywords(chosen["keywords"])
        return own | {key: chosen.get(key) for key in ("kernel", "bandwidth", "decay")}

    def first_estimate(self) -> dict[str, Any]:
        return self.estimate(next(iter(self.settings["estimates"].values())))

    def estimate(self, run: Mapping[str, Any]) -> dict[str, Any]:
        """The keywords of `fit_vecm`."""
        return self.model() | self.with_volatility(run) | self.relations(run)

    def intervals(self) -> dict[str, Any]:
        return {"draws": self.settings["dynamics_draws"], "seed": self.settings["seed"]}

    def later_tests(self) -> dict[str, Any]:
        return self.intervals() | {"level": self.settings["level"]}

    def run_each(self, stage: str, compute: Callable[[dict[str, Any]], Any]) -> dict[str, Any]:
        return {label: compute(dict(run)).to_dict() for label, run in self.settings[stage].items()}


def if_possible(compute: Callable[[], dict[str, Any]]) -> dict[str, Any]:
    """A step that the study does not allow, such as a forecast without future exog, must not stop the others."""
    try:
        return compute()
    except InputError as error:
        return {"skipped": str(error)}


def columns_of(frame: pd.DataFrame) -> dict[str, Any]:
    """A long frame for a result file."""
    dated = isinstance(frame.index, pd.DatetimeIndex)
    return {
        "dated": dated,
        "index": list(frame.index.astype(str) if dated else frame.index),
        "columns": frame.to_dict("list"),
    }
