"""The paper's own values, from published.yaml."""

from functools import cache
from pathlib import Path
from typing import Any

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
