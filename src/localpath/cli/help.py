"""The end of a command's `--help`: the indices, metrics and formats, from their registries."""

import textwrap
from collections.abc import Iterable

from localpath.options.declarations import NETWORK_COMMANDS, SCORING_COMMANDS

_OTHER_SPECS = {
    "lpN[:ε]": "LP with walks of up to N steps",
    "FILE.py:NAME[:VALUE,...]": "your own function or class",
    "scores:FILE": "pairs that another program scored",
}


def list_registries(command: str) -> str:
    text = ""
    if command in SCORING_COMMANDS:
        text += _list_indices()
    if command == "evaluate":
        from localpath.evaluation.metrics import metric_names

        text += _list_names("metrics", metric_names())
    if command in NETWORK_COMMANDS:
        from localpath.reading.formats.registry import FORMAT_NAMES

        text += _list_names("formats", FORMAT_NAMES)
    return text


def _list_indices() -> str:
    from localpath.registry import built_in_indices

    descriptions = {}
    for name, index in built_in_indices().items():
        spec = f"{name}[:{index.parameter.symbol}]" if index.parameter else name
        descriptions[spec] = index.description
    text = "\nA SPEC is an index with an optional parameter, or a list of values to choose from:\n"
    for spec, description in (descriptions | _OTHER_SPECS).items():
        text += f"  {spec:26}{description}\n"
    return text


def _list_names(title: str, names: Iterable[str]) -> str:
    lines = textwrap.fill(", ".join(names), width=78, initial_indent="  ", subsequent_indent="  ")
    return f"\n{title}:\n{lines}\n"
