"""Delimited text as a table."""

import io
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice

from localpath.errors import LocalpathError, spell_option
from localpath.options.reading import SEPARATORS, ReadOptions
from localpath.reading.tables.comments import HASHTAG, CommentRule, has_comment_mark
from localpath.reading.tables.dialect import Dialect, below_titles, guess_dialect
from localpath.reading.tables.splitting import split_line, split_off_attributes
from localpath.reading.tables.table import Row, Table

#: The dialect is judged from so many lines, or from fewer if they have so many characters.
_LINES_SAMPLED = 1000
_CHARACTERS_SAMPLED = 2**19
#: A long table is also sampled at so many places, with up to so many bytes and rows at each.
_PLACES_SAMPLED = 50
_BYTES_PER_PLACE = 2**14
_ROWS_PER_PLACE = 100
_MAX_LINES_PER_CELL = 100
_LONGEST_LINE = 2**21
_QUOTED_CELL = re.compile(r'(?<![^,;|\s])"[^"]*"(?![^,;|\s])')


def text_table(data: bytes, options: ReadOptions) -> Table:
    first_lines = _read_first_lines(data)
    sample = _only_cells(first_lines)
    first_line = first_lines[0] if first_lines else ""
    dialect = guess_dialect(first_line, below_titles(sample), options.separator)
    comment_rule = CommentRule(dialect, first_lines, sample, options.comments)
    comments = tuple(line.strip().lstrip("#%/").strip() for line in comment_rule.leading)
    names = {separator: name for name, separator in SEPARATORS.items()}
    return Table(
        rows=partial(_read_rows, data, dialect, comment_rule),
        comments=comments,
        commented_header=tuple(dialect.split(comments[-1])) if comments else (),
        separator=dialect.separator,
        data=data,
        sample_throughout=partial(_sample_throughout, data, dialect),
        name=f"a table separated by {names.get(dialect.separator, repr(dialect.separator))}s",
    )


def _read_lines(data: bytes) -> Iterator[tuple[int, str]]:
    """Each line that is not blank, after its number."""
    for number, line in enumerate(io.TextIOWrapper(io.BytesIO(data), "utf-8"), 1):
        if len(line) > _LONGEST_LINE:
            raise LocalpathError(
                f"line {number} has {len(line):,} characters, which is too long for a row of a "
                "table. Each link needs a line of its own."
            )
        if not line.isspace():
            yield number, line


def _read_first_lines(data: bytes) -> list[str]:
    lines = []
    n_characters = 0
    for _, line in islice(_read_lines(data), _LINES_SAMPLED):
        lines.append(line)
        n_characters += len(line)
        if n_characters >= _CHARACTERS_SAMPLED:
            break
    return lines


def _only_cells(lines: list[str]) -> list[str]:
    """The lines without comments, NetworkX's attributes, or line breaks inside quotes."""
    kept = [line for line in lines if not has_comment_mark(line)]
    if not kept:  # Every line starts with a mark, so these may be hashtags.
        kept = [line for line in lines if HASHTAG.match(line)]
    text = "\n".join(split_off_attributes(line.rstrip())[0] for line in kept)
    return _QUOTED_CELL.sub(lambda cell: cell[0].replace("\n", " "), text).split("\n")


def _read_rows(data: bytes, dialect: Dialect, comment_rule: CommentRule) -> Iterator[Row]:
    lines = _read_lines(data)
    if dialect.has_sep_line:
        next(lines)
    for number, line in lines:
        # The first character spares most lines the full test.
        if line[0] in '#%/ \t"' and comment_rule.is_comment(line):
            if comment_rule.may_be_link(line):
                raise LocalpathError(
                    f"line {number}: {line.strip()!r} may be a comment or a link. Set "
                    f"{spell_option('comments', 'true')} to skip such lines, or false to read them."
                )
            continue
        cells = split_line(line, dialect.separator, dialect.quote)
        if cells is None:
            cells = _read_until_quote_closes(number, line, lines, dialect)
        if cells:
            yield Row(number, cells)


def _read_until_quote_closes(
    number: int, first_line: str, lines: Iterator[tuple[int, str]], dialect: Dialect
) -> list[str]:
    """A quoted cell may hold line breaks, but not what are plainly rows of the table."""
    parts = [first_line]
    for last_number, line in islice(lines, _MAX_LINES_PER_CELL):
        parts.append(line)
        cells = split_line("".join(parts), dialect.separator, dialect.quote)
        if cells is None:
            continue
        separator = None if dialect.separator == " " else dialect.separator
        narrowest = min(len(part.split(separator)) for part in parts)
        if narrowest >= max(len(cells), 2):
            raise LocalpathError(
                f"line {number}: a stray quote would swallow the rows down to line {last_number}"
            )
        return cells
    raise LocalpathError(f"line {number}: a quote is misplaced or never closed")


def _sample_throughout(data: bytes, dialect: Dialect) -> list[Row]:
    """The first rows of a sorted file show few of its nodes. These rows have no line numbers."""
    step = len(data) // _PLACES_SAMPLED
    rows = []
    for start in range(step, len(data), step + 1):
        text = data[start : start + _BYTES_PER_PLACE].decode(errors="replace")
        complete_lines = text.split("\n")[1:-1]
        rows += [Row(0, dialect.split(line)) for line in complete_lines[:_ROWS_PER_PLACE]]
    return rows
