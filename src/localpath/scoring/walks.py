"""Counts of short walks: between given pairs, from one node, or streamed over all pairs.

Counts are held in floats, which are exact below 2⁵³; `bound_walks` tells whether they stay there.
A walk may be damped by a factor at each of its inner nodes. `network` is what the walks run on,
and `full_network` has the links that are no absent pairs, such as the probe set too.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np

from localpath.kernels.merging import MergedCounts
from localpath.kernels.neighbours import neighbour_sums
from localpath.kernels.sifting import sift_walk_counts
from localpath.kernels.traversal import (
    BATCH,
    Excluded,
    count_pair_walks,
    list_walks,
    new_accumulator,
)
from localpath.network.graph import Network
from localpath.network.pairs import order_by_source
from localpath.options.budget import Cost
from localpath.scoring.scores import OMITTED, Block, BlockTasks, TermHistogram
from localpath.support.arrays import Array
from localpath.support.runtime import parallel_map, thread_count

EXACT_FLOATS = 2**53
UNDAMPED = np.empty(0)
#: Equal counts are merged in a table with at most this many bits of address.
TABLE_BITS = 16
#: In a smaller network, the accumulator fits the fastest cache and sifting gains nothing.
SIFTED_NODES = 2000
#: Fewer pairs than this, or fewer steps, are not worth dividing or rearranging.
_FEW_PAIRS, _FEW_STEPS = 10_000, 3e5
_STEPS_A_BATCH = 2e7
_QUICK_STEPS_A_LINK, _QUICK_STEPS = 2000, 3e8


def bound_walks(network: Network, length: int) -> float:
    """An upper bound on the number of walks of up to this length between two nodes."""
    walks = np.ones(network.size)
    for _ in range(length - 1):
        walks = neighbour_sums(network.outgoing, walks, weighted=False)
    return float(walks.max())


def _estimate_steps(network: Network, length: int) -> tuple[Array, Array]:
    """For each source, about how many steps a traversal takes, and how many in its last round."""
    walks = network.degrees.astype(float)
    steps = np.zeros(network.size)
    for _ in range(length - 1):
        walks = neighbour_sums(network.outgoing, walks, weighted=False)
        walks = np.minimum(walks, 2 * len(network.links))  # A round follows each link once.
        steps += walks
    return steps, walks


def quick_steps(network: Network) -> float:
    """A search that takes no more steps than these is about as quick as `auto` learns."""
    return _QUICK_STEPS_A_LINK * len(network.links) + _QUICK_STEPS


def count_steps(network: Network, length: int) -> Array:
    """For each source, about how many steps its traversal takes."""
    steps, _ = _estimate_steps(network, length)
    return steps


def traversal_cost(network: Network, length: int, passes: int = 1) -> Cost:
    """The cost of visiting the walks up to this length, and of `passes` over the pairs found.

    The memory is fitted to the benchmark's peaks, and covers reading and splitting too.
    """
    steps, last_steps = _estimate_steps(network, length)
    n_pairs = np.minimum(last_steps, network.size).sum() / 2
    link_factor = 1.0
    if network.is_weighted:
        link_factor += 0.7
    if network.directed:
        link_factor += 0.3
    memory = 45 * link_factor * len(network.links) + (65 + 15 * length) * (network.size + BATCH)
    return Cost(steps.sum() + passes * n_pairs, memory)


def pairs_cost(network: Network, length: int, n_pairs: int) -> Cost:
    """The cost of `walks_between`."""
    traversal = traversal_cost(network, length - 1, passes=0)
    share_of_sources = min(1, n_pairs / network.size)
    last_steps = n_pairs * 4 * len(network.links) / network.size
    first_steps = traversal.operations
    if network.is_two_mode and length > 2:  # The walks start on the cheaper side.
        first_steps = min(
            map(np.sum, np.split(count_steps(network, length - 1), [network.left_size]))
        )
    operations = share_of_sources * first_steps + last_steps
    return Cost(operations, traversal.memory + 100 * n_pairs)


def batch_sources(network: Network, length: int) -> list[Array]:
    """The source nodes in runs of about equal work. Each run costs a pass over the links."""
    sources = network.sources
    steps, _ = _estimate_steps(network, length)
    work = steps[sources] + 10
    total = work.sum()
    n_batches = total / max(_STEPS_A_BATCH, 50 * len(network.links))
    if total <= _FEW_STEPS or (thread_count() == 1 and n_batches <= 4):
        return [sources]
    n_batches = int(np.clip(n_batches, 2, 32)) * thread_count()
    if network.has_unordered_pairs:
        work *= 1.3 - sources / network.size  # A later source has fewer targets.
    cumulative = np.cumsum(work)
    borders = np.searchsorted(cumulative, np.arange(1, n_batches) * cumulative[-1] / n_batches)
    return [batch for batch in np.split(sources, borders) if len(batch)]


def tasks_by_source(
    blocks: Callable[[Network, Array], Iterable[Block]], network: Network, length: int
) -> Callable[[Network], BlockTasks]:
    """`Scores.blocks` for an index that follows walks: `blocks` is called for each batch."""

    def tasks(full_network: Network) -> BlockTasks:
        batches = batch_sources(network, length)
        return [partial(blocks, full_network, sources) for sources in batches]

    return tasks


def walks_from(network: Network, source: int, length: int, damping: Array = UNDAMPED) -> Array:
    """Row `source` of A², A³, …, up to this length."""
    walks = np.zeros(network.size)
    walks[source] = 1
    walks = neighbour_sums(network.incoming, walks, weighted=True)
    rows = []
    for _ in range(length - 1):
        if len(damping):
            walks = walks * damping
        walks = neighbour_sums(network.incoming, walks, weighted=True)
        rows.append(walks)
    return np.array(rows)


def walks_between(network: Network, pairs: Array, length: int, damping: Array = UNDAMPED) -> Array:
    """The entries of A², A³, … at these pairs, a column for each pair.

    Pairs with one source share its walks, which stop a step short. So hubs are no burden.
    """
    pairs = np.asarray(pairs, np.int32)
    if (len(pairs) > _FEW_PAIRS or network.is_two_mode) and not network.directed:
        pairs = _put_cheaper_end_first(network, pairs, length)
    outgoing = network.outgoing
    incoming = network.incoming

    def count_batch(positions: Array) -> Array:
        accumulator = new_accumulator(outgoing, length - 1)
        return count_pair_walks(outgoing, incoming, damping, pairs.take(positions, 0), accumulator)

    n_batches = min(2 * thread_count(), 1 + len(pairs) // _FEW_PAIRS)
    batches = np.array_split(order_by_source(pairs), n_batches)
    terms = np.empty((length - 1, len(pairs)))
    for positions, counts in zip(batches, parallel_map(count_batch, batches)):
        terms[:, positions] = counts
    return terms


def _put_cheaper_end_first(network: Network, pairs: Array, length: int) -> Array:
    """For two steps that is the hub, whose row is then shared. For more, it has the fewer walks."""
    if length == 2:
        expense = -network.degrees
    else:
        expense = neighbour_sums(network.outgoing, network.degrees.astype(float), weighted=False)
    x, y = pairs.T
    first = np.where(expense.take(x) > expense.take(y), y, x)
    if network.is_two_mode and length > 2:  # One whole side may be cheaper still.

        def count_all_steps(ends: Array) -> float:
            return float(expense[np.unique(ends)].sum() + network.degrees[x + y - ends].sum())

        first = min(first, np.minimum(x, y), np.maximum(x, y), key=count_all_steps)
    return np.column_stack([first, x + y - first])


def walk_blocks(
    network: Network, full_network: Network, sources: Array, length: int, damping: Array = UNDAMPED
) -> Iterator[tuple[Array, Array]]:
    """Yield the absent pairs that walks join, and their counts. Both have a column for a pair."""
    floor = sources[0] if full_network.has_unordered_pairs else full_network.target_floor
    accumulator = new_accumulator(network.outgoing, length, floor)
    excluded = Excluded(full_network.outgoing, full_network.target_floor)
    while len(sources):
        pairs = np.empty((2, BATCH + network.size), np.int32)
        terms = np.empty((length - 1, BATCH + network.size))
        n_done, n_pairs = list_walks(
            network.outgoing, excluded, damping, sources, accumulator, pairs, terms
        )
        sources = sources[n_done:]
        yield pairs[:, :n_pairs], terms[:, :n_pairs]


def walk_histograms(
    network: Network, full_network: Network, sources: Array, length: int, node_weights: Array | None
) -> Iterator[TermHistogram]:
    """Yield the walk counts of the same pairs as `walk_blocks`, with most equal ones merged."""
    can_sift = length == 3 and node_weights is None and full_network.has_unordered_pairs
    if can_sift and network.size >= SIFTED_NODES:
        terms, counts, sources = sift_walk_counts(network.outgoing, full_network.outgoing, sources)
        if len(counts):
            yield TermHistogram(terms, counts, np.zeros_like(counts))
    if not len(sources):
        return
    # Longer walks have more kinds of counts.
    address_bits = min(TABLE_BITS, network.size.bit_length() + 2 * (length - 2))
    merged = MergedCounts(length - 1, address_bits, node_weights)
    for pairs, terms in walk_blocks(network, full_network, sources, length):
        unmerged_terms, unmerged_weights = merged.add(pairs, terms)
        if len(unmerged_weights):
            yield TermHistogram(unmerged_terms, OMITTED, unmerged_weights)
    yield TermHistogram(*merged.contents())
