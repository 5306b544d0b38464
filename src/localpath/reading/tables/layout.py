"""Which columns of a table hold a link's two ends. Where that is in doubt, nothing is guessed."""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from itertools import combinations
from statistics import mode

from localpath.errors import LocalpathError, option
from localpath.reading.listing import ReadOptions
from localpath.reading.tables import headings
from localpath.reading.tables.preamble import find_preamble
from localpath.reading.tables.table import Row, Table, is_number


@dataclass(frozen=True)
class Layout:
    first_line: int
    ends: tuple[int, int]
    header: tuple[str, ...]
    #: The usual number of cells, and whether every row must have just that many.
    width: int
    even: bool
    notes: tuple[str, ...]


def find_layout(table: Table, options: ReadOptions, known: Container[str] = ()) -> Layout:
    if not table.sample:
        raise LocalpathError("it holds no links: it is empty, or all comments")
    guessing = options.columns is None and not known
    if guessing and options.format != "edgelist":
        _refuse_matrix(table.sample)
    skipped = find_preamble(table, options, known)
    above, body = table.sample[:skipped], table.sample[skipped:]
    if not body:
        raise LocalpathError(f"line {above[-1].line}: a header, with no links below it")
    width = mode(len(row.cells) for row in body)
    header = tuple(above[-1].cells) if above and len(above[-1].cells) > 1 else ()
    commented = table.commented_header
    if not header and len(commented) == width and headings.end_columns(commented):
        header = commented
    if table.separator == " " and len(header) > width:
        header = ()  # It is a title, or its names have spaces in them.
    if len(header) == width - 1 and _counts_rows(body, 0):
        header = ("", *header)  # R leaves the column of row names without a heading.

    konect = any(line.split()[:1] in (["sym"], ["asym"], ["bip"]) for line in table.comments[:1])
    if options.columns:
        source, target = (_column(name, header or commented) for name in options.columns)
    else:
        source, target = (0, 1) if konect else _ends(header, body, width, guessing)
    notes = [
        f"line {row.line} was taken for a title or header: {' '.join(row.cells)[:60]!r}"
        for row in above
        if not headings.end_columns(row.cells) and options.header is None and not options.columns
    ]
    if {source, target} != {0, 1} and not options.columns:
        notes.append(f"the links were read from columns {source + 1} and {target + 1}")
    even = not (options.columns or konect or (header and table.separator != " "))
    return Layout(body[0].line, (source, target), header, width, even, tuple(notes))


def _column(name: str | int, header: Sequence[str]) -> int:
    names = [cell.casefold() for cell in header]
    if str(name).isdecimal() and int(name) > 0:
        return int(name) - 1
    if str(name).casefold() in names:
        return names.index(str(name).casefold())
    raise LocalpathError(
        f"it has no column {name!r}. Columns count from 1, and its header is {list(header)}"
    )


def _ends(header: Sequence[str], body: list[Row], width: int, check: bool) -> tuple[int, int]:
    if len(header) >= width and (named := headings.end_columns(header)):
        return named
    values = [
        [row.cells[column] for row in body if column < len(row.cells) and row.cells[column]]
        for column in range(min(width, 12))
    ]
    columns = [column for column, cells in enumerate(values) if cells]
    for column, name in reversed(list(enumerate(header[: len(values)]))):
        serial = headings.is_row_number(name) and len(set(values[column])) == len(body)
        if len(columns) > 2 and column in columns and (serial or headings.is_attribute(name)):
            columns.remove(column)
    if len(columns) < 2:
        return 0, 1
    first, second = columns[:2]
    if check and len(columns) > 2:
        labels = {column: set(values[column]) for column in columns}
        unique = len(labels[first]) == len(body) > 3
        counter = unique and _counts_rows(body, first)
        apart = labels[first].isdisjoint(labels[second])
        for one, other in list(combinations(columns, 2))[1:] if unique or apart else ():
            shared = len(labels[one] & labels[other])
            related = shared > max(1, 0.3 * len(labels[one] | labels[other]))
            if (related and (apart or one != first)) or (
                counter and one == second and _may_be_nodes(labels[other], labels[one])
            ):
                raise LocalpathError(
                    f"line {body[0].line}: in {body[0].cells[:5]} it is not clear which columns "
                    f"are the two nodes; the first may be an id, a time or a weight. Set "
                    f"{option('columns', f'{one + 1},{other + 1}')}, or {first + 1},{second + 1}."
                )
    return first, second


def _may_be_nodes(cells: set[str], beside: set[str]) -> bool:
    """Whether a column could hold nodes: whole numbers, or text beside text."""
    if all(map(str.isdecimal, beside)):
        return len(cells) > 1 and all(map(str.isdecimal, cells))
    return not all(map(is_number, cells))


def _counts_rows(body: list[Row], column: int) -> bool:
    """Whether the column counts up by one from row to row."""
    cells = [row.cells[column] if column < len(row.cells) else "" for row in body]
    if not all(cell.isdecimal() and len(cell) < 19 for cell in cells):
        return False
    return [int(cell) - int(cells[0]) for cell in cells] == list(range(len(cells)))


def _refuse_matrix(rows: list[Row]) -> None:
    """Stop at a table of numbers that is square, or whose first columns are all zeros and ones."""
    last = rows[-min(len(rows) - 1, 100) :]
    width = max(len(row.cells) for row in last)
    if width < 3 or not all(is_number(c) or not c for row in last for c in row.cells[1:]):
        return
    for labelled in (0, 1):
        size = width - labelled
        grid = [(row.cells + [""] * width)[labelled:width] for row in rows[-size:]]
        numeric = all(is_number(cell) or not cell for cells in grid[:100] for cell in cells)
        square = 3 <= size <= len(rows) <= size + 3 and numeric
        binary = {c for row in last for c in row.cells[labelled:]} <= {"0", "1", "0.0", "1.0", ""}
        hollow = square and len({cells[i] for i, cells in enumerate(grid)}) == 1
        if (square and (size > 4 or binary or (hollow and _is_zero(grid[0][0])))) or (
            binary and size > 2 and len(rows) > 3
        ):
            raise LocalpathError(
                f"line {rows[0].line}: this looks like a matrix, not a list of links. Set "
                f"{option('format', 'adjacency')} to read it as an adjacency matrix, or edgelist."
            )


def _is_zero(cell: str) -> bool:
    return not cell.lower().partition("e")[0].strip("0.,")
