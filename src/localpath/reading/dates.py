"""A column of dates or durations, as seconds."""

import datetime
import re

import numpy as np

from localpath.errors import LocalpathError, spell_option
from localpath.reading.edge_list import Values
from localpath.support.arrays import Array

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
#: Three parts and perhaps a time of day, as in "31.01.2023" and "Jan 31, 2023 14:05".
_DATE = re.compile(r"(\w+)(?:[-/.]|\.? )(\w+)(?:[-/.]|[.,]? )(\d+)(?:(?:,? +|T)(.+))?")
_TIME_OF_DAY = re.compile(r"(\d\d?)(:[\d:.]+)\s*([ap]m)?\s*(.*)", re.IGNORECASE)
#: Days, hours, minutes and seconds, as in "2 days 03:00:00" and "1:30".
_DURATION = re.compile(r"(?:(-?\d+) days?,? *\+?)?(?:(\d+):(\d\d)(?::(\d\d(?:\.\d+)?))?)?")
_SECONDS_PER_PART = (86400, 3600, 60, 1)
_STARTS_WITH_DAY_OR_MONTH = re.compile(r"\d\d?\D\d\d?\D")
#: As in POSIX, the year 69 is 1969 and the year 68 is 2068.
_FIRST_SHORT_YEAR = "69"


def durations_to_seconds(cells: Values) -> Array:
    """NaN marks a cell that is no duration."""
    texts = [str(cell).strip() for cell in cells]
    seconds_of = {text: _parse_duration(text) for text in set(texts)}
    return np.array([seconds_of[text] for text in texts])


def is_date_or_duration(cell: object) -> bool:
    text = str(cell).strip()
    day_first = _parse(text, day_first=True)
    month_first = _parse(text, day_first=False)
    return bool(np.isfinite(day_first) or np.isfinite(month_first))


def times_to_seconds(cells: Values, date_order: str | None) -> Array:
    """Dates count from 1970, and NaN marks a cell that is neither a date nor a duration.

    `date_order` is "dmy" or "mdy". Without it, the whole column tells which it is.
    """
    texts = [str(cell).strip() for cell in cells]
    seconds_of = _parse_all(texts, day_first=date_order != "mdy")
    if date_order is None and any(map(_STARTS_WITH_DAY_OR_MONTH.match, seconds_of)):
        seconds_of = _choose_order(texts, seconds_of, _parse_all(texts, day_first=False))
    return np.array([seconds_of[text] for text in texts])


def _choose_order(
    texts: list[str], day_first: dict[str, float], month_first: dict[str, float]
) -> dict[str, float]:
    """The order under which fewer cells fail, as 31/01/2023 does with the month first."""
    day_first_failures = np.isnan(list(day_first.values())).sum()
    month_first_failures = np.isnan(list(month_first.values())).sum()
    if month_first_failures < day_first_failures:
        return month_first
    if month_first_failures == 0 and day_first != month_first:
        example = next(text for text in texts if day_first[text] != month_first[text])
        raise LocalpathError(
            f"no date shows whether {example} has the day or the month first. Set "
            f"{spell_option('date_order', 'dmy')}, or mdy."
        )
    return day_first


def _parse_all(texts: list[str], *, day_first: bool) -> dict[str, float]:
    return {text: _parse(text, day_first=day_first) for text in set(texts)}


def _parse(text: str, *, day_first: bool) -> float:
    if _DURATION.fullmatch(text):
        return _parse_duration(text)
    try:
        moment = datetime.datetime.fromisoformat(_to_iso(text, day_first=day_first))
    except ValueError:
        return np.nan
    if moment.tzinfo is None:  # The machine's own zone would make results differ between users.
        moment = moment.replace(tzinfo=datetime.UTC)
    return moment.timestamp()


def _parse_duration(text: str) -> float:
    match = _DURATION.fullmatch(text)
    if not text or not match:
        return np.nan
    parts = [float(part) for part in match.groups(default="0")]
    return float(np.dot(parts, _SECONDS_PER_PART))


def _to_iso(text: str, *, day_first: bool) -> str:
    """The same moment in the form that Python reads.

    >>> _to_iso("1/31/23 2:05 PM", day_first=False), _to_iso("31 Jan 2023", day_first=False)
    ('2023-01-31 14:05', '2023-01-31')
    """
    match = _DATE.fullmatch(text)
    is_iso_week = re.match(r"\d{4}-W", text)
    if not match or is_iso_week:
        return text
    first, second, third, time_of_day = match.groups()
    if len(first) == 4 and first.isdecimal():
        date = _iso_date(year=first, month=second, day=third)
    elif second.isalpha() or (day_first and not first.isalpha()):
        date = _iso_date(day=first, month=second, year=third)
    else:
        date = _iso_date(month=first, day=second, year=third)
    if time_of_day:
        return f"{date} {_iso_time(time_of_day)}"
    return date


def _iso_date(*, year: str, month: str, day: str) -> str:
    if month.isalpha():
        month = str(1 + _MONTHS.index(month[:3].casefold()))
    if len(year) == 2:
        century = "19" if year >= _FIRST_SHORT_YEAR else "20"
        year = century + year
    return f"{year}-{int(month):02}-{int(day):02}"


def _iso_time(text: str) -> str:
    match = _TIME_OF_DAY.fullmatch(text)
    if not match:
        return text
    hour = int(match[1])
    minutes_and_seconds, am_or_pm, zone = match.groups()[1:]
    if am_or_pm:
        hour %= 12
        if am_or_pm.casefold() == "pm":
            hour += 12
    zone = zone.replace("UTC", "Z").replace("GMT", "Z")
    return f"{hour:02}{minutes_and_seconds}{zone}"
