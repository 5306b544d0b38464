"""The best pairs of any sum over walks, without a visit to most of the pairs."""

from functools import partial
from typing import NamedTuple

import numpy as np

from localpath.kernels.best_sums import (
    UNDIVIDED,
    Bounds,
    Formula,
    Wanted,
    find_best_sums,
    new_scratch,
)
from localpath.kernels.neighbours import neighbour_sums
from localpath.kernels.traversal import new_accumulator
from localpath.network.graph import Network
from localpath.scoring import walks
from localpath.scoring.scores import EMPTY_BLOCK, Block, TopRequest, concatenate_blocks, take
from localpath.scoring.shortlist import Shortlist
from localpath.scoring.top_columns import best_by_columns, count_column_steps
from localpath.support.arrays import Array
from localpath.support.progress import show_progress
from localpath.support.runtime import parallel_map

#: For so many of the largest hubs, a bound is worth a traversal of its own.
_EXACT_HUBS = 32
_LARGE_HUB_DEGREE = 500
#: The sources are searched in batches, each in parts. Neither number follows the threads, so that
#: the count of the steps does not.
_MAX_BATCHES = 32
_SOURCES_A_BATCH = 2000
_N_PARTS = 2
_LATER_SHARE = 0.4
_LEAST_SCORE = float(np.nextafter(0, 1))


def walk_formula(
    network: Network,
    factors: Array | list[float],
    tolerance: float,
    damping: Array = walks.UNDAMPED,
    division: int = UNDIVIDED,
) -> Formula:
    """`factors` are for the walks of 2, 3, … steps."""
    kx, ky = network.nonzero_strengths()
    return Formula(np.array(factors, float), damping, division, kx, ky, float(tolerance))


def find_top_sums(network: Network, formula: Formula, request: TopRequest) -> Block | None:
    """It cannot know beforehand how much it can skip, so it gives up at the request's limit."""
    if (formula.factors < 0).any():
        return None
    length = len(formula.factors) + 1
    owners = request.owners
    if owners is not None and owners[0] < network.left_size <= owners[-1]:
        return _best_of_each_side(network, formula, request)
    if owners is not None and length > 2:
        by_columns = count_column_steps(network, owners, length)
        if by_columns < min(
            walks.count_steps(network, length)[owners].sum(), request.max_operations
        ):
            return best_by_columns(network, formula, request)

    full_network = request.full_network
    top = min(request.top, network.size)
    pairs_once = owners is None and network.has_unordered_pairs
    wanted = Wanted(top, full_network.outgoing, network.left_size, pairs_once)
    search = _Search(network, formula, _find_bounds(network, formula), wanted)
    max_steps = int(min(request.max_operations, walks.EXACT_FLOATS))
    if owners is None:
        return _best_of_all(search, request.top, max_steps)
    return _best_of_each(search, owners, max_steps)


def _best_of_each_side(network: Network, formula: Formula, request: TopRequest) -> Block | None:
    """The quickest way for one side may be slow for the other."""
    assert request.owners is not None
    lists = []
    for owners in np.split(request.owners, [request.owners.searchsorted(network.left_size)]):
        of_side = request._replace(owners=owners, max_operations=request.max_operations / 2)
        best = find_top_sums(network, formula, of_side)
        if best is None:
            return None
        lists.append(best)
    return concatenate_blocks(lists)


class _Search(NamedTuple):
    network: Network
    formula: Formula
    bounds: Bounds
    wanted: Wanted

    def run(
        self, sources: Array, max_steps: int, scores_to_beat: Array | None = None, top: int = 0
    ) -> tuple[Block, int]:
        """The sources' best pairs, and the steps taken. Past `max_steps`, some pairs are lacking.

        For one list of `top` pairs, `scores_to_beat` are those of its pairs so far.
        """
        network, formula, bounds, wanted = self
        accumulator = new_accumulator(network.outgoing, len(formula.factors))
        scratch = new_scratch(network.size, wanted.top)
        capacity = wanted.top * (len(sources) if scores_to_beat is None else 2)
        found = []
        n_steps = 0
        while len(sources) and n_steps <= max_steps:
            threshold = _LEAST_SCORE
            if scores_to_beat is not None and len(scores_to_beat) >= top:
                scores_to_beat = np.partition(scores_to_beat, -top)[-top:]
                # The sources ascend, so a pair that only ties comes too late.
                threshold = np.nextafter(scores_to_beat[0] * (1 + formula.tolerance), np.inf)
            pairs = np.empty((capacity, 2), np.int32)
            scores = np.empty(capacity)
            n_done, n_rows, new_steps = find_best_sums(
                network.outgoing, formula, bounds, wanted, sources, float(threshold),
                max_steps - n_steps, accumulator, scratch, pairs, scores,
            )  # fmt: skip
            found.append(Block.from_pairs(pairs[:n_rows], scores[:n_rows]))
            if scores_to_beat is not None:
                scores_to_beat = np.concatenate([scores_to_beat, scores[:n_rows]])
            sources = sources[n_done:]
            n_steps += new_steps
        return concatenate_blocks(found or [EMPTY_BLOCK]), n_steps


