"""A document: prose in Markdown, with tables and pictures between its paragraphs.

A template gives the text once. It is written as Markdown here, as HTML in `page.py`, and as a PDF
in `pdf.py`.
"""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import jinja2
from markdown_it import MarkdownIt

from localpath.reporting.tables import PrintedTable, escape_markdown, to_markdown

#: It encloses the number of a block in the filled template. No value can hold it: it is a space.
_MARK = "\f"
#: At the start of a line, these would begin a heading or a list.
_BLOCK_START = re.compile(r"^(\d*)([#+.)-])(?=#*( |$))")


class Picture(NamedTuple):
    #: Its name among the result files, such as "pictures/fig1_noise".
    name: str
    title: str
    caption: str
    #: Whether it has one panel, and so needs only a part of the page's width.
    is_small: bool = False


class Table(NamedTuple):
    table: PrintedTable
    title: str = ""
    #: Whether the page gives it a box that filters its rows.
    is_filtered: bool = False


class Fold(NamedTuple):
    """A part that the reader of a page opens with a click."""

    title: str
    blocks: "list[Block]"
    is_open: bool


Block = str | Picture | Table | Fold


class Document(NamedTuple):
    title: str
    blocks: list[Block]


class _Markdown(str):
    """Text that is not escaped again."""


def fill(template: Path, escape: Callable[[Any], Any] | None = None, **content: Any) -> str:
    """The template may include those beside it. Each printed value goes through `escape`."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(template.parent),
        autoescape=jinja2.select_autoescape(),
        finalize=escape,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    return environment.get_template(template.name).render(**content)


def compose(template: Path, title: str, **content: Any) -> Document:
    """Fill a template of Markdown. Every value stays text, so a user's label formats nothing.

    The template places the other blocks with `table`, `picture` and `fold`.
    """
    placed: list[Block] = []

    def place(block: Block) -> _Markdown:
        placed.append(block)
        return _Markdown(f"{_MARK}{len(placed) - 1}{_MARK}")

    def split(text: str) -> list[Block]:
        blocks: list[Block] = []
        for position, piece in enumerate(text.split(_MARK)):
            is_number = position % 2 == 1
            if is_number:
                blocks.append(placed[int(piece)])
            elif piece.strip():
                blocks.append(re.sub(r"\n{3,}", "\n\n", piece.strip("\n")))
        return blocks

    def fold(title: str, is_open: bool = False, *, caller: Callable[[], str]) -> _Markdown:
        return place(Fold(title, split(caller()), is_open))

    text = fill(
        template,
        _as_text,
        table=lambda *fields, **named: place(Table(*fields, **named)),
        picture=lambda *fields, **named: place(Picture(*fields, **named)),
        fold=fold,
        **content,
    )
    return Document(title, split(text))


def _as_text(value: Any) -> str:
    r"""A value on one line, escaped for Markdown.

    >>> print(_as_text("1. *A*\nB"))
    1\. \*A\* B
    """
    if isinstance(value, _Markdown):
        return value
    text = escape_markdown(" ".join(str(value).split()))
    return _BLOCK_START.sub(r"\1\\\2", text)


def markdown_parser() -> MarkdownIt:
    return MarkdownIt("commonmark", {"html": False})


def as_markdown(document: Document) -> str:
    """Its pictures are to be put in figures/, beside its folder."""
    return f"# {_as_text(document.title)}\n\n{_join_markdown(document.blocks)}\n"


def _join_markdown(blocks: list[Block]) -> str:
    return "\n\n".join(map(_block_in_markdown, blocks))


def _block_in_markdown(block: Block) -> str:
    if isinstance(block, str):
        return block
    if isinstance(block, Fold):
        summary = f"<details><summary>{_as_text(block.title)}</summary>"
        return f"{summary}\n\n{_join_markdown(block.blocks)}\n\n</details>"
    title = f"**{_as_text(block.title)}.** " if block.title else ""
    if isinstance(block, Table):
        return title + to_markdown(block.table).strip()
    width = 480 if block.is_small else 760
    image = (
        f'<img src="../figures/{Path(block.name).name}.png" alt="{block.title}" width="{width}">'
    )
    return f"{image}\n\n{title}{_as_text(block.caption)}"
