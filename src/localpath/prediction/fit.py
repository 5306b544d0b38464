"""One index on one network. Every prediction is a question to such a fit."""

from collections.abc import Callable
from functools import cache, cached_property, partial

from localpath.network.graph import Network
from localpath.options.budget import Budget, announce_long_work
from localpath.scoring.index import Context, Learning, Spec
from localpath.scoring.scores import Scores
from localpath.support.runtime import serial_blas


class Fit:
    """Its work is done when a question first needs it, and only once.

    So a question that is over the budget is refused before any training.
    """

    def __init__(
        self,
        network: Network,
        spec: Spec,
        context: Context,
        learnt: Callable[[], Learning] | None = None,
    ) -> None:
        self.network = network
        self.spec = spec
        self.context = context
        if learnt is None and spec.index.learn:
            learnt = cache(partial(_learn, spec.index.learn, network))
        #: For an index that learns: what it has learnt, here or on another network.
        self.learnt = learnt

    @cached_property
    def parameter(self) -> float | None:
        return self.spec.single_parameter(self.network)

    @cached_property
    def scores(self) -> Scores:
        with serial_blas():
            if self.learnt:
                return self.learnt().scores(self.network)
            return self.spec.index.scorer(self.network)(self.parameter)

    def check_cost(self, budget: Budget, n_pairs: int, n_times: int = 1) -> None:
        index = self.spec.index
        cost = index.cost(self.network, [self.parameter], budget, n_pairs).repeat(n_times)
        budget.check(index.label, cost)
        announce_long_work(index.label, cost)

    def on(self, network: Network) -> "Fit":
        """What was learnt serves there too. Any other index starts anew."""
        return Fit(network, self.spec, self.context, self.learnt)

    def for_sources(self, budget: Budget, n_sources: int) -> "Fit":
        """For a question about the pairs of so many sources. The scores stay the same."""
        self.spec.single_parameter(self.network)  # A wrong one is refused first.
        spec = self.spec.for_sources(self.network, budget, n_sources)
        if spec == self.spec:
            return self
        return Fit(self.network, spec, self.context)


def _learn(learn: Callable[[Network], Learning], network: Network) -> Learning:
    with serial_blas():
        return learn(network)
