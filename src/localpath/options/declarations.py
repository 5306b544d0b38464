"""How an option is declared: once, as a field of a dataclass.

The flag, its help, the keyword, its line in a docstring and the config key all follow from that
field. Nothing heavy is imported here or in `options/`, so that the command starts at once.
"""

import argparse
import math
from collections.abc import Callable, Collection, Container, Iterator, Mapping
from dataclasses import dataclass, field, fields
from numbers import Integral, Real
from typing import Any, NamedTuple

from localpath.errors import LocalpathError
from localpath.support.wording import join_words


@dataclass(frozen=True)
class ValueType:
    """The values that an option takes, in each of its three forms."""

    #: Completes "it must be …".
    description: str
    #: The type in a docstring, and the test of a keyword's value.
    python_type: str
    accepts: Callable[[Any], bool]
    #: Keywords for argparse's `add_argument`.
    flag: Mapping[str, Any]
    #: The JSON Schema of the config key.
    schema: Mapping[str, Any]


class Section(NamedTuple):
    """A heading in `--help`, and the commands that take the options below it."""

    title: str
    commands: tuple[str, ...]


class Option(NamedTuple):
    name: str
    default: Any
    type: ValueType
    section: Section
    help: str
    metavar: str | None
    #: Whether a dataset's entry in the config may set it.
    per_dataset: bool
    #: The values, besides the default, with which a network is still run as in the paper.
    as_in_the_paper: Container[Any]

    def leaves_the_paper(self, value: Any) -> bool:
        """Whether a network with this value must not be held against the paper's numbers."""
        is_off = not value and not self.default  # Such as `directed: false`, or `spurious: 0`.
        return not (
            value is None or is_off or value == self.default or value in self.as_in_the_paper
        )


class _AnyValue:
    def __contains__(self, value: Any) -> bool:
        return True


#: For an option whose every value keeps the paper's simple network and its exact AUC.
ANY_VALUE = _AnyValue()


def declare(
    default: Any,
    type: ValueType,
    section: Section,
    help: str,
    metavar: str | None = None,
    *,
    per_dataset: bool = True,
    as_in_the_paper: Container[Any] = (),
) -> Any:
    """A field of a dataclass that is an option."""
    option = Option("", default, type, section, help, metavar, per_dataset, as_in_the_paper)
    return field(default=default, metadata={"option": option})


def declared_options(*groups: Any) -> Iterator[Option]:
    """The options of these dataclasses."""
    for group in groups:
        for group_field in fields(group):
            yield group_field.metadata["option"]._replace(name=group_field.name)


def option_names(*groups: Any) -> list[str]:
    return [option.name for option in declared_options(*groups)]


def from_mapping(group: Any, values: Mapping[str, Any]) -> Any:
    """An instance of the dataclass, with those of the values that are its options."""
    return group(**{name: values[name] for name in option_names(group) if name in values})


def check_options(instance: Any) -> None:
    """Refuse a value that its declaration rules out. None passes where it is the default."""
    for group_field in fields(instance):
        value = getattr(instance, group_field.name)
        if value is None and group_field.default is None:
            continue
        value_type = group_field.metadata["option"].type
        if not value_type.accepts(value):
            raise LocalpathError(
                f"{group_field.name} must be {value_type.description}, not {value!r:.60}"
            )


# The types that several options share.


def parse_count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 1 or more")
    return int(text)


def parse_boolean(text: str) -> bool:
    if text.lower() not in ("true", "yes", "false", "no"):
        raise argparse.ArgumentTypeError(f"{text!r} is neither true nor false")
    return text.lower() in ("true", "yes")


def instance_of(types: Any) -> Callable[[Any], bool]:
    return lambda value: isinstance(value, types)


def number(**limits: float) -> ValueType:
    """Any number. In the config, it must keep these limits of JSON Schema."""
    schema = {"type": "number", **limits}
    return ValueType("a number", "float", instance_of(Real), {"type": float}, schema)


def choice(*words: str) -> ValueType:
    return ValueType(
        join_words(words, "or"),
        python_type="{" + ", ".join(map(repr, words)) + "}",
        accepts=lambda value: value in words,
        flag={"choices": words},
        schema={"type": "string", "enum": list(words)},
    )


def parse_numbers(text: str) -> float | list[float]:
    """One number, or a list if there is a comma."""
    try:
        numbers = [float(part) for part in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"{text!r} is no number, or list such as 0.1,0.5"
        ) from None
    return numbers if "," in text else numbers[0]


def one_or_more(single: ValueType) -> ValueType:
    """A number, or a list of them. The config takes just one."""

    def accepts(value: Any) -> bool:
        if isinstance(value, str) or not isinstance(value, Collection):
            return single.accepts(value)
        return len(value) > 0 and all(map(single.accepts, value))

    return ValueType(
        f"{single.description}, or a list of those",
        f"{single.python_type}, or a list",
        accepts,
        {"type": parse_numbers},
        single.schema,
    )


TEXT = ValueType("text", "str", instance_of(str), {}, {"type": "string", "minLength": 1})
INTEGER = ValueType(
    "a whole number", "int", instance_of(Integral), {"type": int}, {"type": "integer"}
)
COUNT = ValueType(
    "a whole number of at least 1",
    python_type="int",
    accepts=lambda value: isinstance(value, Integral) and int(value) >= 1,
    flag={"type": parse_count},
    schema={"type": "integer", "minimum": 1},
)
FRACTION = ValueType(
    "a number in (0, 1)",
    python_type="float",
    accepts=lambda value: isinstance(value, Real) and 0 < float(value) < 1,
    flag={"type": float},
    schema={"type": "number", "exclusiveMinimum": 0, "exclusiveMaximum": 1},
)
RATIO = ValueType(
    "a number of 0 or more",
    python_type="float",
    accepts=lambda value: isinstance(value, Real) and 0 <= float(value) < math.inf,
    flag={"type": float},
    schema={"type": "number", "minimum": 0},
)
PROBABILITY = ValueType(
    "a probability, from 0 to 1",
    python_type="float",
    accepts=lambda value: isinstance(value, Real) and 0 <= float(value) <= 1,
    flag={"type": float},
    schema={"type": "number", "minimum": 0, "maximum": 1},
)
#: A switch is a flag with no value, and a boolean is followed by true or false.
SWITCH = ValueType(
    "True or False", "bool", instance_of(bool), {"action": "store_true"}, {"type": "boolean"}
)
BOOLEAN = ValueType(
    "True or False", "bool", instance_of(bool), {"type": parse_boolean}, {"type": "boolean"}
)

#: The commands that score pairs, and all those that read a network.
SCORING_COMMANDS = ("evaluate", "predict", "score", "explain")
NETWORK_COMMANDS = ("stats", "split", *SCORING_COMMANDS)
