"""A job's log, and the messages for the user in it."""

import hashlib
import logging
import os
import re
import shutil
import sys
from pathlib import Path

from localpath.support.locations import STATE_FOLDER
from localpath.support.progress import CLEAR_LINE

_WARNINGS_OF_THIS_RUN = STATE_FOLDER / "warnings"
#: How a job's log marks a message for the user.
ERROR = "Error: "
#: `localpath reproduce` sets this variable, and gives the jobs' errors itself, in its last lines.
ERRORS_COME_LAST = "LOCALPATH_ERRORS_COME_LAST"


def start_log(log: logging.Logger, path: Path, prefix: str, *, quiet: bool) -> None:
    """Everything goes to the file. Warnings go to the terminal too, unless the job is `quiet`."""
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


def log_error(path: str | Path, message: str) -> None:
    will_be_repeated = ERRORS_COME_LAST in os.environ
    try:
        with Path(path).open("a", encoding="utf-8") as file:
            print(ERROR + message, file=file)
    except OSError:
        will_be_repeated = False
    if not will_be_repeated:
        print(ERROR + message, file=sys.stderr)


def errors_in(log: Path) -> list[str]:
    """The messages for the user in a job's log. A message goes on in lines that are indented."""
    if not log.is_file():
        return []
    return re.findall(rf"(?m)^{ERROR}.*(?:\n  .*)*", log.read_text("utf-8", "replace"))


def errors_since(folder: Path, start: float) -> list[str]:
    """The same for all the logs that were written since then, with each message once."""
    messages = []
    for log in sorted(folder.rglob("*.log")):
        if log.stat().st_mtime >= start:
            messages += errors_in(log)
    return list(dict.fromkeys(messages))


def forget_warnings() -> None:
    """At the start of a run."""
    shutil.rmtree(_WARNINGS_OF_THIS_RUN, ignore_errors=True)


def is_new_in_this_run(record: logging.LogRecord) -> bool:
    """A filter for jobs that would each give the same warning. The first one leaves a mark."""
    if record.levelno != logging.WARNING:
        return True
    digest = hashlib.sha256(record.getMessage().encode()).hexdigest()
    try:
        (_WARNINGS_OF_THIS_RUN / digest).mkdir(parents=True)
    except FileExistsError:
        return False
    return True
