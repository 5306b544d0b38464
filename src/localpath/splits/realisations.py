"""The splits of one experiment: drawn, predefined or cut by time, under each of its conditions."""

import logging
from collections.abc import Sequence
from dataclasses import replace

from localpath.errors import LocalpathError, error_context, spell_option, warn
from localpath.network.graph import Network
from localpath.options.protocol import Condition, Protocol
from localpath.splits import node_split
from localpath.splits.drawing import (
    draw_inner_split,
    draw_split,
    has_connected_split,
    protocol_rng,
    sample_absent_pairs,
)
from localpath.splits.split import Predefined, Split
from localpath.splits.spurious import add_spurious_links
from localpath.splits.time_split import split_by_time
from localpath.support.arrays import Array
from localpath.support.wording import count_of

log = logging.getLogger(__name__)

#: Validation hides the same share of the links as the split did, up to this. If it hid nine tenths
#: again, too few would be left to be like the training set.
MAX_VALIDATION_FRACTION = 0.2
#: With fewer validation links than this, the choice of a parameter is largely chance.
_FEW_VALIDATION_LINKS = 50


class Splits:
    """A network's realisations, each made when it is needed. They count from 1.

    The model has a network for each realisation. Predefined validation links are always tuned on,
    and `validated` asks to draw some otherwise.
    """

    def __init__(
        self,
        network: Network | Sequence[Network],
        protocol: Protocol,
        predefined: Predefined | None = None,
        validated: bool = False,
    ) -> None:
        self.networks = [network] if isinstance(network, Network) else network
        self.protocol = protocol
        self.predefined = predefined or Predefined()
        self.validated = validated or self.predefined.has_validation
        self._check_options()
        #: The one split, if chance plays no part in it.
        self.fixed = self._find_fixed_split(self.networks[0])
        may_fall_back = protocol.fallback and self.fixed is None and protocol.split == "connected"
        #: Whether the splits are random only because no connected one exists.
        self.fell_back = bool(may_fall_back) and not has_connected_split(self.network, protocol)
        if self.fell_back:
            subject = protocol.name or "the network"
            warn(f"{subject} has no connected split, so its splits are random")
            self.protocol = replace(protocol, split="random")

    @property
    def network(self) -> Network:
        """What the splits are drawn from. Of a time cut, that is the earlier links."""
        if self.fixed is None:
            return self.networks[0]
        return self.fixed.scale_network

    @property
    def count(self) -> int:
        return self.protocol.realisations if self.fixed is None else 1

    @property
    def kind(self) -> str:
        """As the results name it."""
        if self.fixed is not None and self.protocol.split != "time":
            return "given"
        return self.protocol.split

    @property
    def lists_its_negatives(self) -> bool:
        """Whether it makes an array of all the pairs that touch the hidden nodes."""
        has_others = self.protocol.samples or self.predefined.negatives is not None
        return self.kind == "nodes" and not has_others

    @property
    def n_ranked_pairs(self) -> int | None:
        """About how many pairs a ranking scores, or None if it scores all."""
        n_negatives = self.protocol.samples
        if self.predefined.negatives is not None:
            n_negatives = self.predefined.negatives.size // 2
        if not n_negatives and self.lists_its_negatives:
            return node_split.estimate_pairs(self.network, self.protocol.probe_fraction)
        if not n_negatives:
            return None
        return n_negatives + round(self.protocol.probe_fraction * len(self.network.links))

    def draw(self, realisation: int) -> Split:
        split = self.fixed
        if split is None:
            network = self.networks[(realisation - 1) % len(self.networks)]
            if self.protocol.split == "nodes":
                rng = protocol_rng(self.protocol, realisation, "probe")
                share = self.protocol.probe_fraction
                split = node_split.draw_node_split(network, share, rng, only_linked=False)
            else:
                split = draw_split(network, self.protocol, realisation)
        if self.protocol.spurious:
            given = [self.predefined.negatives, self.predefined.validation_negatives]
            rng = protocol_rng(self.protocol, realisation, "spurious")
            negatives = [pairs for pairs in given if pairs is not None]
            split = add_spurious_links(split, self.protocol.spurious, rng, negatives)
        return self._with_negatives(split, self.predefined.negatives, realisation, is_inner=False)

    def validation(self, split: Split, realisation: int) -> Split:
        """The split on which to tune. It is made from the training set alone."""
        training = split.training
        predefined = self.predefined
        fraction = min(self.protocol.probe_fraction, MAX_VALIDATION_FRACTION)
        if predefined.validation is not None:
            inner = Split.from_test_links(training, predefined.validation)
        elif predefined.validation_probe is not None:
            positions = training.link_positions(predefined.validation_probe)
            inner = Split.from_held_out(training, positions)
        elif self.protocol.split == "time":
            inner, _ = self._split_by_time(training, fraction)
        elif self.protocol.split == "nodes":
            rng = protocol_rng(self.protocol, realisation, "validation")
            inner = node_split.draw_node_split(training, fraction, rng, only_linked=True)
        else:
            protocol = replace(self.protocol, probe_fraction=fraction)
            inner = draw_inner_split(training, protocol, realisation, "validation")
        inner = replace(inner, scale_network=split.scale_network)
        negatives = predefined.validation_negatives
        return self._with_negatives(inner, negatives, realisation, is_inner=True)

    def tuning_warnings(self) -> list[str]:
        """For an experiment that has chosen a parameter on validation links."""
        n_links = len(self.validation(self.draw(1), 1).probe)
        if n_links >= _FEW_VALIDATION_LINKS:
            return []
        return [
            f"only {count_of(n_links, 'validation link')} to tune on, which is too few: the choice "
            "of a parameter is largely chance. Give one value, as in lp:0.01."
        ]

    def with_sample(self, split: Split, count: int, realisation: int, *, is_inner: bool) -> Split:
        """The split, with so many random absent pairs as its negatives."""
        purpose = "validation samples" if is_inner else "samples"
        rng = protocol_rng(self.protocol, realisation, purpose)
        if split.is_hidden is None:
            negatives = sample_absent_pairs(split.full_network, count, rng)
        else:
            negatives, _ = node_split.sample_negatives(split, count, rng)
        return replace(split, negatives=negatives, is_sampled=True)

    def _with_negatives(
        self, split: Split, negatives: Array | None, realisation: int, *, is_inner: bool
    ) -> Split:
        if negatives is None and self.protocol.samples:
            return self.with_sample(split, self.protocol.samples, realisation, is_inner=is_inner)
        if negatives is None and split.is_hidden is not None:
            negatives = node_split.list_negatives(split)
        return replace(split, negatives=negatives)

    def _check_options(self) -> None:
        protocol = self.protocol
        predefined = self.predefined
        if predefined.negatives is not None and protocol.samples:
            raise LocalpathError("negatives and samples each say what to rank against; give one")
        if protocol.repeats and predefined.test is None and protocol.split != "time":
            raise LocalpathError(
                f"repeats goes with {spell_option('test', 'FILE')}, or a split by time"
            )
        files = (predefined.probe, predefined.test, predefined.negatives)
        if protocol.split == "time" and any(pairs is not None for pairs in files):
            raise LocalpathError(
                "split: time makes its own probe set, so it takes no files of pairs"
            )

    def _find_fixed_split(self, network: Network) -> Split | None:
        predefined = self.predefined
        if self.protocol.split == "time":
            split, note = self._split_by_time(network, self.protocol.probe_fraction)
            log.warning(note)
            return split
        if predefined.probe is not None:
            return Split.from_held_out(network, network.link_positions(predefined.probe))
        if predefined.test is None:
            return None
        if predefined.validation is None:
            return Split.from_test_links(network, predefined.test)
        return Split.from_test_links(network, predefined.test, predefined.validation)

    def _split_by_time(self, network: Network, fraction: float) -> tuple[Split, str]:
        return split_by_time(
            network,
            fraction,
            every_component=self.predefined.every_component,
            repeats=bool(self.protocol.repeats),
        )


