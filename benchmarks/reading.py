"""The time and memory that it takes to read a long table, as it grows to a million rows."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

SERIES = 10
ROWS = (10_000, 100_000, 1_000_000)
# In a process of its own, so that the peak is this file's alone. Linux keeps it in VmHWM.
MEASURE = """
import re, sys, time
from pathlib import Path
from hetcoint.files import read_series
def peak(): return int(re.search(r"VmHWM:\\s*(\\d+)", Path("/proc/self/status").read_text())[1]) / 1024
before, began = peak(), time.perf_counter()
frame = read_series(sys.argv[1])
print(f"{frame.size:>9,} rows: {time.perf_counter() - began:5.2f} s, {peak() - before:4.0f} MB above the imports")
"""


def long_table(rows: int) -> pd.DataFrame:
    dates = pd.date_range("1750-01-01", periods=rows // SERIES, freq="D")
    values = np.random.default_rng(0).standard_normal((len(dates), SERIES)).cumsum(axis=0).round(4)
    wide = pd.DataFrame(values, dates.rename("date"), [f"series {number}" for number in range(SERIES)])
    return wide.reset_index().melt("date", var_name="series")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for rows in ROWS:
            long_table(rows).to_csv(path := Path(folder, "long.csv"), index=False)
            subprocess.run([sys.executable, "-c", MEASURE, path], check=True)
