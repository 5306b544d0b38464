"""The weights and the times of a listing's rows, checked."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.dates import seconds
from localpath.reading.listing import Listing, numbers
from localpath.reading.thousands import without_thousands_marks


def weights_of(listing: Listing, options: ReadOptions) -> Array:
    cells = _column(listing, str(options.weight), "weight")
    weights = _numbers(listing, cells, options)
    if np.isnan(weights[:1]).any() and ":" in str(cells[0]):
        weights = seconds(cells, options.date_order, dates=False)
    if listing.removals is not None:
        weights = np.where(listing.removals, 1, weights)
    _check(listing, cells, np.isfinite(weights), "the weight {} is missing or no finite number")
    _check(listing, cells, weights >= 0, "the weight {} is negative")
    return weights


def times_of(listing: Listing, options: ReadOptions) -> tuple[Array, bool]:
    """The times, and whether they are dates. Those count in seconds since 1970, in UTC."""
    cells = _column(listing, str(options.time), "time")
    if isinstance(cells, np.ndarray) and cells.dtype.kind == "M":
        times, dated = (cells - np.datetime64(0, "s")) / np.timedelta64(1, "s"), True
    elif np.isnan(numbers(cells[:1])).any() and np.isfinite(seconds(cells[:1], "any")).any():
        times, dated = seconds(cells, options.date_order), True
    else:
        times, dated = _numbers(listing, cells, options), False
    cause = "the time {} is missing, or the times are not all numbers or all dates (2020-12-31)"
    _check(listing, cells, np.isfinite(times), cause)
    return times, dated


def _numbers(listing: Listing, cells: Sequence[Any] | Array, options: ReadOptions) -> Array:
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "biufmM":
        return numbers(cells)
    return numbers(without_thousands_marks(cells, options.decimal, listing.has_semicolons))


def _column(listing: Listing, name: str, role: str) -> Sequence[Any] | Array:
    """A graph format's weight goes by any of its usual names, or by 3, as if it were a column."""
    usual = ["weight", "value"] if role == "weight" and name in ("weight", "value", "3") else []
    folded = {key.casefold(): key for key in listing.data}
    for key in (name, *(folded.get(own.casefold(), own) for own in (name, *usual))):
        if key in listing.data:
            return listing.data[key]
    has = f"they have {', '.join(listing.data)}" if listing.data else "they have none"
    raise LocalpathError(f"its links have no attribute {name!r} to take the {role} from; {has}")


def _check(listing: Listing, cells: Sequence[Any] | Array, sound: Array, cause: str) -> None:
    if not sound.all():
        row = int(sound.argmin())
        raise LocalpathError(f"{listing.place(row)}: {cause.format(repr(str(cells[row])))}")
