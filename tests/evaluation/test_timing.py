"""The arithmetic around a timing, with a clock that stands in for the real one."""

import networkx as nx
import pytest

from localpath.budget import Budget
from localpath.evaluation import timing
from localpath.reading.load import load


def test_the_time_of_a_sample_is_scaled_up_to_every_source(monkeypatch):
    def a_millisecond_for_each_source(run, seconds):
        network, _, _, sources = run.args
        return network.size if sources is None else len(sources), 0

    monkeypatch.setattr(timing, "_measure", a_millisecond_for_each_source)
    ring = load(nx.cycle_graph(100)).network  # Each node starts 8 walks of three steps.
    (row,) = timing.time_algorithms(ring, 0, Budget(), ["LP"], max_walks=80)
    assert row["estimated"] and row["milliseconds"] == pytest.approx(100)
