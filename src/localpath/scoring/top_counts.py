"""CN's and LP's best pairs in a simple network, where whole numbers allow a quicker search."""

import numpy as np

from localpath.kernels.best_counts import Output, Query, Scratch, find_best_targets, new_scratch
from localpath.network.graph import Network
from localpath.scoring.scores import EMPTY_BLOCK, Block, TopRequest, concatenate_blocks, take
from localpath.scoring.shortlist import Shortlist
from localpath.scoring.walks import EXACT_FLOATS, traversal_cost
from localpath.support.arrays import CSR, Array
from localpath.support.runtime import parallel_map, thread_count

#: Longer lists than these leave too little to skip.
_MAX_TOP, _MAX_TOP_PER_NODE = 10**6, 1000
#: A search for one list that reaches more targets than these is skipping little.
_REACHED_A_LINK, _FEW_REACHED = 100, 10**7
#: With more steps than these, CN is quicker by the search that leaves the hubs to the last.
_STEPS_A_LINK = 5000


def find_top_counts(
    network: Network, factors: tuple[int, ...], request: TopRequest
) -> Block | None:
    """The best by Σ factor × walks, if the network is simple and those sums fit in a key.

    Nothing can be skipped where most pairs tie, as on a star. So it gives up early.
    """
    full_network, top, owners, max_operations = request
    per_node = owners is not None
    max_top = _MAX_TOP_PER_NODE if per_node else _MAX_TOP
    if not network.is_simple or len(factors) > 2 or top > max_top:
        return None
    a = factors[0]
    b = factors[1] if len(factors) == 2 else 0
    bits = network.size.bit_length()
    largest_score = a * int(network.degrees.max() + 1) + abs(b) * 2 * len(network.links)
    if largest_score >= min(EXACT_FLOATS, 2 ** (63 - bits)):
        return None

    # NumPy sorts 16-bit numbers in linear time.
    deficits = network.degrees.max() - network.degrees
    order = np.argsort(deficits.astype(np.min_scalar_type(deficits.max())), kind="stable")
    position = np.empty(network.size, np.int32)
    position[order] = np.arange(network.size)
    degree_sums = np.append(0, np.cumsum(network.degrees[order]))
    n_steps = traversal_cost(network, 2, passes=0).operations  # If no source is skipped.
    # The search counts the targets that it reaches. In a dense network, each takes many steps.
    steps_a_target = max(1, n_steps / (network.size**2 / 2))
    many_reached = _REACHED_A_LINK * len(network.links) + _FEW_REACHED
    max_reached = int(min(max_operations / steps_a_target, many_reached))
    query = Query(
        a, b, top, bits, order, position, degree_sums, not per_node, max_reached,
        full_network.outgoing,
    )  # fmt: skip
    if owners is None:
        return _best_of_all(network.outgoing, query)
    has_huge_hubs = n_steps > _STEPS_A_LINK * len(network.links)
    if n_steps > max_operations or (has_huge_hubs and not b):
        return None
    return _best_of_each(network.outgoing, query._replace(max_reached=EXACT_FLOATS), owners)


def _search(
    csr: CSR, query: Query, sources: Array, threshold: int, scratch: Scratch, capacity: int
) -> tuple[int, int, Block]:
    """How many sources were searched, how many targets they reached, and their best pairs."""
    output = Output(np.empty(capacity, np.int32), np.empty(capacity, np.int32), np.empty(capacity))
    n_done, n_pairs, n_reached = find_best_targets(csr, query, sources, threshold, scratch, output)
    return n_done, n_reached, take(Block(*output), slice(n_pairs))


def _best_of_each(csr: CSR, query: Query, owners: Array) -> Block:
    size = len(query.order)

    def search_sources(sources: Array) -> Block:
        _, _, best = _search(csr, query, sources, 1, new_scratch(size), len(sources) * query.top)
        return best

    batches = np.array_split(owners, min(8 * thread_count(), len(owners)))
    return concatenate_blocks(parallel_map(search_sources, batches, "pairs"))


def _best_of_all(csr: CSR, query: Query) -> Block | None:
    """The hubs go first, so the score that a pair needs is soon high."""
    top = query.top
    n_tasks = thread_count()
    shortlist = Shortlist(top, tolerance=0, per_node=False)

    def search_share(task: int) -> Block | None:
        sources = query.order[task::n_tasks].copy()
        scratch = new_scratch(len(query.order))
        best = EMPTY_BLOCK
        capacity = 2 * top
        allowance = query.max_reached // n_tasks
        while len(sources):
            if allowance < 0:
                return None
            threshold = int(best.scores[-1]) if len(best.scores) == top else 1
            share = query._replace(max_reached=allowance)
            n_done, n_reached, pairs = _search(csr, share, sources, threshold, scratch, capacity)
            allowance -= n_reached
            x, y, scores = pairs
            new = Block(np.minimum(x, y), np.maximum(x, y), scores)
            best = shortlist.rank(concatenate_blocks([best, new]))
            sources = sources[n_done:]
            # Where many pairs tie with the last, the threshold stops rising and batches must grow.
            capacity = min(capacity + capacity // 8 + 1, 2 * top + 2**16)
        return best

    shares = []
    for best in parallel_map(search_share, range(n_tasks), "pairs"):
        if best is None:
            return None
        shares.append(best)
    return shortlist.rank(concatenate_blocks(shares))
