"""One table, written as plain text, LaTeX, HTML or CSV."""

import csv
import html
import io
import math
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from hetcoint._present import escape

TEXT_WIDTH = 88
ROWS_A_PAGE = 48


def number(value: float | None, digits: int = 3) -> str:
    """Fixed decimals, or scientific notation where those would hide the value."""
    if value is None or not math.isfinite(value):
        return "n/a"
    if abs(value) >= 1e7 or 0 < abs(value) < 10.0 ** (1 - digits) / 2:
        return f"{value:.{max(digits - 1, 1)}e}"
    return f"{value + 0.0:.{digits}f}"


def probability(value: float | None) -> str:
    if value is None or not math.isfinite(value):
        return "n/a"
    return "<0.001" if value < 0.0005 else f"{value:.3f}"


@dataclass(frozen=True)
class Table:
    """Cells are text. The first `labels` columns are left-aligned, and a row of one cell heads a panel.
    `spans` groups the columns under headings; `wrapped` gives columns of prose their share of the width."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    notes: Sequence[str] = ()
    labels: int = 1
    spans: Sequence[tuple[str, int]] = ()
    wrapped: Mapping[int, float] = field(default_factory=dict)

    def _is_panel(self, row: Sequence[str]) -> bool:
        return len(row) == 1 < len(self.header)

    def is_left(self, column: int) -> bool:
        return column < self.labels or column in self.wrapped

    def full_header(self) -> list[str]:
        groups = [name for name, count in self.spans for _ in range(count)] or [""] * len(self.header)
        return [f"{group} {name}".strip() for group, name in zip(groups, self.header, strict=True)]

    def to_text(self) -> str:
        header, *rows = ([escape.printable(cell) for cell in row] for row in (self.full_header(), *self.rows))
        columns = zip(header, *(row for row in rows if not self._is_panel(row)), strict=True)
        widths = [max(map(len, column)) for column in columns]

        def line(row: Sequence[str]) -> str:
            cells = (c.ljust(widths[i]) if self.is_left(i) else c.rjust(widths[i]) for i, c in enumerate(row))
            return "  ".join(cells).rstrip()

        rule = "-" * (sum(widths) + 2 * len(widths) - 2)
        title, *notes = map(escape.printable, (self.title, *self.notes))
        notes = [textwrap.fill(note, TEXT_WIDTH, break_on_hyphens=False) for note in notes]
        return "\n".join([title, rule, line(header), rule, *map(line, rows), rule, *notes])

    def to_csv(self) -> str:
        buffer = io.StringIO()
        rows = [self.full_header(), *self.rows, *([f"Note: {note}"] for note in self.notes)]
        padded = ([*row, *[""] * (len(self.header) - len(row))] for row in rows)
        csv.writer(buffer, lineterminator="\n").writerows(map(escape.spreadsheet, row) for row in padded)
        return buffer.getvalue()

    def to_html(self) -> str:
        def cells(tag: str, row: Sequence[str]) -> str:
            if self._is_panel(row):
                return f'<th colspan="{len(self.header)}" style="text-align:left">{html.escape(row[0])}</th>'
            sides = ("left" if self.is_left(column) else "right" for column in range(len(row)))
            pairs = zip(sides, map(html.escape, row), strict=True)
            return "".join(f'<{tag} style="text-align:{side}">{cell}</{tag}>' for side, cell in pairs)

        spans = "".join(f'<th colspan="{count}">{html.escape(name)}</th>' for name, count in self.spans)
        head = (f"<tr>{spans}</tr>" if spans else "") + f"<tr>{cells('th', self.header)}</tr>"
        body = "\n".join(f"<tr>{cells('td', row)}</tr>" for row in self.rows)
        notes = f'<p class="notes">{html.escape(" ".join(self.notes))}</p>' if self.notes else ""
        return (
            f'<div class="table"><table><caption>{html.escape(self.title)}</caption>\n'
            f"<thead>{head}</thead>\n<tbody>{body}</tbody></table></div>{notes}"
        )

    def _latex_row(self, row: Sequence[str]) -> str:
        if self._is_panel(row):
            return rf"\addlinespace\multicolumn{{{len(self.header)}}}{{l}}{{\emph{{{escape.latex(row[0])}}}}} \\"
        return " & ".join(map(escape.latex, row)) + r" \\"

    def _latex_head(self) -> list[str]:
        groups, rules, column = [], "", 1
        for name, count in self.spans:
            groups.append(rf"\multicolumn{{{count}}}{{c}}{{{escape.latex(name)}}}")
            rules += rf"\cmidrule(lr){{{column}-{column + count - 1}}}" if name else ""
            column += count
        spanning = [" & ".join(groups) + r" \\", rules] if groups else []
        return [r"\toprule", *spanning, self._latex_row(self.header), r"\midrule"]

    def to_latex(self) -> str:
        """Needs the packages booktabs and graphicx, and longtable for a table longer than a page."""
        columns = "".join(
            f"p{{{self.wrapped[i]}\\linewidth}}" if i in self.wrapped else "l" if i < self.labels else "r"
            for i in range(len(self.header))
        )
        caption = rf"\caption{{{escape.latex(self.title)}}}"
        body = [*map(self._latex_row, self.rows), r"\bottomrule"]
        notes = escape.latex(" ".join(self.notes))
        if len(self.rows) > ROWS_A_PAGE:
            head = self._latex_head()
            lines = [r"{\scriptsize\setlength{\tabcolsep}{3pt}", rf"\begin{{longtable}}{{{columns}}}"]
            lines += [caption + r" \\", *head, r"\endfirsthead", *head, r"\endhead", *body]
            lines += [r"\end{longtable}", rf"\noindent {notes}\par}}"]
        else:
            lines = [r"\begin{table}[htbp]", r"\centering\small", caption]
            lines += [r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%"]
            lines += [rf"\begin{{tabular}}{{{columns}}}", *self._latex_head(), *body, r"\end{tabular}}"]
            lines += [rf"\par\smallskip\parbox{{\linewidth}}{{\footnotesize {notes}}}", r"\end{table}"]
        return "\n".join(lines) + "\n"
