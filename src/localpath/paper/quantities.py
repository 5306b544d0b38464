"""What Table I says of a network."""

from typing import NamedTuple


class Quantity(NamedTuple):
    #: Its column in topology.csv.
    column: str
    number_format: str


#: The quantities of Table I, by heading.
TOPOLOGY = {
    "N": Quantity("nodes", ".0f"),
    "M": Quantity("links", ".0f"),
    "⟨k⟩": Quantity("mean_degree", ".3f"),
    "⟨d⟩": Quantity("harmonic_distance", ".2f"),
    "⟨d⟩ arithmetic": Quantity("arithmetic_distance", ".2f"),
    "C": Quantity("clustering", ".3f"),
    "r": Quantity("assortativity", ".3f"),
    "H": Quantity("heterogeneity", ".3f"),
}
