"""Where a table's links are. If that is uncertain, the user is told."""

import re
from collections.abc import Container, Sequence
from statistics import mode

from localpath.errors import LocalpathError, cautions, spell_option
from localpath.options.reading import ReadOptions
from localpath.reading.tables import headings
from localpath.reading.tables.node_columns import choose_node_columns
from localpath.reading.tables.preamble import count_preamble_rows
from localpath.reading.tables.table import (
    PREAMBLE_ROWS,
    Layout,
    Row,
    Table,
    column_of,
    drop_total,
    is_number,
)

_LIST_MARK = "[,;|]"
_ROWS_SEARCHED = 100
#: More titles than this, if each has cells enough for a link, are a reason to check the reading.
_USUAL_TITLES = 3
#: How much of a table a message shows.
_COLUMNS_SHOWN = 30
_EXAMPLES_SHOWN = 3
_CHARACTERS_SHOWN = 20


def find_layout(table: Table, options: ReadOptions, known_nodes: Container[str] = ()) -> Layout:
    """`known_nodes` holds labels that are surely nodes."""
    if not table.sample:
        raise LocalpathError("it holds no links: it is empty, or all comments")
    n_skipped = count_preamble_rows(table, options, known_nodes)
    preamble = table.sample[:n_skipped]
    body = drop_total(table.sample[n_skipped:])
    if not body:
        raise LocalpathError(f"line {preamble[-1].line}: a header, with no links below it")
    width = table.in_memory.width if table.in_memory else mode(len(row.cells) for row in body)
    header = _find_header(table, preamble, body, width)
    notes = _describe_titles(preamble, header) if options.header is None else []

    # Where the columns are guessed, a row with more cells may have a label that was split in two.
    # A header settles the columns, unless its own names may have been split at their spaces.
    needs_equal_widths = False
    if options.columns:
        ends = _find_named_ends(options.columns, header or table.commented_header)
    elif konect_words(table):
        ends = (0, 1)
    else:
        ends, warnings = _guess_ends(table, body, header, width, options, known_nodes)
        notes += cautions(warnings)
        needs_equal_widths = not header or table.separator == " "
    return Layout(body[0].line, ends, header, width, needs_equal_widths, tuple(notes))


def describe_columns(rows: list[Row], header: Sequence[str] = ()) -> str:
    """A line of examples for each column, for a user who must choose among them."""
    text = " The columns are:"
    width = max(len(row.cells) for row in rows[:50])
    for position in range(min(width, _COLUMNS_SHOWN)):
        name = str(position + 1)
        if position < len(header) and header[position]:
            name += f" ({header[position]})"
        values = list(dict.fromkeys(filter(None, column_of(rows[:200], position))))
        examples = [value[:_CHARACTERS_SHOWN] for value in values[:_EXAMPLES_SHOWN]]
        text += f"\n  {name}: {', '.join(examples)}"
    return text


def konect_words(table: Table) -> list[str]:
    """The words of a KONECT file's first line, such as `bip` and `unweighted`, or else none."""
    words = "".join(table.comments[:1]).split()
    if words and words[0] in ("sym", "asym", "bip"):
        return words
    return []


def find_column(name: str | int, header: Sequence[str]) -> int:
    """The position of a column that the user names, or counts from 1."""
    text = str(name).casefold()
    if text.isdecimal() and int(text) > 0:
        return int(text) - 1
    names = [cell.casefold() for cell in header]
    if text in names:
        return names.index(text)
    fact = f"its header is {list(header)}" if header else "it has no header"
    raise LocalpathError(f"it has no column {name!r}. Columns count from 1, and {fact}")


def _find_named_ends(columns: Sequence[str | int], header: Sequence[str]) -> tuple[int, int]:
    source = find_column(columns[0], header)
    target = find_column(columns[1], header)
    if source == target:
        raise LocalpathError("columns must name two different columns")
    return source, target


