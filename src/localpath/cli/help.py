"""A command's short `--help`, and its lists of indices, metrics, formats and targets."""

import argparse
import textwrap
from collections.abc import Iterable

from localpath.experiments.catalogue import TARGETS
from localpath.options.declarations import SCORING_COMMANDS
from localpath.options.protocol import SPLITS

_OTHER_SPECS = {
    "lpN[:ε]": "LP with walks of up to N steps",
    "FILE.py:NAME[:VALUE,...]": "your own function or class",
    "scores:FILE": "pairs that another program scored",
}


#: The short help explains the options under these headings, and only names the others.
_MAIN_HEADINGS = ("positional arguments", "options", SPLITS.title)


def short_help(parser: argparse.ArgumentParser, command: str) -> str:
    formatter = argparse.HelpFormatter(parser.prog)
    formatter.add_usage(parser.usage, [], [])
    formatter.add_text(parser.description)
    other_flags = []
    for group in parser._action_groups:  # argparse has no public list of them.
        if group.title in _MAIN_HEADINGS:
            formatter.start_section(group.title)
            formatter.add_arguments(group._group_actions)
            formatter.end_section()
        else:
            other_flags += [action.option_strings[0] for action in group._group_actions]
    text = formatter.format_help() + _list_names("--help-all explains these too", other_flags)
    if command in SCORING_COMMANDS:
        text += _list_names("indices", _describe_indices())
    return f"{text}{_list_metrics(command)}\n{parser.epilog}\n"


def list_registries(command: str) -> str:
    """The end of `--help-all`."""
    from localpath.reading.formats.registry import FORMAT_NAMES

    text = ""
    if command in SCORING_COMMANDS:
        text += (
            "\nA SPEC is an index with an optional parameter, or a list of values to choose from:\n"
        )
        for spec, description in _describe_indices().items():
            text += f"  {spec:26}{description}\n"
    return text + _list_metrics(command) + _list_names("formats", FORMAT_NAMES)


def list_targets() -> str:
    lines = [f"  {name:13}{target.description}\n" for name, target in TARGETS.items()]
    return "targets:\n" + "".join(lines)


def _list_metrics(command: str) -> str:
    if command != "evaluate":
        return ""
    from localpath.evaluation.metrics import metric_names

    return _list_names("metrics", metric_names())


def _describe_indices() -> dict[str, str]:
    from localpath.registry import built_in_indices

    descriptions = {}
    for name, index in built_in_indices().items():
        spec = f"{name}[:{index.parameter.symbol}]" if index.parameter else name
        descriptions[spec] = index.description
    return descriptions | _OTHER_SPECS


def _list_names(title: str, names: Iterable[str]) -> str:
    lines = textwrap.fill(
        ", ".join(names),
        width=78,
        initial_indent="  ",
        subsequent_indent="  ",
        break_on_hyphens=False,
    )
    return f"\n{title}:\n{lines}\n"
