"""Network files as people have them: unpack, decode, recognise the format, and read."""

import re
from collections.abc import Callable, Container
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.archives import bundle_format, unpack
from localpath.reading.encoding import normalise
from localpath.reading.formats import neighbour_lists as lists
from localpath.reading.formats.foreign import check_binary, check_text
from localpath.reading.formats.gml import read_gml
from localpath.reading.formats.markup import read_markup
from localpath.reading.formats.matlab import read_matlab
from localpath.reading.formats.matrix_market import has_size_line, read_matrix_market
from localpath.reading.formats.node_link import read_json_graph
from localpath.reading.formats.numpy_files import read_numpy
from localpath.reading.formats.pajek import read_pajek
from localpath.reading.formats.ucinet import read_dl
from localpath.reading.listing import Listing
from localpath.reading.tables.any_table import read_table
from localpath.reading.tables.delimited import text_table
from localpath.reading.tables.frames import parquet_table
from localpath.reading.tables.row_notations import unwrapped
from localpath.reading.tables.sheets import sheet_table

_READERS: dict[str, Callable[[bytes, ReadOptions], Listing]] = {
    "gml": read_gml,
    "pajek": read_pajek,
    "graphml": read_markup,
    "gexf": read_markup,
    "json": read_json_graph,
    "dl": read_dl,
    "mtx": read_matrix_market,
    "sif": lists.read_sif,
    "tgf": lists.read_tgf,
    "metis": lists.read_metis,
    "multiline_adjlist": lists.read_multiline_adjlist,
}
_BINARY = {"mat": rb"MATLAB \d\.\d", "npy": rb"\x93NUMPY", "parquet": rb"PAR1[\0-\x19]"}
#: Content decides before the extension, since .net, .txt and .mat are used for anything.
_SIGNATURES = {
    "mtx": rb"(?i)\A\s*%+\s*MatrixMarket",
    "graphml": rb"(?s)\A\s*<(\?xml|!--|!DOCTYPE (graphml|gexf)|graphml|gexf)",
    "json": rb"\A\s*(\{\s*\"|\[\s*[\[{])",
    "pajek": rb"(?im)^[ \t]*\*(vertices|network)\b",
    "dl": rb"(?is)\A\s*dl[\s,]+(n[rcm]?\b|format).*\bdata\s*:",
    "gml": rb"(?m)(^|\s)graph\s*\[(\s|$)",
    "multiline_adjlist": rb"\A(#.*\n)*+([^{\n]{1,99}[ \t,;]\d+\n)++[^{\n]+\{.*\}\n",
    "adjlist": rb"\A#.*\n# GMT .*\n#",
}
_EXTENSIONS = {*_READERS, "adjlist"} - {"pajek", "json", "mtx"}
#: Formats with no mark of their own. A file is one of them if it passes this test and reads as one.
_UNMARKED: dict[str, Callable[[bytes], object]] = {
    "mtx": has_size_line,
    "metis": lists.has_metis_header,
    "tgf": lambda data: data[:1].isalnum() and b"#" in data and data.count(b"\n#\n") == 1,
}


def read_file(data: bytes, name: str, options: ReadOptions, known: Container[str] = ()) -> Listing:
    """`known` holds labels that are surely nodes, for a file of pairs that goes with a network."""
    data, inner, member = unpack(data, name, options.member)
    listing = _read(data, Path(inner).suffix[1:].casefold(), replace(options, member=member), known)
    return listing if name.startswith(inner) else replace(listing, how=f"{listing.how}, in {inner}")


def _read(data: bytes, extension: str, options: ReadOptions, known: Container[str]) -> Listing:
    if not data or data.isspace():
        raise LocalpathError("it is empty")
    kind = bundle_format(data) or next(
        (k for k, mark in _BINARY.items() if re.match(mark, data)), None
    )
    headless = (
        extension == "mat" and b"\0" in data[:20] and data[:2] not in (b"\xff\xfe", b"\xfe\xff")
    )
    kind = kind or options.format or ("mat" if headless else None)
    if kind == "xlsx":
        return read_table(sheet_table(data, options), options, known)
    if kind == "parquet":
        return read_table(parquet_table(data, options), options, known)
    if kind in ("mat", "npy", "npz"):
        return (read_matlab if kind == "mat" else read_numpy)(data, options, known)
    check_binary(data, extension)
    data, notes = normalise(data, options.encoding)
    listing = _read_text(data, extension, options, known)
    return replace(listing, notes=notes + listing.notes)


def _read_text(data: bytes, extension: str, options: ReadOptions, known: Container[str]) -> Listing:
    head = data[:65536]
    if options.format is None:
        check_text(head, extension)
    found = next((kind for kind, mark in _SIGNATURES.items() if re.search(mark, head)), None)
    multiline = found == "multiline_adjlist" and options.format == "adjlist"
    kind = found if multiline else options.format
    if not (kind or (options.columns and found in (None, "adjlist"))):
        # A file that fails to look like its own extension's format is left to that reader.
        kind = found or (extension if extension in _EXTENSIONS else None)
    if options.member is not None and kind not in ("pajek", "dl"):
        raise LocalpathError(
            f"it is no archive or workbook, so it has no member {options.member!r}"
        )
    if kind in _READERS:
        return _READERS[kind](data, options)
    settled = kind or known or options.columns or options.header is not None
    for name, fits in () if settled else _UNMARKED.items():
        with suppress(LocalpathError):
            if fits(data):
                return _READERS[name](data, options)
    if not settled and extension == "mtx" and re.match(rb"(%.*\n)*(\d+) \2 \d+ *\n", head):
        return read_matrix_market(data, options)
    data = data if options.separator or kind in ("adjacency", "adjlist") else unwrapped(data)
    return read_table(text_table(data, options), replace(options, format=kind), known)