def _guess_ends(
    table: Table,
    body: list[Row],
    header: tuple[str, ...],
    width: int,
    options: ReadOptions,
    known_nodes: Container[str],
) -> tuple[tuple[int, int], list[str]]:
    """The two columns, and a warning if others could be meant."""
    value_columns = []
    for name in filter(None, (options.weight, options.time)):
        if name.isdecimal() or name.casefold() in map(str.casefold, header):
            value_columns.append(find_column(name, header))
    rows = [row for row in body if tuple(row.cells) != header] or body
    if table.is_long and max(width, len(header)) > 2:
        # A row that came twice would hide that a column has no repeats, as row numbers have none.
        seen = {tuple(row.cells) for row in rows}
        further = [row for row in table.sample_throughout() if tuple(row.cells) not in seen]
        rows = rows + [row for row in further if len(row.cells) == width]

    choice = choose_node_columns(header, rows, width, known_nodes, value_columns)
    _refuse_both_ends_in_one_cell(header, rows, choice.ends)
    advice = f"{spell_option('columns', 'A,B')}."
    if choice.warning:
        advice += _describe_lists_in_cells(rows, width) + describe_columns(rows, header)
    if choice.is_ambiguous and not known_nodes:
        raise LocalpathError(
            f"line {body[0].line}: it is not clear which columns are the two nodes. Set {advice}"
        )
    if not choice.warning:
        return choice.ends, []
    source, target = choice.ends
    warning = (
        f"check the reading: {choice.warning}. If the nodes are not in columns {source + 1} "
        f"and {target + 1}, set {advice}"
    )
    return choice.ends, [warning]


def _refuse_both_ends_in_one_cell(
    header: tuple[str, ...], rows: list[Row], ends: tuple[int, int]
) -> None:
    """As in `9,11` below the one heading `node1,node2`."""
    for end in ends:
        names = re.split(_LIST_MARK, header[end]) if end < len(header) else []
        if len(names) == 2 and headings.find_end_columns(names):
            raise LocalpathError(
                f"line {rows[0].line}: column {end + 1} ({header[end]}) holds both nodes in one "
                "cell. Write the file again with one separator throughout."
            )


def _describe_lists_in_cells(rows: list[Row], width: int) -> str:
    """No option splits a cell such as `BRCA1, TP53`, so choosing that column would not help."""
    for position in range(min(width, headings.WIDEST_HEADER)):
        cells = column_of(rows[:_ROWS_SEARCHED], position)
        lists = [cell for cell in cells if re.search(_LIST_MARK, cell) and not is_number(cell)]
        if len(lists) > len(cells) / 2:
            return (
                f" Column {position + 1} has several values in a cell, as in {lists[0][:40]!r}. If "
                "each is a node, write the file again with one link in each row."
            )
    return ""


def _describe_titles(preamble: list[Row], header: tuple[str, ...]) -> list[str]:
    titles = [row for row in preamble if tuple(row.cells) not in (header, header[1:])]
    could_be_links = [title for title in titles if len(list(filter(None, title.cells))) > 1]
    if len(could_be_links) > _USUAL_TITLES or len(titles) > PREAMBLE_ROWS / 2:
        return [
            f"check the reading: {len(titles)} lines were skipped as titles. If they are links, "
            f"set {spell_option('header', 'false')}."
        ]
    return [
        f"line {title.line} was taken for a title: {' '.join(title.cells)[:60]!r}"
        for title in titles
    ]


def _find_header(table: Table, preamble: list[Row], body: list[Row], width: int) -> tuple[str, ...]:
    if preamble and len(preamble[-1].cells) > 1:
        header = tuple(preamble[-1].cells)
    elif _has_header_in_comment(table, width):
        header = table.commented_header
    else:
        return ()
    if table.separator == " " and len(header) > width:
        return ()  # It is a title, or its names have spaces in them.
    if len(header) == width - 1 and _are_row_numbers(column_of(body, 0)):
        return ("", *header)  # R leaves the column of row names without a heading.
    return header


def _has_header_in_comment(table: Table, width: int) -> bool:
    """As SNAP has: `# FromNodeId ToNodeId`."""
    cells = table.commented_header
    if len(cells) < width or konect_words(table):
        return False
    if headings.find_end_columns(cells) or headings.find_paired_columns(cells):
        return True
    if len(cells) > 1 and headings.name_two_things(cells[0], cells[1]):
        return True
    return any(map(headings.is_attribute, cells))


def _are_row_numbers(cells: list[str]) -> bool:
    """Integers that ascend, though a filter may have left gaps."""
    if len(set(cells)) < len(cells) or not all(map(str.isdecimal, cells)):
        return False
    return cells == sorted(cells, key=lambda cell: (len(cell), cell))
