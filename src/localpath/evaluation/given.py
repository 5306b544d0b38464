"""Probe links, test links and negatives that the user gives."""

import logging
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError, error_context, spell_option
from localpath.evaluation.leaks import check_links, check_negatives
from localpath.network.building import is_listed_each_way
from localpath.network.graph import Network
from localpath.reading.listing import ReadOptions
from localpath.reading.load import Loaded, describe
from localpath.reading.own_negatives import read_own_negatives
from localpath.reading.pairs import Pairs, read_pairs, with_strangers

log = logging.getLogger(__name__)

#: Each kind of link, and what it is ranked against.
_NEGATIVES = {
    "probe": "negatives",
    "test": "negatives",
    "validation": "validation_negatives",
    "validation_probe": "validation_negatives",
}
_NEEDS = {
    "validation": ["test"],
    "validation_probe": ["test", "probe"],
    "validation_negatives": ["validation", "validation_probe"],
}


@dataclass(frozen=True)
class PairSources:
    """Each is a file of pairs, or anything else that can stand for a network."""

    probe: Any = None
    test: Any = None
    validation: Any = None
    validation_probe: Any = None
    negatives: Any = None
    validation_negatives: Any = None

    def __post_init__(self) -> None:
        for hidden, apart in (("probe", "test"), ("validation_probe", "validation")):
            if {hidden, apart} <= self.named.keys():
                raise LocalpathError(
                    f"{hidden} hides links of the network, and {apart} gives others; give one"
                )
        for key, needed in _NEEDS.items():
            if key in self.named and self.named.keys().isdisjoint(needed):
                raise LocalpathError(f"{key} goes with {spell_option(needed[0], 'FILE')}")

    @property
    def named(self) -> dict[str, Any]:
        return {key: source for key, source in vars(self).items() if source is not None}


class Given(NamedTuple):
    """The same in a network's numbers. Links are sorted, and their own negatives in that order."""

    probe: Array | None = None
    test: Array | None = None
    validation: Array | None = None
    validation_probe: Array | None = None
    negatives: Array | None = None
    validation_negatives: Array | None = None
    every_component: bool = False

    @property
    def has_validation(self) -> bool:
        return self.validation is not None or self.validation_probe is not None


def read_given(
    loaded: Loaded, sources: PairSources, options: ReadOptions, repeats: bool = False
) -> tuple[Network, Given]:
    """With test links, the network gains the nodes that only the files of pairs have."""
    places = {key: describe(source, key) for key, source in sources.named.items()}
    files = _read_files(loaded, sources.named, options, places)
    network = loaded.network
    if "test" in files:
        network = with_strangers(network, files.values())
    advice = (
        " in its giant component. If these are not links of the network itself, set "
        f"{spell_option('test', 'FILE')}."
    )
    links: dict[str, Array] = {}
    arrays: dict[str, Any] = {}
    for key in (key for key in Given._fields if key in files):
        with error_context(places[key]):
            pairs = files[key].numbered(network, advice)
            if key in _NEGATIVES:
                check_links(key, pairs, files[key], network, links, repeats)
                links[key] = pairs
            else:
                check_negatives(_owner(key, links), pairs, files[key], network, links)
                shape = (-1, files[key].each, 2) if files[key].each else (-1, 2)
                arrays[key] = network.orient(pairs).reshape(shape)
    for key, pairs in links.items():
        with error_context(places[key]):
            own = arrays.get(_NEGATIVES[key])
            has_own = own is not None and own.ndim == 3
            rows = _counted_rows(key, pairs, network, has_own)
            arrays[key] = network.orient(pairs.take(rows, 0))
            if own is not None and has_own:
                arrays[_NEGATIVES[key]] = own[rows]
    return network, Given(**arrays, every_component=options.component == "all")


def _owner(negatives: str, given: dict[str, Any]) -> str | None:
    """The links that are ranked against these negatives."""
    return next((key for key in given if _NEGATIVES.get(key) == negatives), None)


def _read_files(
    loaded: Loaded, sources: dict[str, Any], options: ReadOptions, places: dict[str, str]
) -> dict[str, Pairs]:
    files: dict[str, Pairs] = {}
    for key, source in sources.items():
        with error_context(places[key]):
            if key not in _NEGATIVES:
                links = files.get(_owner(key, files) or "")
                own = read_own_negatives(source, links, loaded.network)
                files[key] = own or read_pairs(source, loaded, replace(options, zeros="keep"))
                if files[key].listing.weighted:
                    log.warning(
                        "%s: only two columns were used. Several targets for each link go in an "
                        "array, or a .npy file.",
                        places[key],
                    )
                continue
            files[key] = pairs = read_pairs(source, loaded, options)
            if (zeros := pairs.listing.absent) is None:
                continue
            if (other := _NEGATIVES[key]) in sources:
                raise LocalpathError(
                    f"its rows labelled 0 are negatives, and {other} gives others; give one"
                )
            files[key], files[other], places[other] = (
                pairs.only(~zeros),
                pairs.only(zeros),
                places[key],
            )
    return files


def _counted_rows(key: str, pairs: Array, network: Network, has_own_negatives: bool) -> Array:
    """The rows in the order of their links.

    A repeated test or validation row counts each time, as in the Open Graph Benchmark. A list of
    links to hide is a set, and so is one that merely gives each link in both directions.
    """
    codes = network.encode(pairs)
    rows = np.argsort(codes)
    rows = rows[(pairs[:, 0] != pairs[:, 1])[rows]]
    if not len(rows):
        raise LocalpathError("it holds no link between two nodes")
    if len(rows) < len(pairs):
        log.warning("dropped %d self-loops from the %s links", len(pairs) - len(rows), key)
    is_first = np.diff(codes[rows], prepend=-1) != 0
    if not (repeated := len(rows) - int(is_first.sum())):
        return rows
    rows = rows[np.lexsort((rows, codes[rows]))]
    mirrored = not (network.directed or has_own_negatives) and is_listed_each_way(pairs)
    if mirrored or key.endswith("probe"):
        log.warning("%d repeated rows of the %s links were merged", repeated, key)
        return rows[is_first]
    log.warning("%d rows repeat another of the %s links, and each counts", repeated, key)
    return rows
