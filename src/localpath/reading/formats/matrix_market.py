"""Matrix Market, through SciPy, once the liberties that collections take are undone."""

import io
import re

from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.formats.matrices import matrix_listing
from localpath.reading.listing import Listing, check_node_count

_COMMENTS = re.compile(rb"(?:\s*+[%#].*)*+\s*")
_SIZE = re.compile(rb"(\d{1,18})[ \t]+(\d{1,18})[ \t]+(\d{1,18})[ \t]*(?:\n|\Z)")


def has_size_line(data: bytes) -> bool:
    """Whether the first line that is no comment gives the size of a matrix that follows."""
    body = _body(data[:65536])
    size = _SIZE.match(body)
    return size is not None and int(size[3]) == _body(data).rstrip().count(b"\n") > 3


def read_matrix_market(data: bytes, options: ReadOptions) -> Listing:
    from scipy.io import mminfo, mmread

    body = re.sub(rb"(?<=\s)\+", b"", _body(data)).rstrip() + b"\n"
    banner = re.match(rb"(?i)\s*%+\s*MatrixMarket(.*)", data)
    # Network Repository turns the size line into a comment.
    above = data[: len(data) - len(_body(data))].rstrip().rpartition(b"\n")[2].lstrip(b"%# \t")
    if (size := _SIZE.match(above)) and int(size[3]) == body.count(b"\n"):
        body = above + b"\n" + body
    # SciPy would silently cut a number short at Fortran's exponent, or at any other odd sign.
    if body.translate(None, b"0123456789.eE- \t\n"):
        body = re.sub(rb"(?<=[\d.])([dD]|(?=\+))", b"e", body)
        if found := re.search(rb"(?im)^(?![%#])(?:[-+\d.e \t]|nan|inf)*+[^\n]", body):
            entry = found[0][-40:].decode(errors="replace")
            raise LocalpathError(f"it is not valid Matrix Market: {entry!r} is no entry")
    valued = len(body.rstrip().rpartition(b"\n")[2].split()) > 2
    kind = banner[1] if banner else b" matrix coordinate pattern general"
    kind = re.sub(rb"(?i)(unsigned-)?integer" + b"|pattern" * valued, b"real", kind)
    data = b"%%MatrixMarket" + kind + b"\n" + body
    try:
        rows, columns, entries, layout, *_ = mminfo(io.BytesIO(data))
        check_node_count(max(rows, columns))
        if entries > (body.count(b"\n") - 1 if layout == "coordinate" else 2 * len(data)):
            raise LocalpathError(f"it declares {entries:,} entries and has fewer, so it is cut off")
        return matrix_listing(mmread(io.BytesIO(data), spmatrix=False), "Matrix Market")
    except LocalpathError:
        raise
    except (ValueError, OverflowError, RuntimeError) as error:
        cause = re.sub(r"^Line (\d+)", lambda at: f"entry {int(at[1]) - 2}", str(error))
        raise LocalpathError(f"it is not valid Matrix Market: {cause}") from None


def _body(data: bytes) -> bytes:
    comments = _COMMENTS.match(data)
    return data[comments.end() if comments else 0 :]
