"""The first command after an install has a second core compile some of its kernels."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from localpath.kernels.compiling import nothing_is_compiled
from localpath.runtime import thread_count


@contextmanager
def compiling_ahead() -> Iterator[None]:
    """Numba compiles on one core in each process, so a second process fills the store on disk.

    The command takes from there whatever is ready. It never waits for the helper, and ends it.
    """
    if thread_count() == 1 or not nothing_is_compiled():
        yield
        return
    words, nowhere = [sys.executable, "-P", "-m", "localpath.precompile"], subprocess.DEVNULL
    with subprocess.Popen(words, stdin=nowhere, stdout=nowhere, stderr=nowhere) as helper:
        try:
            yield
        finally:
            helper.kill()
