"""The AUCs of a network on all its splits. A verdict and its cell in the article share them."""

from typing import Any

import numpy as np

from localpath.reporting.results import Results
from localpath.support.arrays import Array


def on_all_splits(results: Results, column: str, **conditions: Any) -> Array:
    """Those of the config's seed, and then those of the further seeds of a small network."""
    tables = ("realisations", "seeds")
    return np.concatenate([results.values(table, column, **conditions) for table in tables])
