"""The command line's grammar. Most flags follow from the declarations in `options/`."""

import argparse
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from localpath import __version__
from localpath.cli.help import EXAMPLES, FIRST_STEPS, list_registries, list_targets, short_help
from localpath.errors import spell_flag
from localpath.options.command import USUAL_INDICES, options_of
from localpath.options.declarations import NETWORK_COMMANDS, Option
from localpath.support.files import GRAPH_FILES, PICTURES

#: For a flag that takes several values, and may be repeated.
_LIST: dict[str, Any] = {"nargs": "+", "action": "extend"}


class _Parser(argparse.ArgumentParser):
    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        keywords["allow_abbrev"] = False  # A later flag could make an abbreviation ambiguous.
        super().__init__(*arguments, **keywords)
        # Otherwise a list such as -1,0,1 is taken for a flag.
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def format_help(self) -> str:
        """The registries are slow to import, so only a request for help looks at them."""
        command = self.prog.split()[-1]
        if command in NETWORK_COMMANDS:
            return short_help(self, command)
        if command == "localpath":
            return FIRST_STEPS + super().format_help()
        if command in EXAMPLES:
            return f"example: {EXAMPLES[command]}\n\n{super().format_help()}"
        return super().format_help()


class _HelpAll(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        command = parser.prog.split()[-1]
        print(argparse.ArgumentParser.format_help(parser) + list_registries(command), end="")
        parser.exit()


def parser() -> argparse.ArgumentParser:
    top = _Parser("localpath", description="Exact link prediction on any network.")
    top.add_argument("--version", action="version", version=f"localpath {__version__}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")
    _add_stats(commands)
    _add_evaluate(commands)
    _add_predict(commands)
    _add_score(commands)
    _add_explain(commands)
    _add_split(commands)
    _add_model(commands)
    for name, command in commands.choices.items():
        _add_declared_options(command, options_of(name))
    _add_workflow_commands(commands)
    return top


def _add_network_command(
    commands: Any,
    name: str,
    summary: str,
    example: str,
    *required: str,
    prints_a_table: bool = True,
) -> Any:
    command = commands.add_parser(
        name,
        help=summary,
        usage=" ".join(["localpath", name, "FILE", *required, "[OPTION ...]"]),
        description=f"{summary[0].upper()}{summary[1:]}.",
        epilog=f"example: localpath {name} {example}",
    )
    command.add_argument("--help-all", action=_HelpAll, nargs=0, help="explain every option")
    command.add_argument("file", metavar="FILE", help="a network file, plain or packed")
    if prints_a_table:
        command.add_argument("--csv", action="store_true", help="print full-precision CSV")
    return command


def _add_stats(commands: Any) -> None:
    summary = "count the nodes and links, and measure distances and clustering"
    _add_network_command(commands, "stats", summary, "links.csv")


def _add_evaluate(commands: Any) -> None:
    command = _add_network_command(
        commands,
        "evaluate",
        "hide some links, and measure how well each index finds them again",
        "links.csv --index cn lp:0.01 katz",
    )
    command.add_argument(
        "--index",
        metavar="SPEC",
        help="the indices to compare; if a parameter is left out, many values are tried "
        f"(default: {' '.join(USUAL_INDICES)})",
        **_LIST,
    )
    command.add_argument(
        "--metric",
        default=[],
        metavar="NAME",
        help="further measures of accuracy, such as ap",
        **_LIST,
    )
    command.add_argument(
        "--curves",
        type=_path_ending_in(*PICTURES, ".csv"),
        metavar="FILE",
        help="draw the ROC and precision-recall curves",
    )
    _add_plot(command, "draw the AUC against a list of values, or the groups of --by")


def _add_predict(commands: Any) -> None:
    command = _add_network_command(
        commands,
        "predict",
        "list the likeliest missing links",
        "links.csv --top 20 --chance",
    )
    _add_one_index(command)
    command.add_argument(
        "--node", action="append", metavar="LABEL", help="only this node's links; may be repeated"
    )
    command.add_argument("--targets", metavar="FILE", help="only links to the nodes in this file")
    _add_plot(command, "draw the list on its part of the network")
    command.add_argument(
        "--out",
        type=_path_ending_in(*GRAPH_FILES),
        metavar="FILE",
        help="write the network and the listed links as GraphML or GEXF",
    )


def _add_one_index(command: Any) -> None:
    command.add_argument(
        "--index",
        default="auto",
        metavar="SPEC",
        help="the index, such as ra or lp:0.01 (default: auto, which learns from the network)",
    )


def _add_plot(command: Any, help: str) -> None:
    command.add_argument("--plot", type=_path_ending_in(*PICTURES), metavar="FILE", help=help)


def _add_score(commands: Any) -> None:
    command = _add_network_command(
        commands,
        "score",
        "score your own pairs",
        "links.csv --pairs pairs.csv --index cn lp:0.01",
        "--pairs FILE --index SPEC ...",
    )
    command.add_argument(
        "--pairs", required=True, metavar="FILE", help="a table with a pair in each row"
    )
    command.add_argument(
        "--index", required=True, metavar="SPEC", help="the indices, such as cn lp:0.01", **_LIST
    )


def _add_explain(commands: Any) -> None:
    summary = "show why a pair has its score, or which features auto leans on"
    example = "links.csv --pair Ada Jun --index lp:0.01"
    command = _add_network_command(commands, "explain", summary, example)
    command.add_argument(
        "--pair", nargs=2, metavar=("A", "B"), help="list the walks that join them"
    )
    _add_one_index(command)
    _add_plot(command, "draw the pair and its walks")


def _add_split(commands: Any) -> None:
    command = _add_network_command(
        commands,
        "split",
        "write the training links and the hidden links as CSV files, for other programs",
        "links.csv --out splits",
        "--out FOLDER",
        prints_a_table=False,
    )
    command.add_argument("--out", required=True, metavar="FOLDER", help="where to write them")


def _add_model(commands: Any) -> None:
    command = commands.add_parser(
        "model",
        help="grow a random network in which similar nodes link",
        description="Print the links of one network of the paper's model, as CSV.",
    )
    command.add_argument("--csv", action="store_true", help="CSV is all that it prints")
    command.add_argument(
        "--vectors",
        type=_path_ending_in(".csv"),
        metavar="FILE",
        help="also write the nodes' hidden numbers, as a table for --attributes",
    )


def _add_workflow_commands(commands: Any) -> None:
    commands.add_parser(
        "init",
        help="write the files that `snakemake` needs into this folder",
        description="Write config.yaml, a Snakefile, its profile and the examples into this "
        "folder. No file is replaced.",
    )
    commands.add_parser(
        "reproduce",
        help="run the paper's workflow in this folder",
        description="Run the workflow in this folder, with its config.yaml if it has one.\n"
        "Further arguments go to Snakemake, and the default is all cores.\n"
        "--full-output shows all that Snakemake prints, instead of a progress bar.",
        usage="localpath reproduce [TARGET ...] [SNAKEMAKE OPTION ...]",
        epilog=list_targets(),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )


def _add_declared_options(command: Any, options: list[Option]) -> None:
    groups = {"": command}
    for option in options:
        title = option.section.title
        if title not in groups:
            groups[title] = command.add_argument_group(title)
        keywords = dict(option.type.flag, default=option.default, help=_help_text(option))
        if option.metavar:
            keywords["metavar"] = option.metavar
        groups[title].add_argument(spell_flag(option.name), **keywords)


def _help_text(option: Option) -> str:
    text = option.help.replace("%", "%%")  # argparse formats it.
    if option.default in (None, "") or option.default is False:
        return text
    if isinstance(option.default, float):
        return f"{text} (default: {option.default:g})"
    return f"{text} (default: {option.default})"


def _path_ending_in(*suffixes: str) -> Callable[[str], Path]:
    def parse(text: str) -> Path:
        if Path(text).suffix not in suffixes:
            raise argparse.ArgumentTypeError(f"{text!r} must end in one of {', '.join(suffixes)}")
        return Path(text)

    return parse
