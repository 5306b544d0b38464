"""Time zones."""

import time

import pytest

from localpath.options.reading import ReadOptions
from localpath.reading.load import load


@pytest.fixture
def far_from_greenwich(monkeypatch):
    monkeypatch.setenv("TZ", "XXX-9")
    time.tzset()
    yield
    monkeypatch.undo()
    time.tzset()


@pytest.mark.parametrize(
    ("zone", "hours_ahead"), [("", 0), ("Z", 0), (" UTC", 0), ("+02:00", 2), ("-0500", -5)]
)
@pytest.mark.parametrize("day", ["1970-01-31", "31 Jan 1970"])
def test_a_time_counts_in_its_own_zone_or_else_in_utc(
    tmp_path, far_from_greenwich, day, zone, hours_ahead
):
    path = tmp_path / "calls.csv"
    path.write_text(f"from,to,time\na,b,{day} 12:00:00{zone}\nb,c,{day} 13:00:00{zone}\n")
    times = load(path, ReadOptions(time="time")).network.times
    noon = 30 * 86400 + (12 - hours_ahead) * 3600
    assert times.tolist() == [noon, noon + 3600]
