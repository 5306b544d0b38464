"""`snakemake --logger localpath`: one progress bar, and warnings and errors. Nothing else."""

import logging
import shutil
import sys
import time
from pathlib import Path
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

#: Snakemake's ways of saying that a job failed, which the job says better.
_ECHOES = ("CalledProcessError", "At least one job did not", "Exiting because a job execution")
#: Away from a terminal, progress is reported at the start and after each such part of the jobs.
_PARTS = 4


class LogHandler(LogHandlerBase):
    """Snakemake imports every plugin at every start, so ours imports the rest when it is used."""

    writes_to_stream = has_filter = has_formatter = True
    writes_to_file = needs_rulegraph = False

    def __post_init__(self) -> None:
        self.bar: Any = None
        self.started = time.monotonic()
        self.next_part = 0

    def emit(self, record: logging.LogRecord) -> None:
        fields = vars(record)
        event = fields.get("event")
        message = record.getMessage()
        if event == LogEvent.RUN_INFO and "stats" in fields:
            self.started = time.monotonic()
            self._advance(0, fields["stats"]["total"])
        elif event == LogEvent.PROGRESS:
            self._advance(fields["done"], fields["total"])
        elif event == LogEvent.JOB_ERROR:
            self._report_failure(fields["rule_name"], fields["log"])
        elif message.startswith("Nothing to be done"):
            self._say("Everything is up to date.")
        elif record.levelno >= logging.WARNING and not any(echo in message for echo in _ECHOES):
            self._say(message)

    def close(self) -> None:
        if self.bar:
            self.bar.stop()
        super().close()

    def _advance(self, done: int, total: int) -> None:
        state = f"{done} of {total} jobs done"
        if 0 < done < total:
            # Jobs differ much in length, so the pace of the whole run is the steadiest guide.
            seconds = (time.monotonic() - self.started) * (total - done) / done
            duration = f"{seconds / 60:.0f} min" if seconds > 90 else f"{seconds:.0f} s"
            state += f", about {duration} left"
        if sys.stderr.isatty():
            self.bar = self.bar or _start_bar()
            self.bar.update(0, completed=done, total=total, description=state)
        elif done * _PARTS >= self.next_part * total:
            self.next_part = done * _PARTS // total + 1
            self._say(state)

    def _report_failure(self, rule: str, logs: list[str]) -> None:
        """Only if the run's last lines will not: they give a job's error, and a full disk."""
        from localpath.study.jobs.job_logs import errors_in

        for log in map(Path, logs):
            if errors_in(log) or (log.parent.is_dir() and not shutil.disk_usage(log.parent).free):
                return
        self._say(f"A job of the rule {rule} ended early; its log is {', '.join(logs)}")

    def _say(self, message: str) -> None:
        from localpath.support.progress import CLEAR_LINE

        if self.bar:
            message = CLEAR_LINE + message
        print(message, file=sys.stderr, flush=True)


def _start_bar() -> Any:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TimeElapsedColumn

    columns = (BarColumn(), TimeElapsedColumn(), "{task.description}")
    bar = Progress(
        *columns, console=Console(stderr=True), redirect_stderr=False, refresh_per_second=2
    )
    bar.add_task("")
    bar.start()
    return bar
