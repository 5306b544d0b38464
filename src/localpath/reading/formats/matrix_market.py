"""Matrix Market, through SciPy, once the liberties that collections take are undone."""

import io
import re
from typing import Any

from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.edge_list import EdgeList
from localpath.reading.formats.matrices import from_matrix
from localpath.reading.limits import check_node_count

_COMMENTS = re.compile(rb"(?:\s*+[%#].*)*+\s*")
#: The numbers of rows, columns and entries.
_SIZE_LINE = re.compile(rb"(\d{1,18})[ \t]+(\d{1,18})[ \t]+(?P<entries>\d{1,18})[ \t]*(?:\n|\Z)")
#: A list of links this short may have a first row that counts the others by accident.
_TOO_FEW_ENTRIES = 3


def has_size_line(data: bytes) -> bool:
    """Whether the first line that is no comment gives the size of a matrix that follows."""
    _, start = _split_off_comments(data[:65536])
    size = _SIZE_LINE.match(start)
    if size is None:
        return False
    _, body = _split_off_comments(data)
    n_entries = body.rstrip().count(b"\n")
    return int(size["entries"]) == n_entries and n_entries > _TOO_FEW_ENTRIES


def read_matrix_market(data: bytes, options: ReadOptions) -> EdgeList:
    return from_matrix(parse_matrix_market(data), "Matrix Market")


def parse_matrix_market(data: bytes) -> Any:
    from scipy.io import mminfo, mmread

    body = _repair_body(data)
    data = _repair_banner(data, body) + body
    try:
        n_rows, n_columns, n_entries, layout, *_ = mminfo(io.BytesIO(data))
        check_node_count(max(n_rows, n_columns))
        # SciPy reserves memory for all that is declared. A dense matrix may list only one half.
        room = body.count(b"\n") - 1 if layout == "coordinate" else 2 * len(data)
        if n_entries > room:
            raise LocalpathError(
                f"it declares {n_entries:,} entries and has fewer, so it is cut off"
            )
        return mmread(io.BytesIO(data), spmatrix=False)
    except LocalpathError:
        raise
    except (ValueError, OverflowError, RuntimeError) as error:
        cause = re.sub(r"^Line (\d+)", _line_to_entry, str(error))
        raise LocalpathError(f"it is not valid Matrix Market: {cause}") from None


def _split_off_comments(data: bytes) -> tuple[bytes, bytes]:
    comments = _COMMENTS.match(data)
    end = comments.end() if comments else 0
    return data[:end], data[end:]


def _repair_body(data: bytes) -> bytes:
    """The size line and the entries, as SciPy can read them."""
    comments, body = _split_off_comments(data)
    body = re.sub(rb"(?<=\s)\+", b"", body).rstrip() + b"\n"

    # Network Repository turns the size line into a comment.
    last_comment = comments.rstrip().rpartition(b"\n")[2].lstrip(b"%# \t")
    size = _SIZE_LINE.match(last_comment)
    if size and int(size["entries"]) == body.count(b"\n"):
        body = last_comment + b"\n" + body

    # SciPy would silently cut a number short at Fortran's exponent, or at any other odd sign.
    if body.translate(None, b"0123456789.eE- \t\n"):
        body = re.sub(rb"(?<=[\d.])([dD]|(?=\+))", b"e", body)
        odd_line = re.search(rb"(?im)^(?![%#])(?:[-+\d.e \t]|nan|inf)*+[^\n]", body)
        if odd_line:
            entry = odd_line[0][-40:].decode(errors="replace")
            raise LocalpathError(f"it is not valid Matrix Market: {entry!r} is no entry")
    return body


def _repair_banner(data: bytes, body: bytes) -> bytes:
    """The first line. Files that declare integers or no values often hold fractions."""
    banner = re.match(rb"(?i)\s*%+\s*MatrixMarket(.*)", data)
    words = banner[1] if banner else b" matrix coordinate pattern general"
    words = re.sub(rb"(?i)(unsigned-)?integer", b"real", words)
    last_entry = body.rstrip().rpartition(b"\n")[2]
    if len(last_entry.split()) > 2:
        words = re.sub(rb"(?i)pattern", b"real", words)
    return b"%%MatrixMarket" + words + b"\n"


def _line_to_entry(line: re.Match[str]) -> str:
    """SciPy counts the lines of the repaired text, whose first two are no entries."""
    return f"entry {int(line[1]) - 2}"
