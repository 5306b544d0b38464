"""Whether a file of outside scores covers the pairs that it will be ranked on.

Pairs that it leaves out rank last. So if its pairs were chosen with the probe set in view, even
random scores get an AUC near 1.
"""

import logging

from localpath.arrays import Array
from localpath.errors import LocalpathError, spell_option
from localpath.evaluation.split import Split
from localpath.network.graph import Network
from localpath.network.pairs import find_sorted
from localpath.scoring import walks

log = logging.getLogger(__name__)


def check_listed(listed: Array, split: Split) -> None:
    network = split.known
    codes = network.encode(listed)
    probe = (find_sorted(codes, network.encode(split.probe)) >= 0).mean()
    absent = listed[network.are_absent(listed)]
    found, total = len(absent), network.absent_count
    if split.negatives is not None:
        wanted = network.encode(split.negatives.reshape(-1, 2))
        found, total = int((find_sorted(codes, wanted) >= 0).sum()), len(wanted)
    if found == total:
        return
    no_accident = probe >= 0.98 and (found / total) ** len(split.probe) < 0.01
    if no_accident and not any(_has_the_near(absent, split.training, network, n) for n in (2, 3)):
        raise LocalpathError(
            f"the file of scores lists {probe:.0%} of the probe links, but only {found:,} of the "
            f"{total:,} pairs that they are ranked against, so any scores would look perfect. To "
            f"rank against just the listed pairs, give them with {spell_option('negatives', 'FILE')}. "
            "Otherwise score every unlinked pair."
        )
    log.warning(
        "the file of scores leaves out %d unlinked pairs, which tie below all others", total - found
    )


def _has_the_near(listed: Array, training: Network, known: Network, length: int) -> bool:
    """A local method rightly lists just the pairs that short walks join, and nearly all such."""
    inside = int((walks.walks_between(training, listed, length)[-1] > 0).sum())
    if inside < 0.3 * len(listed) or not inside:
        return False
    blocks = walks.walk_blocks(training, known, training.sources, length)
    return inside >= 0.9 * sum(int((terms[-1] > 0).sum()) for _, terms in blocks)
