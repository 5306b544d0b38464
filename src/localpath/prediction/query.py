"""Which pairs a prediction is asked for."""

from typing import NamedTuple

import numpy as np

from localpath.network.graph import Network
from localpath.options.command import RunOptions
from localpath.support.arrays import Array


class Query(NamedTuple):
    """The `top` best pairs of all, or of each source. None stands for every node."""

    top: int
    per_node: bool = False
    sources: Array | None = None
    targets: Array | None = None
    #: In a two-mode network, "left" or "right" keeps only the lists of that side's nodes.
    side: str | None = None
    #: Absent pairs that are never listed, and a mask of nodes whose pairs are never listed.
    excluded: Array | None = None
    is_left_out: Array | None = None

    @classmethod
    def from_options(
        cls,
        options: RunOptions,
        sources: Array | None = None,
        targets: Array | None = None,
        excluded: Array | None = None,
    ) -> "Query":
        top = options.per_node or options.top
        return cls(top, bool(options.per_node), sources, targets, options.side, excluded)

    @property
    def is_restricted(self) -> bool:
        return self.sources is not None or self.targets is not None

    def ends(self, network: Network) -> tuple[Array, Array]:
        every_node = np.arange(network.size)
        sources = every_node if self.sources is None else self.sources
        targets = every_node if self.targets is None else self.targets
        if self.side is not None:
            sources = sources[(sources < network.left_size) == (self.side == "left")]
        return sources, targets

    def owners(self, network: Network) -> Array | None:
        """The nodes that get a list each, or None for one list."""
        sources, _ = self.ends(network)
        return sources if self.per_node else None

    def count_pairs(self, network: Network) -> int:
        """About how many there are to choose from."""
        if not self.is_restricted:
            return network.absent_count
        sources, targets = self.ends(network)
        return len(sources) * len(targets)

    def count_rows(self, network: Network) -> int:
        """At most so many pairs are listed."""
        if not self.per_node:
            return self.top
        sources, targets = self.ends(network)
        return len(sources) * min(self.top, len(targets))

    def full_network(self, network: Network) -> Network:
        """The network whose absent pairs may be listed."""
        if self.excluded is None:
            return network
        return network.with_links(np.concatenate([network.links, self.excluded]))

    def within_reach(self, network: Network) -> "Query":
        """The query, with no longer lists than the network could fill."""
        n_available = network.size if self.per_node else self.count_pairs(network)
        return self._replace(top=max(min(self.top, n_available), 1))

    def admit(self, network: Network, pairs: Array) -> Array:
        """Those of the pairs that it asks about, each under every list that it may join."""
        if not network.directed:
            pairs = np.concatenate([pairs, pairs[:, ::-1]])
        sources, targets = self.ends(network)
        pairs = pairs[np.isin(pairs[:, 0], sources) & np.isin(pairs[:, 1], targets)]
        if self.per_node:
            return pairs
        _, first_rows = np.unique(network.encode(pairs), return_index=True)
        return pairs[first_rows]
