"""What every job of the workflow shares: its log, its threads and its way of failing."""

import logging
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from localpath import runtime
from localpath.errors import LocalpathError, describe_error
from localpath.pipeline.failures import KEEP_GOING, EarlierError, leave_reason
from localpath.progress import hide_progress

#: How a job's log marks a message for the user.
ERROR = "Error: "


@contextmanager
def job(context: Any, summarised: bool = False, quiet: bool = False) -> Iterator[logging.Logger]:
    """Run a script's body. `context` has the job's `rule`, `log`, `threads`, `params`, `output`.

    A job is `summarised` if only other jobs read its output, and they can do without it. The
    warnings of a `quiet` one go only to its log.
    """
    runtime.tune_process()
    hide_progress()
    name = context.params.get("dataset")
    prefix = f"dataset {name}: " if name else ""
    log = logging.getLogger("localpath")
    try:
        _start_log(log, Path(context.log[0]), prefix, quiet)
        with runtime.threads(context.threads):
            yield log
    except (LocalpathError, MemoryError, OSError) as error:
        going_on = summarised and KEEP_GOING.exists()
        if not (going_on and isinstance(error, EarlierError)):
            _record(Path(context.log[0]), f"{ERROR}{prefix}{describe_error(error)}")
        if not going_on:
            sys.exit(1)
        try:
            leave_reason(context.output, describe_error(error))
        except LocalpathError:
            sys.exit(1)
    except Exception:
        log.info("%s failed", context.rule, exc_info=True)
        raise
    else:
        log.info("%s finished", context.rule)


def _start_log(log: logging.Logger, path: Path, prefix: str, quiet: bool) -> None:
    logging.raiseExceptions = False  # A full disk is reported once, by the job.
    log.setLevel(logging.INFO)
    log.propagate = False
    path.write_text("")
    log.addHandler(logging.FileHandler(path, "a", "utf-8"))
    console = logging.StreamHandler()
    console.setLevel(logging.ERROR if quiet else logging.WARNING)
    # The run says once, for all its jobs, that kernels are being compiled.
    console.addFilter(lambda record: not record.name.endswith(".compiling"))
    over_the_bar = "\r\x1b[K" * sys.stderr.isatty()
    console.setFormatter(logging.Formatter(f"{over_the_bar}{prefix.replace('%', '%%')}%(message)s"))
    log.addHandler(console)


def _record(path: Path, message: str) -> None:
    """The run's last lines repeat what the logs hold."""
    try:
        with path.open("a", encoding="utf-8") as file:
            print(message, file=file)
    except OSError:
        print(message, file=sys.stderr)


def go_on_after(context: Any, error: LocalpathError) -> None:
    """For a job with several datasets: under --keep-going, one's error does not end the others."""
    if not KEEP_GOING.exists():
        raise error
    if not isinstance(error, EarlierError):
        _record(Path(context.log[0]), f"{ERROR}{error}")


def errors_in(log: Path) -> str:
    """The messages for the user in a job's log."""
    text = f"\n{log.read_text('utf-8', 'replace')}" if log.is_file() else ""
    # A message goes on in lines that are indented.
    return "\n".join(re.findall(rf"(?m)^{ERROR}.*(?:\n  .*)*", text))
