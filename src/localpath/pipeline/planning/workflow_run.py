"""One run of the workflow: its lock, and the few lines that it ends with."""

import csv
import errno
import logging
import os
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


def stop(message: object) -> NoReturn:
    print(f"{ERROR}{message}", file=sys.stderr)
    sys.exit(1)


def _tells_of_a_full_disk(message: str) -> bool:
    return any(os.strerror(code) in message for code in (errno.ENOSPC, errno.EDQUOT))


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
        self._take_lock()
        KEEP_GOING.parent.mkdir(parents=True, exist_ok=True)
        if keep_going:
            KEEP_GOING.touch()
        else:
            KEEP_GOING.unlink(missing_ok=True)
        signal.signal(signal.SIGINT, self._interrupt)

    def _take_lock(self) -> None:
        """The folder's lock ends with this process, however that ends."""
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

    def _interrupt(self, number: int, frame: Any) -> None:
        self.interrupted = True
        raise KeyboardInterrupt

    def on_exception(self, kind: type[BaseException], error: BaseException, trace: Any) -> None:
        """For `sys.excepthook`."""
        self.failed = True
        self.interrupted |= kind is KeyboardInterrupt
        self.disk_full |= _tells_of_a_full_disk(str(error))
        if not (self.interrupted or self.disk_full):
            sys.__excepthook__(kind, error, trace)

    def filter(self, record: logging.LogRecord) -> bool:
        """For Snakemake's logger: what follows from Ctrl-C or a full disk is said once, by us."""
        if record.levelno < logging.ERROR:
            return True
        self.failed = True
        self.disk_full |= _tells_of_a_full_disk(record.getMessage())
        return not (self.interrupted or self.disk_full)

    def errors(self) -> list[str]:
        """The messages for the user in the logs of this run's jobs, once each."""
        messages = []
        for log in sorted((self.folder / "logs").rglob("*.log")):
            if log.stat().st_mtime >= self.started:
                messages += errors_in(log)
        return list(dict.fromkeys(messages))

    def close(self, made: Collection[str], list_outdated: Callable[[], list[str]] = list) -> None:
        """Print the last lines. `made` holds the files that the targets stand for, once run."""
        lines = self._closing_lines(made, list_outdated)
        if lines:
            print("", *lines, sep="\n", file=sys.stderr)

    def _closing_lines(
        self, made: Collection[str], list_outdated: Callable[[], list[str]]
    ) -> list[str]:
        if self.interrupted:
            return [INTERRUPTED]
        errors = self.errors()
        if self._ran_out_of_space(errors):
            return [f"{ERROR}the disk is full. Make room, and give the same command again."]
        lines = []
        if made:
            lines += list_outdated()
        if made and not self.failed:
            lines += self._summarise(made)
        lines += [f"Warning: {warning}" for warning in self.warnings]
        return lines + errors

    def _ran_out_of_space(self, errors: list[str]) -> bool:
        if self.disk_full or any(map(_tells_of_a_full_disk, errors)):
            return True
        return self.failed and self.folder.exists() and not shutil.disk_usage(self.folder).free

    def _summarise(self, made: Collection[str]) -> list[str]:
        minutes, seconds = divmod(round(time.time() - self.started), 60)
        duration = f"{minutes} min {seconds} s" if minutes else f"{seconds} s"
        lines = [f"Finished in {duration}."]
        results = self.folder / "results"
        paths = [Path(path) for path in made]
        if results / "claims.csv" in paths:
            lines += _count_verdicts(results / "claims.csv")
        if results / "report.html" in paths:
            return [*lines, f"Open {results / 'report.html'}"]
        places = {path.parent for path in paths} if len(paths) > 1 else set(paths)
        outermost = sorted(str(place) for place in places if place.parent not in places)
        return [*lines, f"See {' and '.join(outermost)}"]


def _count_verdicts(path: Path) -> list[str]:
    """A line on the claims on the indices, if any was run."""
    counts: Counter[str] = Counter()
    with path.open(encoding="utf-8", newline="") as file:
        for claim in csv.DictReader(file):
            if claim["kind"] == "measured" and claim.get("about") != "networks":
                counts[claim["verdict"]] += 1
    if counts["not run"] == counts.total():
        return []
    return [
        f"The paper's claims on the indices: {counts['reproduced']} reproduced, "
        f"{counts['differs']} differ, {counts['not run']} not run."
    ]
