"""The command line's grammar. It imports nothing heavy, so that `--help` is instant."""

import argparse
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from localpath import __version__
from localpath.budget import Budget

_SPECS = """\
A SPEC is an index with an optional parameter, or a list of values to choose from:
  auto                                          learns how to combine the others
  cn, lp[:ε], lp4[:ε], lpN[:ε], katz[:β]        the paper's indices
  salton, jaccard, sorensen, hpi, hdi, lhn,
  pa, aa, ra, l3, rwr[:c], lrw[:t], srw[:t],
  ch2[:l], ch3[:l], distance, spm               baselines
  FILE.py:NAME[:VALUE,...]                      your own function or class
  scores:FILE                                   pairs that another program scored
"""


_PAIR_FILES = {
    "--probe": "hide these links of the network, and draw no splits",
    "--test": "the network is the training set, and these are the links to find",
    "--validation": "tune on these links, which the training set lacks",
    "--validation-probe": "tune by hiding these links of the training set",
    "--negatives": "rank against these pairs, and not against all absent ones",
    "--validation-negatives": "the same for the validation links",
}
_PICTURES = (".png", ".pdf", ".svg")


class _Parser(argparse.ArgumentParser):
    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        # Otherwise a list such as -1,0,1 is taken for a flag.
        self._negative_number_matcher = re.compile(r"-\.?\d")


