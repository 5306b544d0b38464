"""Under --keep-going, a job that fails leaves its reason in place of its results.

The summaries can then be made, and say why a cell is empty. The next run tries the job again.
"""

from collections.abc import Iterable
from pathlib import Path

from localpath.errors import LocalpathError
from localpath.support.files import write_text
from localpath.support.locations import STATE_FOLDER

#: This file exists while a run keeps going. Jobs on a cluster are not told of the flag.
KEEP_GOING = STATE_FOLDER / "keep_going"
#: A failure's file holds this mark, the reason, a zero byte, and any partial result.
_MARK = b"\0failed: "


class EarlierError(LocalpathError):
    """A job that this one depends on has failed, and has been reported."""


def allow_failures(is_allowed: bool) -> None:
    if is_allowed:
        KEEP_GOING.touch()
    else:
        KEEP_GOING.unlink(missing_ok=True)


def write_failure(outputs: Iterable[str], reason: str, partial_result: str = "") -> None:
    """`partial_result` is what a job with several datasets made of the others."""
    for path in outputs:
        write_text(path, f"{_MARK.decode()}{reason}\0{partial_result}")


def read_failure(path: str | Path) -> str | None:
    """Why the job that should have written this file failed, if it did."""
    if not Path(path).is_file():
        return None
    with Path(path).open("rb") as file:
        if file.read(len(_MARK)) != _MARK:
            return None
        return file.read().partition(b"\0")[0].decode()


def read_partial_result(path: str | Path) -> bytes:
    """A text file's result, whether its job failed in part or not at all."""
    return Path(path).read_bytes().rpartition(b"\0")[2]


def require_success(path: str) -> str:
    """The path, if it holds a result."""
    reason = read_failure(path)
    if reason is not None:
        raise EarlierError(reason)
    return path
