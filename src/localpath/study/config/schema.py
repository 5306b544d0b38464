"""The config's schema: the workflow's own keys, and the options that are declared in the code."""

from typing import Any

import yaml

from localpath.indices.global_walks import BETA
from localpath.indices.local_path import EPSILON_SIZES
from localpath.network.model import DIMENSIONS
from localpath.network.topology import EXACT_DISTANCE_NODES, SAMPLED_SOURCES
from localpath.options.attributes import AttributeOptions
from localpath.options.budget import Budget
from localpath.options.command import RunOptions
from localpath.options.declarations import declared_options
from localpath.options.model import Model
from localpath.options.pairs import PairSources
from localpath.options.protocol import Protocol
from localpath.options.reading import ReadOptions
from localpath.reading.formats.registry import FORMAT_NAMES
from localpath.support.locations import workflow_folder

Schema = dict[str, Any]


def load_schema() -> Schema:
    path = workflow_folder() / "workflow/schemas/config.schema.yaml"
    schema = yaml.safe_load(path.read_bytes())
    keys = schema["properties"]
    _fill_in_options(keys, Protocol, Budget)
    _fill_in_options(keys["model"]["properties"], Protocol, Model)
    _fill_in_options(keys["predictions"]["properties"], RunOptions)

    keys["epsilon"]["default"] = list(EPSILON_SIZES)
    keys["beta"]["default"] = list(BETA.grid)
    keys["exact_distance_nodes"]["default"] = EXACT_DISTANCE_NODES
    keys["sampled_sources"]["default"] = SAMPLED_SOURCES
    keys["model"]["properties"]["dimensions"]["default"] = DIMENSIONS

    one_model = {option.name: option.type.schema for option in declared_options(Model)}
    many_models = {name: _list_of(value) for name, value in one_model.items()}
    for section, model_keys in (("datasets", one_model), ("collections", many_models)):
        entry = keys[section]["additionalProperties"]["properties"]
        entry["model"] = {"type": "object", "additionalProperties": False, "properties": model_keys}
        entry.update(_dataset_options())
    return schema


def figure_formats() -> list[str]:
    return load_schema()["properties"]["figures"]["properties"]["formats"]["items"]["enum"]


def _fill_in_options(keys: Schema, *groups: Any) -> None:
    """A key whose rule is the word `option` gets the type and the default of that option."""
    for option in declared_options(*groups):
        if keys.get(option.name) == "option":
            keys[option.name] = dict(option.type.schema)
            if option.default is not None:
                keys[option.name]["default"] = option.default


def _dataset_options() -> Schema:
    """They have no defaults, since an entry that leaves one out takes the config's."""
    options = declared_options(ReadOptions, PairSources, AttributeOptions, Protocol)
    keys = {option.name: option.type.schema for option in options if option.per_dataset}
    return keys | {"format": {"type": "string", "enum": list(FORMAT_NAMES)}}


def _list_of(item: Any) -> Schema:
    return {"type": "array", "items": item, "minItems": 1, "uniqueItems": True}
