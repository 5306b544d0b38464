"""YAML read by its schema, with the line of every fault.

Plain YAML guesses types, so a dataset called NO or 2020 is no text and 1e-4 is no number. Here the
schema decides.
"""

import difflib
import math
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import yaml
from jsonschema import Draft202012Validator

from localpath.errors import LocalpathError

_BOOLEANS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_KINDS = {
    "object": "indented `key: value` lines",
    "array": "a list",
    "integer": "a whole number",
    "number": "a number",
    "boolean": "true or false",
    "string": "text",
}
Lines = dict[tuple[Any, ...], int]


def parse(text: str, schema: dict[str, Any]) -> tuple[dict[str, Any], Lines]:
    """The checked values, and the line of each by its path of keys."""
    tabbed = re.search(r"(?m)^ *\t\s*[^\s#]", text)
    if tabbed and re.search(r"(?m)^\t* \s*[^\s#]", text):
        line = text.count("\n", 0, tabbed.start()) + 1
        raise LocalpathError(f"line {line}: it is indented with a tab, and other lines with spaces")
    try:
        root = yaml.compose(text.replace("\t", "  ").replace("\xa0", " "), yaml.SafeLoader)
        lines: Lines = {}
        values = {} if root is None or _is_null(root) else _value(root, schema, (), lines)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise LocalpathError(f"line {line}: it is not valid YAML: {error.problem}") from None
    except yaml.YAMLError as error:
        raise LocalpathError(f"it is not valid YAML: {error}") from None
    for fault in Draft202012Validator(schema).iter_errors(values):
        path = tuple(fault.absolute_path)
        wanted = fault.schema.get("description") if fault.validator == "pattern" else None
        raise _fault(lines[path], path, f"expected {wanted}" if wanted else fault.message)
    return values, lines


def defaults(schema: dict[str, Any]) -> dict[str, Any]:
    found = {}
    for key, own in schema["properties"].items():
        if "default" in own or "properties" in own:
            found[key] = own["default"] if "default" in own else defaults(own)
    return found


def _fault(line: int, path: tuple[Any, ...], cause: str) -> LocalpathError:
    keys = ".".join(key for key in path if isinstance(key, str))
    return LocalpathError(f"line {line}: {keys}{': ' * bool(keys)}{cause}")


def _is_null(node: yaml.Node) -> bool:
    return node.tag.endswith(":null")


def _value(node: yaml.Node, schema: dict[str, Any], path: tuple[Any, ...], lines: Lines) -> Any:
    line = lines.setdefault(path, node.start_mark.line + 1)
    kinds = schema["type"] if isinstance(schema["type"], list) else [schema["type"]]
    if isinstance(node, yaml.MappingNode) and "object" in kinds:
        return dict(_entries(node, schema, path, lines))
    if "array" in kinds and not isinstance(node, yaml.MappingNode):
        items = node.value
        if isinstance(node, yaml.ScalarNode):
            words = [] if _is_null(node) else node.value.split(",")
            items = [yaml.ScalarNode(node.tag, word.strip(), node.start_mark) for word in words]
        return [_value(item, schema["items"], (*path, i), lines) for i, item in enumerate(items)]
    if "object" in kinds and _is_null(node):
        return {}
    if isinstance(node, yaml.ScalarNode) and (value := _scalar(node, kinds, schema)) is not None:
        return value
    found = f", not {node.value!r}" if isinstance(node, yaml.ScalarNode) else ""
    raise _fault(line, path, f"expected {' or '.join(_KINDS[kind] for kind in kinds)}{found}")


def _scalar(node: yaml.ScalarNode, kinds: list[str], schema: dict[str, Any]) -> Any:
    text = node.value.strip()
    if "boolean" in kinds and text.lower() in _BOOLEANS:
        return _BOOLEANS[text.lower()]
    with suppress(ValueError):
        if "integer" in kinds:
            return int(float(text)) if not text.isdecimal() and float(text) % 1 == 0 else int(text)
        if "number" in kinds and math.isfinite(float(text)):
            return float(text)
    if "string" in kinds and not _is_null(node):
        return text.lower() if "enum" in schema else text
    return None


def _entries(
    node: yaml.MappingNode, schema: dict[str, Any], path: tuple[Any, ...], lines: Lines
) -> Iterator[tuple[str, Any]]:
    seen = set()
    for key, _ in node.value:
        if not isinstance(key, yaml.ScalarNode):
            raise _fault(key.start_mark.line + 1, path, "a key must be plain text")
        if key.value in seen:
            raise _fault(key.start_mark.line + 1, path, f"{key.value!r} is given twice")
        seen.add(key.value)
    yaml.SafeLoader("").flatten_mapping(node)
    known = schema.get("properties", {})
    for key, value in node.value:
        own = known.get(key.value) or schema["additionalProperties"]
        lines[(*path, key.value)] = key.start_mark.line + 1
        if not own:
            close = difflib.get_close_matches(key.value.lower(), known, 1)
            hint = f"did you mean {close[0]!r}?" if close else f"the keys are {', '.join(known)}"
            raise _fault(key.start_mark.line + 1, path, f"unknown key {key.value!r}; {hint}")
        yield key.value, _value(value, own, (*path, key.value), lines)
