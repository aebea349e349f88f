"""Time whole commands on the yields of speed.py, warm and with an empty compiler cache, beside the first release."""

import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from speed import median_seconds, yields

ROOT, RELEASE = Path(__file__).parents[1], "d0ab456"


def run(*arguments: str, folder: str, **variables: str) -> None:
    subprocess.run(
        [sys.executable, *arguments], cwd=folder, env=os.environ | variables, check=True, capture_output=True
    )


def sources(scratch: str) -> dict[str, Path]:
    """The release's too, if the history holds it."""
    archive = subprocess.run(["git", "archive", RELEASE, "src"], cwd=ROOT, capture_output=True)
    if archive.returncode:
        return {"now": ROOT / "src"}
    subprocess.run(["tar", "x"], cwd=scratch, input=archive.stdout, check=True)
    return {"now": ROOT / "src", RELEASE: Path(scratch, "src")}


with tempfile.TemporaryDirectory() as scratch:
    yields().to_csv(Path(scratch, "yields.csv"))
    versions = sources(scratch)
    for name, repeats in (("rank", 7), ("report", 3)):
        pandas = median_seconds(partial(run, "-c", "import pandas", folder=scratch))
        print(f"import pandas: {pandas:.2f} s")
        for version, source in versions.items():
            variables = {"NUMBA_CACHE_DIR": str(Path(scratch, name, version)), "PYTHONPATH": str(source)}
            job = partial(run, "-m", "hetcoint", name, "yields.csv", "--seed", "1", folder=scratch, **variables)
            began = time.perf_counter()
            job()
            first, warm = time.perf_counter() - began, median_seconds(job, repeats, warm_up=False)
            print(f"hetcoint {name}, {version}: {warm:.2f} s, {warm / pandas:.1f} times that; first run {first:.1f} s")
