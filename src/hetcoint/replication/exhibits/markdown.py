"""A table as a section of a Markdown page."""

import re
import textwrap
from collections.abc import Sequence

from hetcoint._present.table import Table


def _line(cells: Sequence[str]) -> str:
    return "| " + " | ".join(re.sub(r"([|*_<])", r"\\\1", cell) for cell in cells) + " |"


def markdown(table: Table) -> str:
    rule = "|" + "".join("---|" if table.is_left(column) else "--:|" for column in range(len(table.header)))
    notes = (textwrap.fill(f"- {note}", 110, subsequent_indent="  ") for note in table.notes)
    return "\n".join(
        [f"## {table.title}", "", _line(table.full_header()), rule, *map(_line, table.rows), "", *notes, ""]
    )
