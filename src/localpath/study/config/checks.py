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
from localpath.study.config.datasets import file_keys
from localpath.study.config.indices import compared_indices
from localpath.study.config.points import AXES, points
from localpath.support.locations import check_name

Config = dict[str, Any]
#: The file and line of each value, by its path of keys.
Places = dict[tuple[Any, ...], str]
#: From a path of keys to a block whose errors name that place.
_Within = Callable[..., AbstractContextManager[None]]
_SOURCES = ("path", "url", "networkx", "model")


def check_config(config: Config, places: Places) -> None:
    within = partial(_within, places)
    _check_datasets(config, within)
    with within("output"):
        config["output"] = _check_output(config["output"])
    if "style" in config["figures"]:
        with within("figures", "style"):
            config["figures"]["style"] = _find_file(config["figures"]["style"])
    with within("model"):
        for axis in AXES:
            for point in points(config["model"], axis):
                Model(*point)
    with within("predictions", "index"):
        _check_spec(config["predictions"]["index"], None)
    with within("predictions"):
        Options.from_mapping(config["predictions"])
    with within("predictions", "inputs"):
        _check_inputs(config["predictions"].get("inputs", []))
    _check_comparison(config, within)


def _within(places: Places, *keys: str) -> AbstractContextManager[None]:
    """A value that was left to its default is placed at the nearest key above it."""
    place = "config"
    for depth in range(1, len(keys) + 1):
        place = places.get(keys[:depth], place)
    return error_context(f"{place}: {'.'.join(keys)}")


def _check_datasets(config: Config, within: _Within) -> None:
    names = [*config["datasets"], *config["collections"]]
    for section in ("datasets", "collections"):
        for name, entry in config[section].items():
            with within(section, name):
                _check_unique(name, names)
                _check_entry(entry, is_collection=section == "collections")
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
    for key in file_keys(entry):
        entry[key] = _find_file(entry[key], or_folder=is_collection and key == "path")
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
            _check_inputs(entry["inputs"])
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


def _find_file(path: str, *, or_folder: bool = False) -> str:
    expanded = Path(path).expanduser()
    if expanded.is_file() or (or_folder and expanded.exists()):
        return str(expanded)
    raise LocalpathError(f"there is no file {path}, seen from {Path.cwd()}")


def _check_inputs(paths: list[str]) -> None:
    # In place, since the list is the config's.
    paths[:] = [_find_file(path, or_folder=True) for path in paths]


def _check_spec(spec: str, grid: list[float] | None) -> None:
    """The user's file is not run here, but in its job."""
    path = user_file(spec)
    if path is None:
        parse_spec(spec).with_grid(grid)
    elif not path.is_file():
        raise LocalpathError(f"there is no file {path}")
