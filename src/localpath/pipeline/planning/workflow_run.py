"""One run of the workflow: its lock, and the few lines that it ends with."""

import csv
import errno
import logging
import os
import re
import shutil
import signal
import sys
import time
from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NoReturn

from localpath.pipeline.failures import KEEP_GOING
from localpath.pipeline.jobs.harness import ERROR, errors_in

INTERRUPTED = "Interrupted. Give the same command again to go on."
_FULL = [os.strerror(code) for code in (errno.ENOSPC, errno.EDQUOT)]


def stop(message: object) -> NoReturn:
    print(f"{ERROR}{message}", file=sys.stderr)
    sys.exit(1)


@dataclass
class Run:
    """`folder` holds results/, figures/ and logs/."""

    folder: Path
    warnings: list[str] = field(default_factory=list)
    started: float = field(default_factory=time.time)
    failed: bool = False
    interrupted: bool = False
    disk_full: bool = False

    def begin(self, keep_going: bool) -> None:
        """Take the folder's lock, which ends with this process however that ends."""
        import fcntl  # Windows has none, and must still import the library.

        (self.folder / "results").mkdir(parents=True, exist_ok=True)
        lock = os.open(self.folder / "results/.lock", os.O_CREAT | os.O_RDWR, 0o666)
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            self.started = float("inf")  # The logs are the other run's.
            self.failed = True
            stop("another run is at work in this folder")
        except OSError:
            self.warnings.append("this file system has no locks, so start one run at a time")
        KEEP_GOING.parent.mkdir(parents=True, exist_ok=True)
        KEEP_GOING.touch() if keep_going else KEEP_GOING.unlink(missing_ok=True)
        signal.signal(signal.SIGINT, self._interrupt)

    def _interrupt(self, number: int, frame: Any) -> None:
        self.interrupted = True
        raise KeyboardInterrupt

    def on_exception(self, kind: type[BaseException], error: BaseException, trace: Any) -> None:
        """For `sys.excepthook`."""
        self.failed = True
        self.interrupted |= kind is KeyboardInterrupt
        self.disk_full |= any(words in str(error) for words in _FULL)
        if not (self.interrupted or self.disk_full):
            sys.__excepthook__(kind, error, trace)

    def filter(self, record: logging.LogRecord) -> bool:
        """For Snakemake's logger: what follows from Ctrl-C or a full disk is said once, by us."""
        if record.levelno < logging.ERROR:
            return True
        self.failed = True
        self.disk_full |= any(words in record.getMessage() for words in _FULL)
        return not (self.interrupted or self.disk_full)

    def errors(self) -> list[str]:
        """The messages for the user in the logs of this run's jobs."""
        logs = sorted((self.folder / "logs").rglob("*.log"))
        found = (errors_in(log) for log in logs if log.stat().st_mtime >= self.started)
        return list(dict.fromkeys(m for own in found for m in re.split(f"\n(?={ERROR})", own) if m))

    def close(self, made: Collection[str], outdated: Callable[[], list[str]] = list) -> None:
        """Print the last lines. `made` holds the files that the targets stand for, once run."""
        errors = self.errors()
        full = self.disk_full or any(words in error for error in errors for words in _FULL)
        if self.interrupted:
            lines = [INTERRUPTED]
        elif full or (
            self.failed and self.folder.exists() and not shutil.disk_usage(self.folder).free
        ):
            lines = [f"{ERROR}the disk is full. Make room, and give the same command again."]
        else:
            lines = outdated() if made else []
            if made and not self.failed:
                lines += self._summary(made)
            lines += [*(f"Warning: {warning}" for warning in self.warnings), *errors]
        if lines:
            print("", *lines, sep="\n", file=sys.stderr)

    def _summary(self, made: Collection[str]) -> list[str]:
        minutes, seconds = divmod(round(time.time() - self.started), 60)
        lines = [f"Finished in {f'{minutes} min ' * bool(minutes)}{seconds} s."]
        results, paths = self.folder / "results", sorted(map(Path, made))
        if results / "claims.csv" in paths:
            with (results / "claims.csv").open(encoding="utf-8", newline="") as file:
                lines += _verdicts(list(csv.DictReader(file)))
        if results / "report.html" in paths:
            return [*lines, f"Open {results / 'report.html'}"]
        places = {path.parent for path in paths} if len(paths) > 1 else set(paths)
        outermost = sorted(str(place) for place in places if place.parent not in places)
        return [*lines, f"See {' and '.join(outermost)}"]


def _verdicts(claims: list[dict[str, str]]) -> list[str]:
    counted = (
        own for own in claims if own["kind"] == "measured" and own.get("about") != "networks"
    )
    counts = Counter(claim["verdict"] for claim in counted)
    tally = f"{counts['reproduced']} reproduced, {counts['differs']} differ"
    line = f"The paper's claims on the indices: {tally}, {counts['not run']} not run."
    return [line] if counts["not run"] < counts.total() else []
