"""What every job of the workflow shares: its log, its threads and its way of failing."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from localpath.errors import LocalpathError, describe_error
from localpath.study.jobs.failures import KEEP_GOING, EarlierError, write_failure
from localpath.study.jobs.job_logs import log_error, start_log
from localpath.study.jobs.job_notes import Origin, note_origin, note_written
from localpath.study.jobs.presence import Presence, end_with_the_run
from localpath.support import runtime
from localpath.support.progress import hide_progress
from localpath.support.usage import record_usage

_INTERRUPTED_STATUS = 130


@contextmanager
def job(context: Any, *, summarised: bool = False, quiet: bool = False) -> Iterator[logging.Logger]:
    """Run a script's body. `context` has the job's `rule`, `log`, `threads`, `params` and files.

    A job is `summarised` if only other jobs read its output, and they can do without it. The
    warnings of a `quiet` one go only to its log.
    """
    runtime.tune_process()
    hide_progress()
    end_with_the_run()
    dataset = context.params.get("dataset")
    prefix = f"dataset {dataset}: " if dataset else ""
    log = logging.getLogger("localpath")
    try:
        start_log(log, Path(context.log[0]), prefix, quiet=quiet)
        with Presence(Path()), runtime.threads(context.threads):
            with record_usage(context.params.get("budget", {})) as usage:
                yield log
            for output in context.output:
                note_origin(output, Origin(list(context.input), usage))
                if Path(output).is_file():
                    note_written(output, [Path(output)])
    except (LocalpathError, MemoryError, OSError) as error:
        _fail(context, error, prefix, keep_going=summarised and KEEP_GOING.exists())
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED_STATUS)
    except Exception:
        log.info("%s failed", context.rule, exc_info=True)
        raise
    else:
        log.info("%s finished", context.rule)


def _fail(context: Any, error: Exception, prefix: str, *, keep_going: bool) -> None:
    """End the job with an error status or, if the run keeps going, with its reason as output."""
    was_reported = keep_going and isinstance(error, EarlierError)
    if not was_reported:
        log_error(context.log[0], prefix + describe_error(error))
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
        log_error(context.log[0], str(error))
