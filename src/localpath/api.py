"""The Python API. Each function does what the command of the same name does.

The heavy libraries are imported at the first call, so that `import localpath` is quick.
"""

import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from localpath.errors import LocalpathError
from localpath.options.budget import Budget
from localpath.options.command import Options, RunOptions, options_of
from localpath.options.docstrings import document_options
from localpath.options.model import Model
from localpath.options.protocol import Protocol
from localpath.support import runtime
from localpath.support.wording import suggest

if TYPE_CHECKING:
    from pandas import DataFrame

#: A SPEC, a function, or a class or object with `fit` and `score`.
IndexLike = Any


@document_options("stats")
def stats(network: Any, *, threads: int | None = None, **options: Any) -> "DataFrame":
    """Describe a network, or by default its giant component, as the paper's Table I does.

    Parameters
    ----------
    network : path, graph, DataFrame, matrix or pairs
        A file, a NetworkX or igraph graph, a table of links, a matrix, or a list of pairs.
    {options}

    Returns
    -------
    DataFrame
        One row, with `nodes`, `links`, `mean_degree`, `harmonic_distance`, `arithmetic_distance`,
        `clustering`, `assortativity`, `heterogeneity` and `distances_estimated`. A directed,
        weighted, two-mode or timed network adds columns.

    Examples
    --------
    >>> import localpath, networkx
    >>> localpath.stats(networkx.karate_club_graph())[["nodes", "links", "mean_degree"]]
       nodes  links  mean_degree
    0     34     78     4.588235
    """
    from localpath.commands import stats as command

    _check_keywords(options, stats)
    settings = Options.from_mapping(dict(options, threads=threads))
    with runtime.threads(threads):
        return _to_frame(command.stats(network, settings))


@document_options("evaluate")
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
    split: str = Protocol.split,
    fallback: str | None = None,
    probe_fraction: float | Sequence[float] = Protocol.probe_fraction,
    spurious: float | Sequence[float] | None = None,
    realisations: int = Protocol.realisations,
    seed: int = Protocol.seed,
    name: str = Protocol.name,
    tune: str = RunOptions.tune,
    by: str | None = None,
    plot: Any = None,
    max_memory_mb: float = Budget.max_memory_mb,
    max_operations: float = Budget.max_operations,
    threads: int | None = None,
    **options: Any,
) -> "DataFrame":
    """Hide some links, and measure how well each index finds them again.

    Parameters
    ----------
    network : path, graph, DataFrame, matrix or pairs
        A file, a NetworkX or igraph graph, a table of links, a matrix, or a list of pairs.
    index : str, function or class, or a list of those
        A SPEC such as "cn" or "lp:0.01", or a method of yours. A parameter that is left out, as in
        "lp", is swept, and the best value is kept.
    metrics : str or list of str, optional
        Metrics to give beside the AUC, such as "ap" or "precision@100".
    plot : path, optional
        Draw the AUC against a list of values, or the groups of `by`, as PNG, PDF or SVG.
    {options}

    Returns
    -------
    DataFrame
        A row for each index, with `index`, the chosen `parameter`, the mean `auc` over the splits,
        its standard deviation `auc_sd`, and `realisations`. Each further metric adds its mean and
        an `_sd`. With `by`, each index has a row for each group of probe links, with the group's
        name and its `share` of the links. A list as `probe_fraction` or `spurious` gives a row for
        each value, in a column of that name.

    Raises
    ------
    LocalpathError
        For bad input. Work over the budget raises its subclass `TooLargeError`.

    Examples
    --------
    >>> import localpath, networkx
    >>> localpath.evaluate(networkx.les_miserables_graph(), ["cn", "ra"]).round(3)
      index parameter    auc  auc_sd  realisations
    0    cn      None  0.960   0.023            10
    1    ra      None  0.969   0.018            10
    """
    from localpath.commands import evaluate as command

    _check_keywords(options, evaluate)
    keywords = dict(
        options,
        probe=probe,
        test=test,
        validation=validation,
        validation_probe=validation_probe,
        negatives=negatives,
        validation_negatives=validation_negatives,
        repeats=repeats,
        samples=samples,
        split=split,
        fallback=fallback,
        probe_fraction=probe_fraction,
        spurious=spurious,
        realisations=realisations,
        seed=seed,
        name=name,
        tune=tune,
        by=by,
        max_memory_mb=max_memory_mb,
        max_operations=max_operations,
        threads=threads,
    )
    settings = Options.from_mapping(keywords)
    with runtime.threads(threads):
        rows = command.evaluate(network, settings, _to_list(index), _to_list(metrics), plot=plot)
        return _to_frame(rows)


