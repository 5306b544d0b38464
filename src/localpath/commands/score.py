"""The command `score`: the scores of the pairs that the user lists."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from localpath.commands.fitting import Fitted
from localpath.errors import error_context, warn
from localpath.prediction.forecast import label_pairs
from localpath.prediction.given_pairs import find_given_pairs
from localpath.reading.given.pairs import read_pairs
from localpath.reading.load import source_name
from localpath.support.arrays import Columns
from localpath.support.runtime import serial_blas


def score(indices: Sequence[Fitted], pairs: Any, *, as_objects: bool = False) -> Columns:
    """The indices are all fitted to one network."""
    _, _, loaded, options, place, _ = indices[0]
    adds_nodes = options.run.unknown == "isolated"
    with error_context(source_name(pairs, "pairs")):
        reading = replace(options.reading, zeros="keep")
        file = read_pairs(pairs, loaded, reading, by_column=adds_nodes)
        given = find_given_pairs(loaded.network, file, adds_nodes=adds_nodes)

    sources, targets = given.ends.T
    columns = label_pairs(given.larger, sources, targets, as_objects=as_objects)
    with error_context(place), serial_blas():
        # Every index is checked before any is run.
        fits = {fitted.heading: given.plan(fitted.fit, options.budget) for fitted in indices}
        for heading, fit in fits.items():
            columns[heading] = given.score(fit)

    n_links = given.count_links()
    if n_links:
        warn(
            f"the network has a link already for {n_links:,} of the {len(sources):,} pairs, and "
            "their scores have seen it. As features for learning, they would give the answer "
            "away. Score them on the network without those links, as in the manual's recipe "
            '"Use scores as features in scikit-learn".'
        )
    return columns
