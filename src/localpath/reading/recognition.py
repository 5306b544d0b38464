"""Network files as people have them: unpack, decode, recognise the format, and read."""

import codecs
import re
from collections.abc import Container
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.archives import unpack, zip_based_format
from localpath.reading.edge_list import EdgeList
from localpath.reading.formats.foreign import refuse_foreign_binary, refuse_foreign_text
from localpath.reading.formats.matrix_market import read_matrix_market
from localpath.reading.formats.registry import BINARY_FORMATS, TEXT_FORMATS
from localpath.reading.tables.any_table import read_table
from localpath.reading.tables.delimited import text_table
from localpath.reading.tables.row_notations import unwrap_rows
from localpath.support.encoding import to_utf8

#: A format's signature is sought in so many bytes.
_START_BYTES = 65536
#: The three comments that NetworkX writes above an adjacency list.
_NETWORKX_ADJLIST = rb"\A#.*\n# GMT .*\n#"
#: A line such as "34 34 78", which gives the size of a square matrix and its number of entries.
_SQUARE_SIZE_LINE = rb"(%.*\n)*(\d+) \2 \d+ *\n"


def read_file(
    data: bytes, name: str, options: ReadOptions, known_nodes: Container[str] = ()
) -> EdgeList:
    """`known_nodes` holds labels that are surely nodes, for pairs that go with a network."""
    data, inner_name, member = unpack(data, name, options.member)
    extension = Path(inner_name).suffix[1:].casefold()
    edge_list = _read_unpacked(data, extension, replace(options, member=member), known_nodes)
    if name.startswith(inner_name):  # It was not in an archive, though perhaps compressed.
        return edge_list
    return replace(edge_list, description=f"{edge_list.description}, in {inner_name}")


def _read_unpacked(
    data: bytes, extension: str, options: ReadOptions, known_nodes: Container[str]
) -> EdgeList:
    if not data or data.isspace():
        raise LocalpathError("it is empty")
    name = _binary_format_by_content(data) or options.format
    if not name and _is_old_matlab(data, extension):
        name = "mat"
    if name in BINARY_FORMATS:
        return BINARY_FORMATS[name].read(data, options, known_nodes)

    refuse_foreign_binary(data, extension)
    data, notes = to_utf8(data, options.encoding)
    edge_list = _read_text(data, extension, options, known_nodes)
    return replace(edge_list, notes=notes + edge_list.notes)


def _binary_format_by_content(data: bytes) -> str | None:
    for name, binary_format in BINARY_FORMATS.items():
        if binary_format.signature and re.match(binary_format.signature, data):
            return name
    return zip_based_format(data)


def _is_old_matlab(data: bytes, extension: str) -> bool:
    """Version 4 has no signature. It has zero bytes, which no text has but UTF-16."""
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return extension == "mat" and b"\0" in data[:20] and not is_utf16


def _read_text(
    data: bytes, extension: str, options: ReadOptions, known_nodes: Container[str]
) -> EdgeList:
    start = data[:_START_BYTES]
    if options.format is None:
        refuse_foreign_text(start, extension)
    name = _choose_text_format(start, extension, options)
    text_format = TEXT_FORMATS.get(name or "")
    if options.member is not None and not (text_format and text_format.has_members):
        raise LocalpathError(
            f"it is no archive or workbook, so it has no member {options.member!r}"
        )
    if text_format:
        return text_format.read(data, options)

    is_surely_a_table = name or known_nodes or options.columns or options.header is not None
    if not is_surely_a_table:
        edge_list = _try_formats_without_signature(data, extension, options)
        if edge_list is not None:
            return edge_list
    if not options.separator and name not in ("adjacency", "adjlist"):
        data = unwrap_rows(data)
    return read_table(text_table(data, options), replace(options, format=name), known_nodes)


def _choose_text_format(start: bytes, extension: str, options: ReadOptions) -> str | None:
    """The user's word comes first, then the content, and then the extension.

    Extensions such as .net, .txt and .mat are used for anything.
    """
    by_content = text_format_by_content(start)
    if options.format == "adjlist" and by_content == "multiline_adjlist":
        return by_content
    if options.format:
        return options.format
    if options.columns and by_content in (None, "adjlist"):  # Only a table has columns.
        return None
    if by_content:
        return by_content
    # A file that fails to look like its own extension's format is left to that reader.
    if extension in TEXT_FORMATS and TEXT_FORMATS[extension].trust_extension:
        return extension
    return "adjlist" if extension == "adjlist" else None


def text_format_by_content(data: bytes) -> str | None:
    start = data[:_START_BYTES]
    for name, text_format in TEXT_FORMATS.items():
        if text_format.signature and re.search(text_format.signature, start):
            return name
    return "adjlist" if re.search(_NETWORKX_ADJLIST, start) else None


def _try_formats_without_signature(
    data: bytes, extension: str, options: ReadOptions
) -> EdgeList | None:
    for text_format in TEXT_FORMATS.values():
        if text_format.may_be and text_format.may_be(data):
            with suppress(LocalpathError):  # Then it only looked like one.
                return text_format.read(data, options)
    # Here the extension speaks too, so the reader's error stands. The file may be cut off.
    if extension == "mtx" and re.match(_SQUARE_SIZE_LINE, data[:_START_BYTES]):
        return read_matrix_market(data, options)
    return None
