"""The options that give the nodes' attributes."""

from collections.abc import Sequence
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
    python_type="path, DataFrame, matrix, dict or True",
    accepts=lambda value: True,  # The reader checks it.
    flag={"type": _parse_source},
    schema={"type": ["boolean", "string"], "minLength": 1},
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
        "a table or matrix with a row for each node; true takes those in the network's own file",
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

    def __post_init__(self) -> None:
        check_options(self)
        if self.attribute_columns is not None and not self.are_given:
            raise LocalpathError(
                f"attribute_columns goes with {spell_option('attributes', 'FILE')}"
            )

    @property
    def are_given(self) -> bool:
        return self.attributes is not None and self.attributes is not False

    @property
    def chosen_columns(self) -> list[str] | None:
        columns = self.attribute_columns
        if columns is None:
            return None
        if isinstance(columns, str | int):
            columns = str(columns).split(",")
        return [str(column).strip() for column in columns]
