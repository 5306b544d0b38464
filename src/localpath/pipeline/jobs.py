"""What every job of the workflow shares: its log, its threads and its way of failing."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from localpath import runtime
from localpath.errors import LocalpathError

#: How a job's log marks a message for the user.
ERROR = "Error: "


@contextmanager
def job(context: Any) -> Iterator[logging.Logger]:
    """Run a script's body. `context` has the job's `rule`, `log`, `threads` and `params`."""
    runtime.spare_the_collector()
    log = logging.getLogger("localpath")
    log.setLevel(logging.INFO)
    log.propagate = False
    log.addHandler(logging.FileHandler(Path(context.log[0]), "w", "utf-8"))
    name = context.params.get("dataset")
    prefix = f"dataset {name}: " if name else ""
    console = logging.StreamHandler()
    console.setLevel(logging.WARNING)
    console.setFormatter(logging.Formatter(prefix.replace("%", "%%") + "%(message)s"))
    log.addHandler(console)
    try:
        with runtime.threads(context.threads):
            yield log
    except LocalpathError as error:
        console.setFormatter(None)
        log.error("%s%s%s", ERROR, prefix, error)
        sys.exit(1)
    except Exception:
        log.info("%s failed", context.rule, exc_info=True)
        raise
    log.info("%s finished", context.rule)


def errors_since(folder: Path, moment: float) -> list[str]:
    """The messages for the user in the logs that were written after this time."""
    logs = (path for path in sorted(folder.rglob("*.log")) if path.stat().st_mtime >= moment)
    texts = (f"\n{path.read_text('utf-8', 'replace')}" for path in logs)
    return [
        ERROR + text.partition(f"\n{ERROR}")[2].strip() for text in texts if f"\n{ERROR}" in text
    ]
