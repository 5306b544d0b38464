"""The weights and the times of an edge list's rows, checked."""

import numpy as np

from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.dates import durations_to_seconds, is_date_or_duration, times_to_seconds
from localpath.reading.edge_list import EdgeList, Values
from localpath.reading.numbers import remove_thousands_marks, to_floats
from localpath.support.arrays import Array

#: Each of these asks for a format's own weight, whatever the format calls it. 3 is the column in
#: which an edge list has it, so that one config can serve files of several formats.
USUAL_WEIGHT_NAMES = ("weight", "value", "3")
#: A spreadsheet counts days from the end of 1899.
_SERIAL_1980 = 29_221
_SERIAL_2040 = 51_136


def read_weights(edge_list: EdgeList, options: ReadOptions) -> Array:
    cells = _find_attribute(edge_list, str(options.weight), "weight")
    weights = _parse_numbers(edge_list, cells, options)
    if np.isnan(weights[:1]).any() and ":" in str(cells[0]):  # Such as the length of a call.
        weights = durations_to_seconds(cells)
    if edge_list.is_removal is not None:  # The −1 of a removal is no weight.
        weights = np.where(edge_list.is_removal, 1, weights)
    _require(np.isfinite(weights), edge_list, cells, "the weight {} is missing or no finite number")
    _require(weights >= 0, edge_list, cells, "the weight {} is negative")
    return weights


def read_times(edge_list: EdgeList, options: ReadOptions) -> tuple[Array, bool]:
    """The times, and whether they are dates. Those count in seconds since 1970, in UTC."""
    cells = _find_attribute(edge_list, str(options.time), "time")
    are_dates = True
    if isinstance(cells, np.ndarray) and cells.dtype.kind == "M":
        times = (cells - np.datetime64(0, "s")) / np.timedelta64(1, "s")
    elif np.isnan(to_floats(cells[:1])).any() and is_date_or_duration(cells[0]):
        times = times_to_seconds(cells, options.date_order)
    else:
        times = _parse_numbers(edge_list, cells, options)
        are_dates = False
    cause = "the time {} is missing, or the times are not all numbers or all dates (2020-12-31)"
    _require(np.isfinite(times), edge_list, cells, cause)
    return times, are_dates


def has_attribute(edge_list: EdgeList, name: str, role: str) -> bool:
    """Whether the links have a "weight" or a "time" under this name."""
    try:
        _find_attribute(edge_list, name, role)
    except LocalpathError:
        return False
    return True


def serial_date_warnings(times: Array) -> list[str]:
    """For times that are plain numbers."""
    if not len(times) or times.min() < _SERIAL_1980 or times.max() > _SERIAL_2040:
        return []
    day = np.datetime64("1899-12-30") + int(times[0])
    return [
        f"the times may be a spreadsheet's serial numbers for dates, where {times[0]:g} is {day}. "
        "They were taken as plain numbers, so for a half-life of 30 days write 30, and not 30d."
    ]


def _parse_numbers(edge_list: EdgeList, cells: Values, options: ReadOptions) -> Array:
    may_hold_text = not isinstance(cells, np.ndarray) or cells.dtype.kind not in "biufmM"
    if may_hold_text:
        cells = remove_thousands_marks(cells, options.decimal, edge_list.has_semicolons)
    return to_floats(cells)


def _find_attribute(edge_list: EdgeList, name: str, role: str) -> Values:
    data = edge_list.data
    if name in data:
        return data[name]
    in_lower_case = {key.casefold(): values for key, values in data.items()}
    candidates = [name.casefold()]
    if role == "weight" and name in USUAL_WEIGHT_NAMES:
        candidates += ["weight", "value"]
    for candidate in candidates:
        if candidate in in_lower_case:
            return in_lower_case[candidate]
    available = ", ".join(data) if data else "none"
    raise LocalpathError(
        f"its links have no attribute {name!r} to take the {role} from; they have {available}"
    )


def _require(is_valid: Array, edge_list: EdgeList, cells: Values, cause: str) -> None:
    if not is_valid.all():
        row = int(is_valid.argmin())
        raise LocalpathError(f"{edge_list.locate(row)}: {cause.format(repr(str(cells[row])))}")
