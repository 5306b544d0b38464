"""The short cut to CN's and LP's best pairs."""

from collections.abc import Iterable

import numpy as np

from localpath.arrays import CSR, SOURCE_AS_FLOOR, Array
from localpath.kernels.best_targets import Output, Query, Scratch, find_best_targets, new_scratch
from localpath.network.graph import Network
from localpath.runtime import parallel_map, thread_count
from localpath.scoring.index import NOTHING, Block, joined, taken
from localpath.scoring.walks import EXACT_FLOATS


def best_pairs(
    network: Network, factors: tuple[int, ...], top: int, per_node: bool
) -> Block | None:
    """The best by Σ factor × walks, if the network is plain and those sums fit in a key."""
    plain = (
        network.target_floor == SOURCE_AS_FLOOR
        and network.weights is None
        and network.loops is None
    )
    if not plain or len(factors) > 2 or top > (1000 if per_node else 10**6):
        return None
    (a, b), bits = (*factors, 0)[:2], network.size.bit_length()
    largest = a * int(network.degrees.max() + 1) + abs(b) * 2 * len(network.links)
    if largest >= min(EXACT_FLOATS, 2 ** (63 - bits)):
        return None
    # NumPy sorts 16-bit numbers in linear time.
    below = network.degrees.max() - network.degrees
    order = np.argsort(below.astype(np.min_scalar_type(below.max())), kind="stable")
    place = np.empty(network.size, np.int32)
    place[order] = np.arange(network.size)
    sums = np.append(0, np.cumsum(network.degrees[order]))
    search = Query(a, b, top, bits, order, place, sums, pairs_once=not per_node)
    return (_of_each if per_node else _of_all)(network.outgoing, search)


def _searched(
    lists: CSR, search: Query, sources: Array, floor: int, space: Scratch, room: int
) -> tuple[int, Block]:
    found = Output(np.empty(room, np.int32), np.empty(room, np.int32), np.empty(room))
    done, rows = find_best_targets(lists, search, sources, floor, space, found)
    return done, taken(Block(*found), slice(rows))


def _of_each(lists: CSR, search: Query) -> Block:
    size = len(search.order)

    def task(sources: Array) -> Block:
        return _searched(lists, search, sources, 1, new_scratch(size), len(sources) * search.top)[1]

    runs = np.array_split(np.arange(size), min(8 * thread_count(), size))
    return joined(parallel_map(task, runs, "pairs"))


def _of_all(lists: CSR, search: Query) -> Block:
    """The hubs go first, so the score that a pair needs is soon high."""
    top, count = search.top, thread_count()

    def shortlist(blocks: Iterable[Block]) -> Block:
        x, y, scores = joined(blocks)
        x, y = np.minimum(x, y), np.maximum(x, y)
        return taken(Block(x, y, scores), np.lexsort((y, x, -scores))[:top])

    def task(first: int) -> Block:
        sources, space = search.order[first::count].copy(), new_scratch(len(search.order))
        best, room = NOTHING, 2 * top
        while len(sources):
            floor = int(best.scores[-1]) if len(best.scores) == top else 1
            done, found = _searched(lists, search, sources, floor, space, room)
            best, sources = shortlist([best, found]), sources[done:]
            # Where many pairs tie with the last, the floor stops rising and batches should grow.
            room = min(room + room // 8 + 1, 2 * top + 2**16)
        return best

    return shortlist(parallel_map(task, range(count), "pairs"))
