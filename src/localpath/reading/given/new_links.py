"""Links that join a network which has been read already."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from localpath.errors import LocalpathError, warn
from localpath.network.building import add_rows
from localpath.network.graph import Network
from localpath.network.rows import LinkRows
from localpath.options.reading import ReadOptions
from localpath.reading.edge_list import EdgeList
from localpath.reading.given.pairs import Pairs, add_unseen_nodes, read_pairs
from localpath.reading.link_values import has_attribute, read_times, read_weights
from localpath.reading.load import Loaded
from localpath.support.arrays import Array


def add_links(source: object, loaded: Loaded, options: ReadOptions) -> Network:
    """The network, as if its own source had these rows too. It was read with the `options`."""
    file = _read_with_any_values(source, loaded, options)
    if file.edge_list.is_non_link is not None:
        file = file.select(~file.edge_list.is_non_link)
    network = add_unseen_nodes(loaded.network, [file])
    pairs = file.to_nodes(network)
    if network.is_two_mode and not network.are_candidates(*pairs.T).all():
        row = int(network.are_candidates(*pairs.T).argmin())
        raise LocalpathError(f"{file.describe_row(row)} lies within one side")

    old_rows = network.link_rows()
    rows = LinkRows(pairs)
    if old_rows.weights is not None:
        rows = rows._replace(weights=_weights(file.edge_list, options))
    if old_rows.times is not None:
        rows = rows._replace(times=_times(file.edge_list, network, options))
    if old_rows.removals is not None:
        rows = rows._replace(removals=np.zeros(len(pairs), bool))
    if network.directed and np.any(file.edge_list.is_undirected):
        undirected = rows.select(file.edge_list.is_undirected & ~rows.are_loops())
        rows = rows.concatenate(undirected._replace(pairs=undirected.pairs[:, ::-1]))
    return add_rows(network, rows)


def _read_with_any_values(source: object, loaded: Loaded, options: ReadOptions) -> Pairs:
    """With as many of the network's own columns as it has."""
    for layout in (options, replace(options, time=None), replace(options, weight=None)):
        if layout.weight or layout.time:
            with suppress(LocalpathError):
                return read_pairs(source, loaded, layout, with_values=True)
    return read_pairs(source, loaded, options)


def _weights(edge_list: EdgeList, options: ReadOptions) -> Array:
    if has_attribute(edge_list, str(options.weight), "weight"):
        return read_weights(edge_list, options)
    warn(f"the new links have no column {options.weight!r}, so each has the weight 1")
    return np.ones(len(edge_list.pairs))


def _times(edge_list: EdgeList, network: Network, options: ReadOptions) -> Array:
    assert network.times is not None
    if not has_attribute(edge_list, str(options.time), "time"):
        warn(f"the new links have no column {options.time!r}, so each has the latest time so far")
        return np.full(len(edge_list.pairs), network.times.max())
    times, are_dates = read_times(edge_list, options)
    if are_dates != network.dated:
        raise LocalpathError("either the times of both are dates, or those of both are numbers")
    return times
