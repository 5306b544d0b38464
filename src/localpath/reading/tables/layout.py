"""Where a table's links are. If that is in doubt, nothing is guessed."""

from collections.abc import Container, Sequence
from statistics import mode

from localpath.errors import LocalpathError, option
from localpath.reading.listing import ReadOptions
from localpath.reading.tables import headings
from localpath.reading.tables.preamble import find_preamble
from localpath.reading.tables.table import SAMPLE_ROWS, Layout, Row, Table, column
from localpath.reading.tables.weighing import node_columns

#: More titles than this are a reason to doubt the reading.
_USUAL_TITLES = 3


def find_layout(table: Table, options: ReadOptions, known: Container[str] = ()) -> Layout:
    """`known` holds labels that are surely nodes."""
    if not table.sample:
        raise LocalpathError("it holds no links: it is empty, or all comments")
    skipped = find_preamble(table, options, known)
    above, body = table.sample[:skipped], table.sample[skipped:]
    if not body:
        raise LocalpathError(f"line {above[-1].line}: a header, with no links below it")
    width = mode(len(row.cells) for row in body)
    header = _header(table, above, body, width)
    if options.columns:
        names = header or table.commented_header
        source, target = (find_column(name, names) for name in options.columns)
        if source == target:
            raise LocalpathError("columns must name two different columns")
    elif konect_kind(table):
        source, target = 0, 1
    else:
        taken = [
            find_column(name, header)
            for name in (options.weight, options.time)
            if name and (name.isdecimal() or name.casefold() in map(str.casefold, header))
        ]
        spread = table.spread() if len(table.sample) == SAMPLE_ROWS else []
        rows = [row for row in body if tuple(row.cells) != header] or body
        rows = rows + [row for row in spread if len(row.cells) == width]
        (source, target), rival = node_columns(header, rows, width, known, taken)
        if rival and not known:
            raise LocalpathError(
                f"line {body[0].line}: it is not clear which columns are the two nodes. Set "
                f"{option('columns', f'{source + 1},{target + 1}')}, or {rival[0] + 1},"
                f"{rival[1] + 1}, or others.{first_rows(table)}"
            )
    titles = [row for row in above if tuple(row.cells) not in (header, header[1:])]
    notes = [
        f"line {row.line} was taken for a title: {' '.join(row.cells)[:60]!r}" for row in titles
    ]
    if len(titles) > _USUAL_TITLES:
        notes = [
            f"check the reading: {len(titles)} lines were skipped as titles. If they are links, "
            f"set {option('header', 'false')}."
        ]
    even = not (options.columns or konect_kind(table) or (header and table.separator != " "))
    said = tuple(notes) if options.header is None else ()
    return Layout(body[0].line, (source, target), header, width, even, said)


def first_rows(table: Table) -> str:
    rows = (" | ".join(row.cells[:8])[:100] for row in table.sample[:4])
    return " Its first rows are:" + "".join(f"\n  {row}" for row in rows)


def konect_kind(table: Table) -> list[str]:
    """The words of a KONECT file's first line, such as `bip` and `unweighted`."""
    words = "".join(table.comments[:1]).split()
    return words if words[:1] in (["sym"], ["asym"], ["bip"]) else []


def find_column(name: str | int, header: Sequence[str]) -> int:
    names = [cell.casefold() for cell in header]
    if str(name).isdecimal() and int(name) > 0:
        return int(name) - 1
    if str(name).casefold() in names:
        return names.index(str(name).casefold())
    has = f"its header is {list(header)}" if header else "it has no header"
    raise LocalpathError(f"it has no column {name!r}. Columns count from 1, and {has}")


def _header(table: Table, above: list[Row], body: list[Row], width: int) -> tuple[str, ...]:
    header = tuple(above[-1].cells) if above and len(above[-1].cells) > 1 else ()
    commented = table.commented_header
    if not header and len(commented) >= width and not konect_kind(table):
        named = headings.end_columns(commented) or headings.paired_columns(commented)
        plain = named or any(map(headings.is_attribute, commented))
        fits = len(commented) == width or table.separator != " "
        header = commented if plain and fits else ()
    if table.separator == " " and len(header) > width:
        return ()  # It is a title, or its names have spaces in them.
    if len(header) == width - 1 and len(set(names := column(body, 0))) == len(body):
        # R leaves the column of row names without a heading.
        return ("", *header) if all(map(str.isdecimal, names)) and _ascends(names) else header
    return header


def _ascends(cells: list[str]) -> bool:
    return cells == sorted(cells, key=lambda cell: (len(cell), cell))
