"""The likeliest missing links. Ties go in the order of the nodes, which is that of their labels."""

from collections.abc import Callable, Iterable

import numpy as np

from localpath.arrays import Array
from localpath.budget import Budget
from localpath.errors import LocalpathError
from localpath.network.graph import Network
from localpath.runtime import parallel_map, serial_blas
from localpath.scoring.forms import Block, Scores
from localpath.scoring.spec import Spec

_NOTHING = Block(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0))


def predictions(
    network: Network, spec: Spec, top: int, node: str | None, budget: Budget
) -> list[dict[str, object]]:
    """Rows of source, target and score, for the whole network or for one node."""
    index = spec.index
    if top < 1:
        raise LocalpathError(f"top must be 1 or more, not {top}")
    if index.for_realisation:
        raise LocalpathError(f"{index.name} is a file of scores already; sort it instead")
    parameters = spec.parameters(network)
    if len(parameters) > 1:
        raise LocalpathError(
            f"{index.name} needs one value of its parameter here, as in {index.name}:"
            f"{min(p for p in parameters if p and p > 0):g}; `localpath evaluate` finds the best"
        )
    source = None if node is None else int(network.numbers([node])[0])
    if source == -1:
        raise LocalpathError(f"there is no node {node!r}")
    if source is None or not index.polynomial:
        budget.check(index.label, index.cost(network, 1, budget))
    with serial_blas():
        scores = index.scorer(network)(parameters[0])
        if source is None:
            best = _overall(network, scores, top)
        else:
            best = _ranked(_row(network, scores, source, 0), top, scores.tolerance)
    columns = (network.labels[best.sources], network.labels[best.targets], best.scores + 0.0)
    rows = zip(*(column.tolist() for column in columns))
    return [dict(zip(("source", "target", "score"), row)) for row in rows]


def _overall(network: Network, scores: Scores, top: int) -> Block:
    def search(task: Callable[[], Iterable[Block]]) -> Block:
        best = _NOTHING
        for block in task():
            full = len(best.scores) >= top
            floor = best.scores.min() if full else -np.inf
            floor -= 2 * scores.tolerance * abs(floor) if full else 0
            where = (block.scores >= floor) & (block.scores != 0)
            x, y = (np.broadcast_to(end, where.shape)[where] for end in block[:2])
            found = Block(np.minimum(x, y), np.maximum(x, y), block.scores[where])
            best = _contenders(_joined(best, found), top, scores.tolerance)
        return best

    best = _NOTHING
    tasks = [] if scores.best else scores.blocks(network)
    for found in [scores.best(top)] if scores.best else parallel_map(search, tasks, "pairs"):
        best = _contenders(_joined(best, found), top, scores.tolerance)
    # The stream leaves out the pairs that score zero, which may be needed to fill the list.
    missing = min(top, network.absent_pairs) - int((best.scores > 0).sum())
    for source in range(network.size):
        if missing <= 0:
            break
        row = _row(network, scores, source, source)
        zeros = Block(*(part[row.scores == 0][:missing] for part in row))
        best, missing = _joined(best, zeros), missing - len(zeros.scores)
    return _ranked(best, top, scores.tolerance)


def _row(network: Network, scores: Scores, source: int, first: int) -> Block:
    """The pairs of `source` with the nodes from `first` up that it has no link to."""
    wanted = np.arange(network.size) >= first
    wanted[network.neighbours(source)] = wanted[source] = False
    targets = np.flatnonzero(wanted)
    return Block(np.full_like(targets, source), targets, scores.of_node(source)[targets])


def _joined(one: Block, other: Block) -> Block:
    return Block(*map(np.concatenate, zip(one, other)))


def _contenders(block: Block, top: int, tolerance: float) -> Block:
    """Drop the pairs that cannot be among the best, however near-ties are settled."""
    if len(block.scores) <= top:
        return block
    cut = np.partition(block.scores, -top)[-top]
    near = block.scores >= cut - 2 * tolerance * abs(cut)
    x, y, scores = (part[near] for part in block)
    order = np.lexsort((y, x, -scores))
    descending = -scores[order]
    kept = order[np.arange(len(order)) - np.searchsorted(descending, descending) < top]
    return Block(x[kept], y[kept], scores[kept])


def _ranked(block: Block, top: int, tolerance: float) -> Block:
    block = _contenders(block, top, tolerance)
    x, y, scores = (part[np.argsort(-block.scores)] for part in block)
    starts: Array = np.ones(len(scores), bool)
    starts[1:] = scores[:-1] - scores[1:] > tolerance * np.abs(scores[1:])
    scores = scores[starts][np.cumsum(starts) - 1]
    order = np.lexsort((y, x, -scores))[:top]
    return Block(x[order], y[order], scores[order])
