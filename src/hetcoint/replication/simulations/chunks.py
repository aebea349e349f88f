"""Chunks of replications: the unit of work that is run, stored and resumed."""

import importlib
import logging
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from hetcoint._blas import serial_blas
from hetcoint._options import Array
from hetcoint.files._atomic import replacing

if TYPE_CHECKING:
    from hetcoint.replication.simulations.experiment import Experiment

CHUNK = "results/chunks/{experiment}/draws{draws}/{first}-{stop}.npz"
PACE_CHUNKS = 10
log = logging.getLogger("hetcoint")


def module_name(name: str) -> str:
    return f"hetcoint.replication.simulations.{name}"


def experiment(name: str) -> "Experiment":
    # Imported by name, so that a change to one experiment does not rerun the others.
    return importlib.import_module(module_name(name)).EXPERIMENT


def chunk_files(name: str, size: Mapping[str, int]) -> list[str]:
    total, step = size["replications"], size["chunk"]
    return [
        CHUNK.format(experiment=name, draws=size["draws"], first=first, stop=min(first + step, total))
        for first in range(0, total, step)
    ]


def run_chunk(path: str, name: str, replications: range, draws: int, seed: int) -> None:
    chosen, began = experiment(name), time.perf_counter()
    with serial_blas:  # once, where each of a chunk's thousands of bootstraps would limit BLAS and free it again
        records = np.array([chosen.run_design(key, replications, draws, seed) for key in chosen.designs])
    with replacing(path) as scratch:
        np.savez(scratch, records=records, seconds=time.perf_counter() - began)


def read_chunks(paths: Sequence[str]) -> Array:
    return np.concatenate([np.load(path)["records"] for path in paths], axis=1)


def report_progress(name: str, config: Mapping[str, Any]) -> None:
    paths = chunk_files(name, config["scales"][config["scale"]][name])
    finished = [(path.stat().st_mtime, float(np.load(path)["seconds"])) for path in map(Path, paths) if path.exists()]
    if finished:
        # The pace of the latest chunks allows for however many jobs run side by side.
        recent = sorted(finished)[-PACE_CHUNKS:]
        elapsed = time.time() - min(end - duration for end, duration in recent)
        pace = min(elapsed / len(recent), sum(duration for _, duration in recent) / len(recent))
        minutes = pace * (len(paths) - len(finished)) / 60
        log.info("%s: %d of %d chunks done, about %.0f minutes left.", name, len(finished), len(paths), minutes)
