"""The options of the paper's model."""

from dataclasses import dataclass

from localpath.errors import LocalpathError
from localpath.options.declarations import (
    COUNT,
    INTEGER,
    PROBABILITY,
    Section,
    check_options,
    declare,
    number,
)

_MODEL = Section("the model", ("model",))


@dataclass(frozen=True)
class Model:
    nodes: int = declare(1000, COUNT, _MODEL, "how many nodes", "N")
    degree: int = declare(10, COUNT, _MODEL, "their mean degree", "K")
    noise: float = declare(0.2, PROBABILITY, _MODEL, "the chance that a link is random", "P")
    heterogeneity: float = declare(
        1, number(minimum=1), _MODEL, "how uneven the degrees are; 1 makes them equal", "H"
    )
    assortativity: float | None = declare(
        None,
        number(minimum=-1, maximum=1),
        _MODEL,
        "how alike the degrees of linked nodes are",
        "R",
    )
    seed: int = declare(0, INTEGER, _MODEL, "another seed gives another network", "S")

    def __post_init__(self) -> None:
        check_options(self)
        if self.degree >= self.nodes:
            raise self.refusal("the degree must be below the number of nodes")
        if self.nodes * self.degree % 2:
            raise self.refusal("nodes × degree must be even, since each link has two ends")
        if self.assortativity is not None and self.heterogeneity == 1:
            raise self.refusal("equal degrees have no assortativity; set a heterogeneity above 1")

    def refusal(self, cause: str) -> LocalpathError:
        return LocalpathError(
            f"no model has {self.nodes} nodes, degree {self.degree}, noise {self.noise}: {cause}"
        )
