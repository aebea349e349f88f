"""Time whole commands on the yields of speed.py, warm and with an empty compiler cache."""

import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from speed import median_seconds, yields


def run(*arguments: str, folder: str, **variables: str) -> None:
    subprocess.run(
        [sys.executable, *arguments], cwd=folder, env=os.environ | variables, check=True, capture_output=True
    )


with tempfile.TemporaryDirectory() as scratch:
    yields().to_csv(Path(scratch, "yields.csv"))
    command = partial(run, "-m", "hetcoint", folder=scratch, NUMBA_CACHE_DIR=scratch)
    pandas = median_seconds(partial(run, "-c", "import pandas", folder=scratch))
    print(f"import pandas: {pandas:.2f} s")
    for name, repeats in (("rank", 7), ("report", 1)):
        job, began = partial(command, name, "yields.csv", "--seed", "1"), time.perf_counter()
        job()
        first = time.perf_counter() - began
        warm = median_seconds(job, repeats, warm_up=False)
        print(f"hetcoint {name}: {warm:.2f} s, {warm / pandas:.1f} times that; first run {first:.1f} s", flush=True)
