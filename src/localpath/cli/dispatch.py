"""From the command line to the work, and from its error to the terminal."""

import logging
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from localpath.cli.arguments import parser
from localpath.cli.init import init
from localpath.cli.printing import print_table
from localpath.errors import LocalpathError, describe_error, user_call
from localpath.options.command import USUAL_INDICES, Options
from localpath.options.declarations import from_mapping
from localpath.options.model import Model
from localpath.support import runtime
from localpath.support.progress import show_activity
from localpath.support.wording import count_of


class _NoteHandler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        # While a bar is shown, `sys.stderr` is another object, which prints above the bar.
        print(self.format(record), file=sys.stderr)


def main(words: Sequence[str] | None = None) -> int:
    """Run a command line, and return its exit status."""
    log = logging.getLogger("localpath")
    handler = _NoteHandler()
    log.addHandler(handler)
    level = log.level
    log.setLevel(level or logging.INFO)
    runtime.tune_process()
    try:
        words = list(sys.argv[1:] if words is None else words)
        asks_for_help = "-h" in words or "--help" in words
        if words[:1] == ["reproduce"] and not asks_for_help:  # The other words are Snakemake's.
            from localpath.cli.reproduce import reproduce

            return reproduce(words[1:])
        with user_call(is_from_python=False), show_activity():
            _dispatch(words)
        sys.stdout.flush()
    except BrokenPipeError:  # As after `| head`, which is no fault.
        _drop_output()
    except (LocalpathError, MemoryError, OSError) as error:
        print(f"localpath: error: {describe_error(error)}", file=sys.stderr)
        if isinstance(error, OSError):
            _drop_output()
        return 1
    except KeyboardInterrupt:
        print("localpath: interrupted", file=sys.stderr)
        return 130
    finally:
        log.removeHandler(handler)
        log.setLevel(level)
    return 0


def _drop_output() -> None:
    """Python would try once more to write it at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _dispatch(words: list[str]) -> None:
    arguments = parser().parse_args(words)
    if arguments.command == "init":
        init()
    elif arguments.command == "model":
        _model(arguments)
    else:
        with runtime.threads(arguments.threads):
            _ON_A_NETWORK[arguments.command](arguments, Options.from_mapping(vars(arguments)))


# Each command imports its own work, so that none waits for the libraries of another.


def _model(arguments: Namespace) -> None:
    from localpath.commands.model import model

    links = model(from_mapping(Model, vars(arguments)), vectors=arguments.vectors)
    print_table(links, as_csv=True)


def _stats(arguments: Namespace, options: Options) -> None:
    from localpath.commands.stats import stats

    print_table(stats(arguments.file, options), as_csv=arguments.csv, downwards=True)


def _evaluate(arguments: Namespace, options: Options) -> None:
    from localpath.cli.first_run import compile_ahead
    from localpath.commands.evaluate import evaluate

    metrics = []
    for text in arguments.metric:
        metrics += text.lower().split(",")
    with compile_ahead():
        evaluate(
            arguments.file,
            options,
            arguments.index or USUAL_INDICES,
            metrics,
            plot=arguments.plot,
            curves=arguments.curves,
            show=partial(print_table, as_csv=arguments.csv),
        )


def _predict(arguments: Namespace, options: Options) -> None:
    from localpath.commands.fitting import fit_index
    from localpath.commands.predict import predict

    forecast = predict(
        fit_index(arguments.file, options, arguments.index),
        nodes=arguments.node,
        targets=arguments.targets,
        plot=arguments.plot,
        out=arguments.out,
    )
    print_table(forecast.columns(), as_csv=arguments.csv)


def _score(arguments: Namespace, options: Options) -> None:
    from localpath.commands.fitting import fit_each
    from localpath.commands.score import score

    scores = score(fit_each(arguments.file, options, arguments.index), arguments.pairs)
    print_table(scores, as_csv=arguments.csv)


def _explain(arguments: Namespace, options: Options) -> None:
    from localpath.commands.explain import explain
    from localpath.commands.fitting import fit_index

    fitted = fit_index(arguments.file, options, arguments.index)
    table, _ = explain(fitted, pair=arguments.pair, plot=arguments.plot)
    if isinstance(table, list) and not arguments.pair:
        table = table[: options.run.top]
    print_table(table, as_csv=arguments.csv)


def _split(arguments: Namespace, options: Options) -> None:
    from localpath.commands.split import split

    count = split(arguments.file, options, Path(arguments.out))
    print(f"wrote {count_of(count, 'split')} to {arguments.out}", file=sys.stderr)


_ON_A_NETWORK = {
    "stats": _stats,
    "evaluate": _evaluate,
    "predict": _predict,
    "score": _score,
    "explain": _explain,
    "split": _split,
}
