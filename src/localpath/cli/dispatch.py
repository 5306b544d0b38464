"""From the command line to the work, and from its rows or its error to the terminal."""

import logging
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from itertools import chain
from pathlib import Path
from typing import Any

from localpath import runtime
from localpath.cli import workflow
from localpath.cli.arguments import parser
from localpath.errors import LocalpathError, describe_error
from localpath.files import print_columns, print_csv


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    log, handler = logging.getLogger("localpath"), logging.StreamHandler()
    log.addHandler(handler)
    runtime.tune_process()
    try:
        if arguments[:1] == ["reproduce"] and not {"-h", "--help"} & set(arguments):
            workflow.reproduce(arguments[1:])
        elif (options := parser().parse_args(arguments)).command == "init":
            workflow.init()
        else:
            with runtime.threads(options.threads):
                _run(options)
        sys.stdout.flush()
    except BrokenPipeError:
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
    return 0


def _drop_output() -> None:
    """Python would try once more to write it at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _run(options: Namespace) -> None:
    from localpath import commands
    from localpath.cli.first_run import compiling_ahead
    from localpath.options import Options

    if options.command == "model":
        _show(commands.model(vars(options)), options)
        return
    file, settings = options.file, Options.of(vars(options))
    if options.command == "split":
        count = commands.split(file, settings, Path(options.out))
        print(f"wrote {count} split{'s' * (count != 1)} to {options.out}", file=sys.stderr)
    elif options.command == "stats":
        _show(commands.stats(file, settings), options)
    elif options.command == "predict":
        _show(
            commands.predict(
                file,
                settings,
                options.index,
                options.top,
                options.per_node,
                options.node,
                options.targets,
            ),
            options,
        )
    elif options.command == "explain":
        _show(commands.explain(file, settings, options.top), options)
    elif options.command == "score":
        _show(
            commands.score(file, settings, options.pairs, options.index, options.unknown), options
        )
    else:
        if options.plot and len(settings.protocol.weightings()) < 2:
            raise LocalpathError("--plot needs several values of --weight-power or --half-life")
        metrics = [name for text in options.metric for name in text.lower().split(",")]
        with compiling_ahead():
            sweeps = commands.evaluate(file, settings, options.index, metrics, bool(options.curves))
        _show([commands.summary_of(sweep) for sweep in sweeps.values()], options)
        if options.curves or options.plot:
            from localpath.cli.pictures import draw

            draw(sweeps, options.curves, options.plot)


def _show(table: Any, options: Namespace) -> None:
    """`table` is a list of rows, or a mapping of columns."""
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8" if options.csv else None, errors="backslashreplace")
    if options.csv:
        (print_columns if isinstance(table, dict) else print_csv)(sys.stdout, table)
        return

    def text(value: object) -> str:
        if isinstance(value, float):
            return f"{value:.0f}" if 1e6 <= abs(value) < 1e15 else f"{value:.6g}"
        return "" if value is None else str(value)

    if isinstance(table, dict):
        columns = {name: [*map(text, own.tolist())] for name, own in table.items()}
    else:
        columns = {name: [text(row[name]) for row in table] for name in table[0]}
    if options.command == "stats":
        width = max(map(len, columns))
        print(*(f"{name:{width}}  {own[0]}" for name, own in columns.items()), sep="\n")
        return
    widths = [max(len(name) + 2, max(map(len, own), default=0)) for name, own in columns.items()]
    line = "  ".join(f"{{:{width}}}" for width in widths)
    rows = chain([columns, ["-" * width for width in widths]], zip(*columns.values()))
    sys.stdout.writelines(line.format(*row).rstrip() + "\n" for row in rows)