def split_each_way(
    network: Network, protocol: Protocol, predefined: Predefined, *, validated: bool
) -> list[tuple[Condition, Splits]]:
    """The splits of each condition. One that cannot be met is refused now, before any work."""
    conditions = protocol.conditions()
    if len(conditions) == 1:
        return [(conditions[0], Splits(network, protocol.at(conditions[0]), predefined, validated))]

    is_given = predefined.probe is not None or predefined.test is not None
    if is_given and "probe_fraction" in conditions[0]:
        raise LocalpathError("your own split has its probe set, so probe_fraction takes no list")
    if not is_given:
        protocol = _with_one_kind_of_split(network, protocol)
    experiments = []
    for condition in conditions:
        with error_context(describe_condition(condition)):
            splits = Splits(network, protocol.at(condition), predefined, validated)
            splits.draw(1)
        experiments.append((condition, splits))
    return experiments


def describe_condition(condition: Condition) -> str:
    return " and ".join(f"{name} {value:g}" for name, value in condition.items())


def _with_one_kind_of_split(network: Network, protocol: Protocol) -> Protocol:
    """A curve would jump where its split fell back to a random one, so all fall back or none."""
    if protocol.split != "connected" or not protocol.fallback:
        return protocol
    for condition in protocol.conditions():
        if not has_connected_split(network, protocol.at(condition)):
            place = describe_condition(condition)
            warn(f"{place} has no connected split, so all the splits are random")
            return replace(protocol, split="random")
    return protocol
