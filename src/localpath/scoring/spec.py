"""An index together with the values of its parameter."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

from localpath.errors import LocalpathError
from localpath.network.graph import Network
from localpath.scoring.index import Index


@dataclass(frozen=True)
class Spec:
    """An index with its parameter values. With none, its grid is swept."""

    index: Index
    values: tuple[float, ...] = ()

    def parameters(self, *networks: Network) -> list[float | None]:
        """The values to try, each checked on all of these networks."""
        parameter = self.index.parameter
        for network in networks:
            self.index.check_kind(network)
        if parameter is None:
            return [None]
        values = self.values or parameter.grid
        if not values:
            raise LocalpathError(
                f"{self.index.name} takes a parameter, so give one or more values, as in "
                f"{self.index.name}:0.1,0.2"
            )
        if not self.values and (unit := min(map(parameter.unit, networks))) != 1:
            # With weights, rounding would make the result depend on their unit.
            digits = 6 if networks[0].weights is None else 15
            values = tuple(float(f"{value * unit:.{digits}g}") for value in values)
        for network, value in product(networks, values):
            parameter.check(network, value)
        return list(dict.fromkeys(values))

    def parameter(self, network: Network) -> float | None:
        """The one value, for a command that tunes nothing."""
        name, values = self.index.name, self.parameters(network)
        if self.index.for_realisation:
            raise LocalpathError(f"{name} is a file of scores already")
        if len(values) > 1:
            example = min((value for value in values if value and value > 0), default=values[0])
            raise LocalpathError(
                f"{name} needs one value of its parameter here, as in {name}:{example:g}; "
                "`localpath evaluate` finds the best"
            )
        return values[0]

    def with_grid(self, grid: Sequence[float] | None) -> "Spec":
        """Sweep this grid, in the units of the index's own, instead."""
        if not grid:
            return self
        if self.index.parameter is None:
            raise LocalpathError(f"{self.index.name} takes no parameter, so it can have no grid")
        parameter = replace(self.index.parameter, grid=tuple(map(float, grid)))
        return Spec(replace(self.index, parameter=parameter), self.values)