@document_options("evaluate")
def curves(
    network: Any,
    index: IndexLike | Sequence[IndexLike],
    *,
    threads: int | None = None,
    **options: Any,
) -> "DataFrame":
    """Give the exact ROC and precision–recall curves of the splits that `evaluate` draws.

    Parameters
    ----------
    network : path, graph, DataFrame, matrix or pairs
        A file, a NetworkX or igraph graph, a table of links, a matrix, or a list of pairs.
    index : str, function or class, or a list of those
        A SPEC such as "cn" or "lp:0.01", or a method of yours.
    {options}

    Returns
    -------
    DataFrame
        A row for each corner of each curve, with `index`, `realisation`, `true_positives`,
        `false_positives`, `false_positive_rate`, `recall` and `precision`.

    Examples
    --------
    >>> import localpath
    >>> links = [("a", "b"), ("b", "c"), ("a", "c"), ("c", "d")]
    >>> localpath.curves(links, "cn", probe=[("a", "b")])[["false_positive_rate", "recall"]]
       false_positive_rate  recall
    0                  0.0     0.0
    1                  1.0     1.0
    """
    from pandas import concat

    from localpath.commands.evaluate import list_curves, run_experiments

    _check_keywords(options, evaluate)
    if "plot" in options:
        raise LocalpathError("curves draws nothing, so it takes no `plot`")
    settings = Options.from_mapping(dict(options, threads=threads))
    with runtime.threads(threads):
        experiments = run_experiments(network, settings, _to_list(index), keep_curves=True)
        return concat(map(_to_frame, list_curves(experiments)), ignore_index=True)


@document_options("predict")
def predict(
    network: Any,
    index: IndexLike = "auto",
    top: int = RunOptions.top,
    *,
    node: object = None,
    targets: Any = None,
    per_node: int | None = None,
    side: str | None = None,
    exclude: Any = None,
    chance: bool = False,
    missing: float | None = None,
    plot: Any = None,
    out: Any = None,
    node_objects: bool = False,
    max_memory_mb: float = Budget.max_memory_mb,
    max_operations: float = Budget.max_operations,
    threads: int | None = None,
    **options: Any,
) -> "DataFrame":
    """List the likeliest missing links.

    Parameters
    ----------
    network : path, graph, DataFrame, matrix or pairs
        A file, a NetworkX or igraph graph, a table of links, a matrix, or a list of pairs.
    index : str, function or class, default "auto"
        A SPEC with its parameter, such as "lp:0.01", or a method of yours.
    node : label or list of labels, optional
        List only the links of these nodes.
    targets : path or list of labels, optional
        List only links to these nodes.
    plot : path, optional
        Draw the list on its part of the network, as PNG, PDF or SVG.
    out : path, optional
        Write the network and the listed links, as GraphML or GEXF.
    node_objects : bool, default False
        Return your graph's own nodes, and not their text.
    {options}

    Returns
    -------
    DataFrame
        A row for each pair, from the best down, with `source`, `target` and `score`. Pairs with
        equal scores come in the order of their labels. With `chance`, that is a column too, and
        `attrs["hits"]` holds how many pairs to expect to be real, and the ends of its 80% range.
        `attrs["missing"]` is the share of the true links that those take to be missing.

    Examples
    --------
    >>> import localpath, networkx
    >>> localpath.predict(networkx.les_miserables_graph(), "lp:0.01", top=2)
          source  target  score
    0  Grantaire  Marius   8.83
    1  Grantaire  Mabeuf   8.79
    """
    from localpath.commands import predict as command

    _check_keywords(options, predict)
    keywords = dict(
        options,
        top=top,
        per_node=per_node,
        side=side,
        exclude=exclude,
        chance=chance,
        missing=missing,
        max_memory_mb=max_memory_mb,
        max_operations=max_operations,
        threads=threads,
    )
    settings = Options.from_mapping(keywords)
    if node is None:
        nodes = None
    elif isinstance(node, tuple):  # A tuple is one node, as in NetworkX's lattices.
        nodes = [node]
    else:
        nodes = _to_list(node)
    with runtime.threads(threads):
        forecast = command.predict(
            network, settings, index, nodes=nodes, targets=targets, plot=plot, out=out
        )
    frame = _to_frame(forecast.columns(as_objects=node_objects))
    if forecast.hits is not None:
        frame.attrs["hits"] = tuple(forecast.hits)
        frame.attrs["missing"] = forecast.missing
    return frame


