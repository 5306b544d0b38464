"""The units of a half-life."""

from datetime import timedelta

import pytest

from localpath.options.weighting import parse_weightings


@pytest.mark.parametrize(
    ("text", "duration"),
    [
        ("90s", timedelta(seconds=90)),
        ("5min", timedelta(minutes=5)),
        ("3h", timedelta(hours=3)),
        ("30d", timedelta(days=30)),
        ("2w", timedelta(weeks=2)),
        ("4y", timedelta(days=3 * 365 + 366)),
    ],
)
def test_a_duration_is_read_in_seconds(text, duration):
    (weighting,) = parse_weightings(None, text)
    assert weighting.half_life == duration.total_seconds()
