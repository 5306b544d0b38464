"""The config's datasets: where each comes from, and which cannot be had."""

import filecmp
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from localpath.errors import LocalpathError
from localpath.options.attributes import AttributeOptions
from localpath.options.declarations import declared_options, option_names
from localpath.options.pairs import PairSources
from localpath.options.protocol import Protocol
from localpath.options.reading import ReadOptions
from localpath.study.downloads.fetching import is_web_page
from localpath.study.downloads.hosts import find_unreachable
from localpath.study.downloads.urls import file_name, hide_passwords
from localpath.study.jobs.failures import read_failure
from localpath.support.locations import slug


@dataclass(frozen=True)
class Dataset:
    name: str
    config: dict[str, Any]
    #: A collection's entry has the keys of a dataset's, and its archive is fetched in the same way.
    section: str = "datasets"

    @property
    def entry(self) -> dict[str, Any]:
        return self.config[self.section][self.name]

    @property
    def is_collection(self) -> bool:
        return self.section == "collections"

    def setting(self, key: str) -> Any:
        """The entry's value, or else the config's."""
        return self.entry.get(key, self.config.get(key))

    @property
    def fixed_epsilon(self) -> float:
        return float(self.setting("fixed_epsilon"))

    @property
    def protocol(self) -> dict[str, Any]:
        """The keywords of its `Protocol`."""
        settings = {key: self.setting(key) for key in option_names(Protocol)}
        settings["name"] = self.name
        return {key: value for key, value in settings.items() if value is not None}

    @property
    def is_as_in_the_paper(self) -> bool:
        """Whether its simple, undirected giant component is ranked exactly."""
        options = declared_options(ReadOptions, PairSources, AttributeOptions, Protocol)
        return not any(option.leaves_the_paper(self.setting(option.name)) for option in options)

    @property
    def sweeps_weights(self) -> bool:
        return len(Protocol(**self.protocol).weightings()) > 1

    @property
    def varies_the_model(self) -> bool:
        """For a collection: whether it lists several values of the model, other than seeds."""
        lists = self.entry.get("model", {})
        return any(len(values) > 1 for key, values in lists.items() if key != "seed")

    @property
    def source(self) -> dict[str, Any]:
        """All that decides the network, apart from the content of its files."""
        keys = ["networkx", "repeats", *option_names(ReadOptions, PairSources, AttributeOptions)]
        if not self.is_collection:  # Each member of a collection has a file and a checksum.
            keys = ["path", "sha256", *keys]
        source = {key: self.entry[key] for key in keys if key in self.entry}
        if "model" in self.entry:
            source["model"] = {"seed": self.config["seed"]} | self.entry["model"]
        if self.setting("split") == "time":  # The other splits all take the giant component.
            source["split"] = "time"
        return source

    @property
    def files(self) -> list[str]:
        """The local files that it names: its network, pairs and attributes."""
        return local_files(self.source)

    @property
    def exclude(self) -> str | None:
        """The file of the pairs that are never predicted. No experiment depends on it."""
        return self.entry.get("exclude")

    @property
    def every_file(self) -> list[str]:
        return local_files(self.entry)

    @property
    def downloads(self) -> list[str]:
        """Where its file is kept, if it comes from a URL."""
        if "url" not in self.entry:
            return []
        folder = Path(self.config["output"], "results/downloads", slug(self.name))
        return [str(folder / file_name(self.entry["url"]))]

    @property
    def download_identity(self) -> str:
        """With a checksum, the file is the same wherever it comes from."""
        return self.entry.get("sha256") or hide_passwords(self.entry["url"])

    def wrong_downloads(self) -> list[str]:
        """A download that failed, is a web page, is another entry's, or differs from a mirror's."""
        return [path for path in self.downloads if Path(path).is_file() and self._is_wrong(path)]

    def _is_wrong(self, download: str) -> bool:
        if read_failure(download) is not None or is_web_page(Path(download)):
            return True
        record = identity_record(download)
        if record.is_file() and record.read_text() != self.download_identity:
            return True
        copy = self.mirror_copy()
        if copy is None or "sha256" in self.entry:
            return False
        return not filecmp.cmp(copy, download, shallow=False)

    @property
    def mirror_names(self) -> list[Path]:
        """Where a mirror may hold the file. A file name that datasets share needs a folder."""
        name = file_name(self.entry["url"])
        entries = [*self.config["datasets"].values(), *self.config["collections"].values()]
        urls = {entry["url"] for entry in entries if "url" in entry}
        is_shared = sum(file_name(url) == name for url in urls) > 1
        names = [Path(slug(self.name), name)]
        if not is_shared:
            names.append(Path(name))
        return names

    @property
    def mirror_paths(self) -> list[Path]:
        paths = []
        for mirror in self.config["mirrors"]:
            paths += [Path(mirror).expanduser() / name for name in self.mirror_names]
        return paths

    def mirror_copy(self) -> Path | None:
        return next((path for path in self.mirror_paths if path.is_file()), None)

    def needs_its_host(self) -> bool:
        """Whether it comes from a URL, and is neither downloaded nor in a mirror."""
        if "url" not in self.entry:
            return False
        return not Path(self.downloads[0]).is_file() and self.mirror_copy() is None


def named_files(entry: dict[str, Any]) -> list[tuple[str, str]]:
    """Each file that an entry names, after its key. `attributes` may be a list, or `true`."""
    files = []
    for key in ["path", *option_names(PairSources), "attributes", "exclude"]:
        values = entry[key] if isinstance(entry.get(key), list) else [entry.get(key)]
        files += [(key, value) for value in values if isinstance(value, str)]
    return files


def local_files(entry: dict[str, Any]) -> list[str]:
    return [path for _, path in named_files(entry)]


def no_such_file(path: str) -> LocalpathError:
    return LocalpathError(f"there is no file {path}, seen from {Path.cwd()}")


def identity_record(download: str | Path) -> Path:
    """The file that says what a download is. It goes with it into a backup, or another study."""
    return Path(download).with_name(".identity")


def find_missing(datasets: list[Dataset], *, ask_hosts: bool, is_dry_run: bool) -> dict[str, str]:
    """The datasets that cannot be had, each with the reason.

    Without `ask_hosts`, those are all that would need their host.
    """
    urls = {dataset.name: dataset.entry["url"] for dataset in datasets if dataset.needs_its_host()}
    if not (urls and ask_hosts):
        return dict.fromkeys(urls, "")
    timeout = datasets[0].config["download"]["timeout"]
    reasons = find_unreachable(urls.values(), timeout, may_begin_download=not is_dry_run)
    return {name: reasons[url] for name, url in urls.items() if url in reasons}


def missing_message(reasons: dict[str, str], config: dict[str, Any]) -> str:
    advice = "Run again with a connection, or save these files and run again"
    if config["mirrors"]:
        folder = Path(config["mirrors"][0])
    else:
        folder = Path("data/mirror")
        advice += f", with {folder} listed under `mirrors` in the config"
    lines = [
        f"{len(reasons)} of the datasets could not be downloaded: no mirror has them, and their "
        "host cannot be reached.",
        f"{advice}:",
    ]
    for name, reason in reasons.items():
        section = "datasets" if name in config["datasets"] else "collections"
        dataset = Dataset(name, config, section)
        lines.append(f"  {name}: {folder / dataset.mirror_names[-1]}")
        lines.append(f"    from {hide_passwords(dataset.entry['url'])} ({reason})")
    return "\n".join(lines)
