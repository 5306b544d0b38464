"""The likeliest missing links. Ties go in the order of the nodes, which is that of their labels."""

import logging
from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

import numpy as np

from localpath.arrays import Array
from localpath.budget import Budget, announce_long_work
from localpath.evaluation.shortlists import Shortlist
from localpath.network.graph import Network
from localpath.network.pairs import decode_pairs
from localpath.runtime import parallel_map, serial_blas
from localpath.scoring.index import NOTHING, Block, BlockTasks, Index, Scores, joined, taken
from localpath.scoring.rows import absent_in_rows

log = logging.getLogger(__name__)

#: An index with proposers scores every candidate if there are no more than this.
_FEW_CANDIDATES = 100_000
#: A proposer is not asked if it would take longer than this on one core.
_PROPOSING_SECONDS = 60
_BLOCK_PAIRS = 2**18


class Wanted(NamedTuple):
    """The `top` best pairs of all, or of each source. None stands for every node."""

    top: int
    per_node: bool = False
    sources: Array | None = None
    targets: Array | None = None

    @property
    def is_restricted(self) -> bool:
        return self.sources is not None or self.targets is not None

    def pairs_in(self, network: Network) -> int:
        """About how many there are to choose from."""
        if not self.is_restricted:
            return network.absent_count
        sources, targets = (network.size if own is None else len(own) for own in self[2:])
        return sources * targets


def predictions(
    network: Network, index: Index, parameter: float | None, wanted: Wanted, budget: Budget
) -> Block:
    top = min(wanted.top, network.size if wanted.per_node else wanted.pairs_in(network))
    wanted = wanted._replace(top=max(top, 1))
    proposed = _proposed(network, index, wanted, budget) if index.proposers else None
    pairs = wanted.pairs_in(network) if wanted.is_restricted else network.size
    pairs = pairs if proposed is None else len(proposed)
    budget.check(index.label, index.cost(network, 1, budget, pairs))
    with serial_blas():
        scores = index.scorer(network)(parameter)
        shortlist = Shortlist(wanted.top, scores.tolerance, wanted.per_node)
        if proposed is not None:
            best = shortlist.ranked(Block.of(proposed, scores.of_pairs(network.orient(proposed))))
        elif wanted.is_restricted:
            best = _best_of(_restricted(network, scores, wanted), shortlist)
        elif (found := scores.best(top, wanted.per_node) if top else NOTHING) is not None:
            # A short cut knows only the pairs above zero.
            best = _completed(network, scores, shortlist, found, streamed=False)
        else:
            budget.check(index.label, cost := index.cost(network, 1, budget, None))
            announce_long_work(index.label, cost)
            tasks = [
                partial(_listed, network, scores, wanted, own) for own in scores.blocks(network)
            ]
            best = _best_of(tasks, shortlist, network.size)
            if scores.leaves_out_zeros:
                best = _completed(network, scores, shortlist, best, streamed=True)
    return best._replace(scores=scores.values(best.scores))


def _proposed(network: Network, index: Index, wanted: Wanted, budget: Budget) -> Array | None:
    """The pairs that cheap indices rank high, or None if there are so few that all are scored."""
    assert index.proposers is not None
    if wanted.pairs_in(network) <= _FEW_CANDIDATES:
        log.warning("%s ranks all the candidates, which are too few to need proposing", index.label)
        return None
    more = wanted._replace(top=2 * wanted.top + 10 if wanted.per_node else 10 * wanted.top + 10_000)
    asked = wanted.pairs_in(network) if wanted.is_restricted else None
    found = {}
    for proposer, parameter in index.proposers(network):
        cost = proposer.cost(network, 1, budget, asked)
        if proposer.name == "pa" or (budget.allows(cost) and cost.seconds < _PROPOSING_SECONDS):
            found[proposer.name] = predictions(network, proposer, parameter, more, budget)
    sources, targets, _ = joined(block._replace(scores=block.sources) for block in found.values())
    pairs = decode_pairs(np.unique(sources.astype(np.int64) << 32 | targets))
    log.warning(
        "%s ranks only the %s candidates that the cheap indices %s propose",
        index.label,
        f"{len(pairs):,}",
        ", ".join(found),
    )
    return pairs


