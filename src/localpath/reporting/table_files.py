"""A table as three files: CSV for programs, and Markdown and LaTeX for readers."""

from collections.abc import Iterable
from pathlib import Path

from localpath.reporting.latex import to_latex
from localpath.reporting.tables import Cell, PrintedTable, to_markdown
from localpath.support.files import write_csv, write_text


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
