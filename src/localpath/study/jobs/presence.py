"""Whether a run, or one of its jobs, is alive.

Snakemake's lock is a file, which outlives a killed run. So every process of a run also holds a
shared lock of the system's, which ends with the process however that ends.
"""

import os
import threading
import time
from contextlib import suppress
from pathlib import Path

from localpath.support.locations import STATE_FOLDER

_SECONDS_BETWEEN_LOOKS = 0.2


class Presence:
    """This process counts as alive in a working directory, for as long as it keeps this object."""

    def __init__(self, directory: Path) -> None:
        path = directory / STATE_FOLDER / "alive"
        path.parent.mkdir(parents=True, exist_ok=True)
        self._file = path.open("a+")
        self._share()

    def __enter__(self) -> None:
        pass

    def __exit__(self, *exception: object) -> None:
        self._file.close()

    def is_alone(self, patience: float = 0) -> bool | None:
        """Wait so many seconds for the others to end. None if the file system has no locks."""
        import fcntl  # Windows has none, and must still import the library.

        deadline = time.monotonic() + patience
        try:
            while True:
                with suppress(BlockingIOError):
                    fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    return True
                if time.monotonic() >= deadline:
                    return False
                time.sleep(_SECONDS_BETWEEN_LOOKS)
        except OSError:
            return None
        finally:
            self._share()

    def _share(self) -> None:
        import fcntl

        with suppress(OSError):
            fcntl.flock(self._file, fcntl.LOCK_SH)


def end_with_the_run() -> None:
    """A job whose Snakemake was killed would go on, and write over the next run's results."""
    import psutil

    starter = psutil.Process().parent()
    if starter is not None and starter.name() in ("bash", "sh"):
        starter = starter.parent()
    if starter is None:  # In a container, the processes outside cannot be seen.
        return

    def watch() -> None:
        with suppress(psutil.NoSuchProcess):
            while starter.is_running() and starter.status() != psutil.STATUS_ZOMBIE:
                time.sleep(_SECONDS_BETWEEN_LOOKS)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
