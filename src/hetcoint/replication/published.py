"""The published numbers in workflow/published. They are only ever compared with."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import yaml

Kind = Literal["statistic", "estimate", "choice", "pvalue", "rate", "quantile"]
ILLEGIBLE = "?"
PAPERS = {
    "BZ07": "Boswijk and Zu (2007)",
    "BZ21": "Boswijk and Zu (2021)",
    "BCRT": "Boswijk et al. (2016)",
    "J05": "Jansson (2005)",
    "KR": "Kristensen and Rahbek (2010)",
}
_OF_A_BLOCK = ("place", "kind", "draws", "factor", "step", "other_data", "repair")


@dataclass(frozen=True)
class Published:
    """`key` locates our number, which times `factor` is in the paper's units. `draws` is the size of the
    paper's simulation, and `step` its rounding if that is coarser than the last printed digit. `repair`
    says which misprint ours corrects before the two are compared."""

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
    repair: str | None = None

    @property
    def legible(self) -> bool:
        return self.text != ILLEGIBLE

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


def _in_words(name: str, words: Mapping[str, str]) -> str:
    for pattern, text in words.items():
        name = re.sub(pattern, text, name)
    return name


def _entries(paper: dict[str, Any], block: dict[str, Any]) -> Iterator[Published]:
    shared = {key: block[key] for key in _OF_A_BLOCK if key in block}
    for row, line in block["rows"].items():
        for column, text in zip(block.get("columns", [""]), line.split(), strict=True):
            name, key = (block[field].format(row=row, column=column) for field in ("quantity", "key"))
            remarks: dict[str, Any] = {
                field: _remark(block.get(field), str(row), str(column)) for field in ("not_comparable", "cause")
            }
            yield Published(
                paper["paper"], quantity=_in_words(name, paper["words"]), key=key, text=text, **shared, **remarks
            )


def load_published(paths: Sequence[str | Path]) -> list[Published]:
    """Every printed number, the illegible ones and the repeated ones too."""
    papers = [
        yaml.load(Path(path).read_text(encoding="utf-8"), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        for path in paths
    ]
    return [entry for paper in papers for block in paper["blocks"] for entry in _entries(paper, block)]
