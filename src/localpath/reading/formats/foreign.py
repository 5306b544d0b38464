"""Formats that we know and do not read, each with a way out."""

import re

from localpath.errors import LocalpathError

_EXPORT = "Save it as GraphML or as a CSV list of links, as Gephi, igraph and NetworkX can"
_PICKLE = (
    "a Python pickle, which is never loaded. If you trust it, load it in Python and pass the graph "
    "to localpath.evaluate, or save it as CSV"
)
_R = "R data. In R, write its links out with write.csv, or with igraph's write_graph"
#: What a file is, by the regular expression for its first bytes.
_BINARY = {
    "an old Excel workbook (.xls). Save it as xlsx or CSV": rb"\xd0\xcf\x11\xe0",
    _PICKLE: rb"\x80[\x02-\x05]|\(?[dl]p[01]\n|[(\]}]q[\0\1]|c(copy_?reg|networkx[\w.]*)\n",
    _R: rb"RD[ABX]\d\n|X\n\0\0\0|A\n[23]\n\d{6}\n",
    "an archive that localpath cannot open. Unpack it first": rb"7z\xbc\xaf|Rar!\x1a|\(\xb5/\xfd",
    "a picture or a document, and not a network": rb"\x89PNG|%PDF-|\xff\xd8\xff",
}
_DOT = "Graphviz DOT. Convert it with Graphviz's gv2gml, which writes GML"
_LGL = "in the LGL format. Read it with igraph's Read_Lgl, and save it with write_ncol"
_TEXT = {
    "a web page, and not the file itself": rb"(?is)\s*(<\?xml[^>]*>\s*)?<(!doctype html|html)",
    _DOT: rb"(?is)(\s|(//|#)[^\n]*+|/\*.*?\*/)*+(strict\s+)?(di)?graph\b[^\n\[]*\s*\{",
    _LGL: rb"(?=(.*\n)*?# \S+\n\S+\n)(# \S+\n(\S+( [\d.e+-]+)?\n)*+){3}"
    rb"|(# \S+\n(\S+ [\d.e+-]+\n)++){5}",
    f"a file of NetDraw or Network Workbench. {_EXPORT}": (
        rb"(?i)\s*\*((node|tie) data|nodes( \d+)?)\s*\n"
    ),
    "a Git LFS pointer. Fetch the file with `git lfs pull`": rb"version https://git-lfs",
    f"a file of LEDA, Tulip or Gephi's GDF. {_EXPORT}": rb"(?i)\s*(LEDA\.GRAPH|\(tlp|nodedef>)",
}


def refuse_foreign_binary(data: bytes, extension: str) -> None:
    _refuse_by_signature(data, _BINARY)
    if extension in ("rds", "rda", "rdata"):
        raise LocalpathError(f"it is {_R}.")


def refuse_foreign_text(data: bytes, extension: str) -> None:
    if extension == "lgl" and data.startswith(b"#"):
        raise LocalpathError(f"it is {_LGL}.")
    _refuse_by_signature(data, _TEXT)


def _refuse_by_signature(data: bytes, signatures: dict[str, bytes]) -> None:
    for description, signature in signatures.items():
        if re.match(signature, data[:4096]):
            raise LocalpathError(f"it is {description}.")
