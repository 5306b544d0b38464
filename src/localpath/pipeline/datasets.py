"""The config's datasets: where each comes from, and which cannot be had."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from localpath.errors import LocalpathError
from localpath.network.components import giant_component
from localpath.network.graph import Network
from localpath.pipeline.locations import fingerprint, slug
from localpath.reading.downloads import file_name, sha256, unreachable
from localpath.reading.listing import ReadOptions
from localpath.reading.load import load


@dataclass(frozen=True)
class Dataset:
    name: str
    config: dict[str, Any]

    @property
    def entry(self) -> dict[str, Any]:
        return self.config["datasets"][self.name]

    def setting(self, key: str) -> Any:
        """The dataset's own value, or else the config's."""
        return self.entry.get(key, self.config.get(key))

    @property
    def protocol(self) -> dict[str, Any]:
        keys = ("split", "probe_fraction", "realisations", "seed")
        return {key: self.setting(key) for key in keys} | {"name": self.name}

    @property
    def files(self) -> list[str]:
        """The file that is read, if there is one."""
        if "url" in self.entry:
            return [f"results/downloads/{slug(self.name)}/{file_name(self.entry['url'])}"]
        return [self.entry["path"]] if "path" in self.entry else []

    @property
    def source(self) -> dict[str, Any]:
        """All that decides the network, apart from a downloaded file."""
        keys = ("networkx", "sha256", *vars(ReadOptions()))
        source = {key: self.entry[key] for key in keys if key in self.entry}
        return source | ({"content": fingerprint(*self.files)} if "path" in self.entry else {})

    @property
    def mirror_names(self) -> list[Path]:
        """Where a mirror may hold the file. A file name that datasets share needs a folder."""
        name = file_name(self.entry["url"])
        urls = {entry["url"] for entry in self.config["datasets"].values() if "url" in entry}
        shared = sum(file_name(url) == name for url in urls) > 1
        return [Path(slug(self.name), name)] + [Path(name)] * (not shared)

    @property
    def mirrored(self) -> list[Path]:
        mirrors = (Path(mirror).expanduser() for mirror in self.config["mirrors"])
        return [mirror / name for mirror in mirrors for name in self.mirror_names]


def out_of_reach(datasets: list[Dataset], ask_hosts: bool) -> list[Dataset]:
    """The datasets that are not downloaded, in no mirror, and on a host that does not answer."""
    remote = [
        dataset
        for dataset in datasets
        if "url" in dataset.entry
        and not any(path.is_file() for path in (*map(Path, dataset.files), *dataset.mirrored))
    ]
    urls = {dataset.entry["url"] for dataset in remote}
    dead = unreachable(urls) if ask_hosts else urls
    return [dataset for dataset in remote if dataset.entry["url"] in dead]


def missing_message(missing: list[Dataset]) -> str:
    mirrors = missing[0].config["mirrors"]
    folder = Path(mirrors[0] if mirrors else "data/mirror")
    lines = [
        f"{len(missing)} of the datasets could not be downloaded: no mirror has them, and their "
        "host cannot be reached.",
        "Run again with a connection, or save these files and run again"
        + (":" if mirrors else f", with {folder} listed under `mirrors` in the config:"),
    ]
    for dataset in missing:
        lines += [f"  {dataset.name}: {folder / dataset.mirror_names[-1]}"]
        lines += [f"    from {dataset.entry['url']}"]
    return "\n".join(lines)


def open_dataset(files: list[str], source: dict[str, Any]) -> tuple[Network, dict[str, Any]]:
    """The whole network, and a record of its origin."""
    checksum = sha256(files[0]) if files else ""
    if files and source.get("sha256", checksum).lower() != checksum:
        raise LocalpathError(
            f"wrong checksum: {files[0]} has SHA-256 {checksum}, not {source['sha256']}"
        )
    options = ReadOptions(**{key: source[key] for key in vars(ReadOptions()) if key in source})
    network, notes = load(files[0] if files else _shipped(source["networkx"]), options)
    components = giant_component(network)[1] + 1
    return network, {"sha256": checksum, "components": components, "notes": notes}


def _shipped(name: str) -> Any:
    import networkx

    return getattr(networkx, f"{name}_graph")()
