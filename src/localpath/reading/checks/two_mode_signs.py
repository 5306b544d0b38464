"""The signs of a two-mode network that was not declared as one.

Every index looks good on such a network if it is taken for one mode. But a hint that is often false
is soon ignored, so each needs evidence.
"""

import numpy as np

from localpath.errors import spell_option
from localpath.kernels.union_find import has_odd_cycle
from localpath.network.components import count_cycles
from localpath.network.graph import Network
from localpath.network.pairs import encode_pairs
from localpath.network.topology import node_clustering
from localpath.reading.edge_list import EdgeList
from localpath.reading.numbers import to_floats
from localpath.reading.sides import has_label_in_both_columns
from localpath.reading.tables.headings import find_end_columns, find_paired_columns, name_two_things
from localpath.support.arrays import Array

#: Each cycle has an even length half the time by chance, so fewer than these say nothing.
_TELLING_CYCLES = 4
#: Columns that share this much of their labels hold one kind of node, unless neither has a gap.
_ONE_KIND_OVERLAP = 0.9
#: Two columns reach about as far if the lower end is this share of the higher.
_LIKE_RANGE = 0.9
#: A shorter run of numbers may have no gap by chance.
_TELLING_RUN = 20
#: Ids that are this many times larger than their count are not shared by accident.
_SPARSE_ID_FACTOR = 30
#: If chance would give this many equal rows, it gives none only once in a thousand times.
_TELLING_CHANCE = 7
#: A count is more than chance if it lies so many standard deviations above what is expected.
_TELLING_DEVIATIONS = 3
_ROWS_SAMPLED = 10_000


def two_mode_warnings(edge_list: EdgeList, network: Network) -> list[str]:
    warnings = []
    if len(network.links) > 3 and not has_odd_cycle(network.size, network.links):
        fact = "its nodes fall into two sets with no link inside either (it is two-colourable). "
        has_cycles = count_cycles(network) >= _TELLING_CYCLES  # Any tree is two-colourable.
        if np.all(edge_list.is_undirected) or not has_label_in_both_columns(edge_list):
            return [fact + _advise(True)] if has_cycles else []
        if has_cycles:
            warnings.append(fact + _advise("colours"))

    headings = edge_list.end_headings
    if len(headings) == 2 and name_two_things(*headings) and not warnings:
        warnings.append(
            f"the headings {' and '.join(headings)} name two kinds of thing, yet equal "
            f"labels were taken for one node. {_advise(True)}"
        )
    elif _may_be_numbered_apart(edge_list) and not _shows_one_mode(edge_list, network):
        warnings.append(
            "equal numbers in the two columns were taken for one node, though the columns may be "
            f"numbered apart, as users and items are. {_advise(True)}"
        )
    return warnings


def _advise(value: object) -> str:
    return f"If it has two kinds of node, set {spell_option('bipartite', value)}; if not, false."


def _may_be_numbered_apart(edge_list: EdgeList) -> bool:
    """Whether the columns look like users 1, 2, … and items 1, 2, …"""
    if not edge_list.is_guessed or np.isnan(to_floats(edge_list.labels[:9])).any():
        return False
    as_source, as_target = _count_in_each_column(edge_list)
    is_shared = (as_source > 0) & (as_target > 0)
    n_shared = np.count_nonzero(is_shared)
    if not n_shared:
        return False
    ids = to_floats(edge_list.labels)
    first = ids[as_source > 0]
    second = ids[as_target > 0]
    # One kind of node would leave gaps in each column, or else fill both to the same number.
    if abs(len(first) - len(second)) > 1 and _has_no_gap(first) and _has_no_gap(second):
        return True
    if n_shared >= _ONE_KIND_OVERLAP * np.count_nonzero(as_source + as_target):
        return False
    if np.median(ids[is_shared]) > _SPARSE_ID_FACTOR * n_shared:
        return False
    # One kind of node would run to about the same number in both, and seldom meet itself in a row.
    lower, higher = sorted([first.max(), second.max()])
    has_equal_row = (edge_list.pairs[:, 0] == edge_list.pairs[:, 1]).any()
    return bool(lower < _LIKE_RANGE * higher or has_equal_row)


def _has_no_gap(ids: Array) -> bool:
    return len(ids) >= _TELLING_RUN and ids.min() in (0, 1) and np.ptp(ids) + 1 == len(ids)


def _shows_one_mode(edge_list: EdgeList, network: Network) -> bool:
    """If the columns were numbered apart, user 7 and item 7 would be unrelated.

    Self-loops, returned links and triangles would then all come as often as chance has it.
    """
    sources, targets = edge_list.pairs.T
    as_source, as_target = _count_in_each_column(edge_list)
    loops_by_chance = as_source @ as_target / len(sources)
    n_loops = int(np.count_nonzero(sources == targets))
    # Roots are compared, since the root of a count varies as much at any size.
    avoids_loops = loops_by_chance**0.5 - n_loops**0.5 >= _TELLING_CHANCE**0.5
    if avoids_loops or _is_more_than_chance(n_loops, loops_by_chance):
        return True
    if not n_loops and _is_laid_out_as_one_mode(edge_list):
        return True
    n_arrows = len(np.unique(encode_pairs(edge_list.pairs[sources != targets], directed=True)))
    simple = network.to_simple()
    n_returned = n_arrows - len(simple.links)
    if _is_more_than_chance(n_returned, loops_by_chance**2 / 2):
        return True
    return _has_many_triangles(simple)


def _is_laid_out_as_one_mode(edge_list: EdgeList) -> bool:
    """The headings name two ends, the smaller id always comes first, or it lists parents."""
    if find_end_columns(edge_list.end_headings) or find_paired_columns(edge_list.end_headings):
        return True
    sources, targets = to_floats(edge_list.labels)[edge_list.pairs[:_ROWS_SAMPLED]].T
    if (sources < targets).all() or (sources > targets).all():
        return True
    as_source, as_target = _count_in_each_column(edge_list)
    is_tree_sized = np.count_nonzero(as_source + as_target) == len(edge_list.pairs) + 1
    return bool(is_tree_sized and min(as_source.max(), as_target.max()) == 1)


def _has_many_triangles(network: Network) -> bool:
    """More than a random network with these degrees has."""
    degrees = network.degrees.astype(float)
    n_triangles = node_clustering(network) @ (degrees * (degrees - 1)) / 6
    by_chance = (degrees @ (degrees - 1) / degrees.sum()) ** 3 / 6
    return _is_more_than_chance(n_triangles, 2 * by_chance)  # That formula is only rough.


def _is_more_than_chance(count: float, expected: float) -> bool:
    return bool(count > expected + _TELLING_DEVIATIONS * max(expected, 1) ** 0.5)


def _count_in_each_column(edge_list: EdgeList) -> tuple[Array, Array]:
    sources, targets = edge_list.pairs.T
    size = len(edge_list.labels)
    return np.bincount(sources, minlength=size), np.bincount(targets, minlength=size)
