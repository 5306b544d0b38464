"""The likeliest missing links. Ties go in the order of the nodes, which is that of their labels."""

from collections.abc import Callable, Iterable

import numpy as np

from localpath.arrays import Array
from localpath.budget import Budget, announce
from localpath.errors import LocalpathError
from localpath.evaluation.shortlists import Shortlist
from localpath.network.graph import Network
from localpath.runtime import parallel_map, serial_blas
from localpath.scoring.index import NOTHING, Block, Scores, joined, taken
from localpath.scoring.rows import absent_in_rows
from localpath.scoring.spec import Spec


def predictions(
    network: Network,
    spec: Spec,
    top: int,
    budget: Budget,
    node: str | None = None,
    per_node: bool = False,
) -> Block:
    """The best pairs of the whole network, of one node, or of each node."""
    index, parameter = spec.index, spec.parameter(network)
    if node is not None and node not in network.number_of:
        raise LocalpathError(f"there is no node {node!r}")
    top = min(top, network.size if per_node else network.absent_pairs)
    budget.check(index.label, index.cost(network, 1, budget, network.size if node is None else 1))
    with serial_blas():
        scores = index.scorer(network)(parameter)
        shortlist = Shortlist(max(top, 1), scores.tolerance, per_node)
        if node is not None:
            source = network.number_of[node]
            pairs = np.column_stack([np.full(network.size, source), np.arange(network.size)])
            best = shortlist.ranked(
                taken(Block.of(pairs, scores.of_node(source)), network.are_absent(pairs))
            )
        elif (found := scores.best(top, per_node) if top else NOTHING) is not None:
            # A short cut knows only the pairs above zero.
            best = _completed(network, scores, shortlist, found, streamed=False)
        else:
            budget.check(index.label, cost := index.cost(network, 1, budget, None))
            announce(index.label, cost)
            best = _completed(
                network, scores, shortlist, _streamed(network, scores, shortlist), streamed=True
            )
    return best._replace(scores=scores.values(best.scores))


def pair_columns(
    network: Network, sources: Array, targets: Array, objects: bool = False
) -> dict[str, Array]:
    """Labels are as written, unless their column does not tell their side of two modes."""
    if objects and network.objects is not None:
        return {"source": network.objects[sources], "target": network.objects[targets]}
    within = (sources >= network.left) & (targets >= network.left) if network.left else None
    target = (
        network.labels[targets]
        if within is None
        else np.where(within, network.names[targets], network.labels[targets])
    )
    return {"source": network.names[sources], "target": target}


def _streamed(network: Network, scores: Scores, shortlist: Shortlist) -> Block:
    """The best of the pairs that do not score zero."""

    def search(task: Callable[[], Iterable[Block]]) -> Block:
        floors = np.full(network.size if shortlist.per_node else 1, -np.inf)
        found, waiting, allowed = [NOTHING], 0, 2**15
        for block in task():
            x, y = np.broadcast_arrays(block.sources, block.targets)
            both_ends = shortlist.per_node and not network.directed
            for one, other in [(x, y), (y, x)][: 1 + both_ends]:
                floor = floors[one] if shortlist.per_node else floors[0]
                own = taken(
                    Block(one, other, block.scores), (block.scores >= floor) & (block.scores != 0)
                )
                if not shortlist.per_node:
                    own = Block.of(network.oriented(np.column_stack(own[:2])), own.scores)
                found.append(own)
                waiting += len(own.scores)
            if waiting > allowed:
                found = [shortlist.contenders(joined(found), floors)]
                waiting, allowed = 0, max(allowed, len(found[0].scores))
        return shortlist.contenders(joined(found))

    best = NOTHING
    for found in parallel_map(search, scores.blocks(network), "pairs"):
        best = shortlist.contenders(joined([best, found]))
    return shortlist.ranked(best)


def _completed(
    network: Network, scores: Scores, shortlist: Shortlist, best: Block, streamed: bool
) -> Block:
    """Where too few pairs score above zero, those at zero and then those below it fill the list."""
    above = taken(best, best.scores > 0) if streamed else best
    if shortlist.per_node:
        missing = shortlist.top - np.bincount(above.sources, minlength=network.size)
        rest = _rest_of_each(network, scores, shortlist, missing)
        rest = taken(rest, np.argsort(rest.sources, kind="stable"))
        places = np.searchsorted(above.sources, rest.sources.astype(above.sources.dtype), "right")
        scored = above.scores.astype(np.result_type(above.scores, rest.scores), copy=False)
        columns = zip(above._replace(scores=scored), rest)
        return Block(*parallel_map(lambda own: np.insert(own[0], places, own[1]), [*columns]))
    found, count = [best], shortlist.top - len(above.scores)
    for source in network.sources:
        if count <= 0:
            break
        row = Block(np.full(network.size, source), np.arange(network.size), scores.of_node(source))
        row = taken(row, absent_in_rows(network, np.array([source]))[0])
        found.append(taken(row, np.flatnonzero(row.scores == 0)[:count]))
        count -= len(found[-1].scores)
        found += [] if streamed else [taken(row, row.scores < 0)]
    return shortlist.ranked(joined(found)) if len(found) > 1 else best


def _rest_of_each(network: Network, scores: Scores, shortlist: Shortlist, missing: Array) -> Block:
    """Look at each short node's first targets, and at more until enough of them score zero."""
    found, short, width = [NOTHING], np.flatnonzero(missing), 2 * shortlist.top
    while len(short):
        firsts = np.where(short < network.left, network.left, 0)
        pairs = np.column_stack([short.repeat(width), (firsts[:, None] + np.arange(width)).ravel()])
        pairs = pairs[pairs[:, 1] < network.size]
        pairs = pairs[network.are_absent(pairs)]
        block = Block.of(pairs, scores.of_pairs(network.oriented(pairs)))
        zeros = np.bincount(block.sources[block.scores == 0], minlength=network.size)
        done = (zeros >= missing) | (width >= network.size)
        block = shortlist.ranked(taken(block, done[block.sources] & (block.scores <= 0)))
        place = np.arange(len(block.scores)) - np.searchsorted(block.sources, block.sources)
        found.append(taken(block, place < missing[block.sources]))
        short, width = short[~done[short]], min(4 * width, network.size)
    return joined(found)
