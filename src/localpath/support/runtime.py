"""Threads.

Kernels release the interpreter lock and are spread over Python threads, while BLAS stays on one
thread. Every task is then the same computation on any number of cores, and so is every result.
"""

import atexit
import gc
import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cache
from typing import Any, TypeVar

from localpath.support.progress import hide_progress, show_progress

T = TypeVar("T")
R = TypeVar("R")

#: Each worker may be this many tasks ahead of the results that have been used.
_TASKS_AHEAD = 4
_state = threading.local()


def tune_process() -> None:
    """Settings of the whole process, which a library may not make for its caller."""
    # Collecting among Numba's objects would be a third of a short run.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    # Once glibc has freed a block this large, it keeps smaller ones for reuse. Otherwise each of
    # our batches would ask the system for new pages.
    bytes(2**23)
    # Arrow's own allocator keeps the memory of a file that has been read to itself.
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")


def thread_count() -> int:
    """The limit set by `threads`, else OMP_NUM_THREADS, else every core that we may use."""
    limit = getattr(_state, "threads", None)
    if limit:
        return int(limit)
    variable = os.environ.get("OMP_NUM_THREADS", "")
    if variable.isdigit() and int(variable) > 0:
        return int(variable)
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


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
    """Map over threads, in order, holding few results at once. A nested call runs serially.

    With a `label`, long work shows a progress bar.
    """
    workers = min(thread_count(), len(items))
    results: Iterator[R] = map(function, items)
    if workers > 1:
        results = _map_in_pool(function, items, workers)
    if label:
        return iter(show_progress(results, label, len(items)))
    return results


def _become_worker() -> None:
    _state.threads = 1
    hide_progress()


def _map_in_pool(function: Callable[[T], R], items: Sequence[T], workers: int) -> Iterator[R]:
    pool = ThreadPoolExecutor(workers, initializer=_become_worker)
    pending: deque[Future[R]] = deque()
    try:
        for item in items:
            pending.append(pool.submit(function, item))
            if len(pending) > _TASKS_AHEAD * workers:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)
