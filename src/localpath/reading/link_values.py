"""The weights and the times of a listing's rows, checked."""

import datetime
from collections.abc import Sequence
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError
from localpath.reading.listing import Listing, numbers


def weights_of(listing: Listing, name: str) -> Array:
    cells = _column(listing, name, "weight")
    weights = numbers(cells)
    if listing.removals is not None:
        weights = np.where(listing.removals, 1, weights)
    _check(listing, cells, np.isfinite(weights), "the weight {} is missing or no finite number")
    _check(listing, cells, weights >= 0, "the weight {} is negative")
    return weights


def times_of(listing: Listing, name: str) -> tuple[Array, bool]:
    """The times, and whether they are dates. Those count in seconds since 1970, in UTC."""
    cells = _column(listing, name, "time")
    dated = True
    if isinstance(cells, np.ndarray) and cells.dtype.kind == "M":
        times = (cells - np.datetime64(0, "s")) / np.timedelta64(1, "s")
    elif np.isnan((times := numbers(cells))[:1]).any():
        seconds = {cell: _seconds(cell) for cell in set(map(str, cells))}
        times = np.array([seconds[str(cell)] for cell in cells])
    else:
        dated = False
    cause = "the time {} is missing, or the times are not all numbers or all ISO dates (2020-12-31)"
    _check(listing, cells, np.isfinite(times), cause)
    return times, dated


def _seconds(text: str) -> float:
    try:
        moment = datetime.datetime.fromisoformat(text)
    except ValueError:
        return np.nan
    return moment.replace(tzinfo=moment.tzinfo or datetime.UTC).timestamp()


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
