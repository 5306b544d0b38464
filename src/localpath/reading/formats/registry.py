"""Every format that can be named, with its reader and the signs by which it is recognised."""

from collections.abc import Callable, Container
from dataclasses import dataclass

from localpath.options.reading import ReadOptions
from localpath.reading.edge_list import EdgeList
from localpath.reading.formats import (
    gml,
    markup,
    matlab,
    matrix_market,
    metis,
    neighbour_lists,
    node_link,
    numpy_files,
    pajek,
    ucinet,
)
from localpath.reading.tables.any_table import read_parquet, read_workbook


@dataclass(frozen=True)
class TextFormat:
    #: It gets the text in UTF-8, with plain line feeds.
    read: Callable[[bytes, ReadOptions], EdgeList]
    #: A regular expression that the start of such a file contains, and that of no other.
    signature: bytes | None = None
    #: Whether a file that has the format's name as its extension is surely of this format.
    trust_extension: bool = True
    #: A weaker sign than a signature. A file that shows it is of this format if it reads as one.
    may_be: Callable[[bytes], bool] | None = None
    #: Whether a file may hold several networks, for the option `member` to choose from.
    has_members: bool = False
    #: False for a variant that goes by another format's name.
    can_be_named: bool = True


@dataclass(frozen=True)
class BinaryFormat:
    #: It also gets the labels that are surely nodes, since it may hold a table.
    read: Callable[[bytes, ReadOptions, Container[str]], EdgeList]
    #: A regular expression for its first bytes. Zip archives are told by the files in them.
    signature: bytes | None = None


#: Where two formats could claim a file, the earlier one wins.
TEXT_FORMATS = {
    "mtx": TextFormat(
        matrix_market.read_matrix_market,
        signature=rb"(?i)\A\s*%+\s*MatrixMarket",
        trust_extension=False,
        may_be=matrix_market.has_size_line,
    ),
    "graphml": TextFormat(
        markup.read_markup,
        signature=rb"(?s)\A\s*<(\?xml|!--|!DOCTYPE (graphml|gexf)|graphml|gexf)",
    ),
    "gexf": TextFormat(markup.read_markup),
    "json": TextFormat(
        node_link.read_node_link, signature=rb"\A\s*(\{\s*\"|\[\s*[\[{])", trust_extension=False
    ),
    "pajek": TextFormat(
        pajek.read_pajek,
        signature=rb"(?im)^[ \t]*\*(vertices|network)\b",
        trust_extension=False,
        has_members=True,
    ),
    "dl": TextFormat(
        ucinet.read_dl,
        signature=rb"(?is)\A\s*dl[\s,]+(n[rcm]?\b|format).*\bdata\s*:",
        has_members=True,
    ),
    "gml": TextFormat(gml.read_gml, signature=rb"(?m)(^|\s)graph\s*\[(\s|$)"),
    "sif": TextFormat(neighbour_lists.read_sif),
    "metis": TextFormat(metis.read_metis, may_be=metis.has_metis_header),
    "tgf": TextFormat(neighbour_lists.read_tgf, may_be=neighbour_lists.has_tgf_divider),
    "multiline_adjlist": TextFormat(
        neighbour_lists.read_multiline_adjlist,
        signature=rb"\A(#.*\n)*+([^{\n]{1,99}[ \t,;]\d+\n)++[^{\n]+\{.*\}\n",
        can_be_named=False,
    ),
}
BINARY_FORMATS = {
    "xlsx": BinaryFormat(read_workbook),
    "parquet": BinaryFormat(read_parquet, signature=rb"PAR1[\0-\x19]"),
    "mat": BinaryFormat(matlab.read_matlab, signature=rb"MATLAB \d\.\d"),
    "npy": BinaryFormat(numpy_files.read_numpy, signature=rb"\x93NUMPY"),
    "npz": BinaryFormat(numpy_files.read_numpy),
}
#: The ways to read a table, whether it comes as text, as a sheet or as an array.
TABLE_FORMATS = ("edgelist", "adjacency", "adjlist")

#: The values of the option `format`.
FORMAT_NAMES = (
    *TABLE_FORMATS,
    *(name for name, text_format in TEXT_FORMATS.items() if text_format.can_be_named),
    *BINARY_FORMATS,
)