def parser() -> argparse.ArgumentParser:
    top = _Parser(
        "localpath", description="Exact link prediction on any network.", allow_abbrev=False
    )
    top.add_argument("--version", action="version", version=f"localpath {__version__}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, example: str, specs: bool = False) -> Any:
        own = commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            epilog=f"{_SPECS * specs}\nexample: localpath {name} {example}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        own.add_argument("file", metavar="FILE", help="a network file, plain or packed")
        if name != "split":
            own.add_argument("--csv", action="store_true", help="print full-precision CSV")
        own.add_argument("--threads", type=_positive, metavar="N", help="default: every core")
        _add_reading(own.add_argument_group("reading an ambiguous file"))
        _add_kind(own.add_argument_group("the kind of network"), weighing=specs)
        if specs:
            _add_budget(own.add_argument_group("budget for one index"))
        return own

    command("stats", "describe the giant component, as in Table I", "links.csv")

    evaluate = command(
        "evaluate", "score indices on hidden links", "links.csv --index cn lp:0.01 katz", True
    )
    many: dict[str, Any] = {"nargs": "+", "action": "extend"}
    evaluate.add_argument(
        "--index", required=True, metavar="SPEC", **many,
        help="a row for each; a parameter that is left out is swept",
    )  # fmt: skip
    evaluate.add_argument(
        "--metric", default=[], metavar="NAME", **many,
        help="beside auc: dc_auc, ap, ndcg, precision[@L], recall[@L], mrr, hits@K",
    )  # fmt: skip
    evaluate.add_argument(
        "--curves",
        type=_picture(".csv"),
        metavar="FILE",
        help="draw the ROC and precision-recall curves",
    )
    evaluate.add_argument(
        "--plot",
        type=_picture(),
        metavar="FILE",
        help="draw the AUC against the weight power or the half-life",
    )
    given = evaluate.add_argument_group("your own split")
    for flag, meaning in _PAIR_FILES.items():
        given.add_argument(flag, metavar="FILE", help=meaning)
    evaluate.add_argument(
        "--tune", choices=["probe", "validation"], default="probe",
        help="where a swept parameter is chosen (default: probe, as in the paper)",
    )  # fmt: skip
    _add_protocol(evaluate.add_argument_group("splits"))

    predict = command(
        "predict", "list the likeliest missing links", "links.csv --index lp:0.01 --top 20", True
    )
    predict.add_argument("--index", required=True, metavar="SPEC", help="with its parameter")
    predict.add_argument("--top", type=_positive, default=10, metavar="K", help="default: 10")
    predict.add_argument(
        "--node", action="append", metavar="LABEL", help="only this node's links; may be repeated"
    )
    predict.add_argument("--targets", metavar="FILE", help="only links to the nodes in this file")
    predict.add_argument(
        "--per-node", type=_positive, metavar="K", help="list the best K of each node"
    )

    score = command(
        "score", "score your own pairs", "links.csv --pairs pairs.csv --index cn lp:0.01", True
    )
    score.add_argument(
        "--pairs", required=True, metavar="FILE", help="a table with a pair in each row"
    )
    score.add_argument("--index", required=True, metavar="SPEC", **many, help="a column for each")
    score.add_argument(
        "--unknown", choices=["error", "isolated"], default="error",
        help="what a node is that the network lacks (default: error)",
    )  # fmt: skip

    explain = command("explain", "show which features the index auto leans on", "links.csv", True)
    explain.add_argument("--top", type=_positive, default=10, metavar="K", help="default: 10")
    for own in (predict, score, explain):
        _add_rule(own.add_argument_group("for an index that learns by hiding links"))

    split = command("split", "write the splits as CSV files", "links.csv --out splits")
    split.add_argument("--out", required=True, metavar="FOLDER", help="where to write them")
    _add_protocol(split.add_argument_group("splits"))

    model = commands.add_parser(
        "model",
        help="grow a network of the paper's model",
        description="Print the links of one network of the paper's model, as CSV.",
        epilog="example: localpath model --heterogeneity 2 > links.csv",
        allow_abbrev=False,
    )
    _add_model(model)

    commands.add_parser(
        "init",
        help="set up a study in this folder",
        description="Write config.yaml, a Snakefile, its profile and the examples into this "
        "folder. No file is replaced.",
    )
    commands.add_parser(
        "reproduce",
        help="run the paper's workflow in this folder",
        description="Run the workflow in this folder, with its config.yaml if it has one. "
        "Further arguments go to Snakemake, and the default is all cores. "
        "--full-output shows all that Snakemake prints, instead of a progress bar.",
        usage="localpath reproduce [TARGET ...] [SNAKEMAKE OPTION ...]",
        epilog="targets: figures, tables, report (the default is these three), compare, "
        "predictions, splits. example: localpath reproduce figures --cores 2",
        allow_abbrev=False,
    )
    return top


def _add_model(own: Any) -> None:
    for flag, kind, default, symbol, meaning in (
        ("--nodes", _positive, 1000, "N", "how many nodes"),
        ("--degree", _positive, 10, "K", "their mean degree"),
        ("--noise", float, 0.2, "P", "the chance that a link is random"),
        ("--heterogeneity", float, 1, "H", "how uneven the degrees are"),
        ("--assortativity", float, None, "R", "how alike the degrees of linked nodes are"),
        ("--seed", int, 0, "S", "another seed gives another network"),
    ):
        told = meaning if default is None else f"{meaning} (default: {default})"
        own.add_argument(flag, type=kind, default=default, metavar=symbol, help=told)
    own.add_argument("--csv", action="store_true", default=True, help="CSV is all that it prints")
    own.set_defaults(threads=None)


def _add_reading(group: Any) -> None:
    group.add_argument("--format", help="such as edgelist, adjacency, adjlist, gml, pajek or mtx")
    group.add_argument("--columns", metavar="A,B", help="the two ends, by name or counted from 1")
    group.add_argument(
        "--header", type=_header, metavar="true|false|LINE", help="is there one, or on which line"
    )
    group.add_argument("--separator", help="tab, semicolon, comma, pipe or space")
    group.add_argument(
        "--comments", type=_boolean, metavar="true|false", help="do #, %% and // start comments"
    )
    group.add_argument("--encoding", help="such as cp1251 or shift_jis")
    group.add_argument("--member", help="a file in an archive, a sheet, or a MATLAB variable")
    group.add_argument("--zeros", metavar="keep|drop", help="is a row with the value 0 a link")
    group.add_argument(
        "--date-order", metavar="dmy|mdy", help="is 01/02/2023 in February or January"
    )
    group.add_argument("--decimal", metavar="point|comma", help="the decimal mark of the numbers")


def _add_kind(group: Any, weighing: bool) -> None:
    group.add_argument(
        "--component", choices=["giant", "all"], help="the largest one, or every node"
    )
    group.add_argument("--directed", action="store_true", help="keep the directions")
    group.add_argument("--self-loops", action="store_true", help="keep links from a node to itself")
    group.add_argument(
        "--bipartite", nargs="?", const=True, type=_sides, metavar="true|false|colours",
        help="the two columns are two kinds of node; colours takes the sides from the links",
    )  # fmt: skip
    group.add_argument(
        "--weight", metavar="COLUMN", help="the column or attribute with the weights"
    )
    group.add_argument("--time", metavar="COLUMN", help="the one with the times")
    if weighing:
        lists: dict[str, Any] = {"nargs": "+", "action": "extend"}
        group.add_argument(
            "--weight-power", metavar="A", **lists, help="raise the weights to this power"
        )
        group.add_argument(
            "--half-life",
            metavar="T",
            **lists,
            help="a row's weight halves in this time, such as 30d",
        )


def _add_rule(group: Any) -> None:
    group.add_argument(
        "--split", choices=["connected", "random", "time"], default="connected",
        help="connected (the default) keeps the training set in one piece",
    )  # fmt: skip
    group.add_argument("--seed", type=int, default=0, metavar="S", help="default: 0")


def _add_protocol(group: Any) -> None:
    _add_rule(group)
    group.add_argument(
        "--fallback", choices=["random"], help="the split if no connected one exists"
    )
    group.add_argument(
        "--probe-fraction", type=float, default=0.1, metavar="F", help="default: 0.1"
    )
    group.add_argument(
        "--realisations", type=_positive, default=10, metavar="N", help="default: 10"
    )
    group.add_argument(
        "--samples", type=_positive, metavar="N", help="rank against N random absent pairs, not all"
    )
    group.add_argument(
        "--repeats", choices=["keep"], help="test links, or later ones, may be training links too"
    )
    group.add_argument("--name", default="", help="draw the splits of this dataset of the workflow")


def _add_budget(group: Any) -> None:
    for name in ("max_memory_mb", "max_operations"):
        flag, default = f"--{name.replace('_', '-')}", getattr(Budget, name)
        group.add_argument(
            flag, type=float, default=default, metavar="N", help=f"default: {default:g}"
        )


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 1 or more")
    return int(text)


def _boolean(text: str) -> bool:
    if text.lower() not in ("true", "yes", "false", "no"):
        raise argparse.ArgumentTypeError(f"{text!r} is neither true nor false")
    return text.lower() in ("true", "yes")


def _sides(text: str) -> bool | str:
    return text if text in ("colours", "colors") else _boolean(text)


def _header(text: str) -> bool | int:
    return _positive(text) if text.isdecimal() else _boolean(text)


def _picture(*others: str) -> Callable[[str], Path]:
    def checked(text: str) -> Path:
        if Path(text).suffix not in (kinds := (*_PICTURES, *others)):
            raise argparse.ArgumentTypeError(f"{text!r} must end in one of {', '.join(kinds)}")
        return Path(text)

    return checked
