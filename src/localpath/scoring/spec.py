"""An index together with the values of its parameter."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from localpath.errors import LocalpathError
from localpath.network.graph import Network
from localpath.scoring.forms import Index


@dataclass(frozen=True)
class Spec:
    """An index with its parameter values. With none, its grid is swept."""

    index: Index
    values: tuple[float, ...] = ()

    def parameters(self, network: Network) -> list[float | None]:
        """The values to try on this network, each checked."""
        parameter = self.index.parameter
        if parameter is None:
            return [None]
        values = self.values or parameter.grid
        if not values:
            raise LocalpathError(
                f"{self.index.name} takes a parameter, so give one or more values, as in "
                f"{self.index.name}:0.1,0.2"
            )
        if parameter.unit and not self.values:
            unit = parameter.unit(network)
            values = tuple(float(f"{value * unit:.6g}") for value in values)
        for value in values:
            parameter.check(network, value)
        return list(dict.fromkeys(values))

    def with_grid(self, grid: Sequence[float] | None) -> "Spec":
        """Sweep this grid, in the units of the index's own, instead."""
        if not grid:
            return self
        if self.index.parameter is None:
            raise LocalpathError(f"{self.index.name} takes no parameter, so it can have no grid")
        parameter = replace(self.index.parameter, grid=tuple(map(float, grid)))
        return Spec(replace(self.index, parameter=parameter), self.values)