@document_options("explain")
def explain(
    network: Any,
    top: int = RunOptions.top,
    *,
    pair: Any = None,
    index: IndexLike = "auto",
    plot: Any = None,
    max_memory_mb: float = Budget.max_memory_mb,
    max_operations: float = Budget.max_operations,
    threads: int | None = None,
    **options: Any,
) -> "DataFrame":
    """List the walks that give a pair its score, or else the features that `auto` leans on most.

    Parameters
    ----------
    network : path, graph, DataFrame, matrix or pairs
        A file, a NetworkX or igraph graph, a table of links, a matrix, or a list of pairs.
    pair : two labels, optional
        The pair to explain.
    index : str, function or class, default "auto"
        A SPEC with its parameter, such as "lp:0.01".
    plot : path, optional
        Draw the pair and its walks, as PNG, PDF or SVG.
    {options}

    Returns
    -------
    DataFrame
        With `pair`, a row for each walk, with its `path`, its `length` and its `contribution` to
        the score. A last row sums the walks beyond `top`. For an index that is no sum over short
        walks, the rows are the shortest paths, and have no contribution.

        For `auto`, `attrs["features"]` maps each feature to its contribution to the pair's score.

        Without `pair`, a row for each feature, with its name in `feature`. Its `share` is how much
        its contribution varies from pair to pair, as a share of the sum over all the features.

    Examples
    --------
    >>> import localpath, networkx
    >>> links = [("a", "b"), ("b", "c"), ("a", "d"), ("d", "b")]
    >>> localpath.explain(links, pair=("a", "c"), index="lp:0.01")
                path  length  contribution
    0      a – b – c       2          1.00
    1  a – d – b – c       3          0.01
    >>> features = localpath.explain(networkx.les_miserables_graph(), top=3)
    >>> list(features.columns), len(features)
    (['feature', 'share'], 3)
    """
    from localpath.commands import explain as command

    _check_keywords(options, explain)
    keywords = dict(
        options, max_memory_mb=max_memory_mb, max_operations=max_operations, threads=threads
    )
    if pair is not None:
        keywords["top"] = top
    settings = Options.from_mapping(keywords)
    with runtime.threads(threads):
        table, features = command.explain(network, settings, index, pair=pair, plot=plot)
    if pair is None:
        return _to_frame(table)[:top]
    frame = _to_frame(table).astype({"length": "Int64", "contribution": float})
    if features:
        frame.attrs["features"] = features
    return frame


