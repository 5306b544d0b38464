"""Compiling a kernel with Numba on first use, and keeping its machine code on disk."""

import hashlib
import logging
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.runtime import rtsys

from localpath.errors import warn_once
from localpath.imports import walk_imports

log = logging.getLogger(__name__)
R = TypeVar("R")

COMPILING = "Compiling localpath's inner loops. This takes some seconds, and is done only once."
_PACKAGE = Path(__file__).resolve().parents[1]
_CACHES: list["_Cache"] = []
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
    "_nrt": True,
}


def subroutine(function: Callable[..., R]) -> Callable[..., R]:
    """A part of other kernels, which Python never calls. It neither makes nor returns arrays.

    So it need not count references to its arrays, which would cost more than a short walk does.
    """
    options: Any = _OPTIONS | {"no_cpython_wrapper": True, "_nrt": False}
    compiled: Any = numba.njit(**options)(function)
    return compiled


def kernel(function: Callable[..., R]) -> Callable[..., R]:
    """Compile a function on its first call, and keep the machine code for later runs."""
    compiled: Any = numba.njit(**_OPTIONS)(function)
    try:
        compiled._cache = _Cache(function)
        _CACHES.append(compiled._cache)
    except RuntimeError:
        warn_once(
            "neither the installation nor your home folder can be written to, so every run "
            "compiles its kernels again. To keep them, set NUMBA_CACHE_DIR to a folder of your own."
        )
    return compiled


def nothing_is_compiled() -> bool:
    """Whether there is a store for the kernels, and it is still empty."""
    return bool(_CACHES) and not any(store.is_stored() for store in _CACHES)


class _VersionedFiles(CompileResultCacheImpl):
    """Numba looks only at a kernel's own file, yet builds in constants and kernels from others."""

    def __init__(self, function: Any) -> None:
        self.version = _source_digest(Path(function.__code__.co_filename))
        super().__init__(function)

    def get_filename_base(self, fullname: str, abiflags: str) -> str:
        return f"{super().get_filename_base(fullname, abiflags)}.{self.version}"


class _Cache(FunctionCache):
    _impl_class: Any = _VersionedFiles

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Numba's own first loads all that compiling needs, which is half of a short command."""
        compiled = None
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            compiled = self._load_overload(signature, context)
        # Two processes that store a kernel for different types at once may take the same file.
        if compiled is None or tuple(compiled.signature.args) != tuple(signature):
            _announce()
            return None
        return compiled

    def is_stored(self) -> bool:
        return Path(self.cache_path, f"{self._impl.filename_base}.nbi").exists()


@cache
def _announce() -> None:
    log.warning(COMPILING)


@cache
def _source_digest(file: Path) -> str:
    """A digest of a module, and of all the modules of ours that it imports, however indirectly."""
    if not file.is_file():  # It was typed into an interpreter.
        return ""
    texts = walk_imports(file).files.values()
    return hashlib.sha256(b"".join(sorted(texts))).hexdigest()[:12]
