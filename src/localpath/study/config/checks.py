"""The checks of a config that a schema cannot make. They also expand `~` in its paths."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path
from typing import Any

from localpath.errors import LocalpathError, error_context
from localpath.evaluation.metrics import find_metric
from localpath.options.command import Options
from localpath.options.declarations import option_names
from localpath.options.model import Model
from localpath.options.pairs import PairSources
from localpath.registry import parse_spec, user_file
from localpath.study.config.datasets import Dataset, named_files, no_such_file
from localpath.study.config.indices import compared_indices, files_of_index
from localpath.study.config.points import AXES, points
from localpath.support.locations import check_name

Config = dict[str, Any]
#: The file and line of each value, by its path of keys.
Places = dict[tuple[Any, ...], str]
#: From a path of keys to a block whose errors name that place.
_Within = Callable[..., AbstractContextManager[None]]
_SOURCES = ("path", "url", "networkx", "model")


def check_config(config: Config, places: Places) -> None:
    """A file that a rule could make need not exist yet. `find_absent_files` lists those."""
    within = partial(_within, places)
    _check_datasets(config, within)
    with within("output"):
        config["output"] = _check_output(config["output"])
    if "style" in config["figures"]:
        with within("figures", "style"):
            config["figures"]["style"] = _existing_path(config["figures"]["style"])
    with within("model"):
        for axis in AXES:
            for point in points(config["model"], axis):
                Model(*point)
    with within("predictions", "index"):
        _check_spec(config["predictions"]["index"], None)
    with within("predictions"):
        Options.from_mapping(config["predictions"]).run.check_side(has_nodes=False)
    _expand_paths(config["predictions"].get("inputs", []))
    _check_comparison(config, within)


def find_absent_files(config: Config, places: Places) -> dict[str, str]:
    """Each file that an entry names and that is not there, with the message that says so."""
    predictions = config["predictions"]
    named_in: dict[tuple[str, ...], list[str]] = {}
    for section in ("datasets", "collections"):
        for name in config[section]:
            named_in[section, name] = Dataset(name, config, section).every_file
    for name, entry in compared_indices(config).items():
        section = "indices" if name in config["compare"]["indices"] else "baselines"
        named_in["compare", section, name] = files_of_index(entry["spec"], entry["inputs"])
    named_in["predictions",] = files_of_index(predictions["index"], predictions.get("inputs", []))

    absent = {}
    for keys, paths in named_in.items():
        for path in paths:
            if not Path(path).exists():
                absent[path] = f"{_place(places, keys)}: {no_such_file(path)}"
    return absent


def _within(places: Places, *keys: str) -> AbstractContextManager[None]:
    return error_context(_place(places, keys))


def _place(places: Places, keys: tuple[str, ...]) -> str:
    """A value that was left to its default is placed at the nearest key above it."""
    place = "config"
    for depth in range(1, len(keys) + 1):
        place = places.get(keys[:depth], place)
    return f"{place}: {'.'.join(keys)}"


def _check_datasets(config: Config, within: _Within) -> None:
    names = [*config["datasets"], *config["collections"]]
    for section in ("datasets", "collections"):
        for name, entry in config[section].items():
            with within(section, name):
                _check_unique(name, names)
                _check_entry(entry, is_collection=section == "collections")
    for name, entry in config["datasets"].items():
        others = [
            other.get("label", key) for key, other in config["datasets"].items() if key != name
        ]
        if entry.get("label") in others:
            with within("datasets", name, "label"):
                raise LocalpathError("another dataset is shown by that name too")
    if not names:
        with within("datasets"):
            raise LocalpathError("it should be non-empty, unless there are `collections`")


def _check_entry(entry: dict[str, Any], *, is_collection: bool) -> None:
    if is_collection:
        for key in ("networkx", *option_names(PairSources)):
            if key in entry:
                raise LocalpathError(
                    f"`{key}` belongs to one network, so a collection cannot have it"
                )
    if sum(key in entry for key in _SOURCES) != 1:
        raise LocalpathError(
            "give just one of `path`, `url`, `networkx` and `model`, indented below the name"
        )
    for key, _ in named_files(entry):
        entry[key] = _expand_home(entry[key])
    if is_collection and "path" in entry:  # The jobs cannot be planned without it.
        _existing_path(entry["path"], or_folder=True)
    if "model" in entry:
        for key in ("sha256", "members", "groups"):
            if key in entry:
                raise LocalpathError(f"`{key}` belongs to a file, so a model cannot have it")
        if not is_collection:
            Model(**entry["model"])
    Options.from_mapping(entry)


def _check_output(output: str) -> str:
    output = str(Path(output).expanduser())
    if "{" in output or "}" in output:
        raise LocalpathError("Snakemake cannot write to a folder with { or } in its name")
    if Path(output).is_file():
        raise LocalpathError(f"{output} is a file, and not a folder")
    return output


def _check_comparison(config: Config, within: _Within) -> None:
    compare = config["compare"]
    with within("compare", "metrics"):
        for name in compare["metrics"]:
            if not find_metric(name).is_accuracy:
                raise LocalpathError(
                    f"{name} is no accuracy, so it cannot put the indices in order. "
                    f"`localpath evaluate --metric {name}` gives it."
                )
    indices = compared_indices(config)
    for name, entry in indices.items():
        is_named_by_user = name in compare["indices"]
        with within("compare", "indices" if is_named_by_user else "baselines", name):
            if is_named_by_user:
                _check_unique(name, list(indices))
            _check_spec(entry["spec"], entry["grid"])
            _expand_paths(entry["inputs"])
    if "reference" not in compare:
        compare["reference"] = "lp" if "lp" in indices else next(iter(indices), "lp")
    if compare["reference"] not in indices:
        with within("compare", "reference"):
            raise LocalpathError(
                f"{compare['reference']!r} must be one of the indices: {', '.join(indices)}"
            )


def _check_unique(name: str, names: list[str]) -> None:
    check_name(name)
    if sum(other.casefold() == name.casefold() for other in names) > 1:
        raise LocalpathError(
            "another name is the same, or differs only in case, so their files could collide"
        )


def _existing_path(path: str, *, or_folder: bool = False) -> str:
    expanded = Path(path).expanduser()
    if expanded.is_file() or (or_folder and expanded.exists()):
        return str(expanded)
    raise no_such_file(path)


def _expand_paths(paths: list[str]) -> None:
    # In place, since the list is the config's.
    paths[:] = [str(Path(path).expanduser()) for path in paths]


def _check_spec(spec: str, grid: list[float] | None) -> None:
    """The user's file is not run here, but in its job."""
    if user_file(spec) is None:
        parse_spec(spec).with_grid(grid)


def _expand_home(paths: str | list[str]) -> str | list[str]:
    if isinstance(paths, list):
        return [str(Path(path).expanduser()) for path in paths]
    return str(Path(paths).expanduser())
