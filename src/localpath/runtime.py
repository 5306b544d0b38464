"""Threads and progress bars.

Kernels release the interpreter lock and are spread over Python threads, while BLAS stays on one
thread. Every task is then the same computation on any number of cores, and so is every result.
"""

import atexit
import gc
import os
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence, Sized
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cache
from typing import Any, TypeVar

T = TypeVar("T")
R = TypeVar("R")

_state = threading.local()


def tune_own_process() -> None:
    """Settings of the whole process, which a library may not make for its caller."""
    # Collecting among Numba's objects would be a third of a short run.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    # Once glibc has freed a block this large, it keeps smaller ones for reuse. Otherwise each of
    # our batches would ask the system for new pages.
    bytes(2**23)


def thread_count() -> int:
    """The limit set by `threads`, else OMP_NUM_THREADS, else every core that we may use."""
    if chosen := getattr(_state, "threads", None):
        return int(chosen)
    if (text := os.environ.get("OMP_NUM_THREADS", "")).isdigit() and int(text) > 0:
        return int(text)
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


@contextmanager
def threads(count: int | None) -> Iterator[None]:
    """Use this many threads inside the block; None leaves the count as it is."""
    before = getattr(_state, "threads", None)
    _state.threads = count or before
    try:
        yield
    finally:
        _state.threads = before


@cache
def _blas() -> Any:
    import scipy.linalg  # noqa: F401  (loads SciPy's BLAS, so that the controller finds it)
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController().select(user_api="blas")


def serial_blas() -> AbstractContextManager[Any]:
    """Hold BLAS to one thread, whose rounding does not vary with the cores."""
    if all(library.num_threads == 1 for library in _blas().lib_controllers):
        return nullcontext()
    return _blas().limit(limits=1)


def parallel_map(function: Callable[[T], R], items: Sequence[T], label: str = "") -> Iterator[R]:
    """Map over threads, in order, holding few results at once. A nested call runs serially."""
    workers = min(thread_count(), len(items))
    results = _pooled(function, items, workers) if workers > 1 else map(function, items)
    return iter(progress(results, label, len(items)) if label else results)


def hide_progress() -> None:
    """Show no bar for the work of this thread."""
    _state.unseen = True


def _become_worker() -> None:
    _state.threads = 1
    hide_progress()


def _pooled(function: Callable[[T], R], items: Sequence[T], workers: int) -> Iterator[R]:
    pool = ThreadPoolExecutor(workers, initializer=_become_worker)
    waiting: deque[Future[R]] = deque()
    try:
        for item in items:
            waiting.append(pool.submit(function, item))
            if len(waiting) > 4 * workers:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def progress(items: Iterable[T], label: str, total: int | None = None) -> Iterable[T]:
    """Show a bar on standard error, if that is a terminal and the work lasts over a second."""
    if not sys.stderr.isatty() or getattr(_state, "unseen", False):
        return items
    return _tracked(items, label, total or (len(items) if isinstance(items, Sized) else None))


def _tracked(items: Iterable[T], label: str, total: int | None) -> Iterator[T]:
    due, task = time.monotonic() + 1, None
    try:
        for done, item in enumerate(items):
            if time.monotonic() > due:
                if task is None:
                    _display().start()
                    task = _display().add_task(label, total=total)
                _display().update(task, completed=done)
                due = time.monotonic() + 0.1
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
