"""What earlier releases wrote still opens, and calls written against them give the same."""

import json
import shutil

import pytest
import yaml
from conftest import ROOT
from snakemake.utils import update_config

import hetcoint
from hetcoint.cli import main
from hetcoint.files import read_series
from hetcoint.replication.config import check_against_data, load_config
from hetcoint.replication.exhibits import study_tables
from hetcoint.replication.exhibits.results import Results
from hetcoint.replication.settings import dataset_name, resolve
from hetcoint.replication.sources.fetch import checksum, frame_text, read_frame, read_own

FOLDER = ROOT / "tests" / "format1"
*CALLS, REPORT = json.loads((FOLDER / "calls.json").read_text(encoding="utf-8"))
# Words may change. The default point optimal statistic was wrong, and the report now bootstraps the null tests.
FREE = {"warnings", "findings", "conclusion", "point-optimal", "shin"}


def assert_holds(now, then, place=""):
    if isinstance(then, dict):
        for key, value in then.items():
            assert key in now, f"{place}/{key}"
            if key not in FREE:
                assert_holds(now[key], value, f"{place}/{key}")
    elif isinstance(then, list):
        for position, pair in enumerate(zip(now, then, strict=True)):
            assert_holds(*pair, f"{place}/{position}")
    elif not isinstance(then, float):
        assert now == then or place.endswith("/iterations"), place  # rounding can move the last step
    else:
        tolerance = 2e-3 if "linearity" in place else 1e-5  # its search stops short of the last digits
        assert now == pytest.approx(then, rel=tolerance, abs=1e-8), place


@pytest.mark.parametrize("call", CALLS, ids=lambda call: call["function"])
def test_a_released_call_gives_the_same_numbers(call):
    result = getattr(hetcoint, call["function"])(read_series(FOLDER / "series.csv"), **call["keywords"])
    assert_holds(result.to_dict(), call["json"], call["function"])


@pytest.fixture
def stored(tmp_path, monkeypatch):
    shutil.copytree(FOLDER, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_the_report_keeps_its_json(stored, capsys):
    assert main(REPORT["command"].split()) == 0
    assert_holds(json.loads(capsys.readouterr().out), REPORT["json"])


def test_a_stored_config_and_its_data_open(stored):
    config = yaml.safe_load((ROOT / "workflow" / "config.yaml").read_text(encoding="utf-8"))
    update_config(config, yaml.safe_load((stored / "config.yaml").read_text(encoding="utf-8")))
    config = load_config(config, ROOT / "workflow" / "config.schema.yaml")
    check_against_data(config)
    study = resolve(config, "own", "paper")
    assert study["deterministic"] == "restricted-constant"  # its hypothesis names the constant
    raw = stored / "data" / "raw" / dataset_name(study["data"])
    text = frame_text(read_frame(raw.with_suffix(".csv")))
    assert text == frame_text(read_own(study["data"])[0])
    assert checksum(text) == json.loads(raw.with_suffix(".json").read_text(encoding="utf-8"))["sha256"]


@pytest.mark.parametrize(
    "table", ["lags", "volatility", "rank", "diagnostics", "estimates", "restrictions", "null_tests", "nonlinear_tests"]
)
def test_stored_results_make_their_tables(stored, table):
    results = Results.load([str(path.relative_to(stored)) for path in stored.glob("results/paper/own/*.json")])
    assert getattr(study_tables, table)(results, "own").rows
