"""A table in LaTeX."""

import re
import unicodedata

from localpath.reporting.tables import Cell, PrintedTable

#: The limits of a table in LaTeX.
_ROWS_PER_PAGE = 40
#: These count characters. A wider table spans two columns, gets a small font, or is cut in parts.
_TWO_COLUMNS_ABOVE = 40
_SMALL_FONT_ABOVE = 80
_MAX_LINE_LENGTH = 135
_MAX_CELL_LENGTH = 30

_LATEX_ESCAPES = {
    "&": r"\&",
    "%": r"\%",
    "$": r"\$",
    "#": r"\#",
    "_": r"\_",
    "{": r"\{",
    "}": r"\}",
    "<": "$<$",
    ">": "$>$",
    "|": "$|$",
    # At the start of a row, these would be read as options of the \\ that ends the row before.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "−": "$-$",
    "–": "--",
    "±": r"$\pm$",
    "≈": r"$\approx$",
    "≥": r"$\geq$",
    "≠": r"$\neq$",
    "⟨": r"$\langle$",
    "⟩": r"$\rangle$",
    "↑": r"$\uparrow$",
    "↓": r"$\downarrow$",
    "†": r"$^\dagger$",
    "²": "$^2$",
}
#: TeX has no command for these Greek letters, since they look like Latin ones.
_GREEK_AS_LATIN = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo"))
_GREEK_NAME = re.compile(r"GREEK (SMALL|CAPITAL) LETTER (?:FINAL )?(\w+)")
#: Makes the file a document when it is compiled alone, and does nothing under \input.
_PREAMBLE = r"""% Compile this file alone, or \input it. It needs no package.
\makeatletter\ifx\@nodocument\relax\def\localpathend{}\else
  \documentclass{article}\pagestyle{empty}\hoffset=-3.6cm\textwidth=19.5cm
  \begin{document}\def\localpathend{\end{document}}
\fi\makeatother"""


def escape_latex(text: str) -> str:
    r"""For pdflatex, which takes a Greek letter only as a symbol of mathematics.

    >>> print(escape_latex("Λ_ά"))
    $\Lambda$\_$\alpha$
    """
    return "".join(map(_escape_character, unicodedata.normalize("NFC", text)))


def _escape_character(character: str) -> str:
    if character in _LATEX_ESCAPES:
        return _LATEX_ESCAPES[character]
    letter = unicodedata.normalize("NFKD", character)[0]  # Without its accent, and µ as μ.
    if letter in _GREEK_AS_LATIN:
        return _GREEK_AS_LATIN[letter]
    greek = "Α" <= letter <= "ω" and _GREEK_NAME.fullmatch(unicodedata.name(letter, ""))
    if not greek:
        return character
    size, name = greek.groups()
    name = name.lower().replace("lamda", "lambda")  # Unicode spells it so.
    if size == "CAPITAL":
        name = name.capitalize()
    return f"$\\{name}$"


def to_latex(table: PrintedTable, name: str) -> str:
    """The table, in several parts if it overfills a page. The first has the label tab:NAME."""
    label = "tab:" + re.sub(r"[^A-Za-z0-9_]", "-", name)
    first_page, *later_pages = _split_into_pages(table)
    environments = [_table_environment(first_page, label)]
    for number, page in enumerate(later_pages, start=2):
        environments.append(_table_environment(page, f"{label}-{number}"))
    body = "\n\\clearpage\n".join(environments)
    return "\n".join([_PREAMBLE, body, r"\localpathend"]) + "\n"


def _split_into_pages(table: PrintedTable) -> list[PrintedTable]:
    pages: list[PrintedTable] = []
    row_count = max(len(table.rows), 1)  # A table with no row still gets a page.
    for columns in _group_columns(table):
        header = [table.header[column] for column in columns]
        for first_row in range(0, row_count, _ROWS_PER_PAGE):
            rows = []
            for row in table.rows[first_row : first_row + _ROWS_PER_PAGE]:
                rows.append([row[column] for column in columns])
            if pages:
                pages.append(PrintedTable("Continued.", header, rows))
            else:
                pages.append(PrintedTable(table.caption, header, rows, table.notes))
    return pages


def _group_columns(table: PrintedTable) -> list[list[int]]:
    """Put the columns in groups that fit across a page. Each group repeats the first column."""
    widths = [_column_width(table, column) for column in range(len(table.header))]
    groups = [[0]]
    for column in range(1, len(widths)):
        used_width = sum(widths[member] for member in groups[-1])
        has_data_column = len(groups[-1]) > 1
        if has_data_column and used_width + widths[column] > _MAX_LINE_LENGTH:
            groups.append([0])
        groups[-1].append(column)
    return groups


def _column_width(table: PrintedTable, column: int) -> int:
    lengths = [len(_shorten(row[column].text)) for row in table.rows]
    lengths += [len(row[column].detail) for row in table.rows]
    padding = 2
    return padding + max([len(table.header[column]), *lengths])


def _table_environment(table: PrintedTable, label: str) -> str:
    width = sum(_column_width(table, column) for column in range(len(table.header)))
    # On a page of two columns, the starred table spans both.
    environment = "table*" if width > _TWO_COLUMNS_ABOVE else "table"
    opening = rf"\begin{{{environment}}}[htbp]\centering"
    if width > _SMALL_FONT_ABOVE:
        opening += r"\scriptsize\setlength{\tabcolsep}{3pt}"
    alignments = "l" + "r" * len(table.header[1:])

    lines = [
        opening,
        rf"\caption{{{escape_latex(table.caption)}}}\label{{{label}}}\smallskip",
        rf"\begin{{tabular}}{{{alignments}}}",
        r"\hline\hline",
        " & ".join(map(escape_latex, table.header)) + r" \\ \hline",
    ]
    for row in table.rows:
        lines.append(" & ".join(map(_latex_cell, row)) + r" \\")
    lines += [r"\hline\hline", r"\end{tabular}"]
    for note in table.notes:
        lines.append(rf"\par\smallskip{{\footnotesize {escape_latex(note)}\par}}")
    lines.append(rf"\end{{{environment}}}")
    return "\n".join(lines)


def _latex_cell(cell: Cell) -> str:
    # With no spaces around ±, six networks fit side by side.
    text = escape_latex(_shorten(cell.text)).replace(r" $\pm$ ", r"$\pm$")
    if cell.bold:
        text = rf"\textbf{{{text}}}"
    if cell.detail:
        lines = rf"{text}\\{escape_latex(cell.detail)}"
        return r"\begin{tabular}[t]{@{}r@{}}" + lines + r"\end{tabular}"
    return text


def _shorten(text: str) -> str:
    """Cut the middle out of a long name, since names often differ only at the end."""
    if len(text) <= _MAX_CELL_LENGTH:
        return text
    ending = "..." + text[-10:]
    return text[: _MAX_CELL_LENGTH - len(ending)] + ending
