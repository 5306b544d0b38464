"""Compiling a kernel with Numba on first use, and keeping its machine code on disk."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

import numba

from localpath.errors import warn_once

R = TypeVar("R")

COMPILING = (
    "Compiling the inner loops that this work needs. That takes some seconds, and they are kept."
)
_PUBLIC_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
#: Every kernel that has been imported.
KERNELS: list[Any] = []


def subroutine(function: Callable[..., R]) -> Callable[..., R]:
    """A part of other kernels, which Python never calls. It neither makes nor returns arrays.

    So it need not count references to its arrays, which would cost more than a short walk does.
    """
    return _compile(function, no_cfunc_wrapper=True, no_cpython_wrapper=True, _nrt=False)


def kernel(function: Callable[..., R]) -> Callable[..., R]:
    """Compile a function on its first call, and keep the machine code for later runs."""
    compiled = _compile(function, no_cfunc_wrapper=True, _nrt=True)
    KERNELS.append(compiled)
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
    return compiled


def nothing_is_compiled() -> bool:
    """Whether there is a store for the kernels, and it is still empty."""
    with suppress(AttributeError):  # There is no store.
        return bool(KERNELS) and not any(kernel._cache.is_stored() for kernel in KERNELS)
    return False


def _compile(function: Callable[..., Any], **private_options: bool) -> Any:
    """Numba's private options only make things quicker, so one that it has dropped is left out."""
    options = dict(_PUBLIC_OPTIONS)
    with suppress(ImportError):
        from numba.core.cpu import CPUTargetOptions

        for name, value in private_options.items():
            if hasattr(CPUTargetOptions, name):
                options[name] = value
    return numba.njit(**options)(function)
