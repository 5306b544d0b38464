"""Delimited text as a table: its separator, its quotes and its comments."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import accumulate, islice, takewhile

from localpath.errors import LocalpathError, spell_option
from localpath.options.reading import SEPARATORS, ReadOptions
from localpath.reading.tables.headings import end_columns
from localpath.reading.tables.table import (
    PREAMBLE_ROWS,
    SHEET_ERRORS,
    Row,
    Table,
    is_number,
    trimmed,
)

_MARKS = ("#", "%", "//")
_SNIFFED_LINES = 1000
_LONGEST_CELL_LINES = 100
_LONGEST_LINE = 2**21
#: A word stuck to the mark may be a hashtag as well as a comment.
_TAG = re.compile(r"(#|%|//)\w")
_QUOTED_CELL = re.compile(r'(?<![^,;|\s])"[^"]*"(?![^,;|\s])')
_DICTIONARY = re.compile(r"""[\s,;|]\{(['"]|\}\s*$)""")
_ATTRIBUTE = re.compile(r"""['"]([^'"]+)['"]: (?:np\.\w+\()?['"]?([^,'")}]*)""")
#: NetworkX names the nodes of a lattice (0, 1), (0, 2), …
_TUPLES = re.compile(r"(\([^()]*\)) (\([^()]*\))(?!\S)")
_EXCEL_SEPARATOR = re.compile(r'"?sep=(.)"?\n')


def text_table(data: bytes, options: ReadOptions) -> Table:
    head = list(islice(_lines(data), _SNIFFED_LINES))
    head = head[: 1 + sum(size < 2**19 for size in accumulate(len(line) for _, line in head))]
    declared = _EXCEL_SEPARATOR.match(head[0][1]) if head else None
    plain = [line.rstrip() for _, line in head if not _is_comment(line)]
    plain = plain or [line.rstrip() for _, line in head if _TAG.match(line)]
    plain = [split_attributes(line)[0] for line in plain]
    plain = _QUOTED_CELL.sub(lambda cell: cell[0].replace("\n", " "), "\n".join(plain)).split("\n")
    quote = "'" if _body(plain) and all(_single_quoted(line) for line in _body(plain)) else '"'
    separator = SEPARATORS[options.separator] if options.separator else declared and declared[1]
    separator = separator or _separator(_body(plain), quote)

    def split(line: str) -> list[str]:
        return _cells(line, separator, quote) or []

    shapes = [split(line) for line in _body(plain)]
    # Hashtags show in the second column too, where no comment could be.
    tags = any(_TAG.match(c[1]) and c[1] not in SHEET_ERRORS for c in shapes if len(c) > 1)
    named = any(cells and not is_number(cells[0]) for cells in shapes)
    widths = {len(cells) for cells in shapes}

    def is_comment(line: str) -> bool:
        if options.comments is False:
            return False
        is_tag = tags and options.comments is None and _TAG.match(line) and len(split(line)) > 1
        return _is_comment(line) and not is_tag

    leading = [line for _, line in takewhile(lambda entry: is_comment(entry[1]), head)]
    comments = tuple(line.strip().lstrip("#%/").strip() for line in leading)

    def is_heading(cells: list[str]) -> bool:
        """No word of it comes again, as those of a link would."""
        words = {cells[0].lstrip("#%/"), *cells}
        return all(words.isdisjoint(split(line)) for line in plain if not _is_comment(line))

    def may_be_link(line: str) -> bool:
        if not (named and options.comments is None and _TAG.match(line)):
            return False
        cells, prose = split(line), separator == " " and line in leading
        header = end_columns(cells) or (line in leading and is_heading(cells))
        return len(cells) in widths and not prose and not header

    def rows() -> Iterator[Row]:
        lines = islice(_lines(data), bool(declared), None)
        for number, line in lines:
            if line[0] in '#%/ \t"' and is_comment(line):
                if may_be_link(line):
                    raise LocalpathError(
                        f"line {number}: {line.strip()!r} may be a comment or a link. Set "
                        f"{spell_option('comments', 'true')} to skip such lines, or false to read them."
                    )
                continue
            cells = _cells(line, separator, quote)
            if cells is None:
                cells = _continued(number, line, lines, separator, quote)
            if cells:
                yield Row(number, cells)

    def spread() -> list[Row]:
        starts = range(len(data) // 50, len(data), len(data) // 50 + 1)
        pieces = (data[at : at + 2**14].decode(errors="replace").split("\n")[1:-1] for at in starts)
        return [Row(0, split(line)) for lines in pieces for line in lines[:100]]

    marks = {mark: name for name, mark in SEPARATORS.items()}
    name = f"a table separated by {marks.get(separator, repr(separator))}s"
    header = tuple(split(comments[-1]) if comments else ())
    return Table(rows, comments, header, separator, data, spread, name=name)


def split_attributes(line: str) -> tuple[str, str]:
    """NetworkX ends a line with the link's attributes, as a dictionary.

    >>> split_attributes("a b {'weight': 1, 'year': 2001}")
    ('a b', "{'weight': 1, 'year': 2001}")
    """
    found = line.rstrip().endswith("}") and _DICTIONARY.search(line)
    return (line[: found.start()], line[found.start() + 1 :].rstrip()) if found else (line, "")


def attributes(dictionary: str) -> dict[str, str]:
    return dict(_ATTRIBUTE.findall(dictionary))


def _lines(data: bytes) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(io.TextIOWrapper(io.BytesIO(data), "utf-8"), 1):
        if len(line) > _LONGEST_LINE:
            raise LocalpathError(
                f"line {number} has {len(line):,} characters, which is too long for a row of a "
                "table. Each link needs a line of its own."
            )
        if not line.isspace():
            yield number, line


def _is_comment(line: str) -> bool:
    if line.startswith(SHEET_ERRORS):
        return False
    return line.lstrip().startswith(_MARKS) or re.fullmatch(r'"# [^"]*"\W*', line) is not None


def _single_quoted(line: str) -> bool:
    return re.match(r"\s*'.*?'([\s,;|]|$)", line) is not None


def _body(lines: list[str]) -> list[str]:
    """The lines that are too far down to be a title."""
    lines = [line for line in lines if line.strip(",;| \t")]
    return lines[min(PREAMBLE_ROWS, len(lines) // 2) :]


def _cells(line: str, separator: str, quote: str) -> list[str] | None:
    """Split a line; None if a quote is left open."""
    if "{" in line and (parts := split_attributes(line))[1]:
        cells = _cells(parts[0], separator, quote)
        return cells and cells + [parts[1]] * (parts[1] != "{}")
    if "#" in line and quote not in line:
        # Where labels may hold spaces, as in `Room # 5`, a comment must follow a number.
        remark = r"(?<=\S)\s++# .*" if separator == " " else r"(?<=[,;|\t])( *[\d.]+)\s+# .*"
        line = re.sub(remark, "" if separator == " " else r"\1", line)
    if separator != " ":
        if quote not in line:
            return trimmed(line.split(separator))
        line = re.sub(rf"{quote} ++(?={re.escape(separator)}|$)", quote, line.rstrip("\n"))
        reader = csv.reader(
            [line], delimiter=separator, quotechar=quote, skipinitialspace=True, strict=True
        )
        try:
            return trimmed(next(reader))
        except csv.Error:
            return None
    if line[0:1] == "(" and (found := _TUPLES.match(line)):
        return [*found.groups(), *line[found.end() :].split()]
    if quote not in line:
        return line.split()
    words = re.findall(rf"{quote}((?:[^{quote}]|{quote}{quote})*+){quote}(?!\S)|(\S+)", line)
    if any(bare.startswith(quote) for _, bare in words):
        return None
    return trimmed(bare or quoted.replace(2 * quote, quote) for quoted, bare in words)


def _continued(
    number: int, line: str, lines: Iterator[tuple[int, str]], separator: str, quote: str
) -> list[str]:
    """A quoted cell may hold line breaks, but not what are plainly rows of the table."""
    parts = [line]
    for last, more in islice(lines, _LONGEST_CELL_LINES):
        parts.append(more)
        if (cells := _cells("".join(parts), separator, quote)) is None:
            continue
        if all(
            len(part.split(separator.strip(" ") or None)) >= max(len(cells), 2) for part in parts
        ):
            raise LocalpathError(
                f"line {number}: a stray quote would swallow the rows down to line {last}"
            )
        return cells
    raise LocalpathError(f"line {number}: a quote is misplaced or never closed")


def _separator(lines: list[str], quote: str) -> str:
    """The separator that splits most lines, the rarer one in labels winning a tie."""

    if lines and all(map(_TUPLES.match, lines)):
        return " "

    def fits(line: str, separator: str) -> bool:
        cells = [cell for cell in _cells(line, separator, quote) or [] if cell]
        if len(cells) < 2 or cells[0].endswith((",", ";")):
            return False
        if separator == " ":
            return True
        # In `1 2 0,5` or `a b 0,5`, the comma is a decimal comma.
        words = line.split(" ")
        decimal = separator == "," and len(words) > 2 and line.count(",") == 1 and "," in words[-1]
        numbers = cells[0].split()
        return not (decimal and is_number(words[-1])) and not (
            len(numbers) > 1 and all(map(is_number, numbers))
        )

    shares = {mark: sum(fits(line, mark) for line in lines) for mark in SEPARATORS.values()}
    if not any(shares.values()):
        shares = {mark: sum(mark in line for line in lines) for mark in shares}
    best = max(shares, key=lambda mark: shares[mark])
    # Labels with spaces must not make a few bad lines look as if spaces were the separator.
    rival = max(";,|", key=lambda mark: shares[mark])
    return rival if best == " " and shares[rival] > shares[best] / 2 else best
