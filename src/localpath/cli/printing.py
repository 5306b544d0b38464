"""A command's result on standard output."""

import sys
from typing import Any

from localpath.support.files import print_columns, print_csv
from localpath.support.progress import pause_bars

#: A list of rows, or arrays by the name of their column.
Table = list[dict[str, Any]] | dict[str, Any]


@pause_bars()
def print_table(table: Table, *, as_csv: bool, downwards: bool = False) -> None:
    """With `downwards`, a table of one row gets a line for each column, unless it is CSV."""
    if hasattr(sys.stdout, "reconfigure"):
        # CSV is for programs, so it does not follow the terminal's encoding.
        sys.stdout.reconfigure(encoding="utf-8" if as_csv else None, errors="backslashreplace")
    if as_csv and isinstance(table, dict):
        print_columns(sys.stdout, table)
    elif as_csv and isinstance(table, list):
        print_csv(sys.stdout, table)
    elif downwards:
        _print_downwards(_to_texts(table))
    else:
        _print_aligned(_to_texts(table))
    sys.stdout.flush()


def _to_texts(table: Table) -> dict[str, list[str]]:
    columns = {}
    if isinstance(table, dict):
        for name, values in table.items():
            columns[name] = [_format_cell(value) for value in values.tolist()]
    else:
        for name in table[0]:
            columns[name] = [_format_cell(row[name]) for row in table]
    return columns


def _format_cell(value: object) -> str:
    if value is None:
        return ""
    if not isinstance(value, float):
        return str(value)
    if 1e6 <= abs(value) < 1e15:  # Counts and times keep all their digits.
        return f"{value:.0f}"
    return f"{value:.6g}"


def _print_downwards(columns: dict[str, list[str]]) -> None:
    width = max(map(len, columns))
    for name, cells in columns.items():
        print(f"{name:{width}}  {cells[0]}")


def _print_aligned(columns: dict[str, list[str]]) -> None:
    widths = []
    for name, cells in columns.items():
        widths.append(max(len(name) + 2, max(map(len, cells), default=0)))
    line = "  ".join(f"{{:{width}}}" for width in widths)
    print(line.format(*columns).rstrip())
    print("  ".join("-" * width for width in widths))
    sys.stdout.write("".join(line.format(*row).rstrip() + "\n" for row in zip(*columns.values())))
