"""The record of what a job has used."""

import pytest

from localpath import LocalpathError
from localpath.options.budget import Budget, Cost
from localpath.support.usage import Usage, note_file, record_usage

LIMITS = {"max_memory_mb": 100, "max_operations": 1000, "max_exact_seconds": 300}


@pytest.mark.parametrize(
    ("operations", "limit", "matters"),
    [(50, 5000, False), (50, 500, False), (50, 499, True), (200, 1500, True), (200, 1000, False)],
)
def test_a_limit_matters_if_the_work_is_over_the_old_one_or_the_new(operations, limit, matters):
    """The work is one of ten runs, which has a tenth of the budget."""
    with record_usage(LIMITS) as usage:
        Budget(100, 1000 / 10).allows(Cost(operations, memory=2e6))
        Budget(100, 1000).allows(Cost(1, memory=1e6))
    assert usage.demands == {"max_memory_mb": 2, "max_operations": 10 * operations}
    assert bool(usage.find_change(LIMITS | {"max_operations": limit})) == matters


def test_a_file_that_comes_or_changes_and_a_package_that_changes(tmp_path):
    with record_usage({}) as job, record_usage({}) as network:
        note_file(str(tmp_path / "a"))
    assert job == network and job.find_change({}) is None
    (tmp_path / "a").write_text("1")
    assert job.find_change({}).endswith("a has changed")
    assert job.as_of_now({}).find_change({}) is None
    assert "numpy is no longer at version 0.1" in Usage(packages={"numpy": "0.1"}).find_change({})


def test_a_file_that_changes_within_a_job_stops_it(tmp_path):
    with pytest.raises(LocalpathError, match="changed while a job"), record_usage({}):
        note_file(str(tmp_path / "a"))
        (tmp_path / "a").write_text("1")
        note_file(str(tmp_path / "a"))
