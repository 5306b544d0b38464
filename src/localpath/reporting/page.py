"""A document as one HTML page, with its pictures inside it."""

import base64
import re
from itertools import pairwise
from pathlib import Path

from localpath.reporting.document import Document, fill, markdown_parser
from localpath.reporting.results import Results


def as_page(document: Document, results: Results) -> str:
    parser = markdown_parser()

    def embedded(name: str) -> str:
        picture = results.files[name].read_bytes()
        return f"data:image/png;base64,{base64.b64encode(picture).decode()}"

    def prose(text: str) -> str:
        tokens = parser.parse(text)
        for token, content in pairwise(tokens):
            if token.type == "heading_open":
                token.attrSet("id", _anchor(content.content))
        return parser.renderer.render(tokens, parser.options, {})

    headings = []
    for block in document.blocks:
        if isinstance(block, str):
            headings += re.findall(r"(?m)^## (.*)", block)
    return fill(
        Path(__file__).with_name("templates") / "page.html",
        document=document,
        sections={_anchor(heading): heading for heading in headings},
        kind=lambda block: type(block).__name__,
        prose=prose,
        embedded=embedded,
    )


def _anchor(heading: str) -> str:
    """As in GitHub's view of the same text.

    >>> _anchor("The paper's claims")
    'the-papers-claims'
    """
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
