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
#: Away from a terminal, the run is reported in this many lines.
_LINES = 4


class LogHandler(LogHandlerBase):
    writes_to_stream = has_filter = has_formatter = True
    writes_to_file = needs_rulegraph = False

    def __post_init__(self) -> None:
        self.bar: Any = None
        self.started, self.lines = time.monotonic(), 0

    def emit(self, record: logging.LogRecord) -> None:
        event, fields, message = getattr(record, "event", None), vars(record), record.getMessage()
        if event == LogEvent.RUN_INFO and "stats" in fields:
            self.started = time.monotonic()
            self._advance(0, fields["stats"]["total"])
        elif event == LogEvent.PROGRESS:
            self._advance(fields["done"], fields["total"])
        elif event == LogEvent.JOB_ERROR:
            self._job_failed(fields["rule_name"], fields["log"])
        elif message.startswith("Nothing to be done"):
            self._say("Everything is up to date.")
        elif record.levelno >= logging.WARNING and not any(echo in message for echo in _ECHOES):
            self._say(message)

    def close(self) -> None:
        if self.bar:
            self.bar.stop()
        super().close()

    def _advance(self, done: int, total: int) -> None:
        # Jobs differ much in length, so the pace of the whole run is the steadiest guide.
        left = (time.monotonic() - self.started) * (total - done) / max(done, 1)
        span = f"{left / 60:.0f} min" if left > 90 else f"{left:.0f} s"
        state = f"{done} of {total} jobs done" + f", about {span} left" * (0 < done < total)
        if sys.stderr.isatty():
            self.bar = self.bar or _bar()
            self.bar.update(0, completed=done, total=total, description=state)
        elif done * _LINES >= self.lines * total:
            self.lines = done * _LINES // total + 1
            self._say(state)

    def _job_failed(self, rule: str, logs: list[str]) -> None:
        from localpath.pipeline.jobs.harness import errors_in

        folders = [Path(log).parent for log in logs if Path(log).parent.is_dir()]
        full = any(not shutil.disk_usage(folder).free for folder in folders)
        if not (full or any(errors_in(Path(log)) for log in logs)):
            self._say(f"A job of the rule {rule} ended early; its log is {', '.join(logs)}")

    def _say(self, message: str) -> None:
        print("\r\x1b[K" * bool(self.bar) + message, file=sys.stderr, flush=True)


def _bar() -> Any:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TimeElapsedColumn

    columns = (BarColumn(), TimeElapsedColumn(), "{task.description}")
    bar = Progress(
        *columns, console=Console(stderr=True), redirect_stderr=False, refresh_per_second=2
    )
    bar.add_task("")
    bar.start()
    return bar
