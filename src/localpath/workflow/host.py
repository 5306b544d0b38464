"""How the workflow tells `localpath reproduce` about itself. Plain Snakemake does not listen."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from localpath.workflow.run import Run


@dataclass
class Outcome:
    """What has become known about the run."""

    run: "Run | None" = None
    #: Errors that stopped it before any job.
    errors: list[str] = field(default_factory=list)
    started: float = field(default_factory=time.time)
    failed: bool = False
    interrupted: bool = False
    disk_full: bool = False


_listener: Outcome | None = None


@contextmanager
def listen() -> Iterator[Outcome]:
    global _listener
    _listener = Outcome()
    try:
        yield _listener
    finally:
        _listener = None


def announce(run: "Run") -> bool:
    """Return whether anyone listens."""
    if _listener is None or run.engine.is_module:
        return False
    _listener.run = run
    return True


def note_error(message: str) -> None:
    if _listener is not None:
        _listener.errors.append(message)
