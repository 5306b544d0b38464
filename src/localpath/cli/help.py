"""A command's short `--help`, and its lists of indices, metrics, formats and targets."""

import argparse
import textwrap
from collections.abc import Iterable

from localpath.experiments.catalogue import TARGETS
from localpath.options.declarations import SCORING_COMMANDS

_OTHER_SPECS = {
    "lpN[:ε]": "LP with walks of up to N steps",
    "FILE.py:NAME[:VALUE,...]": "your own function or class",
    "scores:FILE": "pairs that another program scored",
}


FIRST_STEPS = """\
examples:
  localpath evaluate links.csv   how well can its missing links be guessed?
  localpath predict links.csv    which links are the likeliest to be missing?
  localpath init                 then `snakemake --cores 2` runs the paper

"""
#: The commands that read a network have theirs as their parser's epilog.
EXAMPLES = {
    "model": "localpath model --nodes 1000 --degree 10 --noise 0.2 > links.csv",
    "init": "localpath init && snakemake --cores 2",
    "reproduce": "localpath reproduce figures --cores 2",
}
#: The short help explains these flags, and only names the others.
_MAIN_FLAGS = {
    "stats": ["--component", "--columns"],
    "evaluate": ["--index", "--metric", "--split", "--realisations", "--curves"],
    "predict": ["--index", "--top", "--node", "--per-node", "--chance", "--exclude", "--plot"],
    "score": ["--pairs", "--index", "--unknown"],
    "explain": ["--pair", "--index", "--top", "--plot"],
    "split": ["--out", "--split", "--realisations", "--probe-fraction"],
}
_TERMS = (
    "An index gives each pair of nodes a score, and a higher score says that a link is more "
    "likely. A SPEC is the name of an index, with any parameter after a colon."
)
_AUC = (
    "The column auc is the chance that a hidden link scores higher than a pair with no link: 1 is "
    "perfect, and 0.5 is guessing."
)


def short_help(parser: argparse.ArgumentParser, command: str) -> str:
    actions = {
        action.option_strings[-1] if action.option_strings else action.dest: action
        for action in parser._actions  # argparse has no public list of them.
    }
    formatter = argparse.HelpFormatter(parser.prog)
    formatter.add_usage(parser.usage, [], [])
    formatter.add_text(parser.description)
    if command in SCORING_COMMANDS:
        formatter.add_text(f"{_TERMS} {_AUC}" if command == "evaluate" else _TERMS)
    main = [name for name in ("file", *_MAIN_FLAGS[command], "--csv") if name in actions]
    formatter.start_section("main options")
    formatter.add_arguments([actions[name] for name in main])
    formatter.end_section()

    text = f"{parser.epilog}\n\n{formatter.format_help()}"
    if command in SCORING_COMMANDS:
        text += _list_names("indices", _describe_indices())
    others = ["-h", *(name for name in actions if name not in main)]
    return text + _list_metrics(command) + _list_names("--help-all explains these too", others)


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
