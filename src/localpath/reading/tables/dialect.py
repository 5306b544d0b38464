"""The separator and the quote of delimited text, judged from its first lines."""

import re
from dataclasses import dataclass

from localpath.options.reading import SEPARATORS
from localpath.reading.tables.splitting import TWO_TUPLES, split_line
from localpath.reading.tables.table import PREAMBLE_ROWS, is_number

_EXCEL_SEP_LINE = re.compile(r'"?sep=(.)"?\n')
_STARTS_SINGLE_QUOTED = re.compile(r"\s*'.*?'([\s,;|]|$)")


@dataclass(frozen=True)
class Dialect:
    separator: str
    quote: str
    #: Whether the first line is Excel's `sep=;`.
    has_sep_line: bool

    def split(self, line: str) -> list[str]:
        """The cells, or none if a quote is left open."""
        return split_line(line, self.separator, self.quote) or []


def guess_dialect(first_line: str, body: list[str], separator_name: str | None) -> Dialect:
    """`body` holds lines that are surely rows. `separator_name` is the user's choice, if any."""
    quote = '"'
    if body and all(map(_STARTS_SINGLE_QUOTED.match, body)):
        quote = "'"
    sep_line = _EXCEL_SEP_LINE.match(first_line)
    if separator_name:
        separator = SEPARATORS[separator_name]
    elif sep_line:
        separator = sep_line[1]
    else:
        separator = _guess_separator(body, quote)
    return Dialect(separator, quote, has_sep_line=sep_line is not None)


def below_titles(lines: list[str]) -> list[str]:
    """The lines that are too far down to be a title or a header."""
    lines = [line for line in lines if line.strip(",;| \t")]
    return lines[min(PREAMBLE_ROWS, len(lines) // 2) :]


def _guess_separator(lines: list[str], quote: str) -> str:
    """The separator that splits most lines. The one that is rarer in labels wins a tie.

    >>> _guess_separator(["Ann Lee;Bo", "Bo;Cy Ng"], '"'), _guess_separator(["1 2 0,5"], '"')
    (';', ' ')
    """
    if lines and all(map(TWO_TUPLES.match, lines)):
        return " "
    votes = {}
    for separator in SEPARATORS.values():
        votes[separator] = sum(_splits_well(line, separator, quote) for line in lines)
    if not any(votes.values()):
        for separator in votes:
            votes[separator] = sum(separator in line for line in lines)
    winner = max(votes, key=votes.__getitem__)
    # Labels with spaces must not make a few bad lines look as if spaces were the separator.
    best_punctuation = max(";,|", key=votes.__getitem__)
    if winner == " " and votes[best_punctuation] > votes[winner] / 2:
        return best_punctuation
    return winner


def _splits_well(line: str, separator: str, quote: str) -> bool:
    cells = [cell for cell in split_line(line, separator, quote) or [] if cell]
    if len(cells) < 2 or cells[0].endswith((",", ";")):
        return False
    if separator == " ":
        return True
    if separator == "," and _ends_with_decimal_comma(line):
        return False
    first_words = cells[0].split()
    starts_with_several_numbers = len(first_words) > 1 and all(map(is_number, first_words))
    return not starts_with_several_numbers


def _ends_with_decimal_comma(line: str) -> bool:
    """As in `a b 0,5`."""
    words = line.split(" ")
    return len(words) > 2 and line.count(",") == 1 and "," in words[-1] and is_number(words[-1])
