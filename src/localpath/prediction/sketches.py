"""The small part of a network that a picture shows. `reporting/network_plots.py` draws it."""

from dataclasses import dataclass, field
from itertools import pairwise, zip_longest

import numpy as np

from localpath.indices.distance import pair_distances
from localpath.network.graph import Network
from localpath.prediction.best_walks import shortest_paths
from localpath.prediction.explanation import PairWalks
from localpath.prediction.forecast import Forecast

#: With more than these, the labels would not be legible.
MAX_NODES = 36
MAX_PAIRS = 15
_MAX_ENDS = 22
#: A predicted link is shown with up to so many of its shortest paths, if they are this short.
_PATHS_A_PAIR = 3
_LONGEST_PATH = 4


@dataclass
class Sketch:
    """Its nodes count from 0, in the order of `labels`."""

    caption: str
    labels: list[str] = field(default_factory=list)
    observed: list[list[int]] = field(default_factory=list)
    predicted: list[list[int]] = field(default_factory=list)
    directed: bool = False
    #: For the walks of one pair: how far along the way each node lies, from 0 to 1.
    progress: list[float] | None = None
    #: Whether the caption tells of something that is left out.
    is_capped: bool = False
    #: In a two-mode network, which nodes are on the second side.
    is_second_side: list[bool] | None = None
    #: The chance of each predicted link, if there are chances.
    chances: list[float] | None = None


def sketch_forecast(forecast: Forecast) -> Sketch:
    """The best pairs, the shortest paths that join each, and the links among all those nodes."""
    network = forecast.network
    pairs = _first_pairs(forecast)
    nodes = dict.fromkeys(node for pair in pairs for node in pair)
    for paths in zip_longest(*(_short_paths(network, pair) for pair in pairs), fillvalue=[]):
        for path in paths:  # Each pair gets its first path before any gets a second.
            if len(nodes.keys() | path) <= MAX_NODES:
                nodes.update(dict.fromkeys(path))

    is_shown = np.zeros(network.size, bool)
    is_shown[list(nodes)] = True
    observed = network.links[is_shown[network.links].all(axis=1)].tolist()
    n_listed = len(forecast.best.scores)
    is_capped = len(pairs) < n_listed
    caption = f"The first {len(pairs)} of {n_listed:,} pairs" if is_capped else "The listed pairs"
    sketch = _make_sketch(network, list(nodes), observed, pairs)
    sketch.caption = f"{caption}, with {len(nodes)} of the network's {network.size:,} nodes."
    sketch.is_capped = is_capped
    if forecast.chances is not None:
        sketch.chances = forecast.chances[: len(pairs)].tolist()
        sketch.caption += " The number on a link is its chance of being real."
    return sketch


def _first_pairs(forecast: Forecast) -> list[tuple[int, int]]:
    pairs = []
    ends: set[int] = set()
    for pair in zip(*(nodes[:MAX_PAIRS].tolist() for nodes in forecast.best[:2])):
        ends.update(pair)
        if len(ends) > _MAX_ENDS:
            break
        pairs.append(pair)
    return pairs


def _short_paths(network: Network, pair: tuple[int, int]) -> list[list[int]]:
    (distance,), _ = pair_distances(network, np.array([pair]), _LONGEST_PATH)
    if not distance:
        return []
    return shortest_paths(network, pair, int(distance), _PATHS_A_PAIR).nodes.tolist()


def sketch_walks(explanation: PairWalks) -> Sketch:
    """The pair and its listed walks. A node stands where the shortest of its walks has it."""
    network = explanation.network
    source, target = explanation.pair
    drawn = []
    progress = {source: 0.0, target: 1.0}
    for walk in explanation.walks:
        if len(progress.keys() | walk.nodes) > MAX_NODES:
            break
        drawn.append(walk.nodes)
        progress.update(dict.fromkeys(set(walk.nodes) - progress.keys(), 0.5))
    observed: set[tuple[int, int]] = set()
    for nodes in sorted(drawn, key=len, reverse=True):
        observed.update(pairwise(nodes))
        for step, node in enumerate(nodes):
            if node not in explanation.pair:
                progress[node] = step / (len(nodes) - 1)

    pairs = [explanation.pair]
    if network.are_linked(np.array(pairs))[0]:
        observed.add(pairs.pop())
    sketch = _make_sketch(network, list(progress), sorted(observed), pairs)
    sketch.progress = list(progress.values())
    n_walks = len(explanation.walks) + explanation.n_others
    sketch.is_capped = len(drawn) < n_walks
    sketch.caption = explanation.note
    if sketch.is_capped:
        sketch.caption += f" The first {len(drawn)} of the {n_walks:,.0f} walks are drawn."
    return sketch


def _make_sketch(network: Network, nodes: list[int], observed: list, predicted: list) -> Sketch:
    position = {node: number for number, node in enumerate(nodes)}
    return Sketch(
        caption="",
        labels=network.unique_labels[nodes].tolist(),
        observed=[[position[x], position[y]] for x, y in observed if x != y],
        predicted=[[position[x], position[y]] for x, y in predicted],
        directed=network.directed,
        is_second_side=[node >= network.left_size for node in nodes]
        if network.is_two_mode
        else None,
    )
