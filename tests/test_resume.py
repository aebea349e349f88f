"""A simulation gives the same numbers however it is run: undisturbed, killed and resumed, or through Slurm."""

import json
import os
import signal
import subprocess
import sys
import time

import pytest
from conftest import ROOT

TARGET = "results/simulations/trial/bz21.json"
WITHOUT_ACCOUNTING = ("--slurm-status-command", "squeue", "--slurm-init-seconds-before-status-checks", "5")


def start(folder, chunk, *options):
    size = f"{{replications: 8, draws: 19, chunk: {chunk}}}"
    (folder / "config.yaml").write_text(
        f"{{run: [], simulations: [bz21], scale: trial, scales: {{trial: {{bz21: {size}}}}}}}"
    )
    command = [sys.executable, "-m", "snakemake", TARGET, "--snakefile", ROOT / "Snakefile", *options]
    return subprocess.Popen(command, cwd=folder, start_new_session=True)


def cells(folder, chunk, *options):
    assert start(folder, chunk, *options).wait() == 0
    return json.loads((folder / TARGET).read_text())["cells"]


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    return cells(tmp_path_factory.mktemp("undisturbed"), 8, "--cores", "1")


def test_a_killed_run_resumes_and_keeps_its_finished_chunks(undisturbed, tmp_path):
    run, deadline = start(tmp_path, 2, "--cores", "1"), time.monotonic() + 300
    while len(chunks := sorted(tmp_path.glob("results/chunks/*/*/[0-9]*.npz"), key=os.path.getmtime)) < 2:
        assert run.poll() is None and time.monotonic() < deadline
        time.sleep(0.05)
    os.killpg(run.pid, signal.SIGKILL)
    run.wait()
    written = chunks[0].stat().st_mtime_ns
    assert not (tmp_path / TARGET).exists()

    assert start(tmp_path, 2, "--unlock").wait() == 0
    assert cells(tmp_path, 2, "--cores", "2") == undisturbed
    assert chunks[0].stat().st_mtime_ns == written


@pytest.mark.skipif("HETCOINT_TEST_SLURM" not in os.environ, reason="set HETCOINT_TEST_SLURM=1 to submit jobs to Slurm")
def test_the_cluster_profile_gives_the_same_numbers(undisturbed, tmp_path):
    assert cells(tmp_path, 3, "--profile", ROOT / "workflow" / "profiles" / "slurm", *WITHOUT_ACCOUNTING) == undisturbed
    assert len(list(tmp_path.glob("results/chunks/*/*/*.npz"))) == 3
