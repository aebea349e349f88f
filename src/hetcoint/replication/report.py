"""The hand-in: one HTML page and one LaTeX document of everything that a vintage produced."""

import platform
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

import jinja2

from hetcoint._present import escape
from hetcoint._present.page import Block, Picture, Section, render_page
from hetcoint._present.table import Table
from hetcoint.replication.exhibits.catalogue import Group
from hetcoint.replication.exhibits.results import Results
from hetcoint.replication.scorecard import SIMULATED, totals_in_words
from hetcoint.replication.stored import COMMAND

PACKAGES = ("hetcoint", "numpy", "scipy", "pandas", "numba", "matplotlib", "snakemake")
PAPERS = (
    "Boswijk and Zu (2007), Testing for cointegration with nonstationary volatility.",
    "Boswijk and Zu (2021), Adaptive testing for cointegration with nonstationary volatility.",
    "Boswijk, Cavaliere, Rahbek and Taylor (2016), Inference on co-integration parameters in heteroskedastic vector "
    "autoregressions.",
    "Jansson (2005), Point optimal tests of the null hypothesis of cointegration.",
    "Kristensen and Rahbek (2010), Testing and inference in nonlinear cointegrating vector error correction models.",
)
INTRODUCTION = (
    "Series are cointegrated if they wander, but some combination of them does not; the rank counts such "
    "combinations. The pseudo-LR (PLR) test of the rank is Johansen's, with p-values that allow for changing "
    "volatility. The adaptive test (ALR) also weights each date by its volatility. The methods are those of five "
    "papers, listed at the end. Their applications come first, and a number in [brackets] is the published one."
)


@dataclass(frozen=True)
class Report:
    vintage: str
    results: Results
    groups: Mapping[str, Group]
    records: Sequence[dict[str, Any]]

    @property
    def title(self) -> str:
        return f"Cointegration under changing volatility: the {self.vintage} vintage"

    def _findings(self) -> list[str]:
        findings = []
        for study in self.results.studies:
            data, run = (
                self.results.get(f"{study}/data"),
                next(iter(self.results.get(f"{study}/adaptive_lr/runs").values())),
            )
            label = f"{data['title']} ({'stand-in data, ' * bool(data['stand_in'])}{' to '.join(data['span'])})"
            model = self.results.get(f"{study}/model")
            if model["automatic"]:
                findings.append(f"{label}: {model['verdict']['conclusion']}")
            else:
                caveat = "" if model["passed"] else f" {model['conclusion']}"
                findings.append(f"{label}, adaptive test: {run['conclusion']}{caveat}")
        return findings + self._totals()

    def _totals(self) -> list[str]:
        rows = self.results.get("scorecard/rows") or []
        subjects = {
            "published numbers in the applications": [row for row in rows if row["kind"] not in SIMULATED],
            "published numbers in the simulations": [row for row in rows if row["kind"] in SIMULATED],
        }
        totals = [totals_in_words(own, subject) for subject, own in subjects.items() if any(row["ours"] for row in own)]
        stored = (
            "This run's simulations are too small to judge a paper by, so those totals use our stored rates at the "
            f"papers' own scale. The tables show both; the command {COMMAND} computes the stored ones again."
        )
        return totals + [stored] * any(row.get("stored") for row in rows)

    def _alerts(self) -> list[str]:
        return self.results.stand_in_notes(*self.results.studies)

    def _provenance(self) -> list[Table]:
        rows = [
            [
                record["name"],
                f"{origin['source']} ({origin['via']})",
                record["retrieved"],
                " to ".join(record["span"]),
                record["sha256"][:12],
            ]
            for record in self.records
            for origin in record["sources"]
        ]
        header, note = (["Data set", "Source", "Retrieved", "Span", "SHA-256"], "The whole checksums are in data/raw.")
        versions = [["Python", platform.python_version()], *([name, version(name)] for name in PACKAGES)]
        versions += [["System", f"{platform.system()} {platform.machine()}"]]
        versions += [
            [f"Seed, {study}", str(self.results.get(f"{study}/diagnostics/variance/seed"))]
            for study in self.results.studies
        ]
        return [
            Table("Data provenance", header, rows, [note], labels=5, wrapped={1: 0.5}),
            Table("Versions and seeds", ["", "Value"], versions, self.results.all_scale_notes(), labels=2),
        ]

    def page(self) -> str:
        sections = []
        for group in self.groups.values():
            blocks: list[Block] = [build(self.results) for build in group.tables.values()]
            for name, (caption, _) in group.figures.items():
                blocks.append(Picture(caption, Path("figures", group.folder, f"{name}.png").read_bytes()))
            sections.append(Section(group.title, blocks))
        sections.append(Section("Provenance", [*self._provenance(), *PAPERS]))
        return render_page(self.title, self._findings(), sections, self._alerts(), INTRODUCTION)

    def document(self, template: Path) -> str:
        delimiters: dict[str, Any] = {
            "block_start_string": "((*",
            "block_end_string": "*))",
            "variable_start_string": "(((",
            "variable_end_string": ")))",
        }
        environment = jinja2.Environment(trim_blocks=True, keep_trailing_newline=True, **delimiters)
        environment.filters["text"] = escape.latex
        content = {
            "introduction": INTRODUCTION,
            "findings": self._findings(),
            "alerts": self._alerts(),
            "provenance": self._provenance(),
            "papers": PAPERS,
        }
        source = environment.from_string(template.read_text(encoding="utf-8"))
        return source.render(title=self.title, groups=self.groups.values(), **content)
