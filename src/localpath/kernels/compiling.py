"""Running a kernel: as machine code that is kept on disk, or as plain Python for small work.

Numba takes about a second to compile one kernel, which is longer than Python takes to run it on a
small network. So a kernel must give the same result either way. Python's arithmetic is
NumPy's there: two truth values add up to True, and two 32-bit integers do not widen.
"""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import Any, TypeVar

import numba
import numpy as np
from numba.extending import overload

from localpath.errors import is_user_call, warn_once

R = TypeVar("R")

COMPILING = (
    "Compiling the inner loops that this work needs. That takes some seconds, and they are kept."
)
#: By NUMBA_DISABLE_JIT=1.
_IS_DISABLED = bool(getattr(numba.config, "DISABLE_JIT", False))
_PUBLIC_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
#: Python runs a kernel only on arrays of so many rows, and only until that has taken so long.
_MAX_ROWS_IN_PYTHON = 1000
_MAX_SECONDS_IN_PYTHON = 1.0
#: Threads that run Python side by side only slow each other down.
_ONE_AT_A_TIME = threading.RLock()


class Kernel:
    """One function, and what is known of its machine code."""

    #: If it is set, it is called before a kernel is compiled.
    before_compiling: Callable[[], None] | None = None

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function
        self.compiled = numba.njit(**_options(no_cfunc_wrapper=True, _nrt=True))(function)
        self.has_store = not _IS_DISABLED and _keep_on_disk(self.compiled)
        self.is_compiled = False
        self.seconds_in_python = 0.0

    def is_stored(self) -> bool:
        return self.has_store and bool(self.compiled._cache.is_stored())

    def run(self, *arguments: Any, **keywords: Any) -> Any:
        if _IS_DISABLED:
            return self._run_in_python(*arguments, **keywords)
        if not self.is_compiled and not self.is_stored():
            if self._is_quicker_in_python(arguments):
                return self._run_in_python(*arguments, **keywords)
            if Kernel.before_compiling:
                Kernel.before_compiling()
        self.is_compiled = True
        return self.compiled(*arguments, **keywords)

    def _is_quicker_in_python(self, arguments: tuple[Any, ...]) -> bool:
        """The workflow's jobs always compile: they are many, and some time their kernels."""
        if not is_user_call() or self.seconds_in_python > _MAX_SECONDS_IN_PYTHON:
            return False
        return _most_rows(arguments) <= _MAX_ROWS_IN_PYTHON

    def _run_in_python(self, *arguments: Any, **keywords: Any) -> Any:
        start = time.thread_time()
        # Machine code, too, overflows and divides in silence.
        with _ONE_AT_A_TIME, np.errstate(all="ignore"):
            result = self.function(*arguments, **keywords)
        self.seconds_in_python += time.thread_time() - start
        return result


#: Every kernel that has been imported.
KERNELS: list[Kernel] = []


def kernel(function: Callable[..., R]) -> Callable[..., R]:
    """An inner loop, which Python or another kernel calls."""
    entry = Kernel(function)
    KERNELS.append(entry)

    @wraps(function)
    def run(*arguments: Any, **keywords: Any) -> Any:
        return entry.run(*arguments, **keywords)

    options = _options(no_cfunc_wrapper=True, no_cpython_wrapper=True, _nrt=True)
    overload(run, jit_options=options, strict=False)(lambda *types: function)
    return run


def subroutine(function: Callable[..., R]) -> Callable[..., R]:
    """A part of other kernels, which neither makes nor returns arrays.

    So it need not count references to its arrays, which would cost more than a short walk does.
    """
    return compiled_as(function)(function)


def compiled_as(loops: Callable[..., Any]) -> Callable[[Callable[..., R]], Callable[..., R]]:
    """For a subroutine that has one form for Python, and these `loops` for machine code."""

    def register(function: Callable[..., R]) -> Callable[..., R]:
        options = _options(no_cfunc_wrapper=True, no_cpython_wrapper=True, _nrt=False)
        overload(function, jit_options=options, strict=False)(lambda *types: loops)
        return function

    return register


def nothing_is_compiled() -> bool:
    """Whether there is a store for the kernels, and it is still empty."""
    has_store = any(entry.has_store for entry in KERNELS)
    return has_store and not any(entry.is_stored() for entry in KERNELS)


def _most_rows(value: object) -> int:
    if isinstance(value, tuple):
        return max(map(_most_rows, value), default=0)
    return len(value) if isinstance(value, np.ndarray) else 0


def _keep_on_disk(compiled: Any) -> bool:
    try:
        from localpath.kernels.store import keep_on_disk

        keep_on_disk(compiled, COMPILING)
    except RuntimeError:
        warn_once(
            "neither the installation nor your home folder can be written to, so every run "
            "compiles its kernels again. To keep them, set NUMBA_CACHE_DIR to a folder of your own."
        )
    except (ImportError, AttributeError, TypeError):
        warn_once(
            f"localpath cannot keep compiled code with Numba {numba.__version__}, so every run "
            "compiles its kernels again. The results are the same."
        )
    else:
        return True
    return False


def _options(**private_options: bool) -> Any:
    """Numba's private options only make things quicker, so one that it has dropped is left out."""
    options = dict(_PUBLIC_OPTIONS)
    with suppress(ImportError):
        from numba.core.cpu import CPUTargetOptions

        for name, value in private_options.items():
            if hasattr(CPUTargetOptions, name):
                options[name] = value
    return options
