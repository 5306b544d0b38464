"""Each node's best targets by a sum over walks, where the walks from a node reach most targets.

That is so among customers and products. The walks are then followed backwards, from a bundle of
targets at once, and every source takes its first step onto them. The popular targets go first. So
most lists are soon full, and a bound shows that a later bundle cannot change them.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from localpath.kernels.best_sums import Formula
from localpath.network.graph import Network
from localpath.scoring import walks
from localpath.scoring.best_pairs import best_of_tasks
from localpath.scoring.scores import Block, TopRequest
from localpath.scoring.shortlist import Shortlist
from localpath.support.arrays import Array, cut_into_batches
from localpath.support.progress import show_progress
from localpath.support.runtime import parallel_map

_BUNDLE = 64
_SOURCES_AT_ONCE = 4096
#: A dense row is added in the time of so many steps of a traversal for each of its entries, once
#: the bound has spared most of the rows.
_STEPS_AN_ENTRY = 1 / 8


def count_column_steps(network: Network, owners: Array, length: int) -> float:
    """About as many steps of a traversal would take as long."""
    targets = _find_targets(network, owners)
    n_inner = len(targets)  # A source's neighbours lie among its targets.
    entries = n_inner + network.degrees[owners].sum()
    n_steps = _STEPS_AN_ENTRY * len(targets) * (entries + 8 * n_inner)
    return float(n_steps + 4 * walks.count_steps(network, length - 1)[targets].sum())


def best_by_columns(network: Network, formula: Formula, request: TopRequest) -> Block:
    assert request.owners is not None
    targets = _find_targets(network, request.owners)
    task = partial(_find_contenders, network, formula, request, request.owners, targets)
    return best_of_tasks([task], Shortlist(request.top, formula.tolerance, per_node=True))


def _find_targets(network: Network, owners: Array) -> Array:
    """With two modes, the owners are all on one side."""
    if network.is_two_mode and owners[0] >= network.left_size:
        return np.arange(network.left_size)
    return np.arange(network.left_size, network.size)


def _find_contenders(
    network: Network, formula: Formula, request: TopRequest, sources: Array, targets: Array
) -> Iterator[Block]:
    """The pairs that were among their source's best when their bundle came."""
    from scipy.sparse import diags_array, eye_array

    links = network.adjacency()
    step = links @ diags_array(formula.damping) if len(formula.damping) else links
    first_step = step[sources][:, targets].tocsr()
    is_link = replace(request.full_network, weights=None).adjacency()
    taken = (is_link + eye_array(network.size)).tocsr()[sources].tocsc()
    links_by_target = links.tocsc()
    step_by_target = step.tocsc()
    # Each row holds a list's best scores, with the lowest first.
    best_scores = np.zeros((len(sources), min(request.top, len(targets))))

    def score_rows(bundle: Array, onward: Array, is_taken: Any, rows: Array) -> Block:
        scores = first_step[rows] @ onward
        scores[is_taken[rows].nonzero()] = 0
        merged = np.partition(np.hstack([best_scores[rows], scores]), len(bundle), axis=1)
        best_scores[rows] = merged[:, len(bundle) :]
        needed = best_scores[rows, :1] * (1 - 2 * formula.tolerance)
        row, column = np.nonzero((scores >= needed) & (scores > 0))
        return Block(sources[rows[row]], bundle[column], scores[row, column])

    by_popularity = targets[np.argsort(-formula.ky[targets], kind="stable")]
    for bundle in show_progress(cut_into_batches(by_popularity, _BUNDLE), "pairs"):
        of_length = links_by_target[:, bundle]
        onward = formula.factors[0] * of_length
        for factor in formula.factors[1:]:
            of_length = step_by_target @ of_length
            onward = onward + factor * of_length
        onward = onward.tocsr()[targets].toarray()
        onward[np.searchsorted(targets, bundle), np.arange(len(bundle))] = 0  # A link is no target.

        bounds = first_step @ onward.max(axis=1)
        may_change = (bounds > 0) & (bounds >= best_scores[:, 0] * (1 - 2 * formula.tolerance))
        batches = cut_into_batches(np.flatnonzero(may_change), _SOURCES_AT_ONCE)
        yield from parallel_map(
            partial(score_rows, bundle, onward, taken[:, bundle].tocsr()), batches
        )
