"""The jobs that run the indices of `compare`: what each takes, and what it depends on."""

import shutil
from collections.abc import Callable, Iterable
from functools import cached_property
from pathlib import Path
from typing import Any

from localpath.errors import LocalpathError
from localpath.experiments.catalogue import COMPARISON_RESULTS
from localpath.indices.user.outside import score_files
from localpath.planning.reruns import Reruns
from localpath.planning.resources import BASE_MB, MANY_THREADS, READING_FACTOR
from localpath.planning.run import Run
from localpath.study.cases import Case, Cases, count_splits, divide_into_batches, list_cases
from localpath.study.config.datasets import local_files
from localpath.study.config.indices import (
    IndexEntry,
    compared_indices,
    display_names,
    files_of_index,
    leading_metric,
    spec_for_dataset,
)
from localpath.support.locations import STATE_FOLDER, slug

#: The baselines share their jobs, and each of the user's indices has jobs to itself.
_BASELINES = "~baselines"
_BYTES_OF_A_LARGE_FILE = 500_000


class ComparisonJobs:
    def __init__(self, run: Run, reruns: Reruns) -> None:
        self._run = run
        self._reruns = reruns
        self._study = run.study
        config = run.study.config
        self.indices = compared_indices(config)
        #: By the value of the wildcard `indices`.
        self.index_sets: dict[str, list[IndexEntry]] = {_BASELINES: []}
        for name, entry in self.indices.items():
            set_name = slug(name) if name in config["compare"]["indices"] else _BASELINES
            self.index_sets.setdefault(set_name, []).append(entry)

        self.labels = display_names(config)
        self.metrics = config["compare"]["metrics"]
        self.leading_metric = leading_metric(config)
        self.data_files = [run.study.result(name) for name in COMPARISON_RESULTS]
        #: Here the jobs keep their results for each network, so that a new one costs only its own.
        self.kept_folder = run.study.result("compare/runs/networks")
        #: The same for each point of `robustness`.
        self.kept_points = run.study.result("compare/runs/robustness")

    @cached_property
    def _cases(self) -> list[Case]:
        """Only a run that needs the comparison looks into the collections."""
        self._run.begin()
        study = self._study
        with self._run.stop_on_error():
            return list_cases(
                [*study.datasets.values(), *study.collections],
                study.missing,
                rewired=study.config["compare"]["rewired"],
                may_fetch=self._run.engine.runs_jobs,
                made_by_rules=list(filter(self._run.engine.can_make, map(str, study.input_files))),
            )

    @cached_property
    def _batches(self) -> dict[str, Cases]:
        """A network's group changes none of its results, so its job is not told."""
        present = [case for case in self._cases if not case["missing"]]
        if self._run.engine.runs_jobs:
            self._drop_if_asked(self.kept_folder, "compare_batch", "has_compared")
        return divide_into_batches([case | {"group": ""} for case in present])

    def _drop_if_asked(self, kept_folder: str, rule: str, marker: str) -> None:
        """Forcing the jobs, or deleting `.snakemake`, asks for everything to be computed anew."""
        is_forced = self._run.engine.is_forced(getattr(self._reruns.rules, rule))
        if is_forced or not (STATE_FOLDER / marker).exists():
            shutil.rmtree(kept_folder, ignore_errors=True)
        (STATE_FOLDER / marker).touch()

    # For the rule `compare_batch`.

    def batch_inputs(self, wildcards: Any) -> list[str]:
        files = self.index_files(wildcards) + self._score_files(wildcards)
        return self._inputs("compare_batch", wildcards, files)

    def _inputs(self, rule: str, wildcards: Any, further_files: list[str]) -> list[str]:
        cases = self.batch_cases(wildcards)
        downloads = _downloads_of(cases)
        paths = [path for case in cases for path in local_files(case["source"])]
        files = self._run.user_files(paths) + further_files
        return [*downloads, *files, *self._reruns.of_job(rule, wildcards, downloads, files)]

    def batch_cases(self, wildcards: Any) -> Cases:
        return self._batches[wildcards.batch]

    def comparison(self, metrics: list[str]) -> Callable[[Any], dict[str, Any]]:
        """The parameter from which a job makes its `Comparison`."""
        how = {"metrics": metrics, "tune": self._study.config["compare"]["tune"]}
        return lambda wildcards: {"indices": self.index_sets[wildcards.indices]} | how

    def batch_distance_options(self, wildcards: Any) -> dict[str, int] | None:
        """The baselines' job also describes the network."""
        return self._study.distance_options if wildcards.indices == _BASELINES else None

    def index_files(self, wildcards: Any) -> list[str]:
        """The user's code, and the files that it reads."""
        paths = []
        for entry in self.index_sets[wildcards.indices]:
            paths += files_of_index(entry["spec"], entry["inputs"])
        return self._run.user_files(paths)

    def _score_files(self, wildcards: Any) -> list[str]:
        """An outside method may lack some. A rule can make only those of a dataset's own splits."""
        paths = []
        for case in self.batch_cases(wildcards):
            for entry in self.index_sets[wildcards.indices]:
                files = score_files(spec_for_dataset(entry, case["name"]), count_splits(case))
                if case["is_member"] or case["rewired"]:
                    files = [path for path in files if Path(path).exists()]
                paths += [str(Path(path)) for path in files]
        return self._run.user_files(paths)

    def batch_threads(self, wildcards: Any, input: Any) -> int:
        return MANY_THREADS if self._largest_file(wildcards, input) > _BYTES_OF_A_LARGE_FILE else 1

    def batch_priority(self, wildcards: Any) -> float:
        """The largest go first, so that no core waits long for the last. The paper's go earlier."""
        size = sum(case["bytes"] for case in self.batch_cases(wildcards))
        return size / (size + 1)

    def batch_memory(self, wildcards: Any, input: Any, attempt: int) -> int:
        size = self._largest_file(wildcards, input)
        katz_mb = min(size / 200, self._study.config["max_memory_mb"])
        return attempt * int(BASE_MB + READING_FACTOR * size / 1e6 + katz_mb)

    def _largest_file(self, wildcards: Any, input: Any) -> int:
        """In bytes. Those of a download are known once it is there."""
        sizes = [case["bytes"] for case in self.batch_cases(wildcards) if not case["downloads"]]
        sizes += [Path(path).stat().st_size for path in input if Path(path).is_file()]
        return max(sizes, default=0)

    # For the rule `gather_comparison`.

    def batch_results(self, wildcards: Any) -> list[str]:
        paths = []
        for batch in self._batches:
            for indices in self.index_sets:
                paths.append(self._study.result(f"compare/runs/{batch}/{indices}.json"))
        return paths

    def outlines(self, wildcards: Any) -> list[dict[str, Any]]:
        """What the tables need to know of each network."""
        return [
            {
                "name": case["name"],
                "group": case["group"],
                "missing": case["missing"],
                "rewired": case["rewired"],
                "probe_fraction": case["protocol"]["probe_fraction"],
            }
            for case in self._cases
        ]

    def gather_memory(self, wildcards: Any, attempt: int) -> int:
        return attempt * (BASE_MB + 2 * len(self._cases))

    # For the rule `gather_robustness`.

    def robustness_results(self, wildcards: Any) -> list[str]:
        return self._robustness_results

    @cached_property
    def _robustness_results(self) -> list[str]:
        self._run.begin()
        if not self._study.datasets:
            with self._run.stop_on_error():
                raise LocalpathError("robustness runs on the `datasets`, and the config has none")
        if self._run.engine.runs_jobs:
            self._drop_if_asked(self.kept_points, "sweep_robustness", "has_swept_robustness")
        paths = []
        for key in self._study.present:
            for indices in self.index_sets:
                paths.append(self._study.result(f"datasets/{key}/robustness/{indices}.csv"))
        return paths

    # For the rule `survey_trials`.

    def survey_inputs(self, wildcards: Any) -> list[str]:
        return self._inputs("survey_trials", wildcards, [])

    def survey_results(self, wildcards: Any) -> list[str]:
        pattern = "compare/runs/{}/survey_trials.csv"
        return [self._study.result(pattern.format(batch)) for batch in self._batches]


def _downloads_of(cases: Iterable[Case]) -> list[str]:
    paths = set()
    for case in cases:
        paths.update(case["downloads"])
    return sorted(paths)
