"""Network files as people have them: unpack, decode, recognise the format, and read."""

import re
from collections.abc import Callable, Container
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from localpath.errors import LocalpathError
from localpath.reading.archives import bundle_format, unpack
from localpath.reading.encoding import normalise
from localpath.reading.formats import neighbour_lists as lists
from localpath.reading.formats.gml import read_gml
from localpath.reading.formats.markup import read_markup
from localpath.reading.formats.matlab import read_matlab
from localpath.reading.formats.matrix_market import has_size_line, read_matrix_market
from localpath.reading.formats.node_link import read_json_graph
from localpath.reading.formats.numpy_files import read_numpy
from localpath.reading.formats.pajek import read_pajek
from localpath.reading.formats.ucinet import read_dl
from localpath.reading.listing import Listing, ReadOptions
from localpath.reading.tables.adjacency_lists import is_adjacency_list, read_adjacency_list
from localpath.reading.tables.delimited import text_table
from localpath.reading.tables.edgelist import read_edgelist
from localpath.reading.tables.frames import parquet_table
from localpath.reading.tables.grids import is_grid, read_grid
from localpath.reading.tables.row_notations import unwrapped
from localpath.reading.tables.sheets import sheet_table
from localpath.reading.tables.table import Table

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
_EXTENSIONS = (
    "gml",
    "graphml",
    "gexf",
    "sif",
    "tgf",
    "metis",
    "dl",
    "adjlist",
    "multiline_adjlist",
)
#: Formats with no mark of their own. A file is one of them if it passes this test and reads as one.
_UNMARKED: dict[str, Callable[[bytes], object]] = {
    "mtx": has_size_line,
    "metis": lists.has_metis_header,
    "tgf": lambda data: data[:1].isalnum() and b"#" in data and data.count(b"\n#\n") == 1,
}
_FOREIGN = {
    "a web page": rb"(?is)\s*(<\?xml[^>]*>\s*)?<(!doctype html|html)",
    "Graphviz DOT": rb"\s*(strict\s+)?(di)?graph\b[^\n\[]*\{",
    "a file of NetDraw or Network Workbench": rb"(?i)\s*\*((node|tie) data|nodes( \d+)?)\s*\n",
    "a Git LFS pointer": rb"version https://git-lfs",
    "a file of LEDA, Tulip or Gephi's GDF": rb"(?i)\s*(LEDA\.GRAPH|\(tlp|nodedef>)",
}
_FOREIGN_BINARY = {
    "an old Excel workbook; save it as xlsx": rb"\xd0\xcf\x11\xe0",
    "a Python pickle, which is never loaded": rb"\x80[\x02-\x05]",
    "a file of R; write it out with write.csv": rb"RD[AX]\d\n|X\n\0\0\0",
    "an archive that localpath cannot open; unpack it first": rb"7z\xbc\xaf|Rar!\x1a|\(\xb5/\xfd",
    "a picture or a document, and not a network": rb"\x89PNG|%PDF-|\xff\xd8\xff",
}


def read_file(data: bytes, name: str, options: ReadOptions, known: Container[str] = ()) -> Listing:
    """`known` holds labels that are surely nodes, for a file of pairs that goes with a network."""
    data, inner, member = unpack(data, name, options.member)
    listing = _read(data, Path(inner).suffix[1:].casefold(), replace(options, member=member), known)
    return listing if name.startswith(inner) else replace(listing, how=f"{listing.how}, in {inner}")


def read_table(table: Table, options: ReadOptions, known: Container[str] = ()) -> Listing:
    """A table is a matrix, a list of neighbours or a list of links."""
    open_question = not (options.columns or known or options.format == "edgelist")
    open_question &= not options.time and (options.weight or "weight") in ("weight", "value")
    if options.format == "adjlist" or (
        open_question and not options.format and is_adjacency_list(table)
    ):
        return read_adjacency_list(table, options)
    if options.format == "adjacency" or (open_question and is_grid(table, bool(options.bipartite))):
        return read_grid(table, options)
    return read_edgelist(table, options, known)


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
        return read_table(parquet_table(data), options, known)
    if kind in ("mat", "npy", "npz"):
        options = replace(options, format="edgelist") if known else options
        return (read_matlab if kind == "mat" else read_numpy)(data, options)
    for what, mark in _FOREIGN_BINARY.items():
        if re.match(mark, data):
            raise LocalpathError(f"it is {what}")
    data, notes = normalise(data, options.encoding)
    listing = _read_text(data, extension, options, known)
    return replace(listing, notes=notes + listing.notes)


def _read_text(data: bytes, extension: str, options: ReadOptions, known: Container[str]) -> Listing:
    head = data[:65536]
    for what, mark in _FOREIGN.items():
        if options.format is None and re.match(mark, head[:4096]):
            raise LocalpathError(f"it is {what}, which localpath does not read")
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
