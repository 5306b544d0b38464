"""The functions that each do what the command of the same name does."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Unpack

from localpath.api import answers
from localpath.api.answers import to_frame, to_list
from localpath.api.keywords import (
    EvaluateKeywords,
    FitKeywords,
    NetworkKeywords,
    PredictKeywords,
    ScoreKeywords,
    takes_options,
)
from localpath.options.command import USUAL_INDICES, Options, RunOptions, options_of
from localpath.options.model import Model

if TYPE_CHECKING:
    from pandas import DataFrame

#: A SPEC, a function, or a class or object with `fit` and `score`.
IndexLike = Any


@takes_options(options_of("stats"))
def stats(network: Any, **options: Unpack[NetworkKeywords]) -> "DataFrame":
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

    return to_frame(command.stats(network, Options.from_mapping(options)))


@takes_options(options_of("evaluate"))
def evaluate(
    network: Any,
    index: IndexLike | Sequence[IndexLike] = USUAL_INDICES,
    *,
    metrics: str | Sequence[str] = (),
    plot: Any = None,
    **options: Unpack[EvaluateKeywords],
) -> "DataFrame":
    """Hide some links, and measure how well each index finds them again.

    Parameters
    ----------
    network : path, graph, DataFrame, matrix or pairs
        A file, a NetworkX or igraph graph, a table of links, a matrix, or a list of pairs.
    index : str, function or class, or a list of those
        A SPEC such as "cn" or "lp:0.01", or a method of yours. A parameter that is left out, as in
        "lp", is swept, and the best value is kept. The default is CN, LP at 0.01 and RA.
        The indices are:

        - from common neighbours: cn, salton, jaccard, sorensen, hpi, hdi, lhn, aa, ra
        - from short walks: lp, lp4 and any lpN, l3, ch2, ch3, lrw, srw
        - from the whole network: katz, rwr, lhn2, act, simrank, spm, distance
        - from degrees, from attributes, and learnt: pa, cosine, auto
    metrics : str or list of str, optional
        Metrics to give beside the auc: dc_auc, ap, ndcg, mrr, ties, precision, precision@L,
        recall, recall@L, hits@K, node_precision@K, node_recall@K and node_ndcg@K.
    plot : path or Axes, optional
        Draw the AUC against a list of values, or the groups of `by`, as PNG, PDF or SVG, or on
        Matplotlib Axes. With neither, Axes get the AUC of each index.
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

    settings = Options.from_mapping(options)
    return to_frame(
        command.evaluate(network, settings, to_list(index), to_list(metrics), plot=plot)
    )


@takes_options(options_of("evaluate"))
def curves(
    network: Any,
    index: IndexLike | Sequence[IndexLike] = USUAL_INDICES,
    *,
    metrics: str | Sequence[str] = (),
    plot: Any = None,
    **options: Unpack[EvaluateKeywords],
) -> "DataFrame":
    """Give the exact ROC and precision–recall curves of the splits that `evaluate` draws.

    Parameters
    ----------
    network : path, graph, DataFrame, matrix or pairs
        A file, a NetworkX or igraph graph, a table of links, a matrix, or a list of pairs.
    index : str, function or class, or a list of those
        A SPEC such as "cn" or "lp:0.01", or a method of yours.
    metrics : str or list of str, optional
        It has no effect here, and lets one set of keywords serve `evaluate` too.
    plot : path or Axes, optional
        Draw both curves as PNG, PDF or SVG, or the ROC curve on Matplotlib Axes.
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

    from localpath.commands import evaluate as command

    corners = command.curves(network, Options.from_mapping(options), to_list(index), plot=plot)
    return concat(map(to_frame, corners), ignore_index=True)


@takes_options(options_of("predict"))
def predict(
    network: Any,
    index: IndexLike = "auto",
    top: int = RunOptions.top,
    *,
    node: object = None,
    targets: Any = None,
    plot: Any = None,
    out: Any = None,
    node_objects: bool = False,
    **options: Unpack[PredictKeywords],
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
    plot : path or Axes, optional
        Draw the list on its part of the network, as PNG, PDF or SVG, or on Matplotlib Axes.
    out : path, optional
        Write the network and the listed links, as GraphML or GEXF.
    node_objects : bool, default False
        True returns your graph's own nodes. Otherwise they come back as text.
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
    from localpath.commands.fitting import fit_index

    fitted = fit_index(network, Options.from_mapping(dict(options, top=top)), index)
    return answers.list_links(fitted, node, targets, plot, out, node_objects)


@takes_options(options_of("explain"))
def explain(
    network: Any,
    top: int = RunOptions.top,
    *,
    pair: Any = None,
    index: IndexLike = "auto",
    plot: Any = None,
    **options: Unpack[FitKeywords],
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
    plot : path or Axes, optional
        Draw the pair and its walks, as PNG, PDF or SVG, or on Matplotlib Axes.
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
    from localpath.commands.fitting import fit_index

    fitted = fit_index(network, Options.from_mapping(options), index)
    return answers.explain_score(fitted, top, pair, plot)


@takes_options(options_of("score"))
def score(
    network: Any,
    pairs: Any,
    index: IndexLike | Sequence[IndexLike],
    *,
    node_objects: bool = False,
    **options: Unpack[ScoreKeywords],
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
        True returns your graph's own nodes. Otherwise they come back as text.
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
    from localpath.commands.fitting import fit_each

    indices = fit_each(network, Options.from_mapping(options), to_list(index))
    return answers.score_pairs(indices, pairs, node_objects)


@takes_options(options_of("model"))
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
    return to_frame(command.model(options, vectors=vectors))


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
