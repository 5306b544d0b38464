"""What runs again. Snakemake's triggers decide, and we add one rule.

Snakemake reruns a job whose parameters or inputs have changed. Our rule is that **a job also runs
again if an output is not what it wrote**. The output may be gone while what was made from it still
stands, be without a record, hold a failure, or come from a backup or from another study.

So every job has one more input, a folder that is newer than any output. Its date is ignored unless
the job must run again.
"""

import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from snakemake.io import ancient, expand

from localpath.planning.run import Run
from localpath.study.jobs.failures import read_failure
from localpath.study.jobs.written import is_as_written
from localpath.support.files import check_is_no_input
from localpath.support.locations import STATE_FOLDER

#: A folder, because Snakemake ignores the date of a file whose content is unchanged.
_FORCE_RERUN = STATE_FOLDER / "force_rerun"


class Reruns:
    """`rules` is Snakemake's object of that name."""

    def __init__(self, run: Run, rules: Any) -> None:
        self._run = run
        self.rules = rules
        # A module's `prefix` would be put before a relative path.
        self._trigger = str(_FORCE_RERUN.resolve() if run.engine.is_module else _FORCE_RERUN)
        self._wrong_downloads: set[str] = set()
        if run.engine.is_main_process:
            for dataset in run.study.datasets.values():
                self._wrong_downloads.update(dataset.wrong_downloads())
        if run.engine.is_main_process or not _FORCE_RERUN.exists():
            _FORCE_RERUN.mkdir(parents=True, exist_ok=True)
            os.utime(_FORCE_RERUN)

    def if_stale(self, rule: str) -> Callable[[Any], list[str]]:
        """That input, for the jobs of this rule."""

        def get_input(wildcards: Any) -> list[str]:
            dataset = self._run.study.datasets.get(wildcards.get("dataset"))
            return self.of_job(rule, wildcards, dataset.downloads if dataset else [])

        return get_input

    def of_job(self, rule: str, wildcards: Any, downloads: Iterable[str]) -> list[str]:
        """That input, for one job. Its results come from these `downloads`."""
        self._run.begin()
        if not self._run.engine.is_main_process:
            return [ancient(self._trigger)]
        patterns = [str(pattern) for pattern in getattr(self.rules, rule).output]
        outputs = expand(patterns, **wildcards)
        self._protect_inputs(outputs)
        if self._run.engine.runs_jobs:
            for folder in filter(os.path.isdir, outputs):
                self._run.engine.drop_backup(folder)
        if self._wrong_downloads.intersection(downloads) or any(map(self._is_stale, outputs)):
            return [self._trigger]
        return [ancient(self._trigger)]

    def if_wrong_download(self, wildcards: Any) -> list[str]:
        """A download needs no record, since its host may be out of reach by now.

        A real run deletes a wrong one. A dry run keeps it, and only shows the job.
        """
        self._run.begin()
        downloads = self._run.study.datasets[wildcards.dataset].downloads
        wrong = self._wrong_downloads.intersection(downloads)
        if wrong and not self._run.engine.runs_jobs:
            return [self._trigger]
        for path in wrong:
            Path(path).unlink(missing_ok=True)
        return []

    def _protect_inputs(self, outputs: list[str]) -> None:
        """A dataset's file may lie where a job would write. Only one that the job made may go."""
        with self._run.stop_on_error():
            for output in outputs:
                if self._run.engine.finished_at(output) is None:
                    check_is_no_input(Path(output), self._run.study.input_files)

    def _is_stale(self, output: str) -> bool:
        finished_at = self._run.engine.finished_at(output)
        if finished_at is None or not is_as_written(output, finished_at):
            return True
        return read_failure(output) is not None
