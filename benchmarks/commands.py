"""Time whole commands on the yields of speed.py, warm and with an empty compiler cache, beside the first release."""

import compileall
import os
import subprocess
import sys
import tempfile
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
from speed import median_seconds, yields

ROOT, RELEASE = Path(__file__).parents[1], "d0ab456"
TURNS = 5


def run(*arguments: str, folder: str, **variables: str) -> None:
    environment = os.environ | variables
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # or libraries installed without bytecode compile in every run
    subprocess.run([sys.executable, *arguments], cwd=folder, env=environment, check=True, capture_output=True)


def sources(scratch: str) -> dict[str, Path]:
    """The release's too, if the history holds it."""
    archive = subprocess.run(["git", "archive", RELEASE, "src"], cwd=ROOT, capture_output=True)
    if archive.returncode:
        return {"now": ROOT / "src"}
    subprocess.run(["tar", "x"], cwd=scratch, input=archive.stdout, check=True)
    return {"now": ROOT / "src", RELEASE: Path(scratch, "src")}


def timed(command: str, source: Path, cache: Path, folder: str) -> float:
    variables = {"NUMBA_CACHE_DIR": str(cache), "PYTHONPATH": str(source)}
    job = partial(run, "-m", "hetcoint", command, "yields.csv", "--seed", "1", folder=folder, **variables)
    return median_seconds(job, 1, warm_up=False)


with tempfile.TemporaryDirectory() as scratch:
    yields().to_csv(Path(scratch, "yields.csv"))
    versions = sources(scratch)
    for source in versions.values():
        compileall.compile_dir(source, quiet=1)  # as installing does
    for name in ("rank", "report"):
        pandas = median_seconds(partial(run, "-c", "import pandas", folder=scratch))
        print(f"import pandas: {pandas:.2f} s")
        times: dict[str, list[list[float]]] = {version: [] for version in versions}
        # The versions take turns, because a virtual machine's speed drifts. Each turn starts with an empty cache.
        for turn, (version, source) in product(range(TURNS), versions.items()):
            cache = Path(scratch, name, version, str(turn))
            times[version].append([timed(name, source, cache, scratch) for _ in ("first", "warm")])
        for version, seconds in times.items():
            first, warm = np.median(seconds, axis=0)
            print(f"hetcoint {name}, {version}: {warm:.2f} s, {warm / pandas:.1f} times that; first run {first:.1f} s")
        if RELEASE in times:
            for kind, shares in zip(("first run", "warm"), np.divide(times["now"], times[RELEASE]).T, strict=True):
                print(f"    {kind}: {np.median(shares):.2f} of {RELEASE}'s ({min(shares):.2f} to {max(shares):.2f})")
