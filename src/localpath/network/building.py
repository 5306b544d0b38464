"""From rows to a network. Every training set is built here, from its own rows alone."""

from dataclasses import replace

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError, spell_option, warn_once
from localpath.network.graph import LinkRows, Network, coded_pairs, simple_links
from localpath.network.weighting import Weighting


def from_rows(nodes: Network, rows: LinkRows) -> Network:
    """The nodes, kind, cut and weighting of `nodes`, with these rows as the links.

    The weights of a pair's rows add up, unless every link is listed once in each direction.
    """
    counted = rows.standing(nodes.directed)
    weights = counted.weights
    if weights is not None and not nodes.directed and listed_each_way(counted.pairs):
        weights = np.where(counted.are_loops(), weights, weights / 2)
    if weights is not None or nodes.weighting.half_life is not None:
        counted = counted._replace(weights=weights).that_count(nodes.loops is not None)
    if nodes.weighting.half_life is not None:
        counted = counted._replace(weights=_faded(nodes, counted, nodes.weighting.half_life))
    network = _summed(nodes, counted)
    if nodes.weighting.half_life is not None:
        _check_fading(network, counted)
    if nodes.weighting.weight_power is not None:
        network = _powered(network, nodes.weighting.weight_power)
    merged = rows.weights is not None and len(rows.pairs) > len(network.links)
    needed = merged or rows.times is not None or nodes.weighting != Weighting()
    return replace(network, rows=rows if needed else None)


def weighted(network: Network, weighting: Weighting) -> Network:
    if weighting == network.weighting:
        return network
    return from_rows(replace(network, weighting=weighting), network.link_rows())


def listed_each_way(pairs: Array) -> bool:
    x, y = pairs.T.astype(np.int64)
    if (x < y).sum() != (x > y).sum():
        return False
    forth, back = np.sort((x << 32 | y)[x < y]), np.sort((y << 32 | x)[x > y])
    return bool((forth == back).all() and (forth[1:] != forth[:-1]).all())


def _summed(nodes: Network, rows: LinkRows) -> Network:
    loops = None
    if nodes.loops is not None:
        looped = rows.only(rows.are_loops())
        loops = np.bincount(looped.pairs[:, 0], looped.weights, nodes.size).astype(float)
        if rows.weights is None:
            loops = np.minimum(loops, 1)
    links = simple_links(rows.pairs, nodes.directed)
    if rows.weights is None or links is rows.pairs:
        return replace(nodes, links=links, weights=rows.weights, loops=loops)
    proper = rows.only(~rows.are_loops())
    codes, link = np.unique(nodes.codes(proper.pairs), return_inverse=True)
    sums = np.bincount(link, proper.weights, len(codes)).astype(float)
    return replace(nodes, links=coded_pairs(codes), weights=sums, loops=loops)


def _faded(nodes: Network, rows: LinkRows, half_life: float) -> Array:
    """Age counts from the cut or, without one, from the latest row."""
    if rows.times is None:
        raise LocalpathError(f"half_life needs times. Set {spell_option('time', 'COLUMN')}.")
    now = rows.times.max(initial=-np.inf) if nodes.cut is None else nodes.cut
    shares = np.exp2((rows.times - now) / half_life)
    return shares if rows.weights is None else shares * rows.weights


def _check_fading(network: Network, rows: LinkRows) -> None:
    assert network.weights is not None and rows.times is not None
    if not (lost := int((network.weights == 0).sum())):
        return
    cause = (
        f"with half_life {network.weighting.half_life:g}, the weights of old links are too small "
        "for a float."
    )
    if network.dated:
        cause += " Dates count in seconds, so give a unit, as in 30d."
    else:
        cause += " It is in the unit of the times; if those are seconds, you may write 30d."
    last = rows.times == rows.times.max()
    if lost == len(network.links) or not rows.only(~last).that_count(True).pairs.size:
        raise LocalpathError(cause)
    warn_once(f"{cause} Those links count for nothing.")


def _powered(network: Network, power: float) -> Network:
    if network.weights is None:
        raise LocalpathError(f"weight_power needs weights. Set {spell_option('weight', 'COLUMN')}.")
    with np.errstate(all="ignore"):
        weights, loops = network.weights**power, network.loops
        if loops is not None:
            loops = np.where(loops, loops**power, 0)
    if ((weights == 0) & (network.weights > 0)).any():
        raise LocalpathError(f"with weight_power {power:g}, some weights are too small for a float")
    return replace(network, weights=weights if power else None, loops=loops)
