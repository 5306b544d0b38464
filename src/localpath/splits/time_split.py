"""The split that predicts later links from earlier ones."""

import datetime
from dataclasses import replace

import numpy as np

from localpath.errors import LocalpathError, spell_option
from localpath.network.building import build_network
from localpath.network.components import giant_nodes, subnetwork
from localpath.network.graph import Network
from localpath.network.pairs import simplify_pairs
from localpath.network.rows import LinkRows
from localpath.splits.split import Split
from localpath.support.arrays import Array


def require_times(network: Network) -> Array:
    if network.times is None:
        raise LocalpathError(f"split: time needs times. Set {spell_option('time', 'COLUMN')}.")
    return network.times


def split_by_time(
    network: Network, fraction: float, *, every_component: bool, repeats: bool
) -> tuple[Split, str]:
    """The split, and a sentence on it. With `repeats`, a training link may be a probe link too."""
    times = require_times(network)
    rows = network.link_rows()
    cut = _find_cut(network, fraction)
    earlier = rows.select(times < cut)
    training = build_network(replace(network, cut=cut), earlier)
    later = simplify_pairs(_additions(rows.select(times >= cut)).pairs, network.directed)
    if not repeats:
        later = later[training.link_positions(later) < 0]

    # A node that first appears after the cut is left out. Its empty row would give it away.
    inside = np.zeros(network.size, bool)
    inside[earlier.pairs] = True
    kept = "the earlier network"
    advice = ""
    if not every_component:
        inside, _ = giant_nodes(training)
        kept = "the earlier giant component"
        advice = f" To keep the other components, set {spell_option('component', 'all')}."
    new_numbers = np.cumsum(inside, dtype=np.int32) - 1
    probe = new_numbers[later[inside[later].all(axis=1)]]
    when = _spell_time(cut, network)
    if not len(probe):
        raise LocalpathError(f"no link from the time {when} on joins two nodes of {kept}.{advice}")
    note = (
        f"the cut is at the time {when}. Of the {len(later)} later links, "
        f"{len(later) - len(probe)} were dropped for an end outside {kept}."
    )
    if not inside.all():
        # It is built again, so that its weights follow from its own rows alone.
        training = subnetwork(training, inside)
        training = build_network(training, training.link_rows())
    return Split.from_test_links(training, probe), note


def _find_cut(network: Network, fraction: float) -> float:
    """The time from which this fraction of the links appear. A link appears with its first row.

    A link that is removed before the cut does not count, and a removal after it changes nothing.
    Leaving such links out can move the cut later, so it is found again until it stays.
    """
    times = require_times(network)
    rows = network.link_rows()
    counted = _additions(rows)
    cut = -np.inf
    while True:
        first_times = np.sort(_first_times(network, counted))
        n_later = max(1, round(fraction * len(first_times)))
        new_cut = float(first_times[len(first_times) - n_later])
        if new_cut == first_times[0]:
            raise LocalpathError(
                f"no link is earlier than the cut at the time {_spell_time(new_cut, network)}, so "
                "there is nothing to train on. Too many links share the first time."
            )
        if rows.removals is None or new_cut <= cut:
            return max(new_cut, cut)
        cut = new_cut
        earlier = rows.select(times < cut).apply_removals(network.directed)
        counted = _additions(earlier).concatenate(_additions(rows.select(times >= cut)))


def _additions(rows: LinkRows) -> LinkRows:
    """The rows that add a link."""
    if rows.removals is not None:
        rows = rows.select(~rows.removals)._replace(removals=None)
    return rows.drop_void(keep_loops=False)


def _first_times(network: Network, rows: LinkRows) -> Array:
    assert rows.times is not None
    codes, link_of_row = np.unique(network.encode(rows.pairs), return_inverse=True)
    times = np.full(len(codes), np.inf)
    np.minimum.at(times, link_of_row, rows.times)
    return times


def _spell_time(time: float, network: Network) -> str:
    if not network.dated:
        return f"{time:.15g}"
    moment = datetime.datetime(1970, 1, 1) + datetime.timedelta(seconds=time)
    return str(moment).removesuffix(" 00:00:00")
