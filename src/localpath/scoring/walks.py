"""Counts of short walks: between given pairs, from one node, or streamed over all pairs.

Counts are held in floats, which are exact below 2⁵³; `most_walks` tells whether they stay there.
A walk may be damped by a factor at each of its inner nodes.
"""

from collections.abc import Iterator

import numpy as np

from localpath.arrays import SOURCE_AS_FLOOR, Array
from localpath.budget import Cost
from localpath.kernels.merging import MergedCounts
from localpath.kernels.neighbours import neighbour_sums
from localpath.kernels.sifting import sift_walk_counts
from localpath.kernels.traversal import (
    BATCH,
    Accumulator,
    Excluded,
    count_pair_walks,
    list_walks,
    new_accumulator,
)
from localpath.network.graph import Network
from localpath.network.pairs import order_by_source
from localpath.runtime import parallel_map, thread_count
from localpath.scoring.index import EACH, Tally

EXACT_FLOATS = 2**53
#: Equal counts are merged in a table with at most this many bits of address.
TABLE_BITS = 16
_FEW_PAIRS = 10_000
#: In a smaller network, the accumulator fits the fastest cache and sifting gains nothing.
SIFTED_NODES = 2000
UNDAMPED = np.empty(0)


def most_walks(network: Network, length: int) -> float:
    """An upper bound on the number of walks of up to this length between two nodes."""
    walks = np.ones(network.size)
    for _ in range(length - 1):
        walks = neighbour_sums(network.outgoing, walks, False)
    return float(walks.max())


def _work(network: Network, length: int) -> tuple[Array, Array]:
    """For each source, about how many steps a traversal takes, and how many in its last round."""
    walks, steps = network.degrees.astype(float), np.zeros(network.size)
    for _ in range(length - 1):
        walks = np.minimum(neighbour_sums(network.outgoing, walks, False), 2 * len(network.links))
        steps += walks
    return steps, walks


def traversal_cost(network: Network, length: int, passes: int = 1) -> Cost:
    """The cost of visiting the walks up to this length, and of `passes` over the pairs found.

    The memory is fitted to the benchmark's peaks, and covers reading and splitting too.
    """
    steps, last = _work(network, length)
    pairs = np.minimum(last, network.size).sum() / 2
    heavier = 1 + 0.7 * (network.weights is not None) + 0.3 * network.directed
    memory = 45 * heavier * len(network.links) + (65 + 15 * length) * (network.size + BATCH)
    return Cost(steps.sum() + passes * pairs, memory)


def shares(network: Network, length: int) -> list[Array]:
    """The source nodes in runs of about equal work.

    Each run costs a pass over the links to begin.
    """
    sources = network.sources
    work = _work(network, length)[0][sources] + 10
    total = work.sum()
    runs = total / max(2e7, 50 * len(network.links))
    if total <= 3e5 or (thread_count() == 1 and runs <= 4):
        return [sources]
    count = int(np.clip(runs, 2, 32)) * thread_count()
    if network.target_floor == SOURCE_AS_FLOOR:
        work *= 1.3 - sources / network.size  # A later source has fewer targets.
    sums = np.cumsum(work)
    return [
        run
        for run in np.split(sources, np.searchsorted(sums, np.arange(1, count) * sums[-1] / count))
        if len(run)
    ]


def _state(network: Network, known: Network, sources: Array, length: int) -> Accumulator:
    return new_accumulator(
        network.outgoing,
        length,
        sources[0] if known.target_floor == SOURCE_AS_FLOOR else known.target_floor,
    )


def walks_from(network: Network, source: int, length: int, damping: Array = UNDAMPED) -> Array:
    """Row `source` of A², A³, …, up to this length."""
    walks = np.zeros(network.size)
    walks[source] = 1
    walks, rows = neighbour_sums(network.incoming, walks, True), []
    for _ in range(length - 1):
        walks = neighbour_sums(network.incoming, walks * damping if len(damping) else walks, True)
        rows.append(walks)
    return np.array(rows)


def walks_between(network: Network, pairs: Array, length: int, damping: Array = UNDAMPED) -> Array:
    """The entries of A², A³, … at these pairs, a column for each pair.

    Pairs with one source share its walks, which stop a step short. So hubs are no burden.
    """
    pairs = np.asarray(pairs, np.int32)
    if len(pairs) > _FEW_PAIRS and not network.directed:
        burden = -network.degrees
        if length > 2:
            burden = neighbour_sums(network.outgoing, network.degrees.astype(float), False)
        x, y = pairs.T
        first = np.where(burden.take(x) > burden.take(y), y, x)
        pairs = np.column_stack([first, x + y - first])
    order = order_by_source(pairs)
    lists, incoming = network.outgoing, network.incoming

    def part(own: Array) -> Array:
        return count_pair_walks(
            lists, incoming, damping, pairs.take(own, 0), new_accumulator(lists, length - 1)
        )

    terms = np.empty((length - 1, len(pairs)))
    count = min(2 * thread_count(), 1 + len(pairs) // _FEW_PAIRS)
    parts = [order[len(order) * i // count : len(order) * (i + 1) // count] for i in range(count)]
    for own, found in zip(parts, parallel_map(part, parts)):
        terms[:, own] = found
    return terms


def pairs_cost(network: Network, length: int, pairs: int) -> Cost:
    whole = traversal_cost(network, length - 1, 0)
    share = min(1, pairs / network.size)
    return Cost(
        share * whole.operations + pairs * 4 * len(network.links) / network.size,
        whole.memory + 100 * pairs,
    )


def walk_blocks(
    network: Network, known: Network, sources: Array, length: int, damping: Array = UNDAMPED
) -> Iterator[tuple[Array, Array]]:
    """Yield the candidates that walks join and `known` does not link, and their counts."""
    state = _state(network, known, sources, length)
    while len(sources):
        pairs = np.empty((2, BATCH + network.size), np.int32)
        terms = np.empty((length - 1, BATCH + network.size))
        done, rows = list_walks(
            network.outgoing,
            Excluded(known.outgoing, known.target_floor),
            damping,
            sources,
            state,
            pairs,
            terms,
        )
        sources = sources[done:]
        yield pairs[:, :rows], terms[:, :rows]


def walk_tallies(
    network: Network, known: Network, sources: Array, length: int, weights: Array | None
) -> Iterator[Tally]:
    """Yield the walk counts of the same pairs as `walk_blocks`, with most equal ones merged."""
    is_plain_lp = length == 3 and weights is None and known.target_floor == SOURCE_AS_FLOOR
    if is_plain_lp and network.size >= SIFTED_NODES:
        terms, pairs, sources = sift_walk_counts(network.outgoing, known.outgoing, sources)
        if len(pairs):
            yield Tally(terms, pairs, np.zeros_like(pairs))
    if not len(sources):
        return
    # Longer walks have more kinds of counts.
    address = min(TABLE_BITS, network.size.bit_length() + 2 * (length - 2))
    merged = MergedCounts(length - 1, address, weights)
    for pairs, terms in walk_blocks(network, known, sources, length):
        terms, own_weights = merged.add(pairs, terms)
        if len(own_weights):
            yield Tally(terms, EACH, own_weights)
    yield Tally(*merged.contents())
