"""An index together with the values of its parameter."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from localpath.errors import LocalpathError
from localpath.network.building import apply_weighting
from localpath.network.graph import Network
from localpath.scoring.index import Index


@dataclass(frozen=True)
class Spec:
    """An index with the user's values of its parameter. With none, its grid is swept."""

    index: Index
    values: tuple[float, ...] = ()

    def grid(self) -> list[float | None]:
        """The user's values, or else those of the grid, which are relative to the network."""
        if self.index.parameter is None:
            return [None]
        values = self.values or self.index.parameter.grid
        if not values:
            raise LocalpathError(
                f"{self.index.name} takes a parameter, so give one or more values, as in "
                f"{self.index.name}:0.1,0.2"
            )
        return list(dict.fromkeys(values))

    def parameters(
        self,
        training: Network,
        scale_network: Network | None = None,
        grid: Sequence[float | None] | None = None,
    ) -> list[float | None]:
        """The grid, or these values of it, as the formula takes them on this training set.

        The training set gives the unit. Only without weights does `scale_network`, as in the paper.
        """
        self.index.check_scope(training)
        parameter = self.index.parameter
        if parameter is None:
            return [None]
        if scale_network is None or training.is_weighted:
            scale_network = training
        else:
            scale_network = apply_weighting(scale_network, training.weighting)

        values = [value for value in grid or self.grid() if value is not None]
        unit = 1 if self.values else parameter.unit(scale_network)
        if unit != 1:
            # With weights, rounding would make the result depend on their unit.
            digits = 15 if scale_network.is_weighted else 6
            values = [float(f"{value * unit:.{digits}g}") for value in values]
        for value in values:
            parameter.check(scale_network, value)
        return list(values)

    def single_parameter(self, network: Network) -> float | None:
        """The one value, for a command that tunes nothing."""
        name = self.index.name
        values = self.parameters(network)
        if self.index.for_realisation:
            raise LocalpathError(f"{name} is a file of scores already")
        if len(values) > 1:
            positive = [value for value in values if value and value > 0]
            example = min(positive, default=values[0])
            if not self.values and self.index.parameter and self.index.parameter.usual:
                (example,) = self.parameters(network, grid=[self.index.parameter.usual])
            raise LocalpathError(
                f"{name} needs one value of its parameter here, as in {name}:{example:g}; "
                "`localpath evaluate` finds the best"
            )
        return values[0]

    def with_value(self, value: float | None) -> "Spec":
        """With just this value of its grid."""
        if value is None:
            return self
        return self.with_grid([value])

    def with_grid(self, grid: Sequence[float] | None) -> "Spec":
        """Sweep this grid instead, in the same unit."""
        if not grid:
            return self
        if self.index.parameter is None:
            raise LocalpathError(f"{self.index.name} takes no parameter, so it can have no grid")
        parameter = replace(self.index.parameter, grid=tuple(map(float, grid)))
        return Spec(replace(self.index, parameter=parameter), self.values)
