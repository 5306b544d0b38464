"""The split that predicts later links from earlier ones."""

import logging

import numpy as np

from localpath.errors import LocalpathError, option
from localpath.evaluation.split import Split, known_split
from localpath.network.building import before
from localpath.network.components import giant_nodes, subnetwork
from localpath.network.graph import Network

log = logging.getLogger(__name__)


def split_by_time(network: Network, fraction: float, whole: bool, quiet: bool = False) -> Split:
    """A link's time is that of its earliest row.

    Unless `whole`, only the giant component trains.
    """
    if network.events is None:
        raise LocalpathError(f"split: time needs times. Set {option('time', 'COLUMN')}.")
    link, count = network.positions(network.events.pairs), len(network.links)
    times = np.full(count, np.inf)
    np.minimum.at(times, link[link >= 0], network.events.times[link >= 0])
    cut = float(np.sort(times)[count - max(1, round(fraction * count))])
    if cut == times.min():
        raise LocalpathError(
            f"no link is earlier than the cut at the time {cut:.15g}, so there is nothing to train "
            "on. Too many links share the first time."
        )
    training, later = before(network, cut), network.links[times >= cut]
    inside = np.ones(network.size, bool) if whole else giant_nodes(training)[0]
    probe = (np.cumsum(inside) - 1)[later[inside[later].all(axis=1)]]
    if not len(probe):
        raise LocalpathError(
            f"no link from the time {cut:.15g} on joins two nodes of the earlier giant component"
        )
    if not quiet:
        log.warning(
            "the cut is at the time %.15g. Of the %d later links, %d were dropped for "
            "an end outside "
            "the training set's giant component.", cut, len(later), len(later) - len(probe),
        )  # fmt: skip
    return known_split(subnetwork(training, inside), probe)
