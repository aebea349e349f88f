"""The examples in the README and the docs run, and their links lead somewhere."""

import re
import shlex

import pytest
import yaml
from conftest import ROOT
from samples import cointegrated
from snakemake.utils import update_config

import hetcoint
from hetcoint.cli import main
from hetcoint.replication.config import check_against_data, load_config

PAGES = [ROOT / "README.md", ROOT / "data" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(python|sh|yaml)\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))], ids=lambda p: p.name
)
def test_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cointegrated(rank=2).set_axis(["short", "medium", "long"], axis=1).to_csv("rates.csv")
    namespace = {}
    for language, example in BLOCK.findall(page.read_text("utf-8")):
        if language == "python":
            exec(example, namespace)
        elif language == "sh":
            assert [main(shlex.split(line)[1:]) for line in example.splitlines()] == [0] * example.count("\n")
        else:
            config = yaml.safe_load((ROOT / "workflow" / "config.yaml").read_text("utf-8"))
            update_config(config, yaml.safe_load(example))
            check_against_data(load_config(config, ROOT / "workflow" / "config.schema.yaml"))


def test_the_readmes_first_example_needs_no_file(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(BLOCK.search((ROOT / "README.md").read_text("utf-8"))[2], {})
    assert "The forecasts for 2020-07" in capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\(([\w./-]+)(?:#[\w-]+)?\)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_public_name_is_documented():
    text = (ROOT / "docs" / "api.md").read_text("utf-8")
    assert [name for name in hetcoint.__all__ if name not in text] == []
