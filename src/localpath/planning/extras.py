"""The targets that are not run by default, and that the report shows once they have been run."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from localpath.planning.run import GIVEN_CONFIG, Run
from localpath.support.locations import workflow_folder


class Extras:
    """The report shows such a target if it is asked for or is up to date, and starts no other."""

    def __init__(self, run: Run) -> None:
        self._run = run
        #: For each target, the files that hold the results of its experiment.
        self._results: dict[str, list[Path]] = {}

    def if_shown(
        self, target: str, results: list[str], *, pictures: list[str] | None = None
    ) -> Callable[[Any], list[str]]:
        """An input of the report. Pictures are quick to draw, so they need not be up to date."""
        self._results[target] = [Path(path) for path in results]
        files = [*results, *(pictures or [])]
        return lambda wildcards: files if target in self._shown else []

    def left_out(self, wildcards: Any) -> list[str]:
        """The targets that have results on disk, from another config or other code."""
        return [target for target in self._on_disk if target not in self._shown]

    @cached_property
    def _on_disk(self) -> list[str]:
        return [target for target, paths in self._results.items() if any(map(Path.exists, paths))]

    @cached_property
    def _shown(self) -> set[str]:
        asked = set(filter(self._is_asked_for, self._results))
        return asked | self._up_to_date([name for name in self._on_disk if name not in asked])

    def _is_asked_for(self, target: str) -> bool:
        if target == "compare" and not self._run.study.datasets:  # It is then the default.
            return True
        asked = {Path(name) for name in self._run.engine.targets}
        return not asked.isdisjoint(map(Path, [target, *self._run.targets[target]]))

    def _up_to_date(self, targets: list[str]) -> set[str]:
        engine = self._run.engine
        if not targets or engine.is_module or not engine.is_main_process:
            return set()
        pending = pending_outputs(self._run, targets)
        if pending is None:
            return set()
        current = set()
        for target in targets:
            if not any(pending[path] for path in self._results[target]):
                current.add(target)
        return current


def pending_outputs(run: Run, targets: Sequence[str]) -> dict[Path, bool] | None:
    """For each output of these targets, whether a run with the same config would renew it.

    The answer is None if that run cannot be planned.
    """
    command = [
        sys.executable,
        "-m",
        "snakemake",
        *targets,
        "--cores",
        "1",
        "--dry-run",
        "--summary",
    ]
    command += ["--snakefile", str(workflow_folder() / "Snakefile")]
    command += ["--workflow-profile", str(workflow_folder() / "profiles/default")]
    with tempfile.NamedTemporaryFile("w", suffix=".json") as config:
        json.dump(run.study.config, config)
        config.flush()
        environment = os.environ | {"PYTHONIOENCODING": "utf-8", GIVEN_CONFIG: config.name}
        dry_run = subprocess.run(
            command, cwd=run.directory, env=environment, capture_output=True, encoding="utf-8"
        )
    if dry_run.returncode:
        return None
    rows = [line.split("\t") for line in dry_run.stdout.splitlines() if "\t" in line]
    return {Path(row[0]): row[-1] == "update pending" for row in rows[1:]}
