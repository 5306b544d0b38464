"""A table as it is printed: its cells, caption and notes, and its Markdown."""

import html
import math
import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from localpath.errors import FAILED, TOO_LARGE, TOO_SMALL, UNSUITED, short_status
from localpath.support.files import FELL_BACK

#: A table or a figure gives this many networks a column or a panel each. More are summarised.
MAX_NETWORKS_SHOWN = 8
EDGE_NOTE = "‡ marks a value at an end of its grid, so one that was not tried may be better."
_MAX_REASONS_SHOWN = 10
_STATUSES_WITHOUT_RESULT = (TOO_LARGE, TOO_SMALL, FAILED, UNSUITED)

_SPECIAL_IN_MARKDOWN = re.compile(r"[\\`*_\[\]|$~]")


@dataclass(frozen=True)
class Cell:
    text: str
    #: The number at full precision, for the CSV.
    value: float | None = None
    bold: bool = False
    #: A smaller line below the text, such as the paper's value.
    detail: str = ""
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
    #: Whether its cells hold words, which are set flush left and may wrap.
    is_prose: bool = False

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


def format_decimal(value: float) -> str:
    """Three digits at most, and no exponent.

    >>> format_decimal(-4.56245e-05), format_decimal(1)
    ('−0.0000456', '1')
    """
    text = np.format_float_positional(value, precision=3, fractional=False, trim="-")
    return text.replace("-", "−")


def parameter_cell(value: float, *, is_at_edge: bool) -> Cell:
    mark = " ‡" if is_at_edge else ""
    return Cell(format_decimal(value) + mark, value)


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
    alignments = [":--"] + [":--" if table.is_prose else "--:"] * len(table.header[1:])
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
    if cell.detail:
        text += f"<br><sub>{escape_markdown(cell.detail)}</sub>"
    return text
