"""A table of plain text, written for a terminal or as Markdown, LaTeX or HTML."""

from __future__ import annotations

import html
import re
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from tspmeta._system.wording import printable

_MOST_LEVEL_HEADERS = 13  # With more columns, the report turns their headers upright.
_LATEX = str.maketrans(
    {character: "\\" + character for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
    | {"[": "{[}", "]": "{]}", "*": "{*}"}  # After a row's end, these would be its options.
)


@dataclass(frozen=True)
class Table:
    """A table whose first column names its rows.

    `marks` gives cells, by (row, column), a style in the report; "best" is bold everywhere.
    `remarks` follow the note as a list, in a terminal and in Markdown.
    """

    title: str
    note: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    marks: Mapping[tuple[int, int], str] = field(default_factory=dict)
    remarks: Sequence[str] = ()

    def text(self) -> str:
        """Return aligned columns and the note, for a terminal."""
        rows = [[printable(cell) for cell in row] for row in (self.header, *self.rows)]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = [
            "  ".join([name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])])
            for name, *cells in rows
        ]
        notes = [textwrap.fill(printable(own), 88) for own in (self.note, *self.remarks)]
        return "\n".join([*lines, "", *notes])

    def markdown(self) -> str:
        """Return the title if there is one, a GitHub-style table and the note."""
        rule = [":--", *["--:"] * (len(self.header) - 1)]
        body = self._cells([[_markdown(cell) for cell in row] for row in self.rows], "**", "**")
        lines = [f"| {' | '.join(row)} |" for row in (map(_markdown, self.header), rule, *body)]
        parts = [
            f"## {_markdown(self.title)}" if self.title else "",
            "\n".join(lines),
            _markdown(self.note),
            "\n".join(f"- {_markdown(remark)}" for remark in self.remarks),
        ]
        return "\n\n".join(filter(None, parts)) + "\n"

    def latex(self) -> str:
        """Return a table environment."""
        body = self._cells([[_latex(cell) for cell in row] for row in self.rows], r"\textbf{", "}")
        header, *lines = [" & ".join(row) + r" \\" for row in (map(_latex, self.header), *body)]
        return "\n".join(
            [
                r"\begin{table}",
                r"\centering",
                rf"\caption{{{_latex(self.title)}. {_latex(self.note)}}}",
                rf"\begin{{tabular}}{{l{'r' * (len(self.header) - 1)}}}",
                *(r"\toprule", header, r"\midrule", *lines, r"\bottomrule"),
                r"\end{tabular}",
                r"\end{table}",
                "",
            ]
        )

    def html(self) -> str:
        """Return a table that scrolls sideways when it is too wide, and the note."""
        lines = ["".join(f"<th><span>{_html(cell)}</span></th>" for cell in self.header)]
        for row, cells in enumerate(self.rows):
            lines.append(
                "".join(
                    f'<td class="{self.marks.get((row, column), "")}">{_html(cell)}</td>'
                    for column, cell in enumerate(cells)
                )
            )
        rows = "\n".join(f"<tr>{line}</tr>" for line in lines)
        note = f'<p class="note">{_html(self.note)}</p>'
        style = "scroll wide" if len(self.header) > _MOST_LEVEL_HEADERS else "scroll"
        return f'<div class="{style}"><table>\n{rows}\n</table></div>\n{note}'

    def _cells(self, cells: list[list[str]], bold: str, unbold: str) -> list[list[str]]:
        for (row, column), mark in self.marks.items():
            if mark == "best":
                cells[row][column] = f"{bold}{cells[row][column]}{unbold}"
        return cells


def _markdown(text: str) -> str:
    # An underscore inside a word marks nothing.
    escaped = re.sub(r"[\\`*\[\]|$~#]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", printable(text))
    return html.escape(escaped, quote=False)


def _latex(text: str) -> str:
    return printable(text).translate(_LATEX)


def _html(text: str) -> str:
    return html.escape(printable(text))
