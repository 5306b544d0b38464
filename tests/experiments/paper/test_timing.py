"""The arithmetic around a timing, with a clock that stands in for the real one."""

import itertools
import time

import networkx as nx
import pytest

from localpath.experiments.paper import timing
from localpath.options.budget import Budget
from localpath.reading.load import load

RING = load(nx.cycle_graph(100)).network  # Each node starts 8 walks of three steps.


@pytest.fixture
def slowness(monkeypatch):
    """A run takes a millisecond for each source, times the next number of this list, or else 1."""
    factors = []
    now = [0]

    def traverse(network, length, epsilon, sources=None):
        factor = factors.pop(0) if factors else 1
        now[0] += factor * (network.size if sources is None else len(sources)) / 1000

    timing._warm_up()
    monkeypatch.setattr(timing, "traverse", traverse)
    monkeypatch.setattr(time, "thread_time", lambda: now[0])
    monkeypatch.setattr(time, "perf_counter", itertools.count(step=1000).__next__)
    return factors


def test_the_time_of_a_sample_is_scaled_up_to_every_source(slowness):
    (row,) = timing.time_algorithms(RING, 0, Budget(), ["LP"], max_walks=80)
    assert row["estimated"] and row["milliseconds"] == pytest.approx(100)


def test_one_slow_run_and_the_wall_clock_change_nothing(slowness):
    slowness += [9, 1, 1, 1]
    rows = timing.time_algorithms(RING, 0, Budget(), ["CN", "LP"], max_walks=40, rounds=5)
    assert [row["milliseconds_high"] for row in rows] == pytest.approx([100, 100])
