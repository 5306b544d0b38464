"""The targets that are not run by default, and that the report shows once they have been run."""

import hashlib
import json
import os
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any

from localpath.planning.code_versions import code_version
from localpath.planning.reruns import Reruns
from localpath.planning.run import Run
from localpath.support.imports import LIBRARY, walk_imports
from localpath.support.locations import STATE_FOLDER, fingerprint, workflow_folder

#: These keys of the config change none of their results. The notes of their jobs cover the budget.
_NO_INFLUENCE = {
    *("figures", "parts", "model", "seeds", "timing_seconds", "mirrors", "download"),
    *("require_all_datasets", "max_memory_mb", "max_operations", "max_exact_seconds"),
}
#: Each of these sections is read by these targets alone.
_READ_BY = {
    "compare": {"compare", "robustness"},
    "collections": {"compare"},
    "robustness": {"robustness"},
    "predictions": {"predictions"},
}


class Extras:
    """The report shows such a target if it is asked for or is up to date, and starts no other.

    A target's last job stores a *signature* of the config and the code, by which we tell. What is
    shown is an input of the report, so Snakemake has the last word, and nothing stale is shown.
    """

    def __init__(self, run: Run, reruns: Reruns) -> None:
        self._run = run
        self._reruns = reruns
        #: For each target, the files that hold the results of its experiment.
        self._results: dict[str, list[str]] = {}

    def if_shown(
        self, target: str, results: list[str], *, pictures: list[str] | None = None
    ) -> Callable[[Any], list[str]]:
        """An input of the report. Pictures are quick to draw, so they need not be up to date."""
        self._results[target] = results
        files = [*results, *(pictures or [])]
        return lambda wildcards: files if target in self._shown else []

    def left_out(self, wildcards: Any) -> list[str]:
        """The targets that have results on disk, from another config or other code."""
        return [target for target in self._on_disk if target not in self._shown]

    # For the rule `sign`.

    @staticmethod
    def signature_file(target: str) -> list[str]:
        return [str(STATE_FOLDER / "signatures" / target)]

    def results(self, wildcards: Any) -> list[str]:
        return self._results[wildcards.target]

    def signature(self, wildcards: Any) -> str:
        return self._signature(wildcards.target)

    def _signature(self, target: str) -> str:
        study = self._run.study
        config = {}
        for key, value in study.config.items():
            if key not in _NO_INFLUENCE and target in _READ_BY.get(key, {target}):
                config[key] = _without_labels(value)
        paths = [*study.input_files]
        for entry in config.get("collections", {}).values():
            paths += [entry[key] for key in ("path", "groups") if key in entry]
        parts = [config, list(study.missing), list(map(fingerprint, paths)), self._code_versions]
        return hashlib.sha256(json.dumps(parts).encode()).hexdigest()

    @cached_property
    def _code_versions(self) -> list[str]:
        """Those of the scripts that compute. The others only show results."""
        reporting = LIBRARY / "localpath/reporting/__init__.py"
        scripts = sorted(workflow_folder().glob("scripts/*.py"))
        return [code_version(path) for path in scripts if reporting not in walk_imports(path).files]

    @cached_property
    def _on_disk(self) -> list[str]:
        return [
            target for target, paths in self._results.items() if any(map(os.path.exists, paths))
        ]

    @cached_property
    def _shown(self) -> set[str]:
        return {
            name for name in self._results if self._is_asked_for(name) or self._is_current(name)
        }

    def _is_asked_for(self, target: str) -> bool:
        if target == "compare" and not self._run.study.datasets:  # It is then the default.
            return True
        asked = {Path(name) for name in self._run.engine.targets}
        return not asked.isdisjoint(map(Path, [target, *self._run.targets[target]]))

    def _is_current(self, target: str) -> bool:
        engine = self._run.engine
        (stored,) = map(Path, self.signature_file(target))
        if engine.is_module or not engine.is_main_process or not stored.is_file():
            return False
        if stored.read_text().strip() != self._signature(target):
            return False
        return self._reruns.notes_hold(self._results[target])


def _without_labels(value: Any) -> Any:
    if isinstance(value, dict):
        return {
            key: _without_labels(item)
            for key, item in value.items()
            if key not in ("label", "credit")
        }
    return value
