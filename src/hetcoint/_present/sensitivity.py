"""The table of ranks in neighbouring models."""

from collections.abc import Mapping, Sequence
from typing import Any

from hetcoint._present.table import Table, probability

NAMES = {"plr": "pseudo-LR", "alr": "adaptive"}


def sensitivity_table(rows: Sequence[Mapping[str, Any]], method: str) -> Table:
    nulls = [f"r ≤ {r}" if r else "r = 0" for r in range(len(rows[0]["pvalues"]))]
    cells = [
        [row["model"], ", ".join(row["fails"]), str(row["rank"]), *map(probability, row["pvalues"])] for row in rows
    ]
    note = (
        f"P-values of the {NAMES[method]} test. Each row changes one thing in the chosen model, and may use fewer "
        "draws, so p-values far from the level are rough. A rank from a model that fails a check deserves little "
        "weight."
    )
    return Table("How the rank depends on the model", ["Model", "Fails", "Rank", *nulls], cells, [note], labels=2)
