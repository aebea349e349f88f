"""The result files as one tree, in which a key such as stocks/lags/selected/bic finds a number."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from hetcoint._present.coefficients import coefficient
from hetcoint._present.table import number, probability
from hetcoint.replication.job import read_json
from hetcoint.replication.published import PAPERS, Published, load_published
from hetcoint.replication.stored import COMMAND, load_stored

ROUGH_ERROR = 0.03
BRACKETS = "Published values are in brackets."


@dataclass(frozen=True)
class Results:
    """`files` is keyed by study/step, by an experiment's name, or by limits/case. A study of another vintage
    than the run's own is keyed vintage:study/step. `stored` holds the full-scale results of each experiment that
    this run made smaller."""

    files: dict[str, Any]
    published: Sequence[Published] = ()
    vintage: str = "paper"
    stored: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def load(cls, paths: Sequence[str], published: Sequence[str] = (), stored: str | None = None) -> "Results":
        parts = [Path(path).relative_to("results").with_suffix("").parts for path in paths]
        vintage = "latest" if any(each[0] == "latest" for each in parts) else "paper"
        files = {}
        for (folder, *rest), path in zip(parts, paths, strict=True):
            prefix = {"simulations": "", "limits": "limits/", vintage: ""}.get(folder, f"{folder}:")
            files[prefix + "/".join(rest[-1:] if folder == "simulations" else rest)] = read_json(path)
        larger = {
            name: full
            for name, full in (load_stored(stored) if stored else {}).items()
            if name in files and any(files[name][size] < full[size] for size in ("replications", "draws"))
        }
        return cls(files, load_published(published), vintage, larger)

    @cached_property
    def at_full_scale(self) -> "Results":
        return replace(self, files=self.files | self.stored, stored={})

    @property
    def studies(self) -> list[str]:
        return [key.removesuffix("/data") for key in self.files if key.endswith("/data") and ":" not in key]

    def get(self, key: str) -> Any:
        """The value at `key`, or None. The levels `runs` and `cells` are passed through without being named."""
        file = max((name for name in self.files if f"{key}/".startswith(f"{name}/")), key=len, default=None)
        if file is None:
            return None
        node, rest = self.files[file], key[len(file) + 1 :]
        if rest in node.get("cells", ()):
            return node["cells"][rest]
        for part in filter(None, rest.split("/")):
            if isinstance(node, list):
                node = node[int(part)] if int(part) < len(node) else None
            elif isinstance(node, dict):
                node = node.get("runs", {}).get(part, node.get(part))
        return node

    def number(self, key: str) -> float | None:
        value = self.get(key)
        return value["value"] if isinstance(value, dict) else value

    def frame(self, key: str) -> pd.DataFrame:
        content = self.get(key)
        index = pd.to_datetime(content["index"]) if content["dated"] else content["index"]
        return pd.DataFrame(content["columns"], index=index, dtype=float)

    def stand_in(self, study: str) -> str | None:
        return self.get(f"{study}/data/stand_in")

    @cached_property
    def _by_key(self) -> dict[str, Published]:
        return {entry.key: entry for entry in self.published if entry.legible}

    def beside(self, key: str, text: str) -> str:
        """Ours, followed by the published value if there is one and these are the paper's data."""
        entry = self._by_key.get(key)
        if entry is None or self.vintage != "paper" or self.stand_in(key.split("/")[0]):
            return text
        scaled = entry.factor not in (1, 100)
        return f"{text} [{f'{entry.value / entry.factor:.{entry.digits}e}' if scaled else entry.text}]"

    def statistic(self, key: str, digits: int = 3) -> str:
        return self.beside(key, number(self.number(key), digits))

    def pvalue(self, key: str) -> str:
        return self.beside(key, probability(self.number(key)))

    def estimate(self, fit: str, matrix: str, row: str, column: str) -> str:
        """An estimate with its standard error, then the published pair."""
        content = self.get(fit)
        text = coefficient(content[matrix][row][column], content[f"{matrix}_se"][row][column])
        keys = (f"{fit}/{matrix}{suffix}/{row}/{column}" for suffix in ("", "_se", "_se_conventional"))
        theirs = [found[2:-1] for key in keys if (found := self.beside(key, ""))]
        return f"{text} [{theirs[0]}{''.join(f' ({error})' for error in theirs[1:])}]" if theirs else text

    def stand_in_notes(self, *studies: str) -> list[str]:
        found = dict.fromkeys(filter(None, map(self.stand_in, studies)))
        return [f"STAND-IN DATA, not the paper's: {description}." for description in found]

    def data_notes(self, *studies: str) -> list[str]:
        records = [self.get(f"{study}/data") for study in studies]
        sources = dict.fromkeys(source for record in records if not record["stand_in"] for source in record["sources"])
        spans = dict.fromkeys(" to ".join(record["span"]) for record in records)
        notes = dict.fromkeys(note for record in records for note in record["notes"])
        return [*([f"Data: {'; '.join(sources)}."] if sources else []), f"Sample: {', '.join(spans)}.", *notes]

    def scale_note(self, experiment: str, designs: Sequence[str] = ()) -> str:
        """The errors and losses are those of the cells under `designs`, or of the whole experiment."""
        content = self.get(experiment)
        prefixes = tuple(f"{design}/" for design in designs) or ""
        cells = [cell for key, cell in content["cells"].items() if key.startswith(prefixes)]
        draws = f"{content['draws']} draws each" if content["draws"] > 1 else "one draw each (warp speed)"
        errors = [cell["se"] for cell in cells]
        # Cells share their samples, so a sum would count a loss several times.
        discarded, failed = (max(cell[key] for cell in cells) for key in ("discarded", "failed_draws"))
        losses = [
            f"at most {failed:,} of the draws failed" if failed else "",
            f"at most {discarded:,} of the samples had to be left out, being explosive or without a valid draw"
            if discarded
            else "",
        ]
        label = f"Stored, from {COMMAND}" if content.get("stored") else f"Scale {content['scale']}"
        return (
            f"{label}: {content['replications']:,} replications"
            f"{'' if experiment == 'j05' else f' with {draws}'}, seed {content['seed']}. Simulation errors are "
            f"{100 * min(errors):.1f} to {100 * max(errors):.1f} percentage points. "
            + (f"In any one cell, {' and '.join(filter(None, losses))}." if any(losses) else "Nothing was left out.")
            + " So few replications show that the code runs, and no more." * (max(errors) > ROUGH_ERROR)
        )

    def all_scale_notes(self) -> list[str]:
        papers = {entry.key.split("/")[0]: PAPERS[entry.paper] for entry in self.published}
        return [f"{paper}. {self.scale_note(name)}" for name, paper in papers.items() if name in self.files]
