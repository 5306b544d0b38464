"""Telling a comment from a link whose first label begins with the same mark, as `#tag,Ada` does."""

import re
from itertools import takewhile

from localpath.reading.tables.dialect import Dialect, below_titles
from localpath.reading.tables.headings import find_end_columns
from localpath.reading.tables.table import SHEET_ERRORS, is_number

_MARKS = ("#", "%", "//")
#: A word stuck to the mark may be a hashtag as well as a comment.
HASHTAG = re.compile(r"(#|%|//)\w")
#: Excel puts quotes around a comment that holds the separator.
_QUOTED_COMMENT = re.compile(r'"# [^"]*"\W*')


def has_comment_mark(line: str) -> bool:
    if line.startswith(SHEET_ERRORS):
        return False
    return line.lstrip().startswith(_MARKS) or _QUOTED_COMMENT.fullmatch(line) is not None


class CommentRule:
    """`setting` is the option `comments`. `sample` is `first_lines` without the marked ones."""

    def __init__(
        self, dialect: Dialect, first_lines: list[str], sample: list[str], setting: bool | None
    ) -> None:
        self.dialect = dialect
        self.sample = sample
        self.setting = setting
        rows = [dialect.split(line) for line in below_titles(sample)]
        self.widths = {len(cells) for cells in rows}
        self.has_text_labels = any(cells and not is_number(cells[0]) for cells in rows)
        # Hashtags show in the second column too, where no comment could be.
        targets = [cells[1] for cells in rows if len(cells) > 1]
        self.has_hashtags = any(
            HASHTAG.match(cell) and cell not in SHEET_ERRORS for cell in targets
        )
        #: The comments above the first row.
        self.leading = list(takewhile(self.is_comment, first_lines))

    def is_comment(self, line: str) -> bool:
        if self.setting is False or not has_comment_mark(line):
            return False
        if self.setting is None and self.has_hashtags and HASHTAG.match(line):
            return len(self.dialect.split(line)) < 2
        return True

    def may_be_link(self, comment: str) -> bool:
        """Whether a comment looks so much like the rows that the user must say which it is."""
        if self.setting is not None or not self.has_text_labels or not HASHTAG.match(comment):
            return False
        cells = self.dialect.split(comment)
        if comment in self.leading:
            may_be_prose = self.dialect.separator == " "
            if may_be_prose or self._is_header(cells):
                return False
        return len(cells) in self.widths and not find_end_columns(cells)

    def _is_header(self, cells: list[str]) -> bool:
        """No word of a header comes again, as those of a link would."""
        words = {cells[0].lstrip("#%/"), *cells}
        rows = (self.dialect.split(line) for line in self.sample if not has_comment_mark(line))
        return all(words.isdisjoint(row) for row in rows)
