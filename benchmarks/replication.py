"""Time the default `make` in a fresh clone with an empty compiler cache, and project the paper scale.

python benchmarks/replication.py default    about ten minutes
python benchmarks/replication.py paper      about one minute
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import yaml

from hetcoint.replication.simulations.chunks import experiment

ROOT = Path(__file__).parents[1]
CORES = 2
TIMED_REPLICATIONS = {
    "bz21": 4,
    "beyond": 4,
    "bcrt": 4,
    "j05": 40,
    "kr": 2,
    "verdicts": 2,
    "variants": 2,
    "dynamics": 2,
}


def time_default(clone: Path) -> None:
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(clone / ".venv" / "kernels")}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # or every job would compile the package's source anew
    if mirror := os.environ.get("HETCOINT_MIRROR"):
        environment["HETCOINT_MIRROR"] = str(Path(mirror).resolve())
    subprocess.run(["git", "clone", "--quiet", ROOT, clone], check=True)
    for name, target in (("Installing", ".venv/installed"), ("The workflow, compilation included", "all")):
        began = time.perf_counter()
        subprocess.run(
            ["make", target, f"ARGS=--cores {CORES}"], cwd=clone, env=environment, check=True, capture_output=True
        )
        print(f"{name}: {time.perf_counter() - began:.0f} s", flush=True)
    print(f"Largest process: {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024:.0f} MB")


def project_paper_scale() -> None:
    config, total = yaml.safe_load((ROOT / "workflow" / "config.yaml").read_text(encoding="utf-8")), 0.0
    for name, size in config["scales"]["paper"].items():
        chosen, count = experiment(name), TIMED_REPLICATIONS[name]
        for key in chosen.designs:  # loads the kernels and the designs' constants
            chosen.run_design(key, range(1), 1, seed=0)
        began = time.perf_counter()
        for key in chosen.designs:
            chosen.run_design(key, range(count), size["draws"], seed=0)
        minutes = (time.perf_counter() - began) * size["replications"] / count / 60 / CORES
        total += minutes
        print(f"{name}: {minutes:.0f} minutes on {CORES} cores", flush=True)
    print(f"All: {total / 60:.1f} hours")


if __name__ == "__main__":
    if sys.argv[1:2] == ["paper"]:
        project_paper_scale()
    else:
        with tempfile.TemporaryDirectory() as scratch:
            time_default(Path(sys.argv[2] if len(sys.argv) > 2 else scratch, "hetcoint"))
