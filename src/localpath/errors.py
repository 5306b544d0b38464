"""What the user is told: errors that can be mended from the message alone, warnings and notes.

A *note* gives an account of the work, at once. A *warning* casts doubt on the result, so it waits
for the end of the command, where it is read.
"""

import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

log = logging.getLogger("localpath")


class LocalpathError(ValueError):
    """Bad input. The message names the file or option, the place and the cause."""


class TooLargeError(LocalpathError):
    """The work would exceed the budget, and was not started."""


class TooSmallError(LocalpathError):
    """The network has too few links, or too few cycles, for the split."""


class UnsuitedError(LocalpathError):
    """An index does not apply to this kind of network."""


class Caution(str):
    """A warning, in a list that holds notes too."""


class _Call:
    """The command or function that the user has called. A job of the workflow is none."""

    #: Its warnings so far, each with its level.
    warnings: dict[str, int] | None = None
    is_from_python = False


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
    if _Call.is_from_python:
        return f"`{key}={_spell_value(value)}`"
    if value is True:
        return f"`{key}: true` in the config, or `{spell_flag(key)}`"
    return f"`{key}: {value}` in the config, or `{spell_flag(key)} {value}`"


def spell_name(key: str) -> str:
    """An option's name, as the caller knows it."""
    return f"`{key}`" if _Call.is_from_python else spell_flag(key)


def _spell_value(value: object) -> str:
    """In Python. Capitals stand for a value of the user's, as FILE does."""
    if value in ("true", "false"):
        return str(value).title()
    if isinstance(value, str) and value.isupper() and value.isalpha():
        return "..."
    return repr(value)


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


@contextmanager
def user_call(*, is_from_python: bool) -> Iterator[None]:
    """Keep the warnings of a command or function for its end. An inner call joins the outer one."""
    if _Call.warnings is not None:
        yield
        return
    warnings = _Call.warnings = {}
    _Call.is_from_python = is_from_python
    try:
        yield
    finally:
        _Call.warnings = None
        _Call.is_from_python = False
        for message, level in warnings.items():
            if level >= logging.WARNING:
                log.warning("warning: %s", message)


def is_user_call() -> bool:
    return _Call.warnings is not None


def warn(message: str) -> None:
    if _Call.warnings is None:
        log.warning(message)
    else:
        _Call.warnings[message] = logging.WARNING


def warn_once(message: str, level: int = logging.WARNING) -> None:
    """For a remark that a sweep would otherwise repeat at every step.

    With the level INFO it is an aside, which a command prints at once and Python leaves out.
    """
    if _Call.warnings is None:
        log_once(message, level)
    elif message not in _Call.warnings:
        _Call.warnings[message] = level
        if level < logging.WARNING:
            log.log(level, message)


@cache
def log_once(message: str, level: int) -> None:
    log.log(level, message)


def cautions(messages: Iterable[str]) -> list[str]:
    return [Caution(message) for message in messages]


def report(notes: Iterable[str], place: str = "") -> None:
    """Say each note, and keep each `Caution` for the end."""
    for note in notes:
        say = warn if isinstance(note, Caution) else log.warning
        say(f"{place}: {note}" if place else note)


def check_type(name: str, value: object, types: Any, description: str) -> None:
    if not isinstance(value, types):
        raise LocalpathError(f"{name} must be {description}, not {value!r:.60}")
