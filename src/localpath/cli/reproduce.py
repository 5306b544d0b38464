"""`localpath reproduce`: Snakemake, with a progress bar, one-line errors and a few closing lines.

This command owns its process, so it may do what the rule files may not.
"""

import logging
import os
import signal
import sys
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from localpath.cli.snakemake_words import snakemake_words, study_options
from localpath.study.jobs.job_logs import ERRORS_COME_LAST
from localpath.support.locations import check_system

if TYPE_CHECKING:
    from localpath.planning.run import Outcome


def reproduce(arguments: list[str]) -> int:
    """Run the workflow, and return the exit status."""
    check_system()
    _ensure_writable_cache()
    from localpath.cli.closing import closing_lines, job_errors
    from localpath.planning.run import listen

    with listen() as outcome:
        status = _run_snakemake(snakemake_words(arguments), outcome)
    if status or outcome.interrupted or job_errors(outcome):
        outcome.failed = True
        status = status or 1
    lines = closing_lines(outcome, study_options(arguments))
    if lines:
        print("", *lines, sep="\n", file=sys.stderr)
    return status


def _run_snakemake(words: list[str], outcome: "Outcome") -> int:
    import psutil
    from snakemake.cli import main
    from snakemake.logging import logger
    from snakemake.shell import shell

    from localpath.cli.closing import tells_of_a_full_disk

    def interrupt(number: int, frame: Any) -> None:
        outcome.interrupted = True
        for job in psutil.Process().children(recursive=True):
            with suppress(psutil.Error):
                job.terminate()
        raise KeyboardInterrupt

    def is_news(record: logging.LogRecord) -> bool:
        """What follows from Ctrl-C, a full disk or a bad config is said once, in the last lines."""
        if record.levelno < logging.ERROR:
            return True
        outcome.disk_full |= tells_of_a_full_disk(record.getMessage())
        return not (outcome.interrupted or outcome.disk_full or outcome.errors)

    os.environ[ERRORS_COME_LAST] = "1"
    # Each job would answer Ctrl-C with a traceback. So the jobs ignore it, and we end them.
    shell.prefix("set -euo pipefail; trap '' INT; ")
    signal.signal(signal.SIGINT, interrupt)
    logger.addFilter(is_news)
    try:
        main(words)
    except SystemExit as ending:
        return int(ending.code or 0)
    except KeyboardInterrupt:
        outcome.interrupted = True
    except OSError as error:
        if not tells_of_a_full_disk(str(error)):
            raise
        outcome.disk_full = True
    return 1


def _ensure_writable_cache() -> None:
    """Snakemake, Numba and Matplotlib keep files in the home folder, which may be closed to us."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path("~/.cache").expanduser())
    with suppress(OSError):
        cache.mkdir(parents=True, exist_ok=True)
    if not os.access(cache, os.W_OK):
        for name in ("XDG_CACHE_HOME", "MPLCONFIGDIR"):
            os.environ[name] = str(Path(".snakemake/cache").resolve())
