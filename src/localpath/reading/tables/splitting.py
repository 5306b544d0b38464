"""One line of delimited text as cells."""

import csv
import re

from localpath.reading.tables.table import trim

#: NetworkX names the nodes of a lattice (0, 1), (0, 2), …
TWO_TUPLES = re.compile(r"(\([^()]*\)) (\([^()]*\))(?!\S)")
_START_OF_DICTIONARY = re.compile(r"""[\s,;|]\{(['"]|\}\s*$)""")
_ATTRIBUTE = re.compile(r"""['"]([^'"]+)['"]: (?:np\.\w+\()?['"]?([^,'")}]*)""")


def split_line(line: str, separator: str, quote: str) -> list[str] | None:
    """The cells, or None if a quote is left open. The separator " " means any run of spaces.

    >>> split_line("Ann  Bo 2  # the first link", " ", '"')
    ['Ann', 'Bo', '2']
    >>> split_line('"Lee, Ann",Bo,2', ",", '"')
    ['Lee, Ann', 'Bo', '2']
    """
    if "{" in line:
        start, dictionary = split_off_attributes(line)
        if dictionary:
            cells = split_line(start, separator, quote)
            if cells and dictionary != "{}":
                cells.append(dictionary)
            return cells
    if "#" in line and quote not in line:
        line = _drop_trailing_comment(line, separator)
    if separator == " ":
        return _split_at_spaces(line, quote)
    if quote not in line:
        return trim(line.split(separator))
    return _split_quoted(line, separator, quote)


def split_off_attributes(line: str) -> tuple[str, str]:
    """NetworkX ends a line with the link's attributes, as a dictionary.

    >>> split_off_attributes("a b {'weight': 1, 'year': 2001}")
    ('a b', "{'weight': 1, 'year': 2001}")
    """
    if line.rstrip().endswith("}"):
        match = _START_OF_DICTIONARY.search(line)
        if match:
            return line[: match.start()], line[match.start() + 1 :].rstrip()
    return line, ""


def parse_attributes(dictionary: str) -> dict[str, str]:
    return dict(_ATTRIBUTE.findall(dictionary))


def _drop_trailing_comment(line: str, separator: str) -> str:
    if separator == " ":
        return re.sub(r"(?<=\S)\s++# .*", "", line)
    # Here labels may hold spaces, as in `Room # 5`, so a comment must follow a number.
    return re.sub(r"(?<=[,;|\t])( *[\d.]+)\s+# .*", r"\1", line)


def _split_quoted(line: str, separator: str, quote: str) -> list[str] | None:
    # The csv module would refuse spaces after a closing quote.
    line = re.sub(rf"{quote} ++(?={re.escape(separator)}|$)", quote, line.rstrip("\n"))
    reader = csv.reader(
        [line], delimiter=separator, quotechar=quote, skipinitialspace=True, strict=True
    )
    try:
        return trim(next(reader))
    except csv.Error:
        return None


def _split_at_spaces(line: str, quote: str) -> list[str] | None:
    if line.startswith("("):
        tuples = TWO_TUPLES.match(line)
        if tuples:
            return [*tuples.groups(), *line[tuples.end() :].split()]
    if quote not in line:
        return line.split()
    words = re.findall(rf"{quote}((?:[^{quote}]|{quote}{quote})*+){quote}(?!\S)|(\S+)", line)
    if any(bare.startswith(quote) for _, bare in words):
        return None
    return trim(bare or quoted.replace(quote + quote, quote) for quoted, bare in words)
