"""A column of dates or durations, as seconds."""

import datetime
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError, spell_option

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_DATE = re.compile(r"(\w+)(?:[-/.]|\.? )(\w+)(?:[-/.]|[.,]? )(\d+)(?:(?:,? +|T)(.+))?")
_CLOCK = re.compile(r"(\d\d?)(:[\d:.]+)\s*([ap]m)?\s*(.*)", re.IGNORECASE)
_DURATION = re.compile(r"(?:(-?\d+) days?,? *\+?)?(?:(\d+):(\d\d)(?::(\d\d(?:\.\d+)?))?)?")


def seconds(cells: Sequence[Any] | Array, order: str | None, dates: bool = True) -> Array:
    """NaN marks what is neither. The whole column tells if the day or the month comes first."""
    texts = [str(cell).strip() for cell in cells]
    readings = []
    for day_first in {"dmy": [True], "mdy": [False]}.get(order or "", [True, False]):
        readings.append({text: _seconds(text, day_first, dates) for text in set(texts)})
        if not any(re.match(r"\d\d?\D\d\d?\D", text) for text in readings[0]):
            break
    failures = [np.isnan(list(own.values())).sum() for own in readings]
    if failures == [0, 0] and readings[0] != readings[1] and order is None:
        example = next(text for text in texts if readings[0][text] != readings[1][text])
        raise LocalpathError(
            f"no date shows whether {example} has the day or the month first. Set "
            f"{spell_option('date_order', 'dmy')}, or mdy."
        )
    best = readings[int(np.argmin(failures))]
    return np.array([best[text] for text in texts])


def _seconds(text: str, day_first: bool, dates: bool) -> float:
    if text and (found := _DURATION.fullmatch(text)):
        return float(np.dot([float(part or 0) for part in found.groups()], [86400, 3600, 60, 1]))
    try:
        moment = datetime.datetime.fromisoformat(_as_iso(text, day_first) if dates else "")
    except ValueError:
        return np.nan
    return moment.replace(tzinfo=moment.tzinfo or datetime.UTC).timestamp()


def _as_iso(text: str, day_first: bool) -> str:
    """
    >>> _as_iso("1/31/23 2:05 PM", False), _as_iso("31 Jan 2023", False)
    ('2023-01-31 14:05', '2023-01-31')
    """
    if not (found := _DATE.fullmatch(text)) or re.match(r"\d{4}-W", text):
        return text
    first, second, third, clock = found.groups()
    if len(first) == 4 and first.isdecimal():
        year, month, day = first, second, third
    elif second.isalpha() or (day_first and not first.isalpha()):
        day, month, year = first, second, third
    else:
        month, day, year = first, second, third
    if month.isalpha():
        month = str(1 + _MONTHS.index(month[:3].casefold()))
    if len(year) == 2:
        year = ("19" if year >= "69" else "20") + year
    date = f"{year}-{int(month):02}-{int(day):02}"
    if not (time := _CLOCK.fullmatch(clock or "")):
        return f"{date} {clock}" if clock else date
    hour = int(time[1])
    if time[3]:
        hour = hour % 12 + (12 if time[3].casefold() == "pm" else 0)
    return f"{date} {hour:02}{time[2]}{time[4].replace('UTC', 'Z').replace('GMT', 'Z')}"
