"""The paper's own values, from published.yaml, and the quantities of its Table I."""

from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import yaml


@cache
def published() -> dict[str, Any]:
    return yaml.safe_load(Path(__file__).with_name("published.yaml").read_bytes())


def published_cells(table: str) -> dict[tuple[str, str], str]:
    """A table's cells as the paper prints them, by dataset and quantity.

    >>> published_cells("Table II")["Grid", "LP"]
    '0.697'
    """
    cells = {}
    for column, dataset in enumerate(published()["datasets"]):
        for quantity, row in published()[table].items():
            cells[dataset, quantity] = row[column]
    return cells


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
