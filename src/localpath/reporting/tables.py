"""A table as it is printed: its cells, caption and notes, in Markdown, LaTeX and CSV."""

import html
import math
import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from localpath.errors import FAILED, TOO_LARGE, TOO_SMALL, UNSUITED, short_status
from localpath.support.files import FELL_BACK, write_csv, write_text

#: A table or a figure gives this many networks a column or a panel each. More are summarised.
MAX_NETWORKS_SHOWN = 8
_MAX_REASONS_SHOWN = 10
_STATUSES_WITHOUT_RESULT = (TOO_LARGE, TOO_SMALL, FAILED, UNSUITED)

_SPECIAL_IN_MARKDOWN = re.compile(r"[\\`*_\[\]|$~]")

#: The limits of a table in LaTeX.
_ROWS_PER_PAGE = 40
#: These three count characters. A row longer than `_SMALL_FONT_ABOVE` makes the font small.
_MAX_LINE_LENGTH = 140
_MAX_CELL_LENGTH = 30
_SMALL_FONT_ABOVE = 70

_LATEX_ESCAPES = {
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


@dataclass(frozen=True)
class Cell:
    text: str
    #: The number at full precision, for the CSV.
    value: float | None = None
    bold: bool = False
    #: Smaller lines below the text, in the report.
    details: tuple[str, ...] = ()
    verdict: str = ""
    #: What the CSV has in place of a display name.
    name: str = ""


@dataclass(frozen=True)
class PrintedTable:
    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    notes: Sequence[str] = ()
    #: Whether each column after the first is a network.
    by_network: bool = False
    #: The networks among them whose split fell back to a random one.
    fell_back: Collection[str] = ()

    def transpose(self) -> "PrintedTable":
        """Make a row of each network's column."""
        header = ["Network"] + [row[0].text for row in self.rows]
        rows = []
        for column, network in enumerate(self.header[1:], start=1):
            rows.append([Cell(network)] + [row[column] for row in self.rows])
        return PrintedTable(self.caption, header, rows, self.notes)

    def fit_to_page(self) -> "PrintedTable":
        """The table for a reader. It is transposed if its networks do not fit side by side."""
        if self.by_network and len(self.header[1:]) > MAX_NETWORKS_SHOWN:
            return self.with_marks().transpose()
        return self.with_marks()

    def with_marks(self) -> "PrintedTable":
        if not self.fell_back:
            return self
        names = [f"{name}†" if name in self.fell_back else name for name in self.header[1:]]
        note = "† This network has no connected split, so its splits are random."
        return replace(
            self, header=[self.header[0], *names], notes=[*self.notes, note], fell_back=()
        )


def format_number(value: float, spec: str) -> str:
    """Format a number with a true minus sign. A missing one is a dash.

    >>> format_number(-0.25, ".1f"), format_number(-0.001, ".1f"), format_number(math.nan, ".1f")
    ('−0.2', '0.0', '–')
    """
    if math.isnan(value):
        return "–"
    return format(value, f"z{spec}").replace("-", "−")


def bold_best(cells: list[Cell], best: Callable[[list[float]], float] = max) -> list[Cell]:
    """Make the best cell bold, and any other that prints the same number."""
    numeric_cells = [cell for cell in cells if cell.value is not None]
    if not numeric_cells:
        return cells
    values = [cell.value for cell in cells if cell.value is not None]
    best_cell = numeric_cells[values.index(best(values))]
    best_text = _leading_number(best_cell)
    return [replace(cell, bold=_leading_number(cell) == best_text) for cell in cells]


def _leading_number(cell: Cell) -> str:
    """The text before any "± error" or arrow."""
    return cell.text.split()[0]


def explain_empty_cells(rows: pd.DataFrame, indices: Collection[str] = ()) -> list[str]:
    """Notes that say why cells have no number: those of `indices`, or else of every index."""
    rows = rows[rows["status"].map(short_status).isin(_STATUSES_WITHOUT_RESULT)]
    if indices:
        rows = rows[rows["index"].isin(list(indices))]
    notes = [f"{row.dataset}, {row.status}" for row in rows.itertuples()]
    notes = list(dict.fromkeys(notes))
    if len(notes) > _MAX_REASONS_SHOWN:
        notes = notes[:_MAX_REASONS_SHOWN]
        notes.append("The status column of the results gives the other reasons.")
    return notes


def networks_that_fell_back(rows: pd.DataFrame) -> set[str]:
    if FELL_BACK not in rows:
        return set()
    return set(rows["dataset"][rows[FELL_BACK].eq(True)])


# Markdown.


def escape_markdown(text: str) -> str:
    r"""Make text show as it is typed.

    >>> print(escape_markdown("LP* <b>"))
    LP\* &lt;b&gt;
    """
    text = _SPECIAL_IN_MARKDOWN.sub(r"\\\g<0>", text)
    return html.escape(text, quote=False)


def to_markdown(table: PrintedTable) -> str:
    """The caption, the table and the notes, as a paragraph each."""
    alignments = [":--"] + ["--:"] * len(table.header[1:])
    lines = [
        _markdown_row([escape_markdown(heading) for heading in table.header]),
        _markdown_row(alignments),
    ]
    for row in table.rows:
        lines.append(_markdown_row([_markdown_cell(cell) for cell in row]))

    paragraphs = [escape_markdown(table.caption), "\n".join(lines)]
    paragraphs += [escape_markdown(note) for note in table.notes]
    return "\n\n".join(paragraphs) + "\n"


def _markdown_row(cells: list[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _markdown_cell(cell: Cell) -> str:
    text = escape_markdown(cell.text)
    if cell.bold:
        text = f"**{text}**"
    for detail in cell.details:
        text += f"<br><sub>{escape_markdown(detail)}</sub>"
    return text


# LaTeX.


def escape_latex(text: str) -> str:
    return "".join(_LATEX_ESCAPES.get(character, character) for character in text)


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
        lines.append(" & ".join(map(_latex_cell, row)) + r" \\")
    lines += [r"\hline\hline", r"\end{tabular}"]
    for note in table.notes:
        lines.append(rf"\par\smallskip{{\footnotesize {escape_latex(note)}\par}}")
    lines.append(r"\end{table}")
    return "\n".join(lines)


def _row_length(row: Sequence[Cell]) -> int:
    return sum(len(cell.text) for cell in row)


def _latex_cell(cell: Cell) -> str:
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


# Files.


def save_table(table: PrintedTable, name: str, outputs: Iterable[str]) -> None:
    """Write the table to the three outputs that have this name."""
    paths = {path.suffix: path for path in map(Path, outputs) if path.stem == name}
    # The CSV is for programs, so its shape does not depend on the number of networks.
    _write_values(table, paths[".csv"])
    write_text(paths[".md"], to_markdown(table.fit_to_page()))
    write_text(paths[".tex"], to_latex(table.fit_to_page(), name))


def _write_values(table: PrintedTable, path: Path) -> None:
    columns = list(table.header)
    if columns[0] in columns[1:]:
        columns[0] += "_"  # A dataset has the same name as the first column.

    records = []
    for row in table.rows:
        values = [_value_of(cell) for cell in row]
        records.append(dict(zip(columns, values)))
    write_csv(path, records, columns)


def _value_of(cell: Cell) -> float | str:
    if cell.value is not None:
        return cell.value
    return cell.name or cell.text