def _restricted(network: Network, scores: Scores, wanted: Wanted) -> BlockTasks:
    """Every pair of a wanted source and a wanted target."""
    sources, targets = (np.arange(network.size) if own is None else own for own in wanted[2:])

    def block(own: Array) -> Iterable[Block]:
        pairs = np.column_stack([own.repeat(len(targets)), np.tile(targets, len(own))])
        kept = network.are_absent(pairs)
        if not (network.directed or wanted.per_node):  # A pair that fits both ways counts once.
            x, y = pairs.T
            kept &= (x < y) | ~(np.isin(y, sources) & np.isin(x, targets))
        if scores.of_node and 4 * len(targets) > network.size:
            found = np.concatenate([scores.of_node(node)[targets] for node in own])[kept]
        else:
            found = scores.of_pairs(network.orient(pairs[kept]))
        return [Block.of(pairs[kept], found)]

    step = max(1, _BLOCK_PAIRS // len(targets))
    return [partial(block, sources[at : at + step]) for at in range(0, len(sources), step)]


def _listed(
    network: Network, scores: Scores, wanted: Wanted, task: Callable[[], Iterable[Block]]
) -> Iterable[Block]:
    """The blocks of all pairs, with each pair under every node whose list it may join."""
    for block in task():
        x, y = np.broadcast_arrays(block.sources, block.targets)
        own = taken(
            Block(x, y, block.scores), block.scores != 0 if scores.leaves_out_zeros else ...
        )
        if not network.directed:
            x, y = np.minimum(own.sources, own.targets), np.maximum(own.sources, own.targets)
            own = Block(x, y, own.scores)
        yield own
        if wanted.per_node and not network.directed:
            yield Block(own.targets, own.sources, own.scores)


def _best_of(tasks: BlockTasks, shortlist: Shortlist, size: int = 0) -> Block:
    """With the `size` of the network, pairs below the best so far are dropped at once."""

    def search(task: Callable[[], Iterable[Block]]) -> Block:
        floors = np.full(size if shortlist.per_node else 1, -np.inf) if size else None
        found, waiting, allowed = [NOTHING], 0, 2**15
        for block in task():
            if floors is not None:
                floor = floors[block.sources] if shortlist.per_node else floors[0]
                block = taken(block, block.scores >= floor)
            found.append(block)
            if (waiting := waiting + len(block.scores)) > allowed:
                found = [shortlist.contenders(joined(found), floors)]
                waiting, allowed = 0, max(allowed, len(found[0].scores))
        return shortlist.contenders(joined(found))

    best = NOTHING
    for found in parallel_map(search, tasks, "pairs"):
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
        targets = np.flatnonzero(absent_in_rows(network, np.array([source]))[0])
        pairs = np.column_stack([np.full_like(targets, source), targets])
        row = Block.of(
            pairs, scores.of_node(source)[targets] if scores.of_node else scores.of_pairs(pairs)
        )
        found.append(taken(row, np.flatnonzero(row.scores == 0)[:count]))
        count -= len(found[-1].scores)
        found += [] if streamed else [taken(row, row.scores < 0)]
    return shortlist.ranked(joined(found)) if len(found) > 1 else best


def _rest_of_each(network: Network, scores: Scores, shortlist: Shortlist, missing: Array) -> Block:
    """Look at each short node's first targets, and at more until enough of them score zero."""
    found, short, width = [NOTHING], np.flatnonzero(missing), 2 * shortlist.top
    while len(short):
        firsts = np.where(short < network.left_size, network.left_size, 0)
        pairs = np.column_stack([short.repeat(width), (firsts[:, None] + np.arange(width)).ravel()])
        pairs = pairs[pairs[:, 1] < network.size]
        pairs = pairs[network.are_absent(pairs)]
        block = Block.of(pairs, scores.of_pairs(network.orient(pairs)))
        zeros = np.bincount(block.sources[block.scores == 0], minlength=network.size)
        done = (zeros >= missing) | (width >= network.size)
        block = shortlist.ranked(taken(block, done[block.sources] & (block.scores <= 0)))
        place = np.arange(len(block.scores)) - np.searchsorted(block.sources, block.sources)
        found.append(taken(block, place < missing[block.sources]))
        short, width = short[~done[short]], min(4 * width, network.size)
    return joined(found)


def pair_columns(
    network: Network, sources: Array, targets: Array, objects: bool = False
) -> dict[str, Array]:
    """Labels are as written, unless their column does not tell their side of two modes."""
    if objects and network.objects is not None:
        return {"source": network.objects[sources], "target": network.objects[targets]}
    within = (
        (sources >= network.left_size) & (targets >= network.left_size)
        if network.left_size
        else None
    )
    target = (
        network.labels[targets]
        if within is None
        else np.where(within, network.unique_labels[targets], network.labels[targets])
    )
    return {"source": network.unique_labels[sources], "target": target}
