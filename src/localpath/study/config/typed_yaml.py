"""YAML read by its schema, with the line of every fault.

Plain YAML guesses types, so a dataset called NO or 2020 is no text and 1e-4 is no number. Here the
schema decides.
"""

import math
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import yaml
from jsonschema import Draft202012Validator

from localpath.errors import LocalpathError
from localpath.study.downloads.urls import hide_passwords
from localpath.support.wording import suggest

_BOOLEANS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_TYPE_NAMES = {
    "object": "indented `key: value` lines",
    "array": "a list",
    "integer": "a whole number",
    "number": "a number",
    "boolean": "true or false",
    "string": "text",
}
Schema = dict[str, Any]
#: The keys, and the positions in lists, that lead to a value.
KeyPath = tuple[Any, ...]
Lines = dict[KeyPath, int]


def parse(
    text: str, schema: Schema, ignored_keys: Collection[str] = ()
) -> tuple[dict[str, Any], Lines]:
    """The checked values, and the line of each."""
    lines: Lines = {}
    values = {}
    root = _compose(text)
    if isinstance(root, yaml.MappingNode):
        root.value = [pair for pair in root.value if str(pair[0].value) not in ignored_keys]
    if root is not None and not _is_null(root):
        with _naming_the_line(text):
            values = _convert(root, schema, (), lines)

    fault = next(Draft202012Validator(schema).iter_errors(values), None)
    if fault is not None:
        path = tuple(fault.absolute_path)
        cause = fault.message
        if fault.validator == "pattern":  # A description says more than the pattern does.
            cause = f"expected {fault.schema['description']}"
        raise _error(lines[path], path, cause)
    return values, lines


def top_keys(text: str) -> list[str]:
    root = _compose(text)
    if not isinstance(root, yaml.MappingNode):
        return []
    return [str(key.value) for key, _ in root.value]


def defaults(schema: Schema) -> dict[str, Any]:
    values = {}
    for key, rule in schema["properties"].items():
        if "default" in rule:
            values[key] = rule["default"]
        elif "properties" in rule:
            values[key] = defaults(rule)
    return values


def _compose(text: str) -> yaml.Node | None:
    """A tab, or a no-break space from a web page, counts as the blank that it looks like."""
    text = text.replace("\xa0", " ")
    _check_indentation(text)
    text = text.replace("\t", "  ")
    with _naming_the_line(text):
        return yaml.compose(text, yaml.SafeLoader)


@contextmanager
def _naming_the_line(text: str) -> Iterator[None]:
    try:
        yield
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise LocalpathError(f"line {line}: it is not valid YAML: {error.problem}") from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        character = f"U+{ord(text[error.position]):04X}"
        raise LocalpathError(f"line {line}: YAML cannot hold the character {character}") from None


def _check_indentation(text: str) -> None:
    """Tabs alone will do. Among spaces, nothing tells how wide they are."""
    tabbed = re.search(r"(?m)^ *\t\s*[^\s#]", text)
    spaced = re.search(r"(?m)^\t* \s*[^\s#]", text)
    if tabbed and spaced:
        line = text.count("\n", 0, tabbed.start()) + 1
        raise LocalpathError(f"line {line}: it is indented with a tab, and other lines with spaces")


def _error(line: int, path: KeyPath, cause: str) -> LocalpathError:
    keys = ".".join(key for key in path if isinstance(key, str))
    if keys:
        return LocalpathError(f"line {line}: {keys}: {cause}")
    return LocalpathError(f"line {line}: {cause}")


def _line_of(node: yaml.Node) -> int:
    return node.start_mark.line + 1


def _is_null(node: yaml.Node) -> bool:
    return node.tag.endswith(":null")


def _convert(node: yaml.Node, schema: Schema, path: KeyPath, lines: Lines) -> Any:
    """The node's value. Its line, and those of its parts, are added to `lines`."""
    line = lines.setdefault(path, _line_of(node))
    types = schema["type"] if isinstance(schema["type"], list) else [schema["type"]]
    if isinstance(node, yaml.MappingNode):
        if "object" in types:
            return _convert_mapping(node, schema, path, lines)
    elif "array" in types:
        items = enumerate(_list_items(node))
        return [_convert(item, schema["items"], (*path, i), lines) for i, item in items]
    if "object" in types and _is_null(node):
        return {}

    cause = "expected " + " or ".join(_TYPE_NAMES[name] for name in types)
    if isinstance(node, yaml.ScalarNode):
        value = _convert_scalar(node, types, schema)
        if value is not None:
            return value
        cause += f", not {hide_passwords(node.value)!r}"
    raise _error(line, path, cause)


def _list_items(node: yaml.Node) -> list[yaml.Node]:
    """One value, or several with commas between, will do for a list."""
    if not isinstance(node, yaml.ScalarNode):
        return node.value
    if _is_null(node):
        return []
    words = node.value.split(",")
    return [yaml.ScalarNode(node.tag, word.strip(), node.start_mark) for word in words]


def _convert_scalar(node: yaml.ScalarNode, types: list[str], schema: Schema) -> Any:
    """None if the text is of none of these types."""
    text = node.value.strip()
    if "boolean" in types and text.lower() in _BOOLEANS:
        return _BOOLEANS[text.lower()]
    with suppress(ValueError):
        if "integer" in types:
            return _parse_integer(text)
        if "number" in types and math.isfinite(float(text)):
            return float(text)
    if "string" not in types or _is_null(node):
        return None
    return text.lower() if "enum" in schema else text


def _parse_integer(text: str) -> int:
    """1e3 is a whole number too."""
    if not text.isdecimal() and float(text) % 1 == 0:
        return int(float(text))
    return int(text)


def _convert_mapping(
    node: yaml.MappingNode, schema: Schema, path: KeyPath, lines: Lines
) -> dict[str, Any]:
    _check_keys_are_distinct(node, path)
    yaml.SafeLoader("").flatten_mapping(node)  # This resolves the merge key, `<<`.
    rules = schema.get("properties", {})
    values = {}
    for key_node, value_node in node.value:
        key = key_node.value
        rule = rules.get(key) or schema["additionalProperties"]
        if not rule:
            advice = suggest(key.lower(), rules, "keys")
            raise _error(_line_of(key_node), path, f"unknown key {key!r}; {advice}")
        lines[(*path, key)] = _line_of(key_node)
        values[key] = _convert(value_node, rule, (*path, key), lines)
    return values


def _check_keys_are_distinct(node: yaml.MappingNode, path: KeyPath) -> None:
    seen = set()
    for key, _ in node.value:
        if not isinstance(key, yaml.ScalarNode):
            raise _error(_line_of(key), path, "a key must be plain text")
        if key.value in seen:
            raise _error(_line_of(key), path, f"{key.value!r} is given twice")
        seen.add(key.value)
