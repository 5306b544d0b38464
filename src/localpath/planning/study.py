"""A study: its config, the datasets that can be had, and the values that its jobs depend on."""

import re
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any

from localpath.experiments.paper.published import published
from localpath.study.config.checks import Config
from localpath.study.config.datasets import Dataset, find_missing
from localpath.study.config.points import Point, points
from localpath.study.downloads.urls import hide_passwords
from localpath.support.locations import fingerprint, slug

_POINTS_A_JOB = 5


class Study:
    """Without `ask_hosts`, as in a cluster job, a dataset that is not here yet is missing."""

    def __init__(self, config: Config, *, ask_hosts: bool, is_dry_run: bool) -> None:
        self.config = config
        #: It holds results/, figures/ and logs/.
        self.folder = Path(config["output"])
        #: By the value of the wildcard `dataset`.
        self.datasets = {slug(name): Dataset(name, config) for name in config["datasets"]}
        self.collections = [Dataset(name, config, "collections") for name in config["collections"]]
        #: By name, why a dataset or a collection cannot be had.
        entries = [*self.datasets.values(), *self.collections]
        self.missing = find_missing(entries, ask_hosts=ask_hosts, is_dry_run=is_dry_run)
        self.present = [key for key in self.datasets if self.datasets[key].name not in self.missing]

    @property
    def paper_datasets(self) -> list[str]:
        """Those of the paper's six that are run as the paper runs them."""
        if "networks" not in self.config["parts"]:
            return []
        names = [name for name in published()["datasets"] if name in self.present]
        return [name for name in names if self.datasets[name].is_as_in_the_paper]

    @cached_property
    def input_files(self) -> list[Path]:
        """The user's networks, and their files of pairs and of attributes."""
        return [Path(path) for dataset in self.datasets.values() for path in dataset.every_file]

    @property
    def any_dataset(self) -> str:
        """The pattern of the wildcard `dataset`."""
        return "|".join(map(re.escape, self.datasets)) or "(?!)"

    def result(self, name: str) -> str:
        return str(self.folder / "results" / name)

    def runs(self, part: str) -> bool:
        """Whether the config runs this part of the paper. Only the model needs no dataset."""
        return part in self.config["parts"] and (bool(self.datasets) or part == "model")

    def in_part(self, part: str, items: list[Any]) -> list[Any]:
        return items if self.runs(part) else []

    def figure_files(self, *names: str) -> list[str]:
        """The figures in the formats of the config."""
        paths = []
        for name in names:
            for suffix in self.config["figures"]["formats"]:
                paths.append(str(self.folder / "figures" / f"{name}.{suffix}"))
        return paths

    def pictures(self, *names: str) -> list[str]:
        """The figures as the report shows them."""
        return [self.result(f"pictures/{name}.png") for name in names]

    # The rest are parameters of jobs. A job runs again when one of its parameters changes.

    def settings(self, *keys: str) -> dict[str, Any]:
        return {key: self.config[key] for key in keys}

    @property
    def limits(self) -> dict[str, float]:
        limits = self.settings("max_memory_mb", "max_operations", "max_exact_seconds")
        return {key: float(limit) for key, limit in limits.items()}

    def budget(self, wildcards: Any, input: Any) -> dict[str, float]:
        """Snakemake does not record a parameter that takes `input`.

        So another budget reruns only the jobs whose `Usage` says that it matters to them.
        """
        return self.limits

    @property
    def dataset_labels(self) -> dict[str, str]:
        entries = self.config["datasets"]
        return {name: entry["label"] for name, entry in entries.items() if "label" in entry}

    @property
    def distance_options(self) -> dict[str, int]:
        return self.settings("exact_distance_nodes", "sampled_sources", "seed")

    @property
    def model_options(self) -> dict[str, int]:
        options = {key: self.config["model"][key] for key in ("dimensions", "realisations")}
        return options | self.settings("seed")

    def model_points(self, *axes: str) -> list[list[float]]:
        return [list(point) for point in points(self.config["model"], *axes)]

    def model_files(self, points: list[list[float]], folder: str = "model") -> list[str]:
        """Where the networks of these points are kept."""
        return [self.result(f"{folder}/{Point._make(point).name}/networks.npy") for point in points]

    def networks_of_axis(self, wildcards: Any) -> list[str]:
        folder = "model/sizes" if wildcards.axis == "nodes" else "model"
        return self.model_files(self.points_of_axis(wildcards), folder)

    def networks_of_batch(self, wildcards: Any) -> list[str]:
        return self.model_files(self.points_of_batch(wildcards))

    @property
    def tie_points(self) -> list[list[float]]:
        """The point of the model whose ties the paper counts, if the config has it."""
        model = published()["model"]
        papers_point = [model["nodes"], model["degree"], 0]
        points = [point for point in self.model_points("noise", "degree") if point == papers_point]
        return self.in_part("model", points)

    def points_of_axis(self, wildcards: Any) -> list[list[float]]:
        return self.model_points(wildcards.axis)

    @property
    def model_batches(self) -> dict[str, list[list[float]]]:
        """The points of Figs. 1 and 2. Each is a few seconds of work, so a job takes several."""
        points = self.model_points("noise", "degree")
        starts = range(0, len(points), _POINTS_A_JOB)
        return {
            str(number): points[start : start + _POINTS_A_JOB]
            for number, start in enumerate(starts, 1)
        }

    def points_of_batch(self, wildcards: Any) -> list[list[float]]:
        return self.model_batches[wildcards.batch]

    @property
    def style(self) -> dict[str, str | None]:
        path = self.config["figures"].get("style")
        if path is None:
            return {"path": None}
        return {"path": path, "content": fingerprint(path)}

    @property
    def dataset_keys(self) -> list[dict[str, str]]:
        """The first column of each dataset's rows in a table."""
        return [{"dataset": name} for name in self.config["datasets"]]

    @property
    def protocols(self) -> dict[str, dict[str, Any]]:
        return {
            dataset.name: dataset.protocol | {"plain": dataset.is_as_in_the_paper}
            for dataset in self.datasets.values()
        }

    @property
    def public_config(self) -> Config:
        """The config as a report may show it."""
        return _without_passwords(self.config)

    def of_dataset(self, attribute: str) -> Callable[[Any], Any]:
        """A function from a job's wildcards to this attribute of its `Dataset`."""
        return lambda wildcards: getattr(self.datasets[wildcards.dataset], attribute)

    def seed_count(self, wildcards: Any) -> int:
        """Only the paper's own networks are run with further seeds."""
        return self.config["seeds"] if wildcards.dataset in self.paper_datasets else 1

    def download_settings(self, wildcards: Any, input: Any) -> dict[str, Any]:
        """Snakemake does not record a parameter that takes `input`.

        So a new mirror or time-out fetches nothing again, and no password is stored.
        """
        dataset = self.datasets[wildcards.dataset]
        source = {"url": dataset.entry["url"], "checksum": dataset.entry.get("sha256")}
        return source | {"mirrored": dataset.mirror_paths} | self.config["download"]


def _without_passwords(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_passwords(item) for key, item in value.items()}
    if isinstance(value, str):
        return hide_passwords(value)
    return value
