"""The Python API. Each function does what the command of the same name does.

`network` is a path, a NetworkX or igraph graph, a data frame, a matrix, or an array or list of
pairs, and so is any other argument that holds pairs. An index is a SPEC or a function. `options`
are the command's flags for reading a file and for the kind of network, such as `columns` and
`directed`.
"""

import inspect
from collections.abc import Callable, Sequence
from numbers import Integral
from typing import TYPE_CHECKING, Any

from localpath import runtime
from localpath.budget import Budget
from localpath.errors import check_type

if TYPE_CHECKING:
    from pandas import DataFrame

    from localpath.options import Options

#: A SPEC, a function, or a class or object with `fit` and `score`.
IndexLike = Any
_WEIGHTING = ("weight_power", "half_life")
#: The keywords of a function that hides no links itself, for an index that does.
_LEARNING = (*_WEIGHTING, "seed", "split")


def stats(network: Any, *, threads: int | None = None, **options: Any) -> "DataFrame":
    """Table I's row for the giant component."""
    from localpath import commands

    settings = _settings(stats, locals())
    with runtime.threads(threads):
        return _frame(commands.stats(network, settings))


def evaluate(
    network: Any,
    index: IndexLike | Sequence[IndexLike],
    *,
    metrics: str | Sequence[str] = (),
    probe: Any = None,
    test: Any = None,
    validation: Any = None,
    validation_probe: Any = None,
    negatives: Any = None,
    validation_negatives: Any = None,
    repeats: str | None = None,
    samples: int | None = None,
    split: str = "connected",
    fallback: str | None = None,
    probe_fraction: float = 0.1,
    realisations: int = 10,
    seed: int = 0,
    name: str = "",
    tune: str = "probe",
    max_memory_mb: float = Budget.max_memory_mb,
    max_operations: float = Budget.max_operations,
    threads: int | None = None,
    **options: Any,
) -> "DataFrame":
    """The exact AUC, and any other metrics, with a row for each index."""
    from localpath import commands

    settings = _settings(evaluate, locals(), *_WEIGHTING)
    with runtime.threads(threads):
        sweeps = commands.evaluate(network, settings, _many(index), _many(metrics))
        return _frame([commands.summary_of(sweep) for sweep in sweeps.values()])


def curves(
    network: Any,
    index: IndexLike | Sequence[IndexLike],
    *,
    threads: int | None = None,
    **options: Any,
) -> "DataFrame":
    """The corners of the ROC and precision–recall curves. It takes the keywords of `evaluate`."""
    from pandas import concat

    from localpath import commands

    settings = _settings(evaluate, {"options": options, "threads": threads}, *_WEIGHTING)
    with runtime.threads(threads):
        sweeps = commands.evaluate(network, settings, _many(index), (), curves=True)
        return concat(map(_frame, commands.curves_of(sweeps)), ignore_index=True)


def predict(
    network: Any,
    index: IndexLike,
    top: int = 10,
    *,
    node: object = None,
    targets: Any = None,
    per_node: int | None = None,
    node_objects: bool = False,
    max_memory_mb: float = Budget.max_memory_mb,
    max_operations: float = Budget.max_operations,
    threads: int | None = None,
    **options: Any,
) -> "DataFrame":
    """The `top` likeliest missing links, of all or of some nodes, or `per_node` of each."""
    from localpath import commands

    settings = _settings(predict, locals(), *_LEARNING)
    # A tuple is one node, as in NetworkX's lattices.
    sources = None if node is None else [node] if isinstance(node, tuple) else _many(node)
    with runtime.threads(threads):
        return _frame(
            commands.predict(
                network, settings, index, top, per_node, sources, targets, node_objects
            )
        )


def explain(
    network: Any,
    top: int = 10,
    *,
    max_memory_mb: float = Budget.max_memory_mb,
    max_operations: float = Budget.max_operations,
    threads: int | None = None,
    **options: Any,
) -> "DataFrame":
    """The `top` features that the index `auto` leans on for this network."""
    from localpath import commands

    settings = _settings(explain, locals(), *_LEARNING)
    with runtime.threads(threads):
        return _frame(commands.explain(network, settings, top))


def score(
    network: Any,
    pairs: Any,
    index: IndexLike | Sequence[IndexLike],
    *,
    unknown: str = "error",
    node_objects: bool = False,
    max_memory_mb: float = Budget.max_memory_mb,
    max_operations: float = Budget.max_operations,
    threads: int | None = None,
    **options: Any,
) -> "DataFrame":
    """A row for each pair, in order, and a column for each index."""
    from localpath import commands

    settings = _settings(score, locals(), *_LEARNING)
    with runtime.threads(threads):
        return _frame(commands.score(network, settings, pairs, _many(index), unknown, node_objects))


def model(
    nodes: int = 1000,
    degree: int = 10,
    noise: float = 0.2,
    *,
    heterogeneity: float = 1,
    assortativity: float | None = None,
    seed: int = 0,
) -> "DataFrame":
    """One network of the paper's model, with a row for each link."""
    from localpath import commands

    return _frame(commands.model(locals()))


def snakefile() -> str:
    """The path of the workflow, for `include:` or `module` in a Snakefile of your own."""
    from localpath.locations import workflow_folder

    return str(workflow_folder() / "Snakefile")


def _many(given: Any) -> list[Any]:
    is_one = isinstance(given, str) or hasattr(given, "fit") or not hasattr(given, "__iter__")
    return [given] if is_one else list(given)


def _settings(function: Callable[..., Any], arguments: dict[str, Any], *more: str) -> "Options":
    from localpath.keywords import check_keywords, keys
    from localpath.options import Options
    from localpath.reading.listing import ReadOptions

    named = [name for name in inspect.signature(function).parameters if name != "options"]
    check_keywords(arguments["options"], [*named, *keys(ReadOptions), *more])
    check_type("threads", arguments["threads"], Integral | None, "a whole number")
    return Options.of(arguments | arguments["options"])


def _frame(table: Any) -> "DataFrame":
    """From rows, or from columns."""
    from pandas import DataFrame

    if isinstance(table, dict):
        table = {
            name: own.tolist() if own.dtype.kind in "TO" else own for name, own in table.items()
        }
    return DataFrame(table)
