"""The declared options, as the entries of a NumPy-style docstring."""

import inspect
import textwrap
from collections.abc import Callable
from typing import TypeVar

from localpath.options.command import options_of
from localpath.options.declarations import Option

Function = TypeVar("Function", bound=Callable[..., object])


def document_options(command: str) -> Callable[[Function], Function]:
    """A decorator that writes the command's options in place of `{options}` in a docstring."""

    def decorate(function: Function) -> Function:
        if function.__doc__:  # `python -OO` drops docstrings.
            entries = "\n".join(_entry(option) for option in options_of(command))
            function.__doc__ = inspect.cleandoc(function.__doc__).replace("{options}", entries)
        return function

    return decorate


def _entry(option: Option) -> str:
    default = "optional" if option.default is None else f"default {option.default!r}"
    sentence = f"{option.help[0].upper()}{option.help[1:]}."
    return f"{option.name} : {option.type.python_type}, {default}\n" + textwrap.indent(
        sentence, "    "
    )
