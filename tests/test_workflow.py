"""The workflow, run in a scratch folder on a study of one's own."""

import os
import re
import subprocess
import sys

import pytest
import yaml
from conftest import ROOT
from imitation import through
from samples import cointegrated
from snakemake.utils import update_config

from hetcoint import InputError
from hetcoint.replication.config import check_against_data, load_config
from hetcoint.replication.dependencies import PACKAGE, sources_of
from hetcoint.replication.study import relations

NAMES = ["=R&D_%", "<é>"]
OWN = {
    "run": ["own"],
    "simulations": [],
    "vintages": ["paper", "latest"],
    "studies": {
        "own": {
            "title": "50% & <more>",
            "data": {"file": "my data.csv"},
            "end": "1983-12",
            "draws": 19,
            "nonlinear_draws": 7,
            "dynamics_draws": 39,
            "hypotheses": {"=parity_1": {"hypothesis": f"beta[{NAMES[1]},1] = -1"}},
        }
    },
}


def snakemake(folder, *arguments, **variables):
    """The rules that ran, or would run, as a set of (rule, wildcards)."""
    command = [sys.executable, "-m", "snakemake", "--snakefile", ROOT / "Snakefile", "--cores", "2", *arguments]
    environment = {**os.environ, "HETCOINT_OFFLINE": "1", "HETCOINT_MIRROR": "", **variables}
    run = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr[-3000:]
    return set(
        re.findall(
            r"^(?:local)?rule ([\w-]+):\n(?:    .*\n)*?    log: logs/(\w+)", run.stdout + run.stderr, re.MULTILINE
        )
    )


def test_an_own_study_gets_everything_and_reruns_only_what_changes(tmp_path):
    data = cointegrated(series=2).set_axis(NAMES, axis=1)
    data[:-1].to_csv(tmp_path / "my data.csv")
    (tmp_path / "config.yaml").write_text(yaml.safe_dump(OWN))
    assert ("moving_end", "latest") in snakemake(tmp_path)
    assert len(list((tmp_path / "tables" / "paper" / "own").glob("*.tex"))) == 18
    assert len(list((tmp_path / "figures" / "latest" / "own").glob("*.pdf"))) == 8
    page = (tmp_path / "report" / "latest" / "report.html").read_text(encoding="utf-8")
    assert "50% &amp; &lt;more&gt;" in page
    assert "<é>" not in page
    assert "\n'=parity_1," in (tmp_path / "tables" / "paper" / "own" / "restrictions.csv").read_text(encoding="utf-8")
    assert snakemake(tmp_path, "--dry-run") == set()

    (tmp_path / "more.yaml").write_text("studies: {own: {nonlinear_draws: 9}}")
    changed = snakemake(tmp_path, "--dry-run", "--configfile", "more.yaml")
    assert ("nonlinear_tests", "paper") in changed
    assert not {"fetch", "prepare", "lags", "adaptive_lr"} & {rule for rule, _ in changed}

    snakemake(tmp_path, "data", "--forcerun", "fetch")
    assert snakemake(tmp_path, "--dry-run") == set()

    data.to_csv(tmp_path / "my data.csv")
    snakemake(tmp_path, "data")
    after_a_month = snakemake(tmp_path, "--dry-run")
    assert ("adaptive_lr", "latest") in after_a_month
    assert {rule for rule, vintage in after_a_month if vintage == "paper"} == {"report", "pdf"} & {
        r for r, _ in after_a_month
    }


def test_a_host_that_keeps_refusing_reruns_nothing(tmp_path, server):
    (tmp_path / "config.yaml").write_text("{run: [term-structure], simulations: []}")
    server.replies, online = [(403, b"", {})], {"HETCOINT_OFFLINE": "", **through(server)}
    snakemake(tmp_path, "data")
    assert snakemake(tmp_path, "data", **online) == set()
    assert server.requests


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"lag": 2}, "studies.own.lag: no such key here; did you mean lags"),
        ({"lags": 0}, "studies.own.lags: .*1"),
        ({"deterministic": "const"}, "studies.own.deterministic: 'const' is not one of"),
        ({"data": {"file": "gone.csv"}}, "studies.own.data: gone.csv: it cannot be read"),
        ({"data": {"sheets": "x"}}, "studies.own.data.sheets: no such key"),
        ({"columns": ["z", "<é>"]}, "studies.own.columns: there is no column named 'z'"),
        ({"start": "2050"}, "studies.own.start: no rows"),
        ({"rank": 2}, "studies.own.rank: the rank must be below"),
        (
            {"hypotheses": {"h": {"hypothesis": "beta[z,1] = 0"}}},
            "studies.own.hypotheses.h.hypothesis: there is no row",
        ),
        ({"hypotheses": {"h": {}}}, "studies.own.hypotheses.h: 'hypothesis' is a required"),
        ({"adaptive_lr": {"a": {"volatility": "x"}}}, "studies.own.adaptive_lr.a.volatility: there is no"),
        ({"estimates": {"e": {"rank": 1, "normalize": NAMES}}}, "studies.own.estimates.e.normalize: name one"),
        ({"null_tests": {"n": {"columns": NAMES[:1]}}}, "studies.own.null_tests.n.columns: .*two series"),
        ({"nonlinear_tests": {"sup-lr": {"hypothesis": "symmetry"}}}, "studies.own.nonlinear_tests.sup-lr: .*rename"),
        ({"latest": {"gaps": "fill"}}, "studies.own.latest.gaps"),
    ],
)
def test_a_mistake_in_the_config_is_reported_by_key(tmp_path, monkeypatch, change, message):
    monkeypatch.chdir(tmp_path)
    cointegrated(series=2).set_axis(NAMES, axis=1).to_csv("my data.csv")
    config = yaml.safe_load((ROOT / "workflow" / "config.yaml").read_text(encoding="utf-8"))
    for overrides in (OWN, {"studies": {"own": change}}):
        update_config(config, overrides)
    with pytest.raises(InputError, match=f"config key {message}"):
        check_against_data(load_config(config, ROOT / "workflow" / "config.schema.yaml"))


def test_a_run_on_fewer_series_takes_what_fits_of_the_studys_relations():
    study, series = {"rank": "auto", "normalize": "A,b"}, ["a", "b", "c"]
    assert relations(study, {}, series, found=3) == {"rank": 2, "normalize": ["A", "b"]}
    assert relations(study, {"columns": "c,b"}, series, found=2) == {"rank": 1, "normalize": ["b"]}


def test_a_step_depends_on_the_code_that_it_uses_and_no_other():
    rank, tables = (sources_of(ROOT / "scripts" / script) for script in ("adaptive_lr.py", "tables.py"))
    assert {PACKAGE / "_kernels" / "switching.py", PACKAGE / "_rank" / "quantiles.json"} <= rank
    assert PACKAGE / "_nonlinear" / "search.py" not in rank
    assert PACKAGE / "_kernels" / "switching.py" not in tables


def test_no_computation_can_read_a_published_value():
    readers = {
        path.stem
        for path in (ROOT / "scripts").glob("*.py")
        if PACKAGE / "replication" / "published.py" in sources_of(path)
    }
    assert readers == {"scorecard", "tables", "figures", "report", "documentation", "evidence"}
