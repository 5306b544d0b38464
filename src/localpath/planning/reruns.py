"""What runs again. Snakemake's triggers decide, and we add one rule.

Snakemake reruns a job whose parameters or inputs have changed. Our rule is that **a job also runs
again if its notes no longer hold**. An output may be gone while what was made from it still stands,
hold a failure, or come from a backup. Or the job used a file or a budget that has changed since.

So every job has one more input, a folder that is newer than any output. Its date is ignored unless
the job must run again, and then we say why.
"""

import math
import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from snakemake.io import ancient, expand
from snakemake.logging import logger

from localpath.planning.run import Run
from localpath.study.jobs.failures import read_failure
from localpath.study.jobs.job_notes import Origin, is_as_written, note_origin, read_origin
from localpath.support.files import check_is_no_input
from localpath.support.locations import STATE_FOLDER
from localpath.support.usage import Usage

#: A folder, because Snakemake ignores the date of a file whose content is unchanged. Snakemake
#: gives its name as the reason, and would rerun the job once more if the name changed with that.
_TRIGGER = STATE_FOLDER / "rerun_for_the_reason_given_at_the_top"
#: These rules once did the work of the others. To force one is still to force that work.
_EARLIER_NAMES = {
    "draw_accuracy": {"fig1", "fig2"},
    "draw_traversal": {"fig3"},
    "draw_timing": {"fig4", "fig5"},
    "accuracy_tables": {"table1", "table2", "table4"},
    "time_table": {"table3"},
}


class Reruns:
    """`rules` is Snakemake's object of that name."""

    def __init__(self, run: Run, rules: Any) -> None:
        self._run = run
        self.rules = rules
        # A module's `prefix` would be put before a relative path.
        self._trigger = str(_TRIGGER.resolve() if run.engine.is_module else _TRIGGER)
        self._said: set[str] = set()
        self._wrong_downloads: set[str] = set()
        if run.engine.is_main_process:
            for dataset in run.study.datasets.values():
                self._wrong_downloads.update(dataset.wrong_downloads())
        if run.engine.is_main_process or not _TRIGGER.exists():
            _TRIGGER.mkdir(parents=True, exist_ok=True)
            os.utime(_TRIGGER)

    def if_stale(
        self, rule: str, files: Callable[[Any], list[str]] = lambda wildcards: []
    ) -> Callable[[Any], list[str]]:
        """That input, for the jobs of this rule. `files` gives the user's files of a job."""

        def get_input(wildcards: Any) -> list[str]:
            dataset = self._run.study.datasets.get(wildcards.get("dataset"))
            return self.of_job(
                rule, wildcards, dataset.downloads if dataset else [], files(wildcards)
            )

        return get_input

    def of_job(
        self, rule: str, wildcards: Any, downloads: Iterable[str], files: Sequence[str]
    ) -> list[str]:
        """That input, for one job. Its results come from these `downloads` and `files`."""
        self._run.begin()
        engine = self._run.engine
        if not engine.is_main_process:
            return [ancient(self._trigger)]
        patterns = [str(pattern) for pattern in getattr(self.rules, rule).output]
        outputs = expand(patterns, **wildcards)
        self._protect_inputs(outputs)
        if engine.runs_jobs:
            for folder in filter(os.path.isdir, outputs):
                engine.drop_backup(folder)
        if engine.touches:
            self._accept(outputs, files)

        reasons = [
            f"{path} is not the file that the config names"
            for path in downloads
            if path in self._wrong_downloads
        ]
        reasons += [
            f"{name} is forced" for name in engine.forced if rule in _EARLIER_NAMES.get(name, ())
        ]
        reasons += filter(None, map(self._why_stale, outputs))
        if not reasons:
            return [ancient(self._trigger)]
        if any(map(os.path.exists, outputs)):  # Otherwise Snakemake's own reason is clear.
            job = " ".join([rule, *wildcards])
            self._say(f"{job} runs again, because {reasons[0]}.")
        return [self._trigger]

    def if_wrong_download(self, wildcards: Any) -> list[str]:
        """A download needs no record, since its host may be out of reach by now.

        A real run deletes a wrong one. A dry run keeps it, and only shows the job.
        """
        self._run.begin()
        downloads = self._run.study.datasets[wildcards.dataset].downloads
        wrong = self._wrong_downloads.intersection(downloads)
        if wrong and not self._run.engine.runs_jobs:
            self._say(f"download {wildcards.dataset} runs again, because it holds another file.")
            return [self._trigger]
        for path in wrong:
            Path(path).unlink(missing_ok=True)
        return []

    def notes_hold(self, outputs: Iterable[str]) -> bool:
        """For these outputs, and for all of ours that they were made from."""
        downloads = Path(self._run.study.result("downloads"))
        pending = list(outputs)
        seen = set(pending)
        while pending:
            output = pending.pop()
            if Path(output).is_relative_to(downloads):
                if output in self._wrong_downloads:
                    return False
            elif self._why_stale(output):
                return False
            origin = read_origin(output)
            made_by_us = set(filter(read_origin, origin.inputs)) if origin else set()
            pending += made_by_us - seen
            seen |= made_by_us
        return True

    def _protect_inputs(self, outputs: list[str]) -> None:
        """A dataset's file may lie where a job would write. Only one that the job made may go."""
        with self._run.stop_on_error():
            for output in outputs:
                if self._run.engine.finished_at(output) is None:
                    check_is_no_input(Path(output), self._run.study.input_files)

    def _why_stale(self, output: str) -> str | None:
        if not Path(output).exists():
            return f"{output} is gone"
        finished_at = self._run.engine.finished_at(output)
        if finished_at is None:
            return f"there is no record of how {output} was made"
        if not is_as_written(output, finished_at):
            return f"{output} is not as its job wrote it"
        if read_failure(output) is not None:
            return "it failed the last time"
        origin = read_origin(output)
        if origin is None:
            return f"there is no record of the code that made {output}"
        return origin.usage.find_change(self._run.study.limits)

    def _accept(self, outputs: list[str], files: Sequence[str]) -> None:
        """For --touch. Only a run can tell what the user's code imports, so that needs a note."""
        limits = self._run.study.limits
        unknown = Usage(demands=dict.fromkeys(limits, math.inf), files=dict.fromkeys(files, ""))
        for output in outputs:
            origin = read_origin(output)
            if origin is None and any(path.endswith(".py") for path in files):
                continue
            inputs, usage = origin or ([], unknown)
            note_origin(output, Origin(inputs, usage.as_of_now(limits)))

    def _say(self, message: str) -> None:
        if message not in self._said:
            self._said.add(message)
            logger.info(message)
