"""From the command line to the work, and from its rows or its error to the terminal."""

import logging
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

from localpath import runtime
from localpath.budget import Budget
from localpath.cli import workflow
from localpath.cli.arguments import parser
from localpath.errors import LocalpathError, plainly
from localpath.files import Rows, print_csv


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    log, handler = logging.getLogger("localpath"), logging.StreamHandler()
    log.addHandler(handler)
    try:
        if arguments[:1] == ["reproduce"] and not {"-h", "--help"} & set(arguments):
            workflow.reproduce(arguments[1:])
        elif (options := parser().parse_args(arguments)).command == "init":
            workflow.init()
        else:
            runtime.spare_the_collector()
            with runtime.threads(options.threads):
                _run(options)
        sys.stdout.flush()
    except BrokenPipeError:
        _drop_output()
    except (LocalpathError, MemoryError, OSError) as error:
        print(f"localpath: error: {plainly(error)}", file=sys.stderr)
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
    from localpath.evaluation.splits import Protocol
    from localpath.reading.listing import ReadOptions

    def gathered(kind: Any) -> Any:
        return kind(**{field.name: getattr(options, field.name) for field in fields(kind)})

    file, reading = options.file, gathered(ReadOptions)
    if options.command == "split":
        commands.split(file, reading, gathered(Protocol), Path(options.out))
        print(f"wrote {options.realisations} splits to {options.out}", file=sys.stderr)
    elif options.command == "stats":
        _show(commands.stats(file, reading), options)
    elif options.command == "predict":
        rows = commands.predict(
            file, reading, options.index, options.top, options.node, gathered(Budget)
        )
        _show(rows, options, ["source", "target", "score"])
    else:
        metrics = [name for text in options.metric for name in text.lower().split(",")]
        rows = commands.evaluate(
            file, reading, options.index, metrics,
            gathered(Protocol), options.probe, options.tune, gathered(Budget),
        )  # fmt: skip
        _show(rows, options)


def _show(rows: Rows, options: Namespace, columns: Sequence[str] = ()) -> None:
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8" if options.csv else None, errors="backslashreplace")
    if options.csv:
        print_csv(sys.stdout, rows, columns)
        return
    from tabulate import tabulate

    def text(value: object) -> str:
        return "" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)

    cells = [[text(value) for value in row.values()] for row in rows]
    names = list(columns or rows[0])
    if options.command == "stats":
        print(tabulate(zip(names, cells[0]), tablefmt="plain", disable_numparse=True))
    else:
        print(tabulate(cells, names, disable_numparse=True))