@document_options("score")
def score(
    network: Any,
    pairs: Any,
    index: IndexLike | Sequence[IndexLike],
    *,
    unknown: str = RunOptions.unknown,
    node_objects: bool = False,
    max_memory_mb: float = Budget.max_memory_mb,
    max_operations: float = Budget.max_operations,
    threads: int | None = None,
    **options: Any,
) -> "DataFrame":
    """Score the pairs that you give.

    Parameters
    ----------
    network : path, graph, DataFrame, matrix or pairs
        A file, a NetworkX or igraph graph, a table of links, a matrix, or a list of pairs.
    pairs : path, DataFrame, list, or array of shape (n_pairs, 2)
        The pairs, by their nodes' labels.
    index : str, function or class, or a list of those
        A SPEC with its parameter, such as "lp:0.01", or a method of yours.
    node_objects : bool, default False
        Return your graph's own nodes, and not their text.
    {options}

    Returns
    -------
    DataFrame
        A row for each pair, in your order, with `source`, `target`, and a column for each index.

    Examples
    --------
    >>> import localpath
    >>> path = [("a", "b"), ("b", "c"), ("c", "d")]
    >>> localpath.score(path, [("a", "c"), ("a", "d")], ["cn", "lp:0.01"])
      source target   cn  lp:0.01
    0      a      c  1.0     1.00
    1      a      d  0.0     0.01
    """
    from localpath.commands import score as command

    _check_keywords(options, score)
    keywords = dict(
        options,
        unknown=unknown,
        max_memory_mb=max_memory_mb,
        max_operations=max_operations,
        threads=threads,
    )
    settings = Options.from_mapping(keywords)
    with runtime.threads(threads):
        scores = command.score(network, settings, pairs, _to_list(index), as_objects=node_objects)
        return _to_frame(scores)


@document_options("model")
def model(
    nodes: int = Model.nodes,
    degree: int = Model.degree,
    noise: float = Model.noise,
    *,
    heterogeneity: float = Model.heterogeneity,
    assortativity: float | None = None,
    seed: int = Model.seed,
    vectors: Any = None,
) -> "DataFrame":
    """Grow one network of the paper's model, in which similar nodes link to each other.

    Parameters
    ----------
    vectors : path, optional
        Also write each node's hidden numbers to this CSV file, as a table of attributes.
    {options}

    Returns
    -------
    DataFrame
        A row for each link, with `source` and `target`. The nodes are numbered from 0.

    Examples
    --------
    >>> import localpath
    >>> localpath.model(nodes=100, degree=4).shape
    (200, 2)
    """
    from localpath.commands import model as command

    options = Model(nodes, degree, noise, heterogeneity, assortativity, seed)
    return _to_frame(command.model(options, vectors=vectors))


def snakefile() -> str:
    """Find the workflow, for `include:` or `module` in a Snakefile of your own.

    Returns
    -------
    str
        The path of the installed Snakefile.

    Examples
    --------
    >>> import localpath
    >>> localpath.snakefile().endswith("Snakefile")
    True
    """
    from localpath.support.locations import workflow_folder

    return str(workflow_folder() / "Snakefile")


def _check_keywords(given: Mapping[str, Any], function: Callable[..., Any]) -> None:
    """A function takes its own arguments, and every option that is declared for its command."""
    allowed = [name for name in inspect.signature(function).parameters if name != "options"]
    for option in options_of(function.__name__):
        if option.name not in allowed:
            allowed.append(option.name)
    for keyword in given:
        if keyword not in allowed:
            advice = suggest(keyword, allowed, "keywords")
            raise LocalpathError(f"unknown keyword {keyword!r}; {advice}")


def _to_list(value: Any) -> list[Any]:
    """One value, or several. Some fitted methods can be iterated over, and are still one."""
    if isinstance(value, str) or hasattr(value, "fit") or not hasattr(value, "__iter__"):
        return [value]
    return list(value)


def _to_frame(table: list[dict[str, Any]] | dict[str, Any]) -> "DataFrame":
    """From rows, or from columns."""
    from pandas import DataFrame

    if isinstance(table, list):
        return DataFrame(table)
    columns = {}
    for name, values in table.items():
        # As a list, text gets pandas' usual type, and nodes that are numbers become numbers.
        columns[name] = values.tolist() if values.dtype.kind in "TO" else values
    return DataFrame(columns)
