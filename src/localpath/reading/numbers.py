"""Cells as numbers, including those written as 1,234 or 1.234,5."""

import re

import numpy as np

from localpath.errors import LocalpathError, spell_option
from localpath.reading.edge_list import Values
from localpath.support.arrays import Array

_TRUTH_VALUES = {"true": 1, "yes": 1, "false": 0, "no": 0}
#: A number under each decimal mark, with the other mark between its thousands.
_NUMBER_WITH = {
    "point": re.compile(r"[-+]?([1-9]\d{0,2}(,\d{3})+|\d*)(\.\d*)?([eE][-+]?\d+)?"),
    "comma": re.compile(r"[-+]?([1-9]\d{0,2}(\.\d{3})+|\d*)(,\d*)?([eE][-+]?\d+)?"),
}
_THOUSANDS_MARK = {"point": ",", "comma": "."}
#: A space or an apostrophe between thousands, as in 1 234 and 1'234.
_THOUSANDS_GAP = re.compile(r"(?<=\d)[ '’\xa0\u202f](?=\d{3}\b)")


def to_floats(values: Values) -> Array:
    """Floats, with NaN for whatever is no number. Durations count in seconds.

    >>> to_floats(["1", "0,5", "no", "", None]).tolist()
    [1.0, 0.5, 0.0, nan, nan]
    """
    if isinstance(values, np.ndarray) and values.dtype.kind == "m":
        return values / np.timedelta64(1, "s")
    if isinstance(values, np.ndarray) and values.dtype.kind == "M":  # A date is no number.
        return np.full(len(values), np.nan)
    try:
        return np.asarray(values, float).reshape(len(values))
    except (TypeError, ValueError, OverflowError):
        return np.array([_to_float(str(value)) for value in values], float)


def _to_float(text: str) -> float:
    try:
        return float(text.replace(",", ".").replace("−", "-"))
    except ValueError:
        return _TRUTH_VALUES.get(text.strip().casefold(), np.nan)


def remove_thousands_marks(cells: Values, decimal: str | None, has_semicolons: bool) -> Values:
    """`decimal` is "point" or "comma". Without it, the whole column tells which it is.

    >>> remove_thousands_marks(["1,234.5", "950"], None, has_semicolons=False)
    ['1234.5', '950']
    """
    if not _may_have_thousands_marks(cells, decimal, has_semicolons):
        return cells
    cleaned = {}
    for cell in set(cells):
        if isinstance(cell, str):
            cleaned[cell] = close_thousands_gaps(cell.strip())
    if decimal is None:
        decimal = _guess_decimal_mark(sorted(cleaned.values()), has_semicolons)
    for cell, text in cleaned.items():
        if _NUMBER_WITH[decimal].fullmatch(text):
            cleaned[cell] = text.replace(_THOUSANDS_MARK[decimal], "")
    return [cleaned.get(cell, cell) for cell in cells]


def is_one_number(text: str) -> bool:
    """Under either decimal mark.

    >>> is_one_number("1,234,567"), is_one_number("1 234,5"), is_one_number("1,0,1")
    (True, True, False)
    """
    text = close_thousands_gaps(text)
    return any(pattern.fullmatch(text) for pattern in _NUMBER_WITH.values())


def close_thousands_gaps(text: str) -> str:
    return _THOUSANDS_GAP.sub("", text)


def _may_have_thousands_marks(cells: Values, decimal: str | None, has_semicolons: bool) -> bool:
    text = "\n".join(cell for cell in cells if isinstance(cell, str))
    if re.search("[, '’\xa0\u202f]", text):
        return True
    if "." not in text:
        return False
    has_two_points = re.search(r"\.\d+\.", text) is not None
    return has_semicolons or decimal is not None or has_two_points


def _guess_decimal_mark(texts: list[str], has_semicolons: bool) -> str:
    fit_point = sum(bool(_NUMBER_WITH["point"].fullmatch(text)) for text in texts)
    fit_comma = sum(bool(_NUMBER_WITH["comma"].fullmatch(text)) for text in texts)
    marked = [text for text in texts if "," in text or "." in text]
    if fit_comma > fit_point:
        return "comma"
    if fit_point > fit_comma or not marked:
        return "point"

    # Every mark has three digits after it, as in 1,234. Two signs are left. Semicolons between
    # the cells speak for a decimal comma. A bare 950 speaks for thousands, since it would not
    # stand beside fractions that are written to three places.
    has_bare_integers = any(text.isdecimal() and len(text) > 1 for text in texts)
    if "," in marked[0]:
        if has_semicolons and not has_bare_integers:
            return "comma"
        if has_bare_integers and not has_semicolons:
            return "point"
    elif not (has_semicolons and has_bare_integers):
        return "point"
    raise LocalpathError(
        f"no number shows whether the mark in {marked[0]} is a decimal one or stands between "
        f"thousands. Name the decimal mark with {spell_option('decimal', 'point')}, or comma."
    )
