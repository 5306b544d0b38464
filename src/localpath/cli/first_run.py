"""The first command after an install has a second core compile some of its kernels."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from localpath.kernels.compiling import Kernel, nothing_is_compiled
from localpath.support.runtime import thread_count


@contextmanager
def compile_ahead() -> Iterator[None]:
    """Numba compiles on one core in each process, so a second process fills the store on disk.

    It starts when the command first has to compile, which on a small network is never. The command
    takes from the store whatever is ready. It never waits for the helper, and ends it.
    """
    helpers: list[subprocess.Popen[bytes] | None] = []

    def start_once() -> None:
        Kernel.before_compiling = None
        helpers.append(_start_helper())

    if thread_count() > 1 and nothing_is_compiled():
        Kernel.before_compiling = start_once
    try:
        yield
    finally:
        Kernel.before_compiling = None
        for helper in filter(None, helpers):
            helper.kill()
            helper.wait()


def _start_helper() -> subprocess.Popen[bytes] | None:
    command = [sys.executable, "-P", "-m", "localpath.precompile"]
    nowhere = subprocess.DEVNULL
    try:
        return subprocess.Popen(command, stdin=nowhere, stdout=nowhere, stderr=nowhere)
    except OSError:
        return None  # The command compiles all that it needs itself.
