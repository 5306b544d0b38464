"""Counting scores into slots, and merging equal walk counts, against plain NumPy."""

from collections import Counter

import numpy as np
import pytest

from localpath.evaluation.score_bins import ScoreBins
from localpath.kernels.merging import MergedCounts
from localpath.scoring.scores import OMITTED

DRAWS = {
    "positive": lambda rng, size: rng.lognormal(0, 3, size),
    "negative": lambda rng, size: -rng.lognormal(0, 3, size),
    "whole, with both zeros": lambda rng, size: (
        rng.integers(0, 9, size) * rng.choice([-1.0, 1], size)
    ),
    "clustered": lambda rng, size: rng.integers(-3, 4, size) * 1e10 + rng.integers(-50, 50, size),
    "extreme": lambda rng, size: rng.choice([-1e308, -5e-324, 0, 5e-324, 1e-310, 1, 1e308], size),
    "zero": lambda rng, size: np.zeros(size),
}


@pytest.mark.parametrize("of_absent", DRAWS)
@pytest.mark.parametrize("of_probe", DRAWS)
def test_each_score_is_counted_in_the_slot_that_a_search_finds(of_probe, of_absent):
    rng = np.random.default_rng(0)
    for links, shape in [(1, (1, 1)), (3, (90, 64)), (200, (3, 2500)), (40, (1, 5000))]:
        bins = ScoreBins.from_scores(DRAWS[of_probe](rng, links), rng.choice([0, 1e-12]))
        scores = DRAWS[of_absent](rng, shape)
        down, across = (rng.integers(1, 99, size) for size in shape)
        pairs = rng.integers(-1, 9, shape[1]) if shape[0] == 1 else OMITTED
        found, expected = bins.new_histogram(), bins.new_histogram()
        bins.add(found, scores, pairs, across, down)
        slots = np.searchsorted(bins.edges, scores, "right")
        np.add.at(expected[0], slots.ravel(), pairs if len(pairs) else 1)
        np.add.at(expected[1], slots, np.outer(down, across))
        # The slot of zero is found by subtraction.
        found[:, bins.zero_slot] = expected[:, bins.zero_slot] = 0
        assert found.tolist() == expected.tolist()


@pytest.mark.parametrize("address", [1, 12])
@pytest.mark.parametrize("terms", [1, 2, 3, 8, 60])
def test_merging_keeps_the_number_and_the_weight_of_each_kind_of_pair(terms, address):
    """Counts at the edge of their share of a key must not run into their neighbours."""
    rng = np.random.default_rng(terms)
    ends = rng.integers(1, 50, (2, 30))
    merged = MergedCounts(terms, address, ends)
    edges = np.column_stack([merged.limits - 1, merged.limits, np.tile([0, 0, 1, 2], (terms, 1))])
    expected, found = [Counter(), Counter()], [Counter(), Counter()]

    def tally(into, counts, pairs, weights):
        for kind, number, weight in zip(map(tuple, counts.T), pairs, weights, strict=True):
            into[0][kind] += number
            into[1][kind] += weight

    for size in (500, 0, 500):
        counts = np.array([rng.choice(own, size) for own in edges], float)
        pairs = rng.integers(30, size=(2, size), dtype=np.int32)
        tally(expected, counts, [1] * size, ends[0, pairs[0]] * ends[1, pairs[1]])
        left, weights = merged.add(pairs, counts)
        tally(found, left, [1] * len(weights), weights)
    tally(found, *merged.contents())
    assert found == expected
    assert terms > 3 or merged.contents()[1].max() > 1
