"""The workflow's config: its layers, and the checks that a schema cannot make."""

import json
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

import yaml

from localpath.errors import LocalpathError, error_context
from localpath.evaluation.given import PairSources
from localpath.evaluation.metrics import metric
from localpath.indices.local_path import signed
from localpath.keywords import keys
from localpath.locations import check_name, workflow_folder
from localpath.network.model import Model
from localpath.options import Options
from localpath.pipeline.config import typed_yaml
from localpath.pipeline.config.points import AXES, points
from localpath.reading.archives import read_bytes
from localpath.reading.encoding import normalise
from localpath.registry import parse_spec, user_file

Config = dict[str, Any]
_SOURCES = ("path", "url", "networkx", "model")


def schema() -> dict[str, Any]:
    return yaml.safe_load((workflow_folder() / "workflow/schemas/config.schema.yaml").read_bytes())


def load_config(
    files: Sequence[Path] = (), overrides: Mapping[str, Any] | None = None, as_module: bool = False
) -> Config:
    """The defaults, then ./config.yaml, then `files`, then `overrides`.

    In a module of another workflow, the files are that workflow's, and are left alone.
    A later layer's `datasets`, or any list, replaces an earlier one's.
    """
    rules = schema()
    config = typed_yaml.defaults(rules)
    places: dict[tuple[Any, ...], str] = {}
    own = [path for path in (Path("config.yaml"), Path("config.yml")) if path.exists()][:1]
    layers = [(str(path), _text(path)) for path in (*own, *files) if not as_module]
    given = yaml.safe_dump(json.loads(json.dumps(overrides or {}, default=str)), sort_keys=False)
    for name, text in [*layers, ("the module's config" if as_module else "--config", given)]:
        with error_context(name):
            values, lines = typed_yaml.parse(text, rules)
        places |= {path: f"{name}: line {line}" for path, line in lines.items()}
        for key, value in values.items():
            merged = isinstance(value, dict) and key not in ("datasets", "collections")
            config[key] = config[key] | value if merged else value
    if "datasets" not in config:
        packaged = typed_yaml.parse(_text(workflow_folder() / "config.yaml"), rules)[0]
        config["datasets"] = packaged.get("datasets", {})
    _check(config, places)
    return config


def compared_indices(config: Config) -> dict[str, dict[str, Any]]:
    """The `spec` and `grid` of each index that `compare` runs, by its name in the tables."""
    entries = {spec: spec for spec in config["compare"]["baselines"]} | config["compare"]["indices"]
    indices = {}
    for name, entry in entries.items():
        entry = {"spec": entry} if isinstance(entry, str) else entry
        indices[name] = {"grid": _config_grid(entry["spec"].casefold(), config)} | entry
    return indices


def _config_grid(spec: str, config: Config) -> list[float] | None:
    if spec.rstrip("0123456789") == "lp":
        return signed(config["epsilon"])
    return config["beta"] if spec == "katz" else None


def _text(path: Path) -> str:
    with error_context(path):
        return normalise(read_bytes(path))[0].decode()


def _check(config: Config, places: dict[tuple[Any, ...], str]) -> None:
    def at(*path: str) -> AbstractContextManager[None]:
        nearest = (places[path[:n]] for n in range(len(path), 0, -1) if path[:n] in places)
        return error_context(f"{next(nearest, 'config')}: {'.'.join(path)}")

    for section in ("datasets", "collections"):
        for name, entry in config[section].items():
            with at(section, name):
                _check_unique(name, [*config["datasets"], *config["collections"]])
                _check_dataset(entry, section == "collections")
    with at("datasets"):
        if not (config["datasets"] or config["collections"]):
            raise LocalpathError("it should be non-empty, unless there are `collections`")
    with at("output"):
        config["output"] = str(Path(config["output"]).expanduser())
        if set("{}") & set(config["output"]):
            raise LocalpathError("Snakemake cannot write to a folder with { or } in its name")
        if Path(config["output"]).is_file():
            raise LocalpathError(f"{config['output']} is a file, and not a folder")
    if "style" in config["figures"]:
        with at("figures", "style"):
            config["figures"]["style"] = _existing(config["figures"]["style"])
    with at("model"):
        for axis in AXES:
            for point in points(config["model"], axis):
                Model(*point)
    with at("predictions", "index"):
        _check_spec(config["predictions"]["index"], None)
    with at("predictions", "inputs"):
        _check_inputs(config["predictions"])
    with at("compare", "metrics"):
        for name in config["compare"]["metrics"]:
            metric(name)
    indices = compared_indices(config)
    for name, entry in indices.items():
        with at(
            "compare", "indices" if name in config["compare"]["indices"] else "baselines", name
        ):
            if name in config["compare"]["indices"]:
                _check_unique(name, list(indices))
            _check_spec(entry["spec"], entry["grid"])
            _check_inputs(entry)
    with at("compare", "reference"):
        usual = "lp" if "lp" in indices else next(iter(indices), "lp")
        if (reference := config["compare"].setdefault("reference", usual)) not in indices:
            raise LocalpathError(f"{reference!r} must be one of the indices: {', '.join(indices)}")


def _check_unique(name: str, names: list[str]) -> None:
    check_name(name)
    if sum(other.casefold() == name.casefold() for other in names) > 1:
        raise LocalpathError(
            "another name is the same, or differs only in case, so their files could collide"
        )


def _check_dataset(entry: dict[str, Any], many: bool) -> None:
    for key in entry.keys() & {"networkx", *keys(PairSources)} if many else ():
        raise LocalpathError(f"`{key}` belongs to one network, so a collection cannot have it")
    if sum(key in entry for key in _SOURCES) != 1:
        raise LocalpathError(
            "give just one of `path`, `url`, `networkx` and `model`, indented below the name"
        )
    for key in entry.keys() & {"path", *keys(PairSources)}:
        entry[key] = _existing(entry[key], many)
    if "model" in entry:
        for key in entry.keys() & {"sha256", "members", "groups"}:
            raise LocalpathError(f"`{key}` belongs to a file, so a model cannot have it")
        if not many:
            Model(**entry["model"])
    Options.of(entry)


def _existing(path: str, or_folder: bool = False) -> str:
    if not (Path.exists if or_folder else Path.is_file)(Path(path).expanduser()):
        raise LocalpathError(f"there is no file {path}, seen from {Path.cwd()}")
    return str(Path(path).expanduser())


def _check_inputs(entry: dict[str, Any]) -> None:
    paths = entry.get("inputs", [])
    paths[:] = [_existing(path, or_folder=True) for path in paths]


def _check_spec(spec: str, grid: list[float] | None) -> None:
    """The user's own file is not run here, but in its job."""
    if (path := user_file(spec)) is None:
        parse_spec(spec).with_grid(grid)
    elif not path.is_file():
        raise LocalpathError(f"there is no file {path}")
