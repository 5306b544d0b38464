"""Whether an optimum lies at an end of its grid, where a value that was not tried may be better."""

from typing import Any

import numpy as np

from localpath.reporting.results import Results
from localpath.support.arrays import Array
from localpath.support.wording import join_words


def is_at_edge(value: float, grid: Array) -> bool:
    """Each sign is a grid of its own, since ε's grid has a gap around 0 unless it holds 0.

    >>> grid = np.array([-1, -0.1, 0.01, 0.1, 1])
    >>> [is_at_edge(value, grid) for value in grid]
    [True, True, True, False, True]
    """
    same_sign = grid[grid * np.sign(value) >= 0]
    if value == 0 or len(set(grid)) < 2:
        return False
    return value in (same_sign.min(), same_sign.max())


def has_edge_optimum(results: Results, index: str, prefix: str = "", **place: Any) -> bool:
    """`place` is a dataset, or with the `prefix` "model_" a point of the model."""
    # With weights each training set scales the grid, so both come from the same one.
    conditions = {"index": index, "realisation": 1, **place}
    optima = results.values(f"{prefix}realisations", "parameter", **conditions)
    grid = results.values(f"{prefix}sweeps", "parameter", **conditions)
    return len(optima) > 0 and is_at_edge(optima[0], grid)


def edge_notes(datasets_by_index: dict[str, list[str]]) -> list[str]:
    """A note for a table that says "optimal", if any of its indices has such networks."""
    cases = []
    for index, datasets in datasets_by_index.items():
        if datasets:
            cases.append(f"{index} on {join_words(datasets)}")
    if not cases:
        return []
    return [f"The optimum is at an end of its grid for {'; '.join(cases)}."]