def _cut(sources: Array) -> list[Array]:
    return np.array_split(sources, min(_MAX_BATCHES, 1 + len(sources) // _SOURCES_A_BATCH))


def _will_run_out(steps_left: int, last_batch: int, n_batches_left: int) -> bool:
    """Later batches are often quicker, so we count each as a part of the last one."""
    return steps_left < _LATER_SHARE * last_batch * n_batches_left


def _best_of_each(search: _Search, owners: Array, max_steps: int) -> Block | None:
    batches = [part for batch in _cut(owners) for part in np.array_split(batch, _N_PARTS)]
    lists = []
    steps_left = max_steps
    for pairs, n_steps in parallel_map(partial(search.run, max_steps=max_steps), batches, "pairs"):
        lists.append(pairs)
        steps_left -= n_steps
        if _will_run_out(steps_left, n_steps, len(batches) - len(lists)):
            return None
    return concatenate_blocks(lists)


def _best_of_all(search: _Search, top: int, max_steps: int) -> Block | None:
    shortlist = Shortlist(top, search.formula.tolerance, per_node=False)
    best = EMPTY_BLOCK
    batches = _cut(search.network.sources)
    for n_done, batch in enumerate(show_progress(batches, "pairs"), 1):
        parts = [batch[part::_N_PARTS].copy() for part in range(_N_PARTS)]
        run = partial(search.run, max_steps=max_steps, scores_to_beat=best.scores, top=top)
        found, n_steps = zip(*parallel_map(run, parts))
        max_steps -= sum(n_steps)
        # The first batch has no score to beat, and so says little of the others.
        if _will_run_out(max_steps, sum(n_steps), len(batches) - n_done if n_done > 1 else 0):
            return None
        best = concatenate_blocks([best, *found])
        if len(best.scores) > top:  # This is much quicker than ranking them each time.
            last_score = np.partition(best.scores, -top)[-top]
            best = take(best, best.scores >= last_score * (1 - 2 * shortlist.tolerance))
    return shortlist.rank(best)


def _find_bounds(network: Network, formula: Formula) -> Bounds:
    indptr, _, weights = network.outgoing
    has_links = network.degrees > 0
    heaviest = has_links.astype(float)
    if network.is_weighted:
        heaviest[has_links] = np.maximum.reduceat(weights, indptr[:-1][has_links].astype(np.int64))
    damping = formula.damping if len(formula.damping) else np.ones(network.size)

    # For each node, the most that the walks which leave it can bring to any one target.
    onward = formula.factors[0] * heaviest
    of_length = heaviest
    for factor in formula.factors[1:]:
        of_length = neighbour_sums(network.outgoing, damping * of_length, weighted=True)
        onward += factor * of_length
    if len(formula.factors) > 1:
        for hub in _largest_hubs(network):
            longer = walks.walks_from(network, hub, len(formula.factors), formula.damping)
            longer[:, hub] = 0  # It is a source's neighbour, and so is no target.
            onward[hub] = formula.factors[0] * heaviest[hub] + (formula.factors[1:] @ longer).max()

    totals = neighbour_sums(network.outgoing, damping * onward, weighted=True)
    return Bounds(heaviest, totals, float(formula.ky.min()))


def _largest_hubs(network: Network) -> Array:
    hubs = np.flatnonzero(network.degrees > _LARGE_HUB_DEGREE)
    return hubs[np.argsort(-network.degrees[hubs], kind="stable")[:_EXACT_HUBS]]
