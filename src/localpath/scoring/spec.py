"""An index together with the values of its parameter."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from localpath.errors import LocalpathError
from localpath.network.building import apply_weighting
from localpath.network.graph import Network
from localpath.scoring.index import Index


@dataclass(frozen=True)
class Spec:
    """An index with its parameter values. With none, its grid is swept."""

    index: Index
    values: tuple[float, ...] = ()

    def grid(self) -> list[float | None]:
        """The user's values, or else those of the grid, which are relative to the network."""
        if self.index.parameter is None:
            return [None]
        if not (values := self.values or self.index.parameter.grid):
            raise LocalpathError(
                f"{self.index.name} takes a parameter, so give one or more values, as in "
                f"{self.index.name}:0.1,0.2"
            )
        return list(dict.fromkeys(values))

    def parameters(
        self,
        training: Network,
        whole: Network | None = None,
        grid: Sequence[float | None] | None = None,
    ) -> list[float | None]:
        """The grid, or these values of it, as the formula takes them on this training set.

        The training set gives the unit. Only without weights does the `whole`, as in the paper.
        """
        self.index.check_kind(training)
        parameter = self.index.parameter
        if parameter is None:
            return [None]
        values = [value for value in grid or self.grid() if value is not None]
        scale = training
        if whole is not None and training.weights is None:
            scale = apply_weighting(whole, training.weighting)
        if not self.values and (unit := parameter.unit(scale)) != 1:
            # With weights, rounding would make the result depend on their unit.
            digits = 6 if scale.weights is None else 15
            values = [float(f"{value * unit:.{digits}g}") for value in values]
        for value in values:
            parameter.check(scale, value)
        return [*values]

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

    def at(self, value: float | None) -> "Spec":
        """With just this value of its grid."""
        return self if value is None else self.with_grid([value])

    def with_grid(self, grid: Sequence[float] | None) -> "Spec":
        """Sweep this grid, in the units of the index's own, instead."""
        if not grid:
            return self
        if self.index.parameter is None:
            raise LocalpathError(f"{self.index.name} takes no parameter, so it can have no grid")
        parameter = replace(self.index.parameter, grid=tuple(map(float, grid)))
        return Spec(replace(self.index, parameter=parameter), self.values)
