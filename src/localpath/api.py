"""The Python API. Each function does what the command of the same name does.

`network` is a path, a NetworkX graph or a SciPy sparse matrix. `reading` takes the options for a
file: format, columns, header, separator, comments, encoding and member.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from localpath import runtime
from localpath.budget import Budget

if TYPE_CHECKING:
    from pandas import DataFrame

    from localpath.reading.listing import ReadOptions


def stats(network: Any, *, threads: int | None = None, **reading: Any) -> "DataFrame":
    """Table I's row for the giant component."""
    from localpath import commands

    with runtime.threads(threads):
        return _frame(commands.stats(network, _options(reading)))


def evaluate(
    network: Any,
    index: str | Sequence[str],
    *,
    metrics: str | Sequence[str] = (),
    probe: str | Path | None = None,
    split: str = "connected",
    probe_fraction: float = 0.1,
    realisations: int = 10,
    seed: int = 0,
    name: str = "",
    tune: str = "probe",
    max_memory_mb: float = Budget.max_memory_mb,
    max_operations: float = Budget.max_operations,
    threads: int | None = None,
    **reading: Any,
) -> "DataFrame":
    """The exact AUC, and any other metrics, with a row for each SPEC in `index`."""
    from localpath import commands
    from localpath.evaluation.splits import Protocol

    protocol = Protocol(split, probe_fraction, realisations, seed, name)
    budget = Budget(max_memory_mb, max_operations)
    with runtime.threads(threads):
        rows = commands.evaluate(
            network, _options(reading), _many(index), _many(metrics), protocol, probe, tune, budget
        )
    return _frame(rows)


def predict(
    network: Any,
    index: str,
    top: int = 10,
    *,
    node: object = None,
    max_memory_mb: float = Budget.max_memory_mb,
    max_operations: float = Budget.max_operations,
    threads: int | None = None,
    **reading: Any,
) -> "DataFrame":
    """The `top` likeliest missing links of the whole network, or of one node."""
    from localpath import commands

    label = None if node is None else str(node)
    budget = Budget(max_memory_mb, max_operations)
    with runtime.threads(threads):
        rows = commands.predict(network, _options(reading), index, top, label, budget)
    return _frame(rows, ["source", "target", "score"])


def _many(names: str | Sequence[str]) -> Sequence[str]:
    return [names] if isinstance(names, str) else names


def _options(reading: dict[str, Any]) -> "ReadOptions":
    from localpath.reading.listing import ReadOptions

    return ReadOptions(**reading)


def _frame(rows: list[dict[str, Any]], columns: list[str] | None = None) -> "DataFrame":
    from pandas import DataFrame

    return DataFrame(rows, columns=columns)
