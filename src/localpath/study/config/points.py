"""The points of the model's figures."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from localpath.network.model import point_name

#: What a figure can vary, and the key of the config's `model` that lists its values.
AXES = {"noise": "noises", "degree": "degrees", "nodes": "sizes"}


class Point(NamedTuple):
    nodes: int
    degree: int
    noise: float

    @property
    def name(self) -> str:
        """Its name in the seeds."""
        return point_name(*self)


def points(model: Mapping[str, Any], *axes: str) -> list[Point]:
    """The points along each of these axes, in order and once each."""
    distinct = set()
    for axis in axes:
        for value in model[AXES[axis]]:
            values = {**model, axis: value}
            distinct.add(Point(values["nodes"], values["degree"], float(values["noise"])))
    return sorted(distinct)
