"""A document as a PDF. Typst gets it as data and never as code, so a label stays text."""

import json
import shutil
import tempfile
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

import typst
from markdown_it.tree import SyntaxTreeNode

from localpath.reporting.document import Block, Document, Fold, Table, markdown_parser

#: A part of the document, as document.typ reads it.
Node = dict[str, Any]


def as_pdf(document: Document, pictures: Mapping[str, Path]) -> bytes:
    """`pictures` has the file of each picture, as PDF or PNG."""
    with tempfile.TemporaryDirectory() as folder:
        # Typst reads no file outside the folder of its template.
        template = shutil.copy(Path(__file__).with_name("templates") / "document.typ", folder)
        copies = {}
        for number, (name, path) in enumerate(pictures.items()):
            copies[name] = f"{number}{path.suffix}"
            shutil.copyfile(path, Path(folder, copies[name]))
        content = {"title": document.title, "blocks": list(map(_block_node, document.blocks))}
        inputs = {"document": json.dumps(content), "pictures": json.dumps(copies)}
        return typst.compile(template, sys_inputs=inputs)


def _block_node(block: Block) -> Node:
    if isinstance(block, str):
        return _prose_node(SyntaxTreeNode(markdown_parser().parse(block)))
    if isinstance(block, Fold):  # Paper cannot fold, so it gets small print.
        return {"type": "fold", "children": list(map(_block_node, block.blocks))}
    if isinstance(block, Table):
        return _table_node(block)
    return {"type": "picture", **block._asdict()}


def _prose_node(node: SyntaxTreeNode) -> Node:
    fields: Node = {"type": node.type, "children": list(map(_prose_node, node.children))}
    if not node.is_root:
        fields |= {"tag": node.tag, "content": node.content}
    return fields


def _table_node(block: Table) -> Node:
    table = block.table
    rows = []
    for row in table.rows:
        # JSON has no NaN, and the value is not printed.
        rows.append([asdict(cell) | {"value": None} for cell in row])
    return {
        "type": "table",
        "title": block.title,
        "caption": table.caption,
        "header": list(table.header),
        "rows": rows,
        "notes": list(table.notes),
        "is_prose": table.is_prose,
    }
