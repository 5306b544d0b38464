"""One run of the workflow: reading its config, and what must happen before its first job.

The workflow is a guest in the user's Snakefile. It has no `onstart` or `onsuccess`, which the
user's own would replace. What must be done once is done at the first call of an input function.
"""

import json
import os
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from snakemake.io import local
from snakemake.logging import logger

from localpath.errors import LocalpathError, describe_error
from localpath.kernels.compiling import COMPILING, nothing_is_compiled
from localpath.planning.snakemake_internals import Engine, stop
from localpath.planning.study import Study
from localpath.study.config.datasets import missing_message
from localpath.study.config.indices import files_of_index
from localpath.study.config.loading import load_layers
from localpath.study.jobs.failures import allow_failures
from localpath.study.jobs.job_logs import forget_warnings
from localpath.study.jobs.presence import Presence
from localpath.study.profile import PROFILE, has_old_nolock
from localpath.support.files import write_text
from localpath.support.locations import STATE_FOLDER, check_system

#: The jobs of a killed run notice that at once, and get this long to end.
_SECONDS_TO_END = 5


class Run:
    def __init__(self, workflow: Any, config: dict[str, Any]) -> None:
        self.engine = Engine(workflow)
        self.directory = Path.cwd()
        self.warnings: list[str] = []
        #: For each of our target rules, the files that it stands for.
        self.targets: dict[str, list[str]] = {}
        self._has_begun = False
        self._snakemakes_config = config
        self._is_hosted = _announce(self)

        with self.stop_on_error():
            check_system()
            study_config, self._absent_files = load_layers(self.engine.config_sources(config))
            self.study = Study(
                study_config,
                ask_hosts=self.engine.is_main_process,
                is_dry_run=self.engine.is_dry_run,
            )
            self._presence = Presence(self.directory)
            if self.study.missing and self.engine.is_main_process:
                self._report_missing()
        if not self.engine.is_module:  # For the user's own rules.
            config.update(deepcopy(study_config))
        self._config_as_read = deepcopy(config)

    @contextmanager
    def stop_on_error(self) -> Iterator[None]:
        try:
            yield
        except (LocalpathError, OSError) as error:
            _note_error(describe_error(error))
            stop(describe_error(error))

    def begin(self) -> None:
        """Snakemake has read the whole Snakefile, and is about to plan our jobs."""
        if self._has_begun:
            return
        self._has_begun = True
        with self.stop_on_error():
            self._check_config_is_unchanged()
            self._check_absent_files()
            if self.engine.has_database and not self.engine.is_module:
                raise LocalpathError(
                    "localpath needs Snakemake's records and locks as files, so run it without "
                    "`--persistence-backend db`"
                )
            if not self.engine.runs_jobs:
                return
            self._guard_study()
            self._guard_output()
            forget_warnings()
            allow_failures(self._may_finish_after_failures())
        if nothing_is_compiled():
            logger.warning(COMPILING)

    def target(self, name: str, *groups: list[str]) -> list[Any]:
        """The input of a target rule: these files and, with --keep-going, the last check."""
        self.targets[name] = [path for group in groups for path in group]

        def check_if_keeping_going(wildcards: Any) -> list[str]:
            self.begin()
            if self._checks_for_failures():
                return [f"{STATE_FOLDER}/checked/{name}"]
            return []

        return [*self.targets[name], check_if_keeping_going]

    def files_of_target(self, wildcards: Any) -> list[str]:
        return self.targets[wildcards.target]

    def user_files(self, paths: Iterable[str]) -> list[str]:
        """As the inputs of a job, so that a rule of the user's may make them.

        Snakemake would stop the whole run for a file that is absent and that nothing makes, and
        would take braces for a wildcard. The job's `Usage` keeps track of those.
        """
        inputs = []
        for path in dict.fromkeys(paths):
            if (
                "{" not in path
                and "}" not in path
                and (Path(path).exists() or self.engine.can_make(path))
            ):
                inputs.append(local(path))  # A module's `prefix` is not for these.
        return inputs

    def dataset_files(self, wildcards: Any) -> list[str]:
        return self.user_files(self.study.datasets[wildcards.dataset].files)

    def prediction_files(self, wildcards: Any) -> list[str]:
        """The dataset's own files, and those of the user's index."""
        options = self.study.config["predictions"]
        of_index = files_of_index(options["index"], options.get("inputs", []))
        return self.user_files(self.study.datasets[wildcards.dataset].every_file + of_index)

    def _check_absent_files(self) -> None:
        """With --keep-going, the job that needs such a file fails, and the others finish."""
        if self.engine.keeps_going or not self.engine.is_main_process:
            return
        for path, message in self._absent_files.items():
            if not self.engine.can_make(path):
                raise LocalpathError(message)

    def _check_config_is_unchanged(self) -> None:
        if self.engine.is_module or self._snakemakes_config == self._config_as_read:
            return
        now, _ = load_layers(self.engine.config_sources(self._snakemakes_config))
        changed = [key for key in now if now[key] != self.study.config.get(key)]
        if changed:
            raise LocalpathError(
                f"{self.engine.snakefile}: `{changed[0]}` is set below the line that includes "
                "localpath, where its rules cannot see it. Move `configfile:`, or the change to "
                "`config`, above that line."
            )

    def _report_missing(self) -> None:
        message = missing_message(self.study.missing, self.study.config)
        if self.study.config["require_all_datasets"]:
            raise LocalpathError(f"require_all_datasets is true, and {message}")
        if self._is_hosted:
            self.warnings.append(message)  # It goes into the closing lines.
        else:
            logger.warning(f"Warning: {message}")

    def _guard_study(self) -> None:
        """Snakemake's lock is the guard. Only `localpath reproduce` clears that of a dead run."""
        if self.engine.is_module:
            return
        if has_old_nolock():
            logger.warning(f"Warning: {PROFILE} turns off the lock. `localpath init` mends that.")
        locks = self.engine.locks(self.directory)
        if not locks:
            return
        is_alone = self._presence.is_alone(patience=_SECONDS_TO_END if self._is_hosted else 0)
        if is_alone is False:
            raise LocalpathError("another run is at work in this folder, and holds its lock")
        if is_alone and self._is_hosted:
            for lock in locks:
                lock.unlink(missing_ok=True)

    def _guard_output(self) -> None:
        """Two studies may share an `output`, and neither sees the other's lock."""
        if self.engine.is_module:
            return
        last_user = Path(self.study.result(".study"))
        if last_user.is_file():
            other = self.study.folder / json.loads(last_user.read_text())
            is_another = other.resolve() != self.directory.resolve()
            if is_another and self.engine.locks(other) and Presence(other).is_alone() is False:
                raise LocalpathError(f"the study in {other} is writing to {self.study.folder} too")
        here = os.path.relpath(self.directory.resolve(), self.study.folder.resolve())
        write_text(last_user, json.dumps(here))

    def _may_finish_after_failures(self) -> bool:
        """A failed job may pass for a success only if something else gives the exit status."""
        if self._is_hosted:
            return self.engine.keeps_going
        return self._checks_for_failures()

    def _checks_for_failures(self) -> bool:
        """The rule `check_datasets` is sure to come last only if all the targets are ours."""
        if self.engine.is_module or not (self.engine.runs_jobs and self.engine.keeps_going):
            return False
        for target in self.engine.targets:
            stands_for_all = self.engine.fixed_inputs(target) == set(self.targets["all"])
            if target not in self.targets and not stands_for_all:
                return False
        return True


@dataclass
class Outcome:
    """What `localpath reproduce` gets to know about the run. Plain Snakemake does not listen."""

    run: Run | None = None
    #: Errors that stopped it before any job.
    errors: list[str] = field(default_factory=list)
    started: float = field(default_factory=time.time)
    failed: bool = False
    interrupted: bool = False
    disk_full: bool = False


_listener: Outcome | None = None


@contextmanager
def listen() -> Iterator[Outcome]:
    global _listener
    _listener = Outcome()
    try:
        yield _listener
    finally:
        _listener = None


def _announce(run: Run) -> bool:
    """Return whether anyone listens."""
    if _listener is None or run.engine.is_module:
        return False
    _listener.run = run
    return True


def _note_error(message: str) -> None:
    if _listener is not None:
        _listener.errors.append(message)
