"""The store of compiled kernels. It builds on Numba's private classes, and kernels work without it.

Numba's own `cache=True` would not do. It looks only at a kernel's own file, yet builds in constants
and kernels from others.
"""

import hashlib
import logging
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.runtime import rtsys

from localpath.support.imports import walk_imports

log = logging.getLogger("localpath.kernels.compiling")

#: What a change to Numba's private classes would look like.
_CHANGED_INTERFACE = (AttributeError, TypeError)


def keep_on_disk(kernel: Any, announcement: str) -> None:
    """The `announcement` is logged once, if any kernel has to be compiled."""
    store = _Store(kernel.py_func)
    store.announcement = announcement
    store.is_stored()  # If the classes have changed, that shows here, before the store is in use.
    kernel._cache = store


class _VersionedFiles(CompileResultCacheImpl):
    def __init__(self, function: Any) -> None:
        self.version = _source_digest(Path(function.__code__.co_filename))
        super().__init__(function)

    def get_filename_base(self, fullname: str, abiflags: str) -> str:
        return f"{super().get_filename_base(fullname, abiflags)}.{self.version}"


class _Store(FunctionCache):
    _impl_class: Any = _VersionedFiles
    announcement: str

    def is_stored(self) -> bool:
        # Without the version in its files' names, the store could give out code that is stale.
        if self._impl.version not in self._impl.filename_base:
            raise TypeError("Numba names its files in another way")
        return Path(self.cache_path, f"{self._impl.filename_base}.nbi").exists()

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Numba's own first loads all that compiling needs, which is half of a short command."""
        with suppress(*_CHANGED_INTERFACE):
            compiled = None
            rtsys.initialize(context)
            with self._guard_against_spurious_io_errors():
                compiled = self._load_overload(signature, context)
            # Two processes that store a kernel for different types at once may take the same file.
            if compiled is not None and tuple(compiled.signature.args) == tuple(signature):
                return compiled
        _say_once(self.announcement)
        return None


@cache
def _say_once(message: str) -> None:
    log.warning(message)


@cache
def _source_digest(file: Path) -> str:
    """A digest of a module, and of all the modules of ours that it imports, however indirectly."""
    if not file.is_file():  # It was typed into an interpreter.
        return "0"
    texts = walk_imports(file).files.values()
    return hashlib.sha256(b"".join(sorted(texts))).hexdigest()[:12]
