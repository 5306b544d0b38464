"""The splits of one experiment: drawn, given, or cut by time."""

import logging
from collections.abc import Sequence
from dataclasses import replace

from localpath.arrays import Array
from localpath.errors import LocalpathError, spell_option
from localpath.evaluation.given import Given
from localpath.evaluation.protocol import Protocol, absent_sample
from localpath.evaluation.split import Split, beside, hiding
from localpath.evaluation.time_split import split_by_time
from localpath.network.graph import Network

log = logging.getLogger(__name__)


class Splits:
    """A network's realisations, each made when it is needed. They count from 1.

    The model has a network for each realisation. Given validation links are always tuned on, and
    `validated` asks to draw some otherwise.
    """

    def __init__(
        self,
        network: Network | Sequence[Network],
        protocol: Protocol,
        given: Given | None = None,
        validated: bool = False,
    ) -> None:
        self.networks = [network] if isinstance(network, Network) else network
        self.protocol, self.given = protocol, given or Given()
        self.validated = validated or self.given.has_validation
        if self.given.negatives is not None and protocol.samples:
            raise LocalpathError("negatives and samples each say what to rank against; give one")
        if protocol.repeats and self.given.test is None and protocol.split != "time":
            raise LocalpathError(
                f"repeats goes with {spell_option('test', 'FILE')}, or a split by time"
            )
        #: The one split, if chance plays no part in it.
        self.fixed = self._fixed(self.networks[0])
        drawn_connected = self.fixed is None and protocol.split == "connected"
        if drawn_connected and protocol.fallback and not protocol.can_stay_connected(self.network):
            subject = protocol.name or "the network"
            log.warning("%s has no connected split, so its splits are random", subject)
            self.protocol = replace(protocol, split="random")

    @property
    def network(self) -> Network:
        """What the splits are drawn from. Of a time cut, that is the earlier links."""
        return self.networks[0] if self.fixed is None else self.fixed.whole

    @property
    def count(self) -> int:
        return self.protocol.realisations if self.fixed is None else 1

    @property
    def kind(self) -> str:
        is_given = self.fixed is not None and self.protocol.split != "time"
        return "given" if is_given else self.protocol.split

    @property
    def ranked_pairs(self) -> int | None:
        """About how many pairs a ranking scores, if not all."""
        count = self.protocol.samples
        if self.given.negatives is not None:
            count = self.given.negatives.size // 2
        return count and count + round(self.protocol.probe_fraction * len(self.network.links))

    def draw(self, realisation: int) -> Split:
        network = self.networks[(realisation - 1) % len(self.networks)]
        split = self.fixed or self.protocol.draw(network, realisation)
        return self._against(split, self.given.negatives, realisation, "samples")

    def validation(self, split: Split, realisation: int) -> Split:
        """The split on which to tune. It is made from the training set alone."""
        training, given = split.training, self.given
        if given.validation is not None:
            inner = beside(training, given.validation)
        elif given.validation_probe is not None:
            inner = hiding(training, training.link_positions(given.validation_probe))
        elif self.protocol.split == "time":
            inner = self._cut(training)[0]
        else:
            inner = self.protocol.draw_within(training, realisation, "validation")
        inner = replace(inner, whole=split.whole)
        return self._against(inner, given.validation_negatives, realisation, "validation samples")

    def sampled(self, split: Split, count: int, realisation: int, purpose: str) -> Split:
        rng = self.protocol.generator(realisation, purpose)
        return replace(split, negatives=absent_sample(split.known, count, rng), sampled=True)

    def _against(
        self, split: Split, negatives: Array | None, realisation: int, purpose: str
    ) -> Split:
        if negatives is None and self.protocol.samples:
            return self.sampled(split, self.protocol.samples, realisation, purpose)
        return replace(split, negatives=negatives)

    def _fixed(self, network: Network) -> Split | None:
        given = self.given
        if self.protocol.split == "time":
            if any(own is not None for own in (given.probe, given.test, given.negatives)):
                raise LocalpathError(
                    "split: time makes its own probe set, so it takes no files of pairs"
                )
            split, note = self._cut(network)
            log.warning(note)
            return split
        if given.test is not None:
            others = [] if given.validation is None else [given.validation]
            return beside(network, given.test, *others)
        if given.probe is not None:
            return hiding(network, network.link_positions(given.probe))
        return None

    def _cut(self, network: Network) -> tuple[Split, str]:
        fraction, repeats = self.protocol.probe_fraction, bool(self.protocol.repeats)
        return split_by_time(network, fraction, self.given.every_component, repeats)
