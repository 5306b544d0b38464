"""The options of a command."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from localpath.budget import Budget
from localpath.errors import LocalpathError
from localpath.evaluation.given import Given, PairSources, read_given
from localpath.evaluation.protocol import Protocol
from localpath.keywords import picked
from localpath.network.graph import Network
from localpath.network.weighting import Weighting
from localpath.reading.listing import ReadOptions
from localpath.reading.load import Loaded
from localpath.scoring.index import Context


@dataclass(frozen=True)
class Options:
    reading: ReadOptions
    protocol: Protocol
    pairs: PairSources
    budget: Budget
    tune: str = "probe"

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> "Options":
        if (tune := values.get("tune", "probe")) not in ("probe", "validation"):
            raise LocalpathError(f"tune must be probe or validation, not {tune!r}")
        reading, protocol, pairs, budget = (
            picked(kind, values) for kind in (ReadOptions, Protocol, PairSources, Budget)
        )
        return cls(reading, protocol, pairs, budget, tune)

    @property
    def context(self) -> Context:
        return self.protocol.context(self.budget)

    def read_given(self, loaded: Loaded) -> tuple[Network, Given]:
        return read_given(loaded, self.pairs, self.reading, bool(self.protocol.repeats))

    @property
    def splits_the_giant(self) -> bool:
        """Drawn splits take the giant component. A training set stays whole, as do timed rows."""
        if self.pairs.test is not None and self.reading.component == "giant":
            raise LocalpathError(
                "with test links the training set is taken whole, so component cannot be giant"
            )
        whole = self.reading.component == "all" or self.pairs.test is not None
        return not (whole or self.protocol.split == "time")

    @property
    def weighting(self) -> Weighting:
        """For a command that tunes nothing."""
        if len(every := self.protocol.weightings()) > 1:
            raise LocalpathError(
                "weight_power and half_life need one value each here; `localpath "
                "evaluate` finds the best"
            )
        return every[0]
