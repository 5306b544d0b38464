"""Whether a file of outside scores covers the pairs that it will be ranked on.

Pairs that it leaves out rank last. So if its pairs were chosen with the probe set in view, even
random scores get an AUC near 1.
"""

import logging

from localpath.errors import LocalpathError, spell_option
from localpath.network.pairs import find_sorted
from localpath.scoring import walks
from localpath.splits.split import Split
from localpath.support.arrays import Array

log = logging.getLogger(__name__)

#: A file is suspect if it lists this share of the probe links, and if chance would give that less
#: often than the next value.
_NEARLY_ALL = 0.98
_UNLIKELY = 0.01
#: A local method's file has at least this share of near pairs, and at least the next share of all
#: the near pairs that there are.
_MIN_NEAR_SHARE = 0.3
_MIN_NEAR_COVERAGE = 0.9


def check_coverage(listed_pairs: Array, split: Split) -> None:
    network = split.full_network
    codes = network.encode(listed_pairs)
    probe_share = (find_sorted(codes, network.encode(split.probe)) >= 0).mean()
    listed_absent = listed_pairs[network.are_absent(listed_pairs)]
    if split.negatives is None:
        n_negatives = network.absent_count
        n_listed = len(listed_absent)
    else:
        negative_codes = network.encode(split.negatives.reshape(-1, 2))
        n_negatives = len(negative_codes)
        n_listed = int((find_sorted(codes, negative_codes) >= 0).sum())
    if n_listed == n_negatives:
        return

    by_chance = (n_listed / n_negatives) ** len(split.probe)
    is_suspect = probe_share >= _NEARLY_ALL and by_chance < _UNLIKELY
    if is_suspect and not any(_lists_near_pairs(listed_absent, split, n) for n in (2, 3)):
        raise LocalpathError(
            f"the file of scores lists {probe_share:.0%} of the probe links, but only {n_listed:,} "
            f"of the {n_negatives:,} pairs that they are ranked against, so any scores would look "
            "perfect. To rank against just the listed pairs, give them with "
            f"{spell_option('negatives', 'FILE')}. Otherwise score every unlinked pair."
        )
    n_left_out = n_negatives - n_listed
    log.warning(
        "the file of scores leaves out %d unlinked pairs, which tie below all others", n_left_out
    )


def _lists_near_pairs(listed_absent: Array, split: Split, length: int) -> bool:
    """A local method rightly lists just the pairs that short walks join, and nearly all such."""
    training = split.training
    n_listed_near = int((walks.walks_between(training, listed_absent, length)[-1] > 0).sum())
    if not n_listed_near or n_listed_near < _MIN_NEAR_SHARE * len(listed_absent):
        return False
    n_near = 0
    for _, terms in walks.walk_blocks(training, split.full_network, training.sources, length):
        n_near += int((terms[-1] > 0).sum())
    return n_listed_near >= _MIN_NEAR_COVERAGE * n_near
