"""Other people's machines: no symbolic links, a console without Greek, and Pythons that lack wheels."""

import io
import os
import runpy
import shutil
import subprocess
import sys

import pytest
from conftest import ROOT
from packaging.requirements import Requirement
from samples import walks
from test_cli import RESULTS

import hetcoint
from hetcoint.cli import main


def test_a_bare_snakemake_finds_its_profile_without_links(tmp_path):
    """A Windows checkout or a zip download turns a link into a text file."""
    for name in ("Snakefile", "profiles", "workflow", "scripts"):
        source = ROOT / name
        assert not any(path.is_symlink() for path in (source, *source.rglob("*")))
        (shutil.copytree if source.is_dir() else shutil.copy)(source, tmp_path / name)
    (tmp_path / "config.yaml").write_text("{run: [], simulations: []}")
    run = subprocess.run([sys.executable, "-m", "snakemake", "data"], cwd=tmp_path, capture_output=True, env=os.environ)
    assert run.returncode == 0, run.stderr


def printed(encoding, monkeypatch, write):
    monkeypatch.setattr(sys, "stdout", console := io.TextIOWrapper(io.BytesIO(), encoding))
    write()
    console.flush()
    return console.buffer.getvalue().decode(console.encoding)


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_prints_in_cp1252(name, frame, monkeypatch):
    result = RESULTS[name](frame.rename(columns={"a": "Café", "b": "Ж"}))
    text = printed("cp1252", monkeypatch, lambda: print(result))
    assert "Café" in text
    assert "\\u" not in text.replace("\\u0416", "")


def test_the_command_spells_out_what_the_console_lacks(frame, tmp_path, monkeypatch):
    frame.rename(columns={"a": "Café"}).to_csv(file := tmp_path / "data.csv")
    rank = ["rank", str(file), "--draws", "19"]
    lines = printed("cp1252", monkeypatch, lambda: main(rank)).splitlines()
    assert any(line.startswith("r <= 1") for line in lines)
    assert "?" not in "".join(lines)
    assert "Café" in printed("cp1252", monkeypatch, lambda: main([*rank, "--latex"]))
    assert sys.stdout.encoding == "utf-8"


def test_intel_macs_get_the_last_numba_with_wheels_for_them():
    mac = {"sys_platform": "darwin", "platform_machine": "x86_64", "python_full_version": "3.13.0"}
    pins = [Requirement(line) for line in (ROOT / "requirements.lock").read_text().splitlines() if line[0] != "#"]
    chosen = [pin for pin in pins if pin.name == "numba" and (pin.marker is None or pin.marker.evaluate(mac))]
    assert [str(pin.specifier)[:6] for pin in chosen] == ["==0.62"]


def test_make_stops_at_once_for_a_python_that_cannot_take_the_pins():
    obstacle = runpy.run_path(ROOT / "scripts" / "check_python.py")["obstacle"]
    assert "make PYTHON=python3.13" in obstacle((3, 14), compiles=False)
    assert "3.11 or later" in obstacle((3, 10), compiles=True)
    assert obstacle((3, 14), compiles=True) == obstacle((3, 13), compiles=False) == ""


def test_a_rank_test_loads_little_and_says_once_that_it_compiles(tmp_path):
    walks().to_csv(tmp_path / "walks.csv")
    hetcoint.rank_test(walks(), statistic="alr", draws=19)  # so that its kernels are in the cache
    heavy = "{'scipy.linalg', 'scipy.special', 'scipy.optimize', 'matplotlib', 'tqdm'}"
    warm = "from hetcoint.cli import main; [main(['rank', 'walks.csv', '--statistic', s]) for s in ('plr', 'alr')]; "
    warm += f"import sys; print(set(sys.modules) & {heavy})"
    cold = "from hetcoint._kernels import reduced_rank as k; import numpy as np; a = np.ones((1, 1, 1, 8)); "
    cold += "k.factorise(a); k.change_variables(a, np.eye(1))"
    runs = [
        subprocess.run([sys.executable, "-c", code], cwd=tmp_path, env=os.environ | own, capture_output=True, text=True)
        for code, own in ((warm, {}), (cold, {"NUMBA_CACHE_DIR": str(tmp_path)}))
    ]
    assert runs[0].stdout.endswith("set()\n")
    assert [run.stderr.count("compiling for this machine") for run in runs] == [0, 1]


def test_the_kernels_compiled_ahead_are_those_that_a_report_calls():
    code = """
import hetcoint, samples
from hetcoint._kernels.precompile import signatures
hetcoint.analyse(samples.cointegrated(rank=2), draws=19, seed=1)
print([kernel.__name__ for kernel, signature in signatures().items() if kernel.signatures != [signature]])"""
    run = subprocess.run([sys.executable, "-c", code], cwd=ROOT / "tests", capture_output=True, text=True)
    assert run.stdout == "[]\n"


@pytest.mark.parametrize(("python", "compiles_it"), [(sys.executable, False), ("no-python", True), ("false", True)])
def test_a_first_run_takes_a_kernel_from_its_helper_or_does_without(tmp_path, python, compiles_it):
    (tmp_path / "numba.py").write_text("raise SystemExit")  # a user's file is not imported
    walks().to_csv(tmp_path / "walks.csv")
    code = f"""
import sys
from hetcoint.cli import main
sys.executable = {python!r}
status = main()
from hetcoint._kernels.summed import draw_sums
print(status, bool(draw_sums.stats.cache_misses))"""
    command = [sys.executable, "-P", "-c", code, "rank", "walks.csv", "--threads", "2"]
    variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    run = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, text=True)
    assert (run.stdout.splitlines()[-1], run.stderr.count("compiling for")) == (f"0 {compiles_it}", 1)
