"""Numbers such as 1,234 and 1.234,5. The whole column tells which mark is the decimal one."""

import re
from collections.abc import Sequence
from typing import Any

from localpath.arrays import Array
from localpath.errors import LocalpathError, spell_option

#: A number under each decimal mark, with the other mark between its thousands.
_NUMBERS = {
    "point": re.compile(r"[-+]?([1-9]\d{0,2}(,\d{3})+|\d*)(\.\d*)?([eE][-+]?\d+)?"),
    "comma": re.compile(r"[-+]?([1-9]\d{0,2}(\.\d{3})+|\d*)(,\d*)?([eE][-+]?\d+)?"),
}
_GAP = re.compile(r"(?<=\d)[ '’\xa0\u202f](?=\d{3}\b)")


def without_thousands_marks(
    cells: Sequence[Any] | Array, decimal: str | None, has_semicolons: bool
) -> Sequence[Any] | Array:
    """Semicolons between the cells are a sign of the decimal comma."""
    joined = "\n".join(cell for cell in cells if isinstance(cell, str))
    points_matter = "." in joined and (has_semicolons or decimal or re.search(r"\.\d+\.", joined))
    if not (points_matter or re.search("[, '’\xa0\u202f]", joined)):
        return cells
    texts = {cell: _GAP.sub("", cell.strip()) for cell in set(cells) if isinstance(cell, str)}
    decimal = decimal or _decimal_mark(sorted(texts.values()), has_semicolons)
    for cell, text in texts.items():
        if _NUMBERS[decimal].fullmatch(text):
            texts[cell] = text.replace("," if decimal == "point" else ".", "")
    return [texts.get(cell, cell) for cell in cells]


def _decimal_mark(texts: list[str], has_semicolons: bool) -> str:
    fitting = {mark: sum(bool(form.fullmatch(t)) for t in texts) for mark, form in _NUMBERS.items()}
    marked = [text for text in texts if "," in text or "." in text]
    if fitting["point"] != fitting["comma"] or not marked:
        return max(fitting, key=fitting.__getitem__)
    # Every mark has three digits after it. Fractions that long would not stand beside bare 950.
    commas, bare = "," in marked[0], any(text.isdecimal() and len(text) > 1 for text in texts)
    if commas and has_semicolons and not bare:
        return "comma"
    if commas and bare and not has_semicolons:
        return "point"
    if not (commas or (has_semicolons and bare)):
        return "point"
    raise LocalpathError(
        f"no number shows whether the mark in {marked[0]} is a decimal one or stands between "
        f"thousands. Name the decimal mark with {spell_option('decimal', 'point')}, or comma."
    )
