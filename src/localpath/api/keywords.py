"""The declared options as keywords: in a function's signature, its docstring and its checks.

A type checker runs no code, so the classes here list the keywords again for it.
"""

import inspect
import textwrap
from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, Literal, TypedDict, TypeVar, cast

from localpath.errors import LocalpathError, user_call
from localpath.options.command import RunOptions
from localpath.options.declarations import Option
from localpath.support import runtime
from localpath.support.wording import suggest

Function = TypeVar("Function", bound=Callable[..., object])
Column = str | int
Numbers = float | Sequence[float]


class _Threads(TypedDict, total=False):
    threads: int | None


class WorkKeywords(_Threads, total=False):
    max_memory_mb: float
    max_operations: float


class NetworkKeywords(_Threads, total=False):
    format: str | None
    columns: str | Sequence[Column] | None
    header: bool | int | None
    separator: Literal["tab", "semicolon", "comma", "pipe", "space"] | None
    comments: bool | None
    encoding: str | None
    member: str | None
    zeros: Literal["keep", "drop"] | None
    component: Literal["giant", "all"] | None
    directed: bool | None
    weight: Column | None
    self_loops: bool | None
    bipartite: bool | Literal["colours", "colors"] | None
    time: Column | None
    date_order: Literal["dmy", "mdy"] | None
    decimal: Literal["point", "comma"] | None
    attributes: Any
    attribute_columns: Column | Sequence[Column] | None
    categories: Column | Sequence[Column] | None


class FitKeywords(NetworkKeywords, WorkKeywords, total=False):
    split: str
    seed: int
    weight_power: Any
    half_life: Any


class EvaluateKeywords(FitKeywords, total=False):
    tune: Literal["probe", "validation"]
    by: Literal["distance", "degree"] | None
    probe: Any
    test: Any
    validation: Any
    validation_probe: Any
    negatives: Any
    validation_negatives: Any
    probe_fraction: Numbers
    realisations: int
    name: str
    fallback: Literal["random"] | None
    samples: int | None
    repeats: Literal["keep"] | None
    spurious: Numbers | None


class ListKeywords(WorkKeywords, total=False):
    per_node: int | None
    side: Literal["left", "right"] | None
    exclude: Any
    chance: bool
    missing: float | None


class PairsKeywords(WorkKeywords, total=False):
    unknown: Literal["error", "isolated"]


class PredictKeywords(FitKeywords, ListKeywords, total=False):
    pass


class ScoreKeywords(FitKeywords, PairsKeywords, total=False):
    pass


def takes_options(options: Sequence[Option]) -> Callable[[Function], Function]:
    """For a public function. The options stand in for its `**options`, and for `{options}`."""

    def decorate(function: Function) -> Function:
        signature = _spell_out(inspect.signature(function), options)

        @wraps(function)
        def call(*arguments: Any, **keywords: Any) -> object:
            for keyword in keywords:
                if keyword not in signature.parameters:
                    advice = suggest(
                        keyword, sorted(signature.parameters.keys() - {"self"}), "keywords"
                    )
                    raise LocalpathError(f"unknown keyword {keyword!r}; {advice}")
            threads = RunOptions(threads=keywords.get("threads")).threads
            with user_call(is_from_python=True), runtime.threads(threads):
                return function(*arguments, **keywords)

        call.__signature__ = signature  # type: ignore[attr-defined]
        if function.__doc__:  # `python -OO` drops docstrings.
            entries = "\n".join(map(_describe, options))
            call.__doc__ = inspect.cleandoc(function.__doc__).replace("{options}", entries)
        return cast(Function, call)

    return decorate


def _spell_out(signature: inspect.Signature, options: Sequence[Option]) -> inspect.Signature:
    parameters = dict(signature.parameters)
    parameters.pop("options", None)
    for option in options:
        keyword = inspect.Parameter(
            option.name, inspect.Parameter.KEYWORD_ONLY, default=option.default
        )
        parameters.setdefault(option.name, keyword)
    return signature.replace(parameters=list(parameters.values()))


def _describe(option: Option) -> str:
    default = "optional" if option.default is None else f"default {option.default!r}"
    sentence = textwrap.indent(f"{option.help[0].upper()}{option.help[1:]}.", "    ")
    return f"{option.name} : {option.type.python_type}, {default}\n{sentence}"
