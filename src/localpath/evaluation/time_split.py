"""The split that predicts later links from earlier ones."""

import datetime
from dataclasses import replace

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError, spell_option
from localpath.evaluation.split import Split, beside
from localpath.network.building import build_network
from localpath.network.components import giant_nodes, subnetwork
from localpath.network.graph import Network
from localpath.network.pairs import simplify_pairs
from localpath.network.rows import LinkRows


def split_by_time(
    network: Network, fraction: float, every_component: bool, repeats: bool
) -> tuple[Split, str]:
    """The split, and a sentence on it. With `repeats`, a training link may be a probe link too."""
    rows = network.rows
    if rows is None or rows.times is None:
        raise LocalpathError(f"split: time needs times. Set {spell_option('time', 'COLUMN')}.")
    cut = _cut(network, rows, fraction)
    training = build_network(replace(network, cut=cut), rows.select(rows.times < cut))
    later = simplify_pairs(_additions(rows.select(rows.times >= cut)).pairs, network.directed)
    if not repeats:
        later = later[training.link_positions(later) < 0]
    inside = np.ones(network.size, bool) if every_component else giant_nodes(training)[0]
    probe = (np.cumsum(inside, dtype=np.int32) - 1)[later[inside[later].all(axis=1)]]
    when = _spelled(cut, network.dated)
    if not len(probe):
        raise LocalpathError(
            f"no link from the time {when} on joins two nodes of the earlier giant component. To "
            f"keep every node, set {spell_option('component', 'all')}."
        )
    note = (
        f"the cut is at the time {when}. Of the {len(later)} later links, "
        f"{len(later) - len(probe)} were dropped for an end outside the earlier giant component."
    )
    if not inside.all():
        giant = subnetwork(training, inside)
        training = build_network(giant, giant.link_rows())
    return beside(training, probe), note


def _cut(network: Network, rows: LinkRows, fraction: float) -> float:
    """A link's time is that of its earliest row.

    A link that is removed before the cut does not count, and a removal after it changes nothing.
    """
    assert rows.times is not None
    cut, counted = -np.inf, _additions(rows)
    while True:
        times = _first_times(network, counted)
        found = float(np.sort(times)[len(times) - max(1, round(fraction * len(times)))])
        if found == times.min():
            raise LocalpathError(
                f"no link is earlier than the cut at the time {_spelled(found, network.dated)}, so "
                "there is nothing to train on. Too many links share the first time."
            )
        if rows.removals is None or found <= cut:
            return max(found, cut)
        cut = found
        early = rows.select(rows.times < cut).apply_removals(network.directed)
        counted = _additions(early).concatenate(_additions(rows.select(rows.times >= cut)))


def _additions(rows: LinkRows) -> LinkRows:
    added = rows if rows.removals is None else rows.select(~rows.removals)
    return added._replace(removals=None).drop_void(keep_loops=False)


def _first_times(network: Network, rows: LinkRows) -> Array:
    assert rows.times is not None
    codes, link = np.unique(network.encode(rows.pairs), return_inverse=True)
    times = np.full(len(codes), np.inf)
    np.minimum.at(times, link, rows.times)
    return times


def _spelled(time: float, dated: bool) -> str:
    if not dated:
        return f"{time:.15g}"
    moment = datetime.datetime(1970, 1, 1) + datetime.timedelta(seconds=time)
    return str(moment).removesuffix(" 00:00:00")
