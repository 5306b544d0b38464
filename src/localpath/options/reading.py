"""The options that say how a source becomes a network."""

import codecs
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from localpath.errors import LocalpathError
from localpath.options.declarations import (
    ANY_VALUE,
    BOOLEAN,
    NETWORK_COMMANDS,
    SWITCH,
    TEXT,
    Section,
    ValueType,
    check_options,
    choice,
    declare,
    instance_of,
    parse_boolean,
    parse_count,
)

SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "pipe": "|", "space": " "}
_COLOURS = ("colours", "colors")

_FILE = Section("reading an ambiguous file", NETWORK_COMMANDS)
_KIND = Section("the kind of network", NETWORK_COMMANDS)


def _parse_header(text: str) -> bool | int:
    return parse_count(text) if text.isdecimal() else parse_boolean(text)


def _parse_sides(text: str) -> bool | str:
    return text if text in _COLOURS else parse_boolean(text)


_COLUMN = ValueType(
    "a column or an attribute", "str or int", instance_of(str | int), {}, TEXT.schema
)
_TWO_COLUMNS = ValueType(
    "two names or numbers",
    python_type="pair of str or int",
    accepts=instance_of(str | list | tuple),
    flag={},
    schema={
        "type": "array",
        "items": TEXT.schema,
        "minItems": 2,
        "maxItems": 2,
        "uniqueItems": True,
    },
)
_HEADER = ValueType(
    "True, False or the number of a line",
    python_type="bool or int",
    accepts=instance_of(int),
    flag={"type": _parse_header},
    schema={"type": ["boolean", "integer"], "minimum": 1},
)
_SIDES = ValueType(
    "True or False, or 'colours'",
    python_type="bool or 'colours'",
    accepts=lambda value: isinstance(value, bool) or value in _COLOURS,
    flag={"type": _parse_sides, "nargs": "?", "const": True},
    schema={"type": ["boolean", "string"], "enum": [True, False, *_COLOURS]},
)


def _declare_hint(type: ValueType, help: str, metavar: str | None = None) -> Any:
    """An option that only helps to read the file, and changes nothing in the experiment."""
    return declare(None, type, _FILE, help, metavar, as_in_the_paper=ANY_VALUE)


@dataclass(frozen=True)
class ReadOptions:
    """None means to find out from the source."""

    format: str | None = _declare_hint(TEXT, "the file's format, if it is mistaken", "NAME")
    columns: Sequence[str | int] | None = _declare_hint(
        _TWO_COLUMNS, "the two ends, by name or counted from 1", "A,B"
    )
    header: bool | int | None = _declare_hint(
        _HEADER, "whether there is a header, or on which line", "true|false|LINE"
    )
    separator: str | None = _declare_hint(choice(*SEPARATORS), "what divides the cells")
    comments: bool | None = _declare_hint(
        BOOLEAN, "whether #, % and // start comments", "true|false"
    )
    encoding: str | None = _declare_hint(TEXT, "such as cp1251 or shift_jis", "NAME")
    member: str | None = _declare_hint(
        TEXT, "a file in an archive, a sheet, or a MATLAB variable", "NAME"
    )
    zeros: str | None = _declare_hint(
        choice("keep", "drop"), "whether a row with the value 0 is a link"
    )
    component: str | None = declare(
        None,
        choice("giant", "all"),
        _KIND,
        "the largest component, or every node",
        as_in_the_paper=("giant",),
    )
    directed: bool | None = declare(None, SWITCH, _KIND, "keep the directions")
    weight: str | None = declare(
        None, _COLUMN, _KIND, "the column or attribute with the weights", "COLUMN"
    )
    self_loops: bool | None = declare(None, SWITCH, _KIND, "keep links from a node to itself")
    bipartite: bool | str | None = declare(
        None,
        _SIDES,
        _KIND,
        "the two columns are two kinds of node; colours takes the sides from the links",
        "true|false|colours",
    )
    time: str | None = declare(
        None, _COLUMN, _KIND, "the column or attribute with the times", "COLUMN"
    )
    date_order: str | None = _declare_hint(
        choice("dmy", "mdy"), "whether 01/02/2023 is in February or in January"
    )
    decimal: str | None = _declare_hint(choice("point", "comma"), "the decimal mark of the numbers")

    def __post_init__(self) -> None:
        check_options(self)
        if self.bipartite:
            self.check_fit_for_two_modes()
        _check_encoding(self.encoding or "utf-8")
        # The class is frozen, so the values get their one form through `object`.
        object.__setattr__(self, "weight", _column_name(self.weight, "weight"))
        object.__setattr__(self, "time", _column_name(self.time, "time"))
        if self.columns is not None:
            object.__setattr__(self, "columns", _two_columns(self.columns))

    def check_fit_for_two_modes(self) -> None:
        for name in ("directed", "self_loops"):
            if getattr(self, name):
                raise LocalpathError(
                    f"{name} has no meaning with bipartite, where every link goes from one "
                    "side to the other"
                )


def _column_name(value: str | int | None, usual_name: str) -> str | None:
    if value is True:
        return usual_name
    return str(value) if value else None


def _two_columns(columns: Sequence[str | int]) -> tuple[str | int, ...]:
    if isinstance(columns, str):
        columns = [part.strip() for part in columns.split(",")]
    if len(columns) != 2 or columns[0] == columns[1]:
        raise LocalpathError("columns must name two different columns, such as 2,3 or from,to")
    return tuple(columns)


def _check_encoding(encoding: str) -> None:
    try:
        codecs.lookup(encoding)
        "".encode(encoding)  # Some codecs, such as hex, are not for text.
    except LookupError:
        raise LocalpathError(f"unknown encoding {encoding!r}; try cp1252") from None
