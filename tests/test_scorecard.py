"""The scorecard counts every printed number once, and calls nothing agreement that could not have failed."""

import json
import re
from collections import Counter

import pytest
import yaml
from conftest import ROOT

from hetcoint.replication.exhibits import simulation_tables, summary_tables
from hetcoint.replication.exhibits.results import Results
from hetcoint.replication.published import PAPERS, Published, load_published
from hetcoint.replication.scorecard import (
    CLOSE,
    DIFFERS,
    EQUAL,
    INCONCLUSIVE,
    NOT_COMPARABLE,
    SIMULATED,
    UNREADABLE,
    WITHIN,
    judge,
    score,
    totals_in_words,
)
from hetcoint.replication.stored import load_stored, stored_text

FILES = [ROOT / "workflow" / "published" / f"{paper}.yaml" for paper in ("bz07", "bcrt", "bz21", "j05", "kr")]
STORED = ROOT / "workflow" / "stored-rates.json"
PUBLISHED = load_published(FILES)
# Rows times columns of each printed table of simulations, and how many of its cells an earlier table holds too.
GRIDS = {
    ("BZ21", "Table 1"): (24 * 5, 0),
    ("BZ21", "Table 2"): (18 * 5, 30),
    ("BZ21", "Table 3"): (18 * 5, 30),
    **{("BCRT", f"Table {number}"): (54 * 6, 0) for number in (1, 2, 3)},
    ("J05", "Table 1"): (10 * 6, 0),
    ("J05", "Table 2"): (30 * 6, 0),
    **{("KR", f"Table {number}"): (3 * 3, 0) for number in (1, 2, 3, 4)},
}
SIMULATION = {"draws": 1000}


def page(name):
    return " ".join((ROOT / name).read_text("utf-8").split())


@pytest.mark.parametrize(
    ("kind", "extra", "ours", "error", "verdict"),
    [
        ("statistic", {}, 0.1204, 0, EQUAL),
        ("statistic", {}, 0.1206, 0, DIFFERS),
        ("rate", SIMULATION, 0.120, 0.01, WITHIN),
        ("pvalue", SIMULATION, 0.150, 0.01, WITHIN),
        ("pvalue", SIMULATION, 0.151, 0.01, DIFFERS),
        ("pvalue", SIMULATION, 0.150, 0.04, INCONCLUSIVE),
        ("pvalue", SIMULATION | {"other_data": "revised"}, 0.160, 0.01, CLOSE),
        ("statistic", {"other_data": "revised"}, 0.125, 0, CLOSE),
        ("statistic", {"other_data": "revised"}, 0.127, 0, DIFFERS),
        ("choice", {"other_data": "revised"}, 0.121, 0, DIFFERS),
        ("rate", {"not_comparable": "unpublished"}, 0.120, 0.01, NOT_COMPARABLE),
    ],
)
def test_verdicts(kind, extra, ours, error, verdict):
    assert judge(Published("paper", "place", "quantity", "key", "0.120", kind, **extra), ours, error)[0] == verdict


def test_a_margin_too_wide_to_fail_is_not_agreement():
    entry = Published("KR", "Table 3", "power", "key", "2.7", "rate", draws=1000, factor=100)
    assert [judge(entry, 23.5, error)[0] for error in (8.4, 1.4)] == [INCONCLUSIVE, DIFFERS]


def test_every_cell_of_the_printed_simulation_tables_counts_once():
    rows = score(Results({}, PUBLISHED))
    printed = Counter((entry.paper, entry.place) for entry in PUBLISHED if entry.kind in SIMULATED)
    counted = Counter((row["paper"], row["place"]) for row in rows if row["kind"] in SIMULATED)
    assert printed == {table: cells for table, (cells, _) in GRIDS.items()}
    assert counted == {table: cells - repeats for table, (cells, repeats) in GRIDS.items()}
    assert len(rows) == len({entry.key for entry in PUBLISHED})
    assert any(row["verdict"] == UNREADABLE for row in rows)


def test_the_docs_quote_totals_that_add_up():
    (headline,) = re.findall(r"Of [\d,]+ published numbers: .*? repaired\.", page("docs/scorecard.md"))
    total, *verdicts, _ = (int(count.replace(",", "")) for count in re.findall(r"\d[\d,]*", headline))
    assert total == sum(verdicts) == len({entry.key for entry in PUBLISHED})
    assert headline in page("README.md")


def test_the_stored_rates_are_at_the_papers_scale_and_behind_the_docs():
    stored, config = load_stored(STORED), yaml.safe_load((ROOT / "workflow" / "config.yaml").read_text("utf-8"))
    for name, summary in stored.items():
        size = config["scales"]["paper"][name]
        assert (summary["replications"], summary["draws"]) == (size["replications"], size["draws"])
        assert summary["draws"] >= 399 or name == "j05"  # which has no bootstrap
    assert "warp" not in page("docs/scorecard.md")
    results = Results(stored, PUBLISHED)
    rows = [row for row in score(results) if row["kind"] == "rate"]
    table = summary_tables.by_table(Results({"scorecard": {"rows": rows, "notes": []}}))
    written = (ROOT / "docs" / "scorecard.md").read_text("utf-8")
    assert [row for row in table.rows[:-1] if " | ".join(row) not in written] == []


def test_a_quick_run_shows_the_stored_rates_and_is_judged_by_them(tmp_path, monkeypatch):
    def summary(rate, replications):
        cell = {"value": rate, "se": 0.001, "replications": replications, "binomial": 1, "discarded": 0}
        cells = {entry.key[3:]: cell | {"failed_draws": 0} for entry in PUBLISHED if entry.paper == "KR"}
        return {"format": 1, "scale": "quick", "seed": 1, "replications": replications, "draws": 9, "cells": cells}

    monkeypatch.chdir(tmp_path)
    quick = tmp_path / "results" / "simulations" / "quick" / "kr.json"
    quick.parent.mkdir(parents=True)
    quick.write_text(json.dumps(summary(0.2, 10)))
    (tmp_path / "stored.json").write_text(stored_text({"kr": summary(0.047, 1000)}))
    results = Results.load([quick.relative_to(tmp_path)], FILES[-1:], "stored.json")
    table = simulation_tables.kr(results, 2)
    assert table.rows[0][2] == "20.0 | 4.7 [4.7]"
    assert "Stored, from make scorecard" in table.notes[-1]
    rows = [row for row in score(results.at_full_scale) if row["key"].endswith("size/n250/LR/0.05")]
    assert [(row["verdict"], row["stored"]) for row in rows] == [(WITHIN, True)] * 2
    assert totals_in_words(rows).endswith("1 are compared only after a misprint is repaired.")


def test_quantities_are_named_in_words():
    assert [entry.quantity for entry in PUBLISHED if re.search(r"\w/[a-z]+-?\d|[VWI]BS", entry.quantity)] == []
    listing = summary_tables.scorecard(Results({"scorecard": {"rows": score(Results({}, PUBLISHED)), "stand_ins": []}}))
    assert {row[0] for row in listing.rows} == set(PAPERS.values())
