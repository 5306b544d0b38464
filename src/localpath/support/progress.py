"""Progress bars, on standard error."""

import sys
import threading
import time
from collections.abc import Iterable, Iterator, Sized
from contextlib import contextmanager
from functools import cache
from typing import Any, TypeVar

T = TypeVar("T")

#: On a terminal, this wipes a bar from the line that a message is about to take.
CLEAR_LINE = "\r\x1b[K"
_SECONDS_BEFORE_A_BAR = 1
_SECONDS_BETWEEN_UPDATES = 0.1
_state = threading.local()
_lock = threading.RLock()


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
                    task = _add_bar(label, total)
                _display().update(task, completed=done)
                next_update = time.monotonic() + _SECONDS_BETWEEN_UPDATES
            yield item
    finally:
        if task is not None:
            _remove_bar(task)


@contextmanager
def show_activity() -> Iterator[None]:
    """On a terminal, a bar with a clock shows that long work goes on, whatever its step."""
    if not sys.stderr.isatty():
        yield
        return
    tasks = []
    timer = threading.Timer(_SECONDS_BEFORE_A_BAR, lambda: tasks.append(_add_bar("working", None)))
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()
        for task in tasks:
            _remove_bar(task)


@contextmanager
def pause_bars() -> Iterator[None]:
    """For printing on standard output, which may be the same terminal."""
    with _lock:
        is_shown = _display.cache_info().currsize and _display().tasks
        if is_shown:
            _display().stop()
        yield
        if is_shown:
            _display().start()


def _add_bar(label: str, total: int | None) -> int:
    with _lock:
        _display().start()
        return int(_display().add_task(label, total=total))


def _remove_bar(task: int) -> None:
    with _lock:
        _display().remove_task(task)
        if not _display().tasks:
            _display().stop()


@cache
def _display() -> Any:
    from rich.console import Console
    from rich.progress import Progress, TimeElapsedColumn

    return Progress(
        *Progress.get_default_columns(),
        TimeElapsedColumn(),
        console=Console(stderr=True, soft_wrap=True),
        transient=True,
        redirect_stdout=False,
    )
