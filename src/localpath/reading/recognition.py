"""Network files as people have them: unpack, decode, recognise the format, and read."""

import re
from collections.abc import Callable, Container, Iterator
from dataclasses import replace
from pathlib import Path

from localpath.errors import LocalpathError, option
from localpath.reading.archives import is_workbook, read_bytes, unpack
from localpath.reading.encoding import normalise
from localpath.reading.formats.gml import read_gml
from localpath.reading.formats.markup import read_markup
from localpath.reading.formats.matrices import read_adjacency, read_matlab, read_matrix_market
from localpath.reading.formats.pajek import read_pajek
from localpath.reading.listing import Listing, ReadOptions
from localpath.reading.tables.delimited import text_table
from localpath.reading.tables.edgelist import link_rows, read_edgelist
from localpath.reading.tables.layout import Layout, find_layout
from localpath.reading.tables.sheets import sheet_table
from localpath.reading.tables.table import Row, Table

_READERS: dict[str, Callable[[bytes, ReadOptions], Listing]] = {
    "gml": read_gml,
    "pajek": read_pajek,
    "graphml": read_markup,
    "gexf": read_markup,
    "mtx": read_matrix_market,
    "mat": read_matlab,
}
#: Content decides before the extension, since .net, .txt and .mat are used for anything.
_SIGNATURES = {
    "mtx": rb"(?i)\A\s*%+MatrixMarket",
    "graphml": rb"(?s)\A\s*<(\?xml|!--|!DOCTYPE (graphml|gexf)|graphml|gexf)",
    "pajek": rb"(?im)^[ \t]*\*(vertices|network)\b",
    "gml": rb"(?m)(^|\s)graph\s*\[(\s|$)",
}
_FOREIGN = {
    "a web page": rb"(?is)\A\s*(<\?xml[^>]*>\s*)?<(!doctype html|html)",
    "JSON": rb"\A\s*(\{\s*\"|\[\s*[\[{])",
    "Graphviz DOT": rb"\A\s*(strict\s+)?(di)?graph\b[^\n\[]*\{",
    "a Git LFS pointer": rb"\Aversion https://git-lfs",
    "an old Excel workbook (save it as xlsx)": rb"\A\xd0\xcf\x11\xe0",
}


def read_listing(path: Path, options: ReadOptions) -> Listing:
    data, kind, options, notes = _open(path, options)
    if kind in _READERS:
        listing = _READERS[kind](data, options)
    else:
        read = read_adjacency if options.format == "adjacency" else read_edgelist
        listing = read(_table(data, kind, options), options)
    return replace(listing, notes=notes + listing.notes)


def read_pair_rows(path: Path, known: Container[str]) -> tuple[Layout, Iterator[Row]]:
    """The rows of a table of pairs whose labels are already known, such as a probe set."""
    data, kind, options, _ = _open(path, ReadOptions())
    if kind in _READERS:
        raise LocalpathError(f"it is a {kind} file, but must be a table with a pair on each row")
    table = _table(data, kind, options)
    layout = find_layout(table, options, known)
    return layout, link_rows(table, layout)


def _table(data: bytes, kind: str, options: ReadOptions) -> Table:
    return sheet_table(data, options) if kind == "xlsx" else text_table(data, options)


def _open(path: Path, options: ReadOptions) -> tuple[bytes, str, ReadOptions, tuple[str, ...]]:
    """Return the content, its format, the options that are left, and any notes."""
    data, name, member = unpack(read_bytes(path), path.name, options.member)
    options = replace(options, member=member)
    if not data.strip():
        raise LocalpathError("it is empty")
    if is_workbook(data) or options.format == "xlsx":
        return data, "xlsx", options, ()
    extension = Path(name).suffix[1:].casefold()
    binary = b"\0" in data[:20] and not data.startswith((b"\xff\xfe", b"\xfe\xff"))
    if (
        options.format == "mat"
        or re.match(rb"MATLAB \d\.\d", data)
        or (extension == "mat" and binary)
    ):
        return data, "mat", options, ()
    if member is not None:
        raise LocalpathError(f"it is no archive or workbook, so it has no member {member!r}")
    _refuse_foreign(data, options)
    data, notes = normalise(data, options.encoding)
    _refuse_foreign(data, options)
    head = data[:65536]
    found = next((kind for kind, mark in _SIGNATURES.items() if re.search(mark, head)), None)
    # A file that fails to look like its own extension's format is left to that reader to explain.
    named = extension if extension in ("gml", "graphml", "gexf", "mtx") else "edgelist"
    return data, options.format or found or named, options, notes


def _refuse_foreign(data: bytes, options: ReadOptions) -> None:
    for what, mark in _FOREIGN.items():
        if options.format is None and re.match(mark, data[:4096]):
            raise LocalpathError(
                f"it is {what}, which localpath does not read. If it is a list of links after "
                f"all, set {option('format', 'edgelist')}."
            )
