"""From rows to a network. Every training set is built here, from its own rows alone."""

from dataclasses import replace

import numpy as np

from localpath.errors import LocalpathError, spell_option, warn_once
from localpath.network.graph import Network
from localpath.network.pairs import decode_pairs, simplify_pairs
from localpath.network.rows import LinkRows
from localpath.options.weighting import Weighting
from localpath.support.arrays import Array


def build_network(template: Network, rows: LinkRows) -> Network:
    """The nodes, kind, cut and weighting of the template, with these rows as the links.

    The weights of a pair's rows add up, unless every link is listed once in each direction.
    """
    weight_power, half_life = template.weighting
    counted = rows.apply_removals(template.directed)
    if not template.directed:
        counted = _halve_if_mirrored(counted)
    if counted.weights is not None or half_life is not None:
        counted = counted.drop_void(keep_loops=template.loops is not None)
    if half_life is not None:
        counted = _fade(template, counted, half_life)

    network = _merge_rows(template, counted)
    if half_life is not None:
        _check_fading(network, counted)
    if weight_power is not None:
        network = _raise_weights(network, weight_power)

    # The rows take much memory, so they are kept only if the links cannot stand for them.
    weights_were_merged = rows.weights is not None and len(rows.pairs) > len(network.links)
    if weights_were_merged or rows.times is not None or template.weighting != Weighting():
        return replace(network, rows=rows)
    return replace(network, rows=None)


def apply_weighting(network: Network, weighting: Weighting) -> Network:
    if weighting == network.weighting:
        return network
    return build_network(replace(network, weighting=weighting), network.link_rows())


def add_rows(network: Network, rows: LinkRows) -> Network:
    """They have weights, times and removals just where the network's own rows do."""
    parts = [network.link_rows(), rows]
    if not network.directed:  # Each part keeps its own meaning, whether it is mirrored or not.
        parts = [_halve_if_mirrored(part) for part in parts]
        parts = [part._replace(pairs=network.orient(part.pairs)) for part in parts]
    return build_network(network, parts[0].concatenate(parts[1]))


def is_listed_each_way(pairs: Array) -> bool:
    """Whether every link stands just twice, once as x, y and once as y, x."""
    x, y = pairs.T.astype(np.int64)
    if (x < y).sum() != (x > y).sum():
        return False
    forwards = np.sort(((x << 32) | y)[x < y])
    backwards = np.sort(((y << 32) | x)[x > y])
    has_repeats = (forwards[1:] == forwards[:-1]).any()
    return bool((forwards == backwards).all() and not has_repeats)


def _halve_if_mirrored(rows: LinkRows) -> LinkRows:
    """So that a link which is listed each way gets the mean of its two weights."""
    if rows.weights is None or not is_listed_each_way(rows.pairs):
        return rows
    return rows._replace(weights=np.where(rows.are_loops(), rows.weights, rows.weights / 2))


def _merge_rows(template: Network, rows: LinkRows) -> Network:
    loops = None
    if template.loops is not None:
        loop_rows = rows.select(rows.are_loops())
        loops = np.bincount(loop_rows.pairs[:, 0], loop_rows.weights, template.size).astype(float)
        if rows.weights is None:
            loops = np.minimum(loops, 1)

    links = simplify_pairs(rows.pairs, template.directed)
    if rows.weights is None or links is rows.pairs:
        return replace(template, links=links, weights=rows.weights, loops=loops)
    link_rows = rows.select(~rows.are_loops())
    codes, link_of_row = np.unique(template.encode(link_rows.pairs), return_inverse=True)
    weights = np.bincount(link_of_row, link_rows.weights, len(codes)).astype(float)
    return replace(template, links=decode_pairs(codes), weights=weights, loops=loops)


def _fade(template: Network, rows: LinkRows, half_life: float) -> LinkRows:
    """Age counts from the cut or, without one, from the latest row."""
    if rows.times is None:
        raise LocalpathError(f"half_life needs times. Set {spell_option('time', 'COLUMN')}.")
    now = template.cut
    if now is None:
        now = rows.times.max(initial=-np.inf)
    weights = np.exp2((rows.times - now) / half_life)
    if rows.weights is not None:
        weights = weights * rows.weights
    return rows._replace(weights=weights)


def _check_fading(network: Network, rows: LinkRows) -> None:
    """Warn if some links have faded to zero, and refuse if all but the very latest have."""
    assert network.weights is not None and rows.times is not None
    n_faded = int((network.weights == 0).sum())
    if not n_faded:
        return
    cause = (
        f"with half_life {network.weighting.half_life:g}, the weights of old links are too small "
        "for a float."
    )
    if network.dated:
        cause += " Dates count in seconds, so give a unit, as in 30d."
    else:
        cause += " It is in the unit of the times; if those are seconds, you may write 30d."
    earlier = rows.select(rows.times != rows.times.max()).drop_void(keep_loops=True)
    if n_faded == len(network.links) or not len(earlier.pairs):
        raise LocalpathError(cause)
    warn_once(f"{cause} Those links count for nothing.")


def _raise_weights(network: Network, power: float) -> Network:
    if network.weights is None:
        raise LocalpathError(f"weight_power needs weights. Set {spell_option('weight', 'COLUMN')}.")
    loops = network.loops
    with np.errstate(all="ignore"):
        weights = network.weights**power
        if loops is not None:
            loops = np.where(loops, loops**power, 0)
    if ((weights == 0) & (network.weights > 0)).any():
        raise LocalpathError(f"with weight_power {power:g}, some weights are too small for a float")
    if power == 0:  # Every weight is 1, so the exact counts of an unweighted network apply.
        return replace(network, weights=None, loops=loops)
    return replace(network, weights=weights, loops=loops)
