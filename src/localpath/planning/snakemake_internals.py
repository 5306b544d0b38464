"""All that we need from Snakemake, and for which it documents no way.

Each member says why it is needed. The tests in tests/workflow/test_guest.py go through all of them,
and pyproject.toml holds Snakemake below its next major version.
"""

import shutil
import sys
from pathlib import Path
from typing import Any, NoReturn

from snakemake.common.configfile import load_configfile
from snakemake.exceptions import WorkflowError
from snakemake.io import IOFile, is_callable
from snakemake.logging import logger
from snakemake.utils import update_config

from localpath.study.config.loading import ConfigSources


class Engine:
    """Snakemake's object `workflow`."""

    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        #: A module's config is all that it reads, and its rules may have other names and paths.
        self.is_module: bool = not workflow.modifier.is_main_snakefile()
        #: A cluster job parses the Snakefile again, and must not plan or guard the run.
        self.is_main_process: bool = workflow.is_main_process
        #: A dry run must not begin a download, even to see where it leads.
        self.is_dry_run: bool = workflow.output_settings.dryrun
        #: For a message.
        self.snakefile = Path(workflow.main_snakefile)

    def config_sources(self, config: dict[str, Any]) -> ConfigSources:
        """Where `config` came from. It has lost the lines, and takes the name NO for False."""
        if self.is_module:
            return ConfigSources(module_config=config or None)
        settings = self._workflow.config_settings
        from_command_line = [Path(path) for path in settings.configfiles]
        declared = [Path(path) for path in self._workflow.configfiles[len(from_command_line) :]]

        unedited: dict[str, Any] = {}
        for path in declared:
            update_config(unedited, load_configfile(path))
        update_config(unedited, settings.overwrite_config)
        edits = {key: value for key, value in config.items() if value != unedited.get(key)}
        return ConfigSources(declared, from_command_line, settings.config, edits)

    # Snakemake knows the rest only once it has read the Snakefile, so input functions ask for it.

    @property
    def runs_jobs(self) -> bool:
        """False for a dry run, a summary and the like, which must change nothing."""
        workflow = self._workflow
        if not self.is_main_process or workflow.execution_settings is None:
            return False
        return not (workflow.dryrun or workflow.touch)

    @property
    def touches(self) -> bool:
        """With --touch, our own notes must accept the outputs too."""
        return self._workflow.execution_settings is not None and self._workflow.touch

    @property
    def keeps_going(self) -> bool:
        """A job is not told of --keep-going, and must leave its reason for the tables."""
        settings = self._workflow.execution_settings
        return settings is not None and settings.keep_going

    @property
    def targets(self) -> list[str]:
        """What was asked for. The report shows a comparison that is among it."""
        return list(
            map(str, self._workflow.dag_settings.targets or [self._workflow.default_target])
        )

    def fixed_inputs(self, target: str) -> set[str] | None:
        """The files that a rule lists, to see whether it only stands for one of our targets."""
        if not self._workflow.is_rule(target):
            return None
        return {
            str(path) for path in self._workflow.get_rule(target).input if not is_callable(path)
        }

    def is_forced(self, proxy: Any) -> bool:
        """A forced job must not reuse the results that it keeps for each network.

        `proxy` is an attribute of `rules`, which knows the name that a module has given the rule.
        """
        if self._workflow.dag_settings.forceall or proxy.rule.name in self.forced:
            return True
        return any(map(proxy.rule.is_producer, self.forced))

    @property
    def forced(self) -> set[str]:
        """The rules and the files that --force or --forcerun names."""
        settings = self._workflow.dag_settings
        forced = {str(name) for name in settings.forcerun}
        if settings.forcetargets:
            forced.update(self.targets)
        return forced

    def can_make(self, path: str) -> bool:
        """Whether a rule makes this file. If none does, we say so in our own words."""
        return any(rule.is_producer(path) for rule in self._workflow.rules)

    def finished_at(self, output: str | Path) -> float | None:
        """The date that Snakemake gave an output. It records that, but never compares it."""
        record = self._workflow.persistence.metadata(IOFile(str(output)))
        return None if record is None else record.endtime

    @staticmethod
    def locks(directory: Path) -> list[Path]:
        """The files by which a run, alive or dead, has locked this working directory.

        `localpath reproduce` removes those of a dead run, as --unlock would.
        """
        return list((directory / ".snakemake/locks").glob("*.lock"))

    @property
    def has_database(self) -> bool:
        """With --persistence-backend db, the locks are not where `locks` looks for them."""
        return self._workflow.workflow_settings.persistence_backend.name == "DB"

    @staticmethod
    def drop_backup(output: str) -> None:
        """A killed job leaves a copy of an output that it updates, and the next one fails on it."""
        shutil.rmtree(Path(".snakemake/backups", output.lstrip("/")), ignore_errors=True)

    def made_files(self) -> list[Path]:
        """After a run, for its closing lines: the files that the targets stand for."""
        if self._workflow.scheduler is None or self._workflow.dryrun:
            return []
        paths: list[Path] = []
        for job in self._workflow.dag.targetjobs:
            paths += map(Path, job.output or job.input)
        return paths

    def current_outputs(self) -> set[Path]:
        """After a run, for the same: the outputs that it made, or found up to date."""
        dag = self._workflow.dag
        up_to_date = [job for job in dag.jobs if not dag.needrun(job)]
        paths: set[Path] = set()
        for job in [*up_to_date, *dag.finished_jobs]:
            paths.update(map(Path, job.output))
        return paths

    def maker_of(self, path: Path) -> Path | None:
        """The rule file that makes this path, or once made it, which may be the user's."""
        record = self._workflow.persistence.metadata(IOFile(str(path)))
        for rule in self._workflow.rules:
            if rule.is_producer(str(path)) or (record is not None and record.rule == rule.name):
                return Path(rule.snakefile)
        return None


def stop(message: str) -> NoReturn:
    """End the run before any job. Snakemake would show an input function's error as a traceback."""
    if "snakemake.cli" not in sys.modules:  # A program has called `snakemake.api`.
        raise WorkflowError(message)
    logger.error(f"Error: {message}")
    raise SystemExit(1)
