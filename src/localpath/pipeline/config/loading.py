"""The workflow's config, from its layers."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import yaml

from localpath.errors import error_context
from localpath.locations import workflow_folder
from localpath.pipeline.config import typed_yaml
from localpath.pipeline.config.checks import Config, Places, check_config
from localpath.pipeline.config.schema import load_schema
from localpath.reading.archives import read_bytes
from localpath.reading.encoding import to_utf8


def load_config(
    files: Sequence[Path] = (), overrides: Mapping[str, Any] | None = None, as_module: bool = False
) -> Config:
    """The defaults, then ./config.yaml, then `files`, then `overrides`.

    In a module of another workflow, the files are that workflow's, and are left alone.
    A later layer's `datasets`, or any list, replaces an earlier one's.
    """
    schema = load_schema()
    config = typed_yaml.defaults(schema)
    places: Places = {}
    for name, text in _read_layers(files, overrides or {}, as_module):
        with error_context(name):
            values, lines = typed_yaml.parse(text, schema)
        places |= {keys: f"{name}: line {line}" for keys, line in lines.items()}
        for key, value in values.items():
            if isinstance(value, dict) and key not in ("datasets", "collections"):
                config[key] = config[key] | value
            else:
                config[key] = value
    if "datasets" not in config:
        packaged, _ = typed_yaml.parse(_read_text(workflow_folder() / "config.yaml"), schema)
        config["datasets"] = packaged.get("datasets", {})
    check_config(config, places)
    return config


def _read_layers(
    files: Sequence[Path], overrides: Mapping[str, Any], as_module: bool
) -> list[tuple[str, str]]:
    """Each layer's name and its YAML. The overrides become YAML too, so that all are read alike."""
    only_json_types = json.loads(json.dumps(overrides, default=str))
    overriding_text = yaml.safe_dump(only_json_types, sort_keys=False)
    if as_module:
        return [("the module's config", overriding_text)]
    in_folder = [path for path in (Path("config.yaml"), Path("config.yml")) if path.exists()]
    layers = [(str(path), _read_text(path)) for path in (*in_folder[:1], *files)]
    return [*layers, ("--config", overriding_text)]


def _read_text(path: Path) -> str:
    with error_context(path):
        data, _ = to_utf8(read_bytes(path))
        return data.decode()
