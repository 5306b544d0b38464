"""The errors that a user can cause, and can mend from the message alone."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any


class LocalpathError(ValueError):
    """Bad input. The message names the file or option, the place and the cause."""


class TooLargeError(LocalpathError):
    """The work would exceed the budget, and was not started."""


class TooSmallError(LocalpathError):
    """The network has too few links, or too few cycles, for the split."""


class UnsuitedError(LocalpathError):
    """An index does not apply to this kind of network."""


def option(key: str, value: object) -> str:
    """Spell a setting both ways, for a message that tells the user to make it.

    >>> option("split", "random")
    '`split: random` in the config, or `--split random`'
    """
    flag = f"--{key.replace('_', '-')}" + f" {value}" * (value is not True)
    return f"`{key}: {'true' if value is True else value}` in the config, or `{flag}`"


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put the name of a file or dataset in front of any error raised inside the block."""
    try:
        yield
    except LocalpathError as error:
        error.args = (f"{place}: {error}",)
        raise


def plainly(error: BaseException) -> str:
    """One line for an error of the user's, or of the machine's, such as a full disk."""
    if isinstance(error, OSError):
        return f"{error.filename}: " * bool(error.filename) + (error.strerror or str(error))
    return "out of memory" if isinstance(error, MemoryError) else str(error)


def status_of(error: Exception) -> str:
    """What stands in a table's cell in place of a result."""
    kinds: dict[type, str] = {
        TooLargeError: "too large",
        MemoryError: "too large",
        TooSmallError: "too small",
        UnsuitedError: "does not apply",
    }
    return f"{kinds.get(type(error), 'failed')}: {plainly(error)}"


@cache
def warn_once(message: str) -> None:
    """For a remark that a sweep would otherwise repeat at every step."""
    logging.getLogger("localpath").warning(message)


def expect(name: str, value: object, kinds: Any, wanted: str) -> None:
    if not isinstance(value, kinds):
        raise LocalpathError(f"{name} must be {wanted}, not {value!r:.60}")
