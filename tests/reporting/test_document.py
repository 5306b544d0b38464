"""One text in three formats. In each of them, a value stays text."""

import html
import json

import pytest
import typst

from localpath.reporting import pdf
from localpath.reporting.document import as_markdown, compose, markdown_parser
from localpath.reporting.page import as_page
from localpath.reporting.results import Results
from localpath.reporting.tables import Cell, PrintedTable

LABELS = [
    '#panic("x") $a_b$ @ref <b> // c',
    "*a* _b_ `c` [d](e) ![f](g) &amp; \\ ~~h~~ | {{ 1 }}",
    "1. a",
    "- a",
    "## a",
    "> a",
    "Ελλάδα 東京",
]


def document_of(folder, label):
    template = folder / "text.md"
    template.write_text(
        "## A heading\n\n{{ label }}\n\n- **So** {{ label }}\n\n"
        "{% call fold(label) %}\n{{ table(numbers, label) }}\n{% endcall %}\n"
    )
    numbers = PrintedTable(label, [label], [[Cell(label, float("nan"), detail=label)]], [label])
    return compose(template, label, label=label, numbers=numbers)


@pytest.mark.parametrize("label", LABELS)
def test_a_label_stays_text(tmp_path, label):
    document = document_of(tmp_path, label)
    page = as_page(document, Results([]))
    assert html.unescape(page).count(label) == 11
    assert f"<p>{label}</p>" in html.unescape(page) and "<b> //" not in page
    rendered = markdown_parser().render(as_markdown(document))
    assert f"<p>{label}</p>" in html.unescape(rendered)
    assert pdf.as_pdf(document, {}).startswith(b"%PDF")


def test_typst_shows_the_label_as_it_was_typed(tmp_path, monkeypatch):
    """Its query reads the finished document."""

    def strong_texts(template, sys_inputs):
        return json.loads(typst.query(template, "strong", field="body", sys_inputs=sys_inputs))

    monkeypatch.setattr(pdf.typst, "compile", strong_texts)
    found = pdf.as_pdf(document_of(tmp_path, LABELS[0]), {})
    assert {"func": "text", "text": LABELS[0]} in found


def test_a_value_cannot_place_a_block_or_break_a_paragraph(tmp_path):
    document = document_of(tmp_path, "a\f0\f\n\n# b")
    assert len(document.blocks) == 2 and "\n\na 0 # b\n\n" in document.blocks[0]
    assert '<a href="#a-heading">A heading</a>' in as_page(document, Results([]))
