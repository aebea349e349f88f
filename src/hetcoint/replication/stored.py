"""Our own rates from the papers' experiments at full scale. A quick run shows them beside its own."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from hetcoint._present.result import FORMAT
from hetcoint.replication.job import read_json

COMMAND = "make scorecard"
FIELDS = ("value", "se", "replications", "binomial", "discarded", "failed_draws")
DECIMALS = 5


def stored_text(experiments: Mapping[str, Any]) -> str:
    """One line for each cell, so that a change shows in a diff."""

    def packed(cell: Mapping[str, Any]) -> list[Any]:
        return [round(cell[field], DECIMALS) for field in FIELDS]

    content = {
        name: {**summary, "cells": {key: packed(cell) for key, cell in summary["cells"].items()}}
        for name, summary in experiments.items()
    }
    header = {"format": FORMAT, "about": f"Our own rejection rates. Written by: {COMMAND}", "fields": FIELDS}
    return json.dumps(header | {"experiments": content}, separators=(",", ":")).replace("],", "],\n") + "\n"


def load_stored(path: str | Path) -> dict[str, Any]:
    """As each experiment's own result file, marked `stored`."""
    content = read_json(path)
    return {
        name: summary
        | {"cells": {key: dict(zip(content["fields"], cell, strict=True)) for key, cell in summary["cells"].items()}}
        | {"stored": True}
        for name, summary in content["experiments"].items()
    }
