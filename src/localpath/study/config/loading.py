"""The workflow's config, from its layers."""

import difflib
import json
import logging
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from localpath.errors import LocalpathError, error_context
from localpath.reading.archives import read_bytes
from localpath.study.config import typed_yaml
from localpath.study.config.checks import Config, Places, check_config, find_absent_files
from localpath.study.config.schema import Schema, load_schema
from localpath.support.encoding import to_utf8
from localpath.support.locations import workflow_folder

log = logging.getLogger(__name__)

#: A key of the user's that is this much like one of ours may be a slip of the hand.
_SUSPICIOUS_LIKENESS = 0.8


class ConfigSources(NamedTuple):
    """The layers above the defaults and ./config.yaml. A later one wins."""

    #: The files that the Snakefile names with `configfile:`.
    declared_files: Sequence[Path] = ()
    #: --configfile and --config.
    files: Sequence[Path] = ()
    overrides: Mapping[str, Any] = {}
    #: What the Snakefile's own code has put into `config`.
    edits: Mapping[str, Any] = {}
    #: A module of another workflow reads this alone, since the files are that workflow's.
    module_config: Mapping[str, Any] | None = None


_NO_SOURCES = ConfigSources()


def load_config(sources: ConfigSources = _NO_SOURCES) -> Config:
    """The config, where no rule is there to make a file that it names."""
    config, absent_files = load_layers(sources)
    if absent_files:
        first_message, *_ = absent_files.values()
        raise LocalpathError(first_message)
    return config


def load_layers(sources: ConfigSources) -> tuple[Config, dict[str, str]]:
    """The config, and a message for each file that it names and that is not there.

    A later layer's `datasets`, or any list, replaces an earlier one's.
    """
    schema = load_schema()
    config = typed_yaml.defaults(schema)
    places: Places = {}
    user_keys = _find_user_keys(sources, schema)
    for name, text in _read_layers(sources, schema):
        with error_context(name):
            values, lines = typed_yaml.parse(text, schema, user_keys)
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
    return config, find_absent_files(config, places)


def _find_user_keys(sources: ConfigSources, schema: Schema) -> set[str]:
    """A file that the Snakefile names may have keys for the user's own rules. So may its code."""
    places = dict.fromkeys(map(str, sources.edits), "the Snakefile")
    for path in sources.declared_files:
        with error_context(path):
            places |= dict.fromkeys(typed_yaml.top_keys(_read_text(path)), str(path))
    ours = list(schema["properties"])
    user_keys = places.keys() - ours
    for key in sorted(user_keys):
        for similar in difflib.get_close_matches(key.lower(), ours, 1, _SUSPICIOUS_LIKENESS):
            log.warning(
                "%s: localpath ignores the key %r. Its own is %r.", places[key], key, similar
            )
    return user_keys


def _read_layers(sources: ConfigSources, schema: Schema) -> list[tuple[str, str]]:
    """Each layer's name and its YAML."""
    if sources.module_config is not None:
        return [("the module's config", _to_yaml(sources.module_config))]
    in_folder = [path for path in (Path("config.yaml"), Path("config.yml")) if path.exists()]
    files = [*in_folder[:1], *sources.declared_files, *sources.files]
    edits = {key: value for key, value in sources.edits.items() if key in schema["properties"]}
    return [
        *((str(path), _read_text(path)) for path in files),
        ("--config", _to_yaml(sources.overrides)),
        ("the Snakefile's `config`", _to_yaml(edits)),
    ]


def _to_yaml(values: Mapping[str, Any]) -> str:
    """So that every layer is read alike."""
    only_json_types = json.loads(json.dumps(values, default=str))
    return yaml.safe_dump(only_json_types, sort_keys=False)


def _read_text(path: Path) -> str:
    with error_context(path):
        data, _ = to_utf8(read_bytes(path))
        return data.decode()
