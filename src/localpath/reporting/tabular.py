"""A table, and its spelling in CSV, Markdown and LaTeX."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from localpath.files import write_csv, write_text

MOST_COLUMNS = 8
#: What fits in LaTeX: rows on a page, and characters in a line and in a cell.
_LATEX_ROWS, _LATEX_LINE, _LATEX_CELL = 40, 140, 30
_LATEX = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    **{character: f"${character}$" for character in "<>|"},
    "[": "{[}", "]": "{]}", "*": "{*}", "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "−": "$-$", "±": r"$\pm$",
    "ε": r"$\epsilon$", "β": r"$\beta$", "⟨": r"$\langle$", "⟩": r"$\rangle$", "≈": r"$\approx$",
    "↑": r"$\uparrow$", "↓": r"$\downarrow$", "²": "$^2$", "≥": r"$\geq$", "–": "--",
}  # fmt: skip
#: Makes the file a document when it is compiled alone, and does nothing under \input.
_STANDALONE = r"""% Compile this file alone, or \input it. It needs no package.
\makeatletter\ifx\@nodocument\relax\def\localpathend{}\else
  \documentclass{article}\pagestyle{empty}\hoffset=-3.6cm\textwidth=19.5cm
  \begin{document}\def\localpathend{\end{document}}
\fi\makeatother"""


@dataclass(frozen=True)
class Cell:
    text: str
    #: The number at full precision, for the CSV.
    value: float | None = None
    bold: bool = False
    #: Smaller lines below the text, in the report.
    details: tuple[str, ...] = ()
    verdict: str = ""


@dataclass(frozen=True)
class PrintedTable:
    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    notes: Sequence[str] = ()
    #: For a table with a column for each network: it is turned if there are many.
    by_network: bool = False

    def turned(self) -> "PrintedTable":
        rows = [
            [Cell(name), *cells]
            for name, *cells in zip(self.header[1:], *(row[1:] for row in self.rows))
        ]
        return PrintedTable(
            self.caption, ["Network", *(row[0].text for row in self.rows)], rows, self.notes
        )

    def readable(self) -> "PrintedTable":
        return self.turned() if self.by_network and len(self.header) > 1 + MOST_COLUMNS else self


def number(value: float, spec: str) -> str:
    return "–" if value != value else format(value, f"z{spec}").replace("-", "−")


def save_table(table: PrintedTable, name: str, outputs: Iterable[str]) -> None:
    """Write it to the three outputs with this name.

    The CSV is for programs, and is never turned.
    """
    paths = {Path(path).suffix: path for path in outputs if Path(path).stem == name}
    corner = table.header[0] + "_" * (table.header[0] in table.header[1:])
    names = [corner, *table.header[1:]]
    values = [
        [cell.text if cell.value is None else cell.value for cell in row] for row in table.rows
    ]
    write_csv(paths[".csv"], [dict(zip(names, row)) for row in values], names)
    write_text(paths[".md"], markdown(table.readable()))
    write_text(paths[".tex"], latex(table.readable(), name))


def markdown_text(text: str) -> str:
    escaped = re.sub(r"[\\`*_\[\]|$~]", r"\\\g<0>", text)
    return escaped.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def markdown(table: PrintedTable) -> str:
    def cell(own: Cell) -> str:
        text = f"**{markdown_text(own.text)}**" if own.bold else markdown_text(own.text)
        return "<br>".join([text, *(f"<sub>{markdown_text(line)}</sub>" for line in own.details)])

    rule = [":--"] + ["--:"] * (len(table.header) - 1)
    rows = [map(markdown_text, table.header), rule, *(map(cell, row) for row in table.rows)]
    grid = "\n".join(f"| {' | '.join(row)} |" for row in rows)
    return (
        "\n\n".join([markdown_text(table.caption), grid, *map(markdown_text, table.notes)]) + "\n"
    )


def latex_text(text: str) -> str:
    return "".join(_LATEX.get(character, character) for character in text)


def latex(table: PrintedTable, name: str) -> str:
    """A table that would not fit on a page is cut into parts. The first has the label tab:NAME."""
    parts: list[PrintedTable] = []
    for kept in _fitting_columns(table):
        for top in range(0, max(len(table.rows), 1), _LATEX_ROWS):
            rows = [[row[at] for at in kept] for row in table.rows[top : top + _LATEX_ROWS]]
            parts.append(
                PrintedTable(
                    "Continued." if parts else table.caption,
                    [table.header[at] for at in kept],
                    rows,
                    () if parts else table.notes,
                )
            )
    label = "tab:" + re.sub(r"[^A-Za-z0-9_]", "-", name)
    labels = [label, *(f"{label}-{number}" for number in range(2, len(parts) + 1))]
    body = "\n\\clearpage\n".join(map(_latex_table, parts, labels))
    return "\n".join([_STANDALONE, body, r"\localpathend"]) + "\n"


def _fitting_columns(table: PrintedTable) -> list[list[int]]:
    """The columns in groups that fit across a page. Each group repeats the first column."""
    widths = [
        2 + max(len(heading), *(min(len(row[at].text), _LATEX_CELL) for row in table.rows), 0)
        for at, heading in enumerate(table.header)
    ]
    groups = [[0]]
    for at in range(1, len(widths)):
        if groups[-1][1:] and sum(widths[own] for own in (*groups[-1], at)) > _LATEX_LINE:
            groups.append([0])
        groups[-1].append(at)
    return groups


def _latex_table(table: PrintedTable, label: str) -> str:
    def cell(own: Cell) -> str:
        text = own.text if len(own.text) <= _LATEX_CELL else f"{own.text[:17]}...{own.text[-10:]}"
        return rf"\textbf{{{latex_text(text)}}}" if own.bold else latex_text(text)

    wide = any(sum(len(own.text) for own in row) > 70 for row in table.rows)
    lines = [
        r"\begin{table}[htbp]\centering" + wide * r"\scriptsize\setlength{\tabcolsep}{3pt}",
        rf"\caption{{{latex_text(table.caption)}}}\label{{{label}}}\smallskip",
        rf"\begin{{tabular}}{{l{'r' * (len(table.header) - 1)}}}",
        r"\hline\hline",
        " & ".join(map(latex_text, table.header)) + r" \\ \hline",
        *(" & ".join(map(cell, row)) + r" \\" for row in table.rows),
        r"\hline\hline",
        r"\end{tabular}",
        *(rf"\par\smallskip{{\footnotesize {latex_text(note)}\par}}" for note in table.notes),
        r"\end{table}",
    ]
    return "\n".join(lines)


def bold_best(cells: list[Cell], best: Callable[..., Cell] = max) -> list[Cell]:
    """Bold the best cell, and any that prints the same number."""
    numbers = [cell for cell in cells if cell.value is not None]
    winner = best(numbers, key=lambda cell: cell.value).text.split()[0] if numbers else None
    return [replace(cell, bold=cell.text.split()[0] == winner) for cell in cells]


def reasons(rows: pd.DataFrame, indices: Iterable[str] = ()) -> list[str]:
    """Why each cell with no number is empty."""
    empty = rows[
        rows["status"].str.startswith(("too large", "too small", "failed", "does not apply"))
    ]
    empty = empty[empty["index"].isin(list(indices))] if indices else empty
    lines = list(dict.fromkeys(f"{row.dataset}, {row.status}" for row in empty.itertuples()))
    more = ["The status column of the results gives the other reasons."]
    return lines[:10] + more * (len(lines) > 10)
