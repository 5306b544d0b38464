"""A table in LaTeX, which needs no package."""

import re
from collections.abc import Sequence

from localpath.reporting.tabular import Cell, PrintedTable

_ROWS_PER_PAGE = 40
#: These three count characters. A row longer than `_SMALL_FONT_ABOVE` makes the font small.
_MAX_LINE_LENGTH = 140
_MAX_CELL_LENGTH = 30
_SMALL_FONT_ABOVE = 70

_ESCAPES = {
    "&": r"\&",
    "%": r"\%",
    "$": r"\$",
    "#": r"\#",
    "_": r"\_",
    "{": r"\{",
    "}": r"\}",
    "<": "$<$",
    ">": "$>$",
    "|": "$|$",
    # At the start of a row, these would be read as options of the \\ that ends the row before.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "−": "$-$",
    "–": "--",
    "±": r"$\pm$",
    "≈": r"$\approx$",
    "≥": r"$\geq$",
    "ε": r"$\epsilon$",
    "β": r"$\beta$",
    "⟨": r"$\langle$",
    "⟩": r"$\rangle$",
    "↑": r"$\uparrow$",
    "↓": r"$\downarrow$",
    "†": r"$^\dagger$",
    "φ": r"$\phi$",
    "²": "$^2$",
}
#: Makes the file a document when it is compiled alone, and does nothing under \input.
_PREAMBLE = r"""% Compile this file alone, or \input it. It needs no package.
\makeatletter\ifx\@nodocument\relax\def\localpathend{}\else
  \documentclass{article}\pagestyle{empty}\hoffset=-3.6cm\textwidth=19.5cm
  \begin{document}\def\localpathend{\end{document}}
\fi\makeatother"""


def escape_latex(text: str) -> str:
    return "".join(_ESCAPES.get(character, character) for character in text)


def to_latex(table: PrintedTable, name: str) -> str:
    """The table, in several parts if it overfills a page. The first has the label tab:NAME."""
    label = "tab:" + re.sub(r"[^A-Za-z0-9_]", "-", name)
    first_page, *later_pages = _split_into_pages(table)
    environments = [_table_environment(first_page, label)]
    for number, page in enumerate(later_pages, start=2):
        environments.append(_table_environment(page, f"{label}-{number}"))
    body = "\n\\clearpage\n".join(environments)
    return "\n".join([_PREAMBLE, body, r"\localpathend"]) + "\n"


def _split_into_pages(table: PrintedTable) -> list[PrintedTable]:
    pages: list[PrintedTable] = []
    row_count = max(len(table.rows), 1)  # A table with no row still gets a page.
    for columns in _group_columns(table):
        header = [table.header[column] for column in columns]
        for first_row in range(0, row_count, _ROWS_PER_PAGE):
            rows = []
            for row in table.rows[first_row : first_row + _ROWS_PER_PAGE]:
                rows.append([row[column] for column in columns])
            if pages:
                pages.append(PrintedTable("Continued.", header, rows))
            else:
                pages.append(PrintedTable(table.caption, header, rows, table.notes))
    return pages


def _group_columns(table: PrintedTable) -> list[list[int]]:
    """Put the columns in groups that fit across a page. Each group repeats the first column."""
    widths = [_column_width(table, column) for column in range(len(table.header))]
    groups = [[0]]
    for column in range(1, len(widths)):
        used_width = sum(widths[member] for member in groups[-1])
        has_data_column = len(groups[-1]) > 1
        if has_data_column and used_width + widths[column] > _MAX_LINE_LENGTH:
            groups.append([0])
        groups[-1].append(column)
    return groups


def _column_width(table: PrintedTable, column: int) -> int:
    lengths = [len(_shorten(row[column].text)) for row in table.rows]
    padding = 2
    return padding + max([len(table.header[column]), *lengths])


def _table_environment(table: PrintedTable, label: str) -> str:
    opening = r"\begin{table}[htbp]\centering"
    if any(_row_length(row) > _SMALL_FONT_ABOVE for row in table.rows):
        opening += r"\scriptsize\setlength{\tabcolsep}{3pt}"
    alignments = "l" + "r" * len(table.header[1:])

    lines = [
        opening,
        rf"\caption{{{escape_latex(table.caption)}}}\label{{{label}}}\smallskip",
        rf"\begin{{tabular}}{{{alignments}}}",
        r"\hline\hline",
        " & ".join(map(escape_latex, table.header)) + r" \\ \hline",
    ]
    for row in table.rows:
        lines.append(" & ".join(map(_format_cell, row)) + r" \\")
    lines += [r"\hline\hline", r"\end{tabular}"]
    for note in table.notes:
        lines.append(rf"\par\smallskip{{\footnotesize {escape_latex(note)}\par}}")
    lines.append(r"\end{table}")
    return "\n".join(lines)


def _row_length(row: Sequence[Cell]) -> int:
    return sum(len(cell.text) for cell in row)


def _format_cell(cell: Cell) -> str:
    text = escape_latex(_shorten(cell.text))
    if cell.bold:
        return rf"\textbf{{{text}}}"
    return text


def _shorten(text: str) -> str:
    """Cut the middle out of a long name, since names often differ only at the end."""
    if len(text) <= _MAX_CELL_LENGTH:
        return text
    ending = "..." + text[-10:]
    return text[: _MAX_CELL_LENGTH - len(ending)] + ending
