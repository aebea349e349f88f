"""A study's settings in one vintage, from a checked config."""

import hashlib
import json
import re
from collections.abc import Mapping
from typing import Any

Study = dict[str, Any]
_HYPOTHESES = ("estimates", "hypotheses", "nonlinear_tests")
_NAMES_CONSTANT = re.compile(r"(?i:beta)\s*\[\W*(?i:const|constant|intercept)\W*,")


def resolve(config: Mapping[str, Any], name: str, vintage: str) -> Study:
    """The defaults, then the study's keys, then for the latest vintage an open end and its own keys."""
    study = {"title": name, **config["defaults"], **config["studies"][name]}
    latest = study.pop("latest", {})
    study["paper_end"] = study["end"]
    study |= {"end": None, **latest} if vintage == "latest" else {}
    if study["deterministic"] == "auto" and _NAMES_CONSTANT.search(json.dumps([study[key] for key in _HYPOTHESES])):
        study["deterministic"] = "restricted-constant"  # the only case in which beta has that row
    if study["exog"] and study["pseudo_lr"] is config["defaults"]["pseudo_lr"]:  # these void asymptotic p-values
        study["pseudo_lr"] = {label: run for label, run in study["pseudo_lr"].items() if not is_asymptotic(run)}
    return study


def is_asymptotic(run: Mapping[str, Any]) -> bool:
    return run.get("bootstrap") in ("none", "limit")


def dataset_name(data: Any) -> str:
    """Studies with the same `data` entry share one file in data/raw."""
    if isinstance(data, str):
        return data
    if "fred" in data:
        return "-".join(["fred", *data["fred"]])[:150]
    return f"file-{hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:10]}"
