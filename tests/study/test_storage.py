"""A network comes back from disk as it went there."""

import logging
from dataclasses import fields

import numpy as np

from localpath.options.reading import ReadOptions
from localpath.reading.load import load
from localpath.splits.split import Predefined
from localpath.study.jobs import job_logs
from localpath.study.jobs.storage import open_network, save_network


def test_every_field_survives(tmp_path):
    path = tmp_path / "calls.csv"
    path.write_text(
        "from,to,weight,time\na,b,2,2023-01-01\nb,c,3,2023-01-02\nc,c,1,2023-01-03\n"
        "a,b,5,2023-01-04\n"
    )
    options = ReadOptions(directed=True, weight="weight", time="time", self_loops=True)
    network = load(path, options).network
    assert network.dated
    save_network(tmp_path / "stored.npz", network, Predefined())
    stored = open_network(str(tmp_path / "stored.npz"))
    for field in fields(network):
        np.testing.assert_equal(getattr(stored, field.name), getattr(network, field.name))


def test_jobs_give_the_same_warning_once_in_a_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    font, other = (logging.makeLogRecord({"msg": text, "levelno": 30}) for text in "ab")
    assert list(map(job_logs.is_new_in_this_run, [font, other, font])) == [True, True, False]
    job_logs.forget_warnings()
    assert job_logs.is_new_in_this_run(font)
