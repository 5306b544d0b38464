"""Probe links, test links and negatives that the user gives, checked for leaks."""

import logging
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError, located, option
from localpath.network.graph import Network, coded_pairs, positions_in
from localpath.reading.labels import with_nodes
from localpath.reading.listing import ReadOptions
from localpath.reading.load import describe
from localpath.reading.pairs import Pairs, read_pairs

log = logging.getLogger(__name__)
_NEGATIVES = {"test": "negatives", "probe": "negatives", "validation": "validation_negatives"}


@dataclass(frozen=True)
class PairSources:
    """Each is a file of pairs, or anything else that can stand for a network."""

    probe: Any = None
    test: Any = None
    validation: Any = None
    negatives: Any = None
    validation_negatives: Any = None

    def __post_init__(self) -> None:
        if {"probe", "test"} <= self.named.keys():
            raise LocalpathError(
                "probe hides links of the network, and test gives others; give one"
            )
        for key, needed in (("validation", "test"), ("validation_negatives", "validation")):
            if key in self.named and needed not in self.named:
                raise LocalpathError(f"{key} goes with {option(needed, 'FILE')}")

    def want_giant(self, reading: ReadOptions, timed: bool) -> bool:
        """Drawn splits take the giant component.

        A training set stays whole, and time cuts first.
        """
        if self.test is not None and reading.component == "giant":
            raise LocalpathError(
                "with test links the training set is taken whole, so component cannot be giant"
            )
        return not (reading.component == "all" or self.test is not None or timed)

    @property
    def named(self) -> dict[str, Any]:
        return {key: source for key, source in vars(self).items() if source is not None}


class Given(NamedTuple):
    """The same in a network's numbers.

    Links are sorted, and their own negatives are in that order.
    """

    probe: Array | None = None
    test: Array | None = None
    validation: Array | None = None
    negatives: Array | None = None
    validation_negatives: Array | None = None
    #: Whether the user asked to keep every component.
    whole: bool = False


def read_given(
    network: Network, sources: PairSources, options: ReadOptions
) -> tuple[Network, Given]:
    """With test links, the network gains the nodes that only the files of pairs have."""
    places = {key: describe(source, key) for key, source in sources.named.items()}
    read: dict[str, Pairs] = {}
    for key, source in sources.named.items():
        with located(places[key]):
            read[key] = read_pairs(
                source, network, replace(options, zeros="keep") if "negatives" in key else options
            )
            if read[key].each and "negatives" not in key:
                raise LocalpathError("an array with three dimensions can only hold negatives")
    for key, other in _NEGATIVES.items():
        if key in read and (zeros := read[key].listing.absent) is not None:
            if other in sources.named:
                raise LocalpathError(
                    f"{places[key]}: its rows labelled 0 are negatives, and {other} "
                    "gives others; give one"
                )
            read[key], read[other], places[other] = (
                read[key].only(~zeros),
                read[key].only(zeros),
                places[key],
            )
    if "test" in read:
        network = with_nodes(
            network,
            {node: own for pairs in read.values() for node, own in pairs.strangers(network)},
        )
    advice = (
        " in its giant component. If these are not links of the network itself, set "
        f"{option('test', 'FILE')}."
    )
    arrays: dict[str, Any] = {}
    for key in (key for key in Given._fields if key in read):
        with located(places[key]):
            pairs = network.oriented(read[key].numbered(network, advice))
            check = _negatives if "negatives" in key else _links
            arrays[key] = check(key, pairs, read[key], network, arrays)
    for key in arrays.keys() & _NEGATIVES:
        codes, firsts = np.unique(network.codes(arrays[key]), return_index=True)
        arrays[key] = coded_pairs(codes[distinct := codes >> 32 != codes & 0xFFFFFFFF])
        if not distinct.any():
            raise LocalpathError(f"{places[key]}: it holds no link between two nodes")
        if np.ndim(arrays.get(_NEGATIVES[key], 0)) == 3:
            arrays[_NEGATIVES[key]] = arrays[_NEGATIVES[key]][firsts[distinct]]
    return network, Given(**arrays, whole=options.component == "all")


def _links(
    key: str, pairs: Array, read: Pairs, network: Network, earlier: dict[str, Array]
) -> Array:
    proper = pairs[:, 0] != pairs[:, 1]
    _refuse(read, proper & ~network.are_candidates(*pairs.T), "pairs lie within one side")
    linked = network.positions(pairs) >= 0
    if key == "probe":
        if not linked.all():
            raise LocalpathError(
                f"{read.spelled(int(linked.argmin()))} is not a link of the network. If the "
                "network is a training set, and these links are kept out of it, set "
                f"{option('test', 'FILE')}."
            )
        return pairs
    advice = ". To hide links of the network itself, use --probe" * (
        key == "test" and bool(linked.all())
    )
    _refuse(read, linked, f"{key} links are training links too, which is a leak", advice)
    if key == "validation":
        _refuse(
            read,
            _among(network, pairs, earlier["test"]),
            "validation links are test links too, which is a leak",
        )
    if not proper.all():
        log.warning("dropped %d self-loops from the %s links", (~proper).sum(), key)
    return pairs


def _negatives(
    key: str, pairs: Array, read: Pairs, network: Network, earlier: dict[str, Array]
) -> Array:
    _refuse(
        read,
        ~network.are_candidates(*pairs.T),
        "negatives could never be links, since they join a node to itself or to its own side",
    )
    _refuse(
        read, network.positions(pairs) >= 0, "negatives are links of the network, which is a leak"
    )
    own = (
        "validation" if key == "validation_negatives" else "test" if "test" in earlier else "probe"
    )
    if not read.each:
        for name in {own, "validation"} & earlier.keys():
            _refuse(
                read,
                _among(network, pairs, earlier[name]),
                f"negatives are {name} links, which is a leak",
            )
        return pairs
    links = earlier.get(own, pairs[:0])
    if len(links) * read.each != len(pairs):
        raise LocalpathError(
            f"it holds negatives for {len(pairs) // read.each:,} links, and "
            f"{len(links):,} are given"
        )
    itself = network.codes(pairs) == network.codes(links).repeat(read.each)
    _refuse(
        read, itself, "negatives are the very link that is ranked against them, which is a leak"
    )
    if count := int(_among(network, pairs, links).sum()):
        log.warning(
            "%d negatives are other %s links; they were kept, as benchmarks such as "
            "HeaRT keep them",
            count,
            own,
        )
    return pairs.reshape(-1, read.each, 2)


def _among(network: Network, pairs: Array, others: Array) -> Array:
    return positions_in(np.sort(network.codes(others)), network.codes(pairs)) >= 0


def _refuse(read: Pairs, wrong: Array, cause: str, advice: str = "") -> None:
    if wrong.any():
        first = read.spelled(int(wrong.argmax()))
        raise LocalpathError(
            f"{wrong.sum():,} of {len(wrong):,} {cause}. The first is at {first}{advice}"
        )
