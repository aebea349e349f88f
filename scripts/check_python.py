"""Stop before installing anything if this Python cannot take the pinned packages. Any Python 3 can run it."""

import shutil
import sys
import sysconfig
from pathlib import Path

OLDEST, NEWEST_WITH_WHEELS = (3, 11), (3, 13)
REMEDY = "Install Python 3.13, and run: make PYTHON=python3.13"


def can_compile() -> bool:
    compiler = (sysconfig.get_config_var("CC") or "cl").split()[0]
    return bool(shutil.which(compiler)) and Path(sysconfig.get_paths()["include"], "Python.h").exists()


def obstacle(version: "tuple[int, int]", compiles: bool) -> str:
    if version < OLDEST:
        return "Python 3.11 or later is needed. " + REMEDY
    if version > NEWEST_WITH_WHEELS and not compiles:
        return (
            "Snakemake needs the package immutables, which has no wheel for this Python, and there is no C compiler "
            "with Python's headers to build it. " + REMEDY
        )
    return ""


if __name__ == "__main__":
    sys.exit(obstacle(sys.version_info[:2], can_compile()) or None)
