"""A self-contained HTML page of text, tables and figures."""

import base64
import io
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib.resources import files
from typing import TYPE_CHECKING

import jinja2

from hetcoint import __version__
from hetcoint._present.table import Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

DPI = 170
Drawing = Callable[[], "Figure"]


@dataclass(frozen=True)
class Picture:
    caption: str
    png: bytes

    @classmethod
    def of(cls, figure: "Figure", caption: str) -> "Picture":
        """Render the figure, and close it."""
        import matplotlib.pyplot as plt

        buffer = io.BytesIO()
        for axes in figure.axes:  # Matplotlib would measure all the ticks to place an empty label
            for axis in (axes.xaxis, axes.yaxis):
                if not axis.get_label_text():
                    axis.set_label_coords(0.5, 0.5)
        with warnings.catch_warnings(action="ignore"):  # about letters that the font lacks
            figure.set_dpi(DPI)
            if engine := figure.get_layout_engine():
                engine.execute(figure)
            figure.set_layout_engine(None)  # or the figure would be drawn twice
            figure.savefig(buffer, format="png", dpi=DPI, pil_kwargs={"compress_level": 3})
        plt.close(figure)
        return cls(caption, buffer.getvalue())

    @property
    def encoded(self) -> str:
        return base64.b64encode(self.png).decode()


def painted(caption: str, draw: Drawing) -> Picture:
    return Picture.of(draw(), caption)


Block = str | Table | Picture


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


def render_page(
    title: str, findings: Sequence[str], sections: Sequence[Section], alerts: Sequence[str] = (), introduction: str = ""
) -> str:
    source = files("hetcoint._present").joinpath("page.html.j2").read_text(encoding="utf-8")
    template = jinja2.Environment(autoescape=True, trim_blocks=True).from_string(source)
    texts = {"title": title, "introduction": introduction, "findings": findings, "alerts": alerts}
    return template.render(**texts, sections=sections, version=__version__)
