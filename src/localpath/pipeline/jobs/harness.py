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
from localpath.pipeline.failures import KEEP_GOING, EarlierError, write_failure
from localpath.progress import CLEAR_LINE, hide_progress

#: How a job's log marks a message for the user.
ERROR = "Error: "


@contextmanager
def job(context: Any, *, summarised: bool = False, quiet: bool = False) -> Iterator[logging.Logger]:
    """Run a script's body. `context` has the job's `rule`, `log`, `threads`, `params`, `output`.

    A job is `summarised` if only other jobs read its output, and they can do without it. The
    warnings of a `quiet` one go only to its log.
    """
    runtime.tune_process()
    hide_progress()
    dataset = context.params.get("dataset")
    prefix = f"dataset {dataset}: " if dataset else ""
    log = logging.getLogger("localpath")
    try:
        _start_log(log, Path(context.log[0]), prefix, quiet)
        with runtime.threads(context.threads):
            yield log
    except (LocalpathError, MemoryError, OSError) as error:
        _fail(context, error, prefix, keep_going=summarised and KEEP_GOING.exists())
    except Exception:
        log.info("%s failed", context.rule, exc_info=True)
        raise
    else:
        log.info("%s finished", context.rule)


def _fail(context: Any, error: Exception, prefix: str, *, keep_going: bool) -> None:
    """End the job with an error status or, if the run keeps going, with its reason as output."""
    was_reported = keep_going and isinstance(error, EarlierError)
    if not was_reported:
        _log_error(context, prefix + describe_error(error))
    if not keep_going:
        sys.exit(1)
    try:
        write_failure(context.output, describe_error(error))
    except LocalpathError:
        sys.exit(1)


def go_on_after(context: Any, error: LocalpathError) -> None:
    """For a job with several datasets: under --keep-going, one's error does not end the others."""
    if not KEEP_GOING.exists():
        raise error
    if not isinstance(error, EarlierError):
        _log_error(context, str(error))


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
    if sys.stderr.isatty():  # The run's progress bar stands on that line.
        prefix = CLEAR_LINE + prefix
    console.setFormatter(logging.Formatter(prefix.replace("%", "%%") + "%(message)s"))
    log.addHandler(console)


def _log_error(context: Any, message: str) -> None:
    """The run's last lines repeat what the logs hold."""
    try:
        with Path(context.log[0]).open("a", encoding="utf-8") as file:
            print(ERROR + message, file=file)
    except OSError:
        print(ERROR + message, file=sys.stderr)


def errors_in(log: Path) -> list[str]:
    """The messages for the user in a job's log. A message goes on in lines that are indented."""
    if not log.is_file():
        return []
    return re.findall(rf"(?m)^{ERROR}.*(?:\n  .*)*", log.read_text("utf-8", "replace"))
