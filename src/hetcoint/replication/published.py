"""The published numbers in workflow/published. They are only ever compared with."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import yaml

Kind = Literal["statistic", "estimate", "choice", "pvalue", "rate", "quantile"]
ILLEGIBLE = "?"


@dataclass(frozen=True)
class Published:
    """`key` locates our number, which times `factor` is in the paper's units. `draws` is the size of the
    paper's simulation, and `step` its rounding if that is coarser than the last printed digit."""

    paper: str
    place: str
    quantity: str
    key: str
    text: str
    kind: Kind
    draws: int | None = None
    factor: float = 1
    step: float | None = None
    other_data: str | None = None
    not_comparable: str | None = None
    cause: str | None = None

    @property
    def value(self) -> float:
        return float(self.text)

    @property
    def digits(self) -> int:
        return len(self.text.partition(".")[2])


def _remark(remarks: Any, row: str, column: str) -> str | None:
    """One text for the whole block, or texts by 'row column', by row or by column."""
    if not isinstance(remarks, dict):
        return remarks
    return next((remarks[key] for key in (f"{row} {column}", row, column) if key in remarks), None)


def _entries(paper: str, block: dict[str, Any]) -> Iterator[Published]:
    shared = {key: block[key] for key in ("place", "kind", "draws", "factor", "step", "other_data") if key in block}
    for row, line in block["rows"].items():
        for column, text in zip(block.get("columns", [""]), line.split(), strict=True):
            if text != ILLEGIBLE:
                texts = {key: block[key].format(row=row, column=column) for key in ("quantity", "key")}
                remarks: dict[str, Any] = {
                    key: _remark(block.get(key), str(row), str(column)) for key in ("not_comparable", "cause")
                }
                yield Published(paper, text=text, **shared, **texts, **remarks)


def load_published(paths: Sequence[str | Path]) -> list[Published]:
    papers = [
        yaml.load(Path(path).read_text(encoding="utf-8"), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        for path in paths
    ]
    return [entry for paper in papers for block in paper["blocks"] for entry in _entries(paper["paper"], block)]
