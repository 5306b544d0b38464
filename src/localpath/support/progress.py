"""Progress bars, on standard error."""

import sys
import threading
import time
from collections.abc import Iterable, Iterator, Sized
from functools import cache
from typing import Any, TypeVar

T = TypeVar("T")

#: On a terminal, this wipes a bar from the line that a message is about to take.
CLEAR_LINE = "\r\x1b[K"
_SECONDS_BEFORE_A_BAR = 1
_SECONDS_BETWEEN_UPDATES = 0.1
_state = threading.local()


def hide_progress() -> None:
    """Show no bar for the work of this thread."""
    _state.hidden = True


def show_progress(items: Iterable[T], label: str, total: int | None = None) -> Iterable[T]:
    """Pass the items on. A bar appears if there is a terminal and the work lasts over a second."""
    if not sys.stderr.isatty() or getattr(_state, "hidden", False):
        return items
    if not total and isinstance(items, Sized):
        total = len(items)
    return _track(items, label, total)


def _track(items: Iterable[T], label: str, total: int | None) -> Iterator[T]:
    next_update = time.monotonic() + _SECONDS_BEFORE_A_BAR
    task = None
    try:
        for done, item in enumerate(items):
            if time.monotonic() > next_update:
                if task is None:
                    _display().start()
                    task = _display().add_task(label, total=total)
                _display().update(task, completed=done)
                next_update = time.monotonic() + _SECONDS_BETWEEN_UPDATES
            yield item
    finally:
        if task is not None:
            _display().remove_task(task)
            if not _display().tasks:
                _display().stop()


@cache
def _display() -> Any:
    from rich.console import Console
    from rich.progress import Progress

    return Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
