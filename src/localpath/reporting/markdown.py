"""A table in Markdown."""

import html
import re

from localpath.reporting.tabular import Cell, PrintedTable

_SPECIAL_CHARACTER = re.compile(r"[\\`*_\[\]|$~]")


def escape_markdown(text: str) -> str:
    r"""Make text show as it is typed.

    >>> print(escape_markdown("LP* <b>"))
    LP\* &lt;b&gt;
    """
    text = _SPECIAL_CHARACTER.sub(r"\\\g<0>", text)
    return html.escape(text, quote=False)


def to_markdown(table: PrintedTable) -> str:
    """The caption, the table and the notes, as a paragraph each."""
    alignments = [":--"] + ["--:"] * len(table.header[1:])
    lines = [
        _join_cells([escape_markdown(heading) for heading in table.header]),
        _join_cells(alignments),
    ]
    for row in table.rows:
        lines.append(_join_cells([_format_cell(cell) for cell in row]))

    paragraphs = [escape_markdown(table.caption), "\n".join(lines)]
    paragraphs += [escape_markdown(note) for note in table.notes]
    return "\n\n".join(paragraphs) + "\n"


def _join_cells(cells: list[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _format_cell(cell: Cell) -> str:
    text = escape_markdown(cell.text)
    if cell.bold:
        text = f"**{text}**"
    for detail in cell.details:
        text += f"<br><sub>{escape_markdown(detail)}</sub>"
    return text
