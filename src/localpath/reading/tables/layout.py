"""Where a table's links are. If that is in doubt, the user is told."""

from collections.abc import Container, Sequence
from statistics import mode

from localpath.errors import LocalpathError, spell_option
from localpath.options.reading import ReadOptions
from localpath.reading.tables import headings
from localpath.reading.tables.node_columns import node_columns
from localpath.reading.tables.preamble import find_preamble
from localpath.reading.tables.table import Layout, Row, Table, column, without_total

#: More titles than this are a reason to doubt the reading.
_USUAL_TITLES = 3


def find_layout(table: Table, options: ReadOptions, known: Container[str] = ()) -> Layout:
    """`known` holds labels that are surely nodes."""
    if not table.sample:
        raise LocalpathError("it holds no links: it is empty, or all comments")
    skipped = find_preamble(table, options, known)
    above, body = table.sample[:skipped], without_total(table.sample[skipped:])
    if not body:
        raise LocalpathError(f"line {above[-1].line}: a header, with no links below it")
    width = table.stored.width if table.stored else mode(len(row.cells) for row in body)
    header = _header(table, above, body, width)
    notes = _about_titles(above, header) if options.header is None else []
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
        rows = [row for row in body if tuple(row.cells) != header] or body
        if table.is_long and max(width, len(header)) > 2:
            rows = rows + [row for row in table.spread() if len(row.cells) == width]
        choice = node_columns(header, rows, width, known, taken)
        source, target = choice.ends
        advice = f"{spell_option('columns', 'A,B')}.{listed_columns(rows, header)}"
        if choice.is_open and not known:
            raise LocalpathError(
                f"line {body[0].line}: it is not clear which columns are the two nodes. "
                f"Set {advice}"
            )
        if choice.doubt:
            notes.append(
                f"check the reading: {choice.doubt}. If the nodes are not in columns {source + 1} "
                f"and {target + 1}, set {advice}"
            )
    even = not (options.columns or konect_kind(table) or (header and table.separator != " "))
    return Layout(body[0].line, (source, target), header, width, even, tuple(notes))


def listed_columns(rows: list[Row], header: Sequence[str] = ()) -> str:
    """For a user who must choose among them."""
    lines = []
    for at in range(min(max(len(row.cells) for row in rows[:50]), 30)):
        values = list(dict.fromkeys(filter(None, column(rows[:200], at))))
        heading = f" ({header[at]})" if at < len(header) and header[at] else ""
        lines.append(f"\n  {at + 1}{heading}: {', '.join(own[:20] for own in values[:3])}")
    return " The columns are:" + "".join(lines)


def _about_titles(above: list[Row], header: tuple[str, ...]) -> list[str]:
    titles = [row for row in above if tuple(row.cells) not in (header, header[1:])]
    if len(titles) > _USUAL_TITLES:
        return [
            f"check the reading: {len(titles)} lines were skipped as titles. If they are links, "
            f"set {spell_option('header', 'false')}."
        ]
    return [
        f"line {own.line} was taken for a title: {' '.join(own.cells)[:60]!r}" for own in titles
    ]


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
        things = len(commented) > 1 and headings.name_two_things(*commented[:2])
        plain = named or things or any(map(headings.is_attribute, commented))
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
