"""Groups of probe links, over which a metric is split: by distance, or by degree."""

from collections.abc import Callable

import numpy as np

from localpath.indices.distance import pair_distances
from localpath.splits.split import Split
from localpath.support.arrays import Array
from localpath.support.runtime import parallel_map, thread_count

#: Pairs that are further apart than this form one group, with those that no path joins.
_MAX_DISTANCE = 4
#: Fewer links than this are not worth dividing among threads.
_LINKS_A_THREAD = 5000

#: Each group's name, and the positions of its links in the probe set.
Groups = dict[str, Array]


def by_distance(split: Split) -> Groups:
    """The fewest steps between a link's ends, in the training set."""

    def measure(pairs: Array) -> Array:
        steps, _ = pair_distances(split.training, pairs, _MAX_DISTANCE)
        return steps.astype(int)

    n_batches = min(thread_count(), 1 + len(split.probe) // _LINKS_A_THREAD)
    steps = np.concatenate(list(parallel_map(measure, np.array_split(split.probe, n_batches))))
    steps[steps == 0] = _MAX_DISTANCE + 1
    return _group(steps, _name_distance)


def by_degree(split: Split) -> Groups:
    """The smaller of the two ends' degrees in the training set, in ranges that double."""
    kx, ky = split.training.end_degrees
    x, y = split.probe.T
    _, n_bits = np.frexp(np.minimum(kx[x], ky[y]))
    return _group(n_bits, _name_degrees)


GROUPINGS = {"distance": by_distance, "degree": by_degree}


def lower_end(name: str) -> int:
    """The number by which groups are put in order.

    >>> sorted(["16-31", "5+", "2-3"], key=lower_end)
    ['2-3', '5+', '16-31']
    """
    return int(name.partition("-")[0].removesuffix("+"))


def _group(keys: Array, name_of: Callable[[int], str]) -> Groups:
    present = np.flatnonzero(np.bincount(keys)).tolist()
    return {name_of(key): np.flatnonzero(keys == key) for key in present}


def _name_distance(steps: int) -> str:
    return f"{steps}+" if steps > _MAX_DISTANCE else str(steps)


def _name_degrees(n_bits: int) -> str:
    """The degrees that take so many binary digits."""
    if n_bits < 2:
        return str(n_bits)
    return f"{2 ** (n_bits - 1)}-{2**n_bits - 1}"
