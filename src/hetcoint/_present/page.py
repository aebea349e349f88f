"""A self-contained HTML page of text, tables and figures."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.resources import files

import jinja2

from hetcoint import __version__
from hetcoint._present.chart import Chart
from hetcoint._present.svg import svg
from hetcoint._present.table import Table


@dataclass(frozen=True)
class Picture:
    caption: str
    content: bytes
    kind: str = "png"

    @classmethod
    def of(cls, chart: Chart, caption: str) -> "Picture":
        return cls(caption, svg(chart).encode(), "svg+xml")

    @property
    def encoded(self) -> str:
        return base64.b64encode(self.content).decode()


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
