"""The options that give the nodes' attributes."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from localpath.errors import LocalpathError, spell_option
from localpath.options.declarations import (
    ANY_VALUE,
    NETWORK_COMMANDS,
    TEXT,
    Section,
    ValueType,
    check_options,
    declare,
    instance_of,
)

_SECTION = Section("node attributes", NETWORK_COMMANDS)


def _parse_source(text: str) -> bool | str:
    return {"true": True, "false": False}.get(text.lower(), text)


_SOURCE = ValueType(
    "a table, a matrix or True",
    python_type="path, DataFrame, matrix, dict or True, or a list of those",
    accepts=lambda value: True,  # The reader checks it.
    flag={"type": _parse_source, "action": "append"},
    schema={
        "type": ["boolean", "string", "array"],
        "minLength": 1,
        "items": TEXT.schema,
        "minItems": 1,
        "uniqueItems": True,
    },
)
_COLUMNS = ValueType(
    "a list of names or numbers",
    python_type="list of str or int",
    accepts=instance_of(str | int | list | tuple),
    flag={},
    schema={"type": "array", "items": TEXT.schema, "minItems": 1, "uniqueItems": True},
)


@dataclass(frozen=True)
class AttributeOptions:
    attributes: Any = declare(
        None,
        _SOURCE,
        _SECTION,
        "a table or matrix with a row for each node, or one for each side; true takes those in "
        "the network's own file",
        "FILE|true",
        as_in_the_paper=ANY_VALUE,
    )
    attribute_columns: Sequence[str] | None = declare(
        None,
        _COLUMNS,
        _SECTION,
        "use only these columns, by name or counted from 1",
        "A,B",
        as_in_the_paper=ANY_VALUE,
    )
    categories: Sequence[str] | None = declare(
        None,
        _COLUMNS,
        _SECTION,
        "these columns are categories, whatever they look like",
        "A,B",
        as_in_the_paper=ANY_VALUE,
    )

    def __post_init__(self) -> None:
        check_options(self)
        for name in ("attribute_columns", "categories"):
            if getattr(self, name) is not None and not self.sources:
                raise LocalpathError(f"{name} goes with {spell_option('attributes', 'FILE')}")

    @property
    def sources(self) -> list[Any]:
        """A list of rows is one matrix, and a list of tables is several sources."""
        sources = [self.attributes]
        is_list = isinstance(self.attributes, list | tuple) and self.attributes
        if is_list and all(map(_is_a_source, self.attributes)) and not _are_flags(self.attributes):
            sources = list(self.attributes)
        return [source for source in sources if source is not None and source is not False]


def _are_flags(values: Sequence[Any]) -> bool:
    return len(values) > 2 and all(isinstance(value, bool) for value in values)


def _is_a_source(value: Any) -> bool:
    is_table = getattr(value, "ndim", 0) == 2 or hasattr(value, "iloc") or hasattr(value, "schema")
    return is_table or isinstance(value, bool | str | os.PathLike | Mapping)


def list_columns(columns: Any) -> list[str]:
    """The names or numbers in the value of an option."""
    if isinstance(columns, str | int):
        columns = str(columns).split(",")
    return [str(column).strip() for column in columns or ()]
