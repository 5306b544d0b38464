"""Why a pair has its score: the walks that join it, and what each adds."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from localpath.errors import LocalpathError
from localpath.indices.distance import pair_distances
from localpath.network.graph import Network
from localpath.prediction.best_walks import heaviest_walks, shortest_paths
from localpath.prediction.fit import Fit
from localpath.scoring.index import Spec, WalkSum
from localpath.scoring.scores import OVERFLOW, Reason
from localpath.support.files import Row
from localpath.support.wording import join_words

#: An index with longer walks than these is no sum over *short* walks.
_LONGEST_WALK = 8
_ATTRIBUTES_NAMED = 5
_REASONS_NAMED = 5


class Walk(NamedTuple):
    nodes: list[int]
    #: Its term in the index's sum, if the index is such a sum.
    contribution: float | None


class PairWalks(NamedTuple):
    network: Network
    pair: tuple[int, int]
    #: From the largest contribution down.
    walks: list[Walk]
    #: The number of the walks that are not listed, and the sum of their contributions.
    n_others: float
    rest: float | None
    #: A sentence that sums it up.
    note: str
    #: For an index that sums features: what each adds to the score.
    reasons: Sequence[Reason] = ()

    def rows(self) -> list[Row]:
        rows: list[Row] = []
        for nodes, contribution in self.walks:
            path = " – ".join(self.network.unique_labels[nodes].tolist())
            rows.append({"path": path, "length": len(nodes) - 1, "contribution": contribution})
        if self.n_others:
            noun = "other shortest path" if self.rest is None else "other walk"
            rows.append(
                {"path": _count(self.n_others, noun), "length": None, "contribution": self.rest}
            )
        return rows

    def list_reasons(self) -> str:
        """A line for each of the facts that raise the score most."""
        raises: dict[str, float] = defaultdict(float)
        for reason in self.reasons:  # Several features may say one thing, such as the distance.
            raises[reason.words] += reason.contribution
        largest = sorted(raises, key=raises.__getitem__, reverse=True)[:_REASONS_NAMED]
        lines = [f"  {raises[words]:+.2f}  {words}" for words in largest if raises[words] > 0]
        if not lines:
            return "No feature raises its score."
        return "\n".join(["These raise its score most:", *lines])


def explain_pair(fit: Fit, pair: tuple[int, int], top: int) -> PairWalks:
    network = fit.network
    walks = _find_walks(network, fit.spec, pair, top)
    if fit.learnt:
        walks = _with_reasons(walks, fit)
    if network.attributes is None:
        return walks
    return walks._replace(note=f"{walks.note} {_describe_likeness(network, pair)}")


def _with_reasons(walks: PairWalks, fit: Fit) -> PairWalks:
    network = fit.network
    scores = fit.scores
    assert scores.reasons is not None
    ends = network.orient(np.array([walks.pair]))
    (score,) = scores.to_floats(scores.of_pairs(ends))
    paths = "The rows are their shortest paths." if walks.walks else "No path joins them."
    label = fit.spec.index.label
    note = f"{label} gives {_name(network, walks.pair)} the score {score:.6g}. {paths}"
    return walks._replace(note=note, reasons=scores.reasons(ends[0]))


def _describe_likeness(network: Network, pair: tuple[int, int]) -> str:
    attributes = network.require_attributes("explain")
    first, second = attributes.vectors[network.attribute_rows[list(pair)]].toarray()
    terms = first * second
    largest = np.argsort(-terms, kind="stable")[:_ATTRIBUTES_NAMED]
    names = [attributes.entry_name(entry) for entry in largest if terms[entry] > 0]
    sentence = f"The cosine of their attributes is {terms.sum():.3g}"
    if not names:
        return f"{sentence}."
    return f"{sentence}, and they are most alike in {join_words(names)}."


def _find_walks(network: Network, spec: Spec, pair: tuple[int, int], top: int) -> PairWalks:
    if pair[0] == pair[1]:
        raise LocalpathError("a pair is two different nodes")
    index = spec.index
    if index.walk_sum:
        walk_sum = index.walk_sum(network, spec.single_parameter(network), pair)
        if max(walk_sum.factors) <= _LONGEST_WALK:
            return _list_terms(network, index.label, walk_sum, pair, top)
    return _list_shortest_paths(network, index.label, pair, top)


def _list_terms(
    network: Network, label: str, walk_sum: WalkSum, pair: tuple[int, int], top: int
) -> PairWalks:
    factors = {length: factor for length, factor in walk_sum.factors.items() if factor}
    damping = np.ones(network.size) if walk_sum.damping is None else walk_sum.damping
    walks: list[Walk] = []
    counts = {}
    score = 0.0
    by_length = heaviest_walks(network, pair, list(factors), damping, top)
    for length, heaviest in zip(factors, by_length):
        contributions = factors[length] * heaviest.weights
        walks += map(Walk, heaviest.nodes.tolist(), contributions.tolist())
        counts[length] = heaviest.n_walks
        score += factors[length] * heaviest.total
    if not np.isfinite(score):
        raise LocalpathError(OVERFLOW)

    # With a negative ε some terms are negative, and those too go by their size.
    walks = sorted(walks, key=lambda walk: -abs(walk.contribution or 0))[:top]
    rest = score - sum(walk.contribution or 0 for walk in walks)
    sources = join_words(
        _describe_walks(network, length, count) for length, count in counts.items()
    )
    note = f"{label} gives {_name(network, pair)} the score {score:.6g}, from {sources}."
    return PairWalks(network, pair, walks, sum(counts.values()) - len(walks), rest, note)


def _list_shortest_paths(
    network: Network, label: str, pair: tuple[int, int], top: int
) -> PairWalks:
    (distance,), _ = pair_distances(network, np.array([pair]))
    if not distance:
        return PairWalks(network, pair, [], 0, None, f"No path joins {_name(network, pair)}.")
    paths = shortest_paths(network, pair, int(distance), top)
    walks = [Walk(nodes, None) for nodes in paths.nodes.tolist()]
    note = (
        f"{label} is no sum over short walks, so these are the shortest paths between "
        f"{_name(network, pair)}."
    )
    return PairWalks(network, pair, walks, paths.n_walks - len(walks), None, note)


def _describe_walks(network: Network, length: int, count: float) -> str:
    if length == 2 and not network.directed and network.loops is None:
        return _count(count, "common neighbour")
    return f"{_count(count, 'walk')} of {_count(length, 'step')}"


def _count(count: float, noun: str) -> str:
    number = f"{count:,.0f}" if count < 1e15 else f"{count:.3g}"
    return f"{number} {noun}" if count == 1 else f"{number} {noun}s"


def _name(network: Network, pair: tuple[int, int]) -> str:
    return join_words(network.unique_labels[list(pair)].tolist())
