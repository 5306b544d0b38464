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


#: The status of a result. Any other status is one of the next, a colon, and the reason.
OK = "ok"
TOO_LARGE = "too large"
TOO_SMALL = "too small"
UNSUITED = "does not apply"
FAILED = "failed"
#: These two need no reason.
NOT_DOWNLOADED = "not downloaded"
NO_SCORES = "no scores"

_STATUSES: dict[type, str] = {
    TooLargeError: TOO_LARGE,
    MemoryError: TOO_LARGE,
    TooSmallError: TOO_SMALL,
    UnsuitedError: UNSUITED,
}


def spell_flag(key: str) -> str:
    """The command's flag for a keyword or a config key."""
    return "--" + key.replace("_", "-")


def spell_option(key: str, value: object) -> str:
    """Spell a setting both ways, for a message that tells the user to make it.

    >>> spell_option("split", "random")
    '`split: random` in the config, or `--split random`'
    """
    if value is True:
        return f"`{key}: true` in the config, or `{spell_flag(key)}`"
    return f"`{key}: {value}` in the config, or `{spell_flag(key)} {value}`"


@contextmanager
def error_context(place: object) -> Iterator[None]:
    """Put the name of a file or dataset in front of any error raised inside the block."""
    try:
        yield
    except LocalpathError as error:
        error.args = (f"{place}: {error}",)
        raise


def describe_error(error: BaseException) -> str:
    """One line for an error of the user's, or of the machine's, such as a full disk."""
    if isinstance(error, MemoryError):
        return "out of memory"
    if not isinstance(error, OSError):
        return str(error)
    cause = error.strerror or str(error)
    if error.filename:
        return f"{error.filename}: {cause}"
    return cause


def error_status(error: Exception) -> str:
    """What stands in a table's cell in place of a result."""
    status = _STATUSES.get(type(error), FAILED)
    return f"{status}: {describe_error(error)}"


def short_status(status: str) -> str:
    """Without its reason.

    >>> short_status("too large: Katz needs about 5,000 MB")
    'too large'
    """
    return status.partition(":")[0]


@cache
def warn_once(message: str) -> None:
    """For a remark that a sweep would otherwise repeat at every step."""
    logging.getLogger("localpath").warning(message)


def check_type(name: str, value: object, types: Any, description: str) -> None:
    if not isinstance(value, types):
        raise LocalpathError(f"{name} must be {description}, not {value!r:.60}")
