"""The config's datasets: where each comes from, and which cannot be had."""

import filecmp
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from localpath.evaluation.given import PairSources
from localpath.evaluation.protocol import Protocol
from localpath.keywords import keys
from localpath.locations import fingerprint, slug
from localpath.pipeline.failures import reason_in
from localpath.reading.downloads import file_name, is_web_page, unreachable
from localpath.reading.listing import ReadOptions


@dataclass(frozen=True)
class Dataset:
    name: str
    config: dict[str, Any]
    #: A collection's entry has the keys of a dataset's, and its archive is fetched in the same way.
    section: str = "datasets"

    @property
    def entry(self) -> dict[str, Any]:
        return self.config[self.section][self.name]

    def setting(self, key: str) -> Any:
        """The dataset's own value, or else the config's."""
        return self.entry.get(key, self.config.get(key))

    @property
    def protocol(self) -> dict[str, Any]:
        settings = {key: self.setting(key) for key in keys(Protocol)} | {"name": self.name}
        return {key: value for key, value in settings.items() if value is not None}

    @property
    def is_plain(self) -> bool:
        """Whether it is run as the paper runs its networks: simple, undirected and exactly."""
        others = (
            *keys(PairSources),
            "directed",
            "weight",
            "self_loops",
            "bipartite",
            "time",
            "samples",
        )
        return not any(map(self.setting, others)) and self.entry.get("component") != "all"

    @property
    def sweeps_weights(self) -> bool:
        return len(Protocol(**self.protocol).weightings()) > 1

    @property
    def downloads(self) -> list[str]:
        """Where its file is kept, if it comes from a URL."""
        folder = Path(self.config["output"], "results/downloads", slug(self.name))
        return [str(folder / file_name(self.entry["url"]))] if "url" in self.entry else []

    def wrong_downloads(self) -> list[str]:
        """A download that failed, is a web page, or is not what a mirror now holds."""
        for path in filter(Path.is_file, map(Path, self.downloads)):
            copy = next(filter(Path.is_file, self.mirrored), None)
            replaced = copy and "sha256" not in self.entry and not filecmp.cmp(copy, path, False)
            if replaced or is_web_page(path) or reason_in(path) is not None:
                return [str(path)]
        return []

    @property
    def source(self) -> dict[str, Any]:
        """All that decides the network, apart from a downloaded file."""
        wanted = ("path", "networkx", "sha256", "repeats", *keys(ReadOptions, PairSources))
        source = {key: self.entry[key] for key in wanted if key in self.entry}
        if "model" in self.entry:
            source["model"] = {"seed": self.config["seed"]} | self.entry["model"]
        if self.section == "collections":
            source = {key: own for key, own in source.items() if key not in ("path", "sha256")}
        files = [source[key] for key in ("path", *keys(PairSources)) if key in source]
        if self.setting("split") == "time":  # The other splits all take the giant component.
            source["split"] = "time"
        return source | {"content": [*map(fingerprint, files)]}

    @property
    def mirror_names(self) -> list[Path]:
        """Where a mirror may hold the file. A file name that datasets share needs a folder."""
        name = file_name(self.entry["url"])
        entries = [*self.config["datasets"].values(), *self.config["collections"].values()]
        urls = {entry["url"] for entry in entries if "url" in entry}
        shared = sum(file_name(url) == name for url in urls) > 1
        return [Path(slug(self.name), name)] + [Path(name)] * (not shared)

    @property
    def mirrored(self) -> list[Path]:
        mirrors = (Path(mirror).expanduser() for mirror in self.config["mirrors"])
        return [mirror / name for mirror in mirrors for name in self.mirror_names]


def out_of_reach(datasets: list[Dataset], ask_hosts: bool) -> dict[str, str]:
    """Why each dataset that is not downloaded and in no mirror cannot be had, by its name."""
    remote = {
        dataset.name: dataset.entry["url"]
        for dataset in datasets
        if "url" in dataset.entry
        and not any(path.is_file() for path in (*map(Path, dataset.downloads), *dataset.mirrored))
    }
    if not (remote and ask_hosts):
        return dict.fromkeys(remote, "")
    dead = unreachable(remote.values(), datasets[0].config["download"]["timeout"])
    return {name: dead[url] for name, url in remote.items() if url in dead}


def missing_message(reasons: dict[str, str], config: dict[str, Any]) -> str:
    sections = {name: key for key in ("datasets", "collections") for name in config[key]}
    missing = [Dataset(name, config, sections[name]) for name in reasons]
    mirrors = config["mirrors"]
    folder = Path(mirrors[0] if mirrors else "data/mirror")
    lines = [
        f"{len(missing)} of the datasets could not be downloaded: no mirror has them, and their "
        "host cannot be reached.",
        "Run again with a connection, or save these files and run again"
        + (":" if mirrors else f", with {folder} listed under `mirrors` in the config:"),
    ]
    for dataset in missing:
        lines += [f"  {dataset.name}: {folder / dataset.mirror_names[-1]}"]
        lines += [f"    from {dataset.entry['url']} ({reasons[dataset.name]})"]
    return "\n".join(lines)
