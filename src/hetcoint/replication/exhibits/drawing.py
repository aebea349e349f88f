"""What all the workflow's figures share: the stand-in stamp, and saving."""

import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from hetcoint.files._atomic import replacing

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def stamp(figure: "Figure", notes: Sequence[str]) -> "Figure":
    if notes:
        text = "\n".join(textwrap.fill(note, 105) for note in notes)
        figure.suptitle(text, color="#b2182b", fontweight="bold", fontsize=8.5, fontfamily="STIXGeneral")
    return figure


def save(figure: "Figure", pdf: Path) -> None:
    """A PDF with embedded fonts and no date, so that it is the same on every run, and a PNG beside it."""
    import matplotlib.pyplot as plt

    with plt.rc_context({"pdf.fonttype": 42}), replacing(pdf) as scratch:
        figure.savefig(scratch, metadata={"CreationDate": None})
    with replacing(pdf.with_suffix(".png")) as scratch:
        figure.savefig(scratch, dpi=200)
    plt.close(figure)
