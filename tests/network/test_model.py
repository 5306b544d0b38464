"""The model, with even and uneven degrees, through each way to ask for it."""

import hashlib
import re

import networkx as nx
import numpy as np
import pytest
from oracles import rows
from workspace import Workspace

import localpath
from localpath import LocalpathError
from localpath.network.model import grow_network
from localpath.options.model import Model


def measured(links):
    graph = nx.Graph(links.values.tolist())
    k = np.array([degree for _, degree in graph.degree])
    assert graph.size() == len(links) and not nx.number_of_selfloops(graph)
    return k.mean(), (k**2).mean() / k.mean() ** 2, nx.degree_assortativity_coefficient(graph)


@pytest.mark.parametrize(
    ("point", "digest"),
    [
        ((1000, 10, 0.2), "bcfaa58aa14e"),
        ((1000, 2, 0), "5b8282dee6c4"),
        ((1000, 50, 1), "174e0f29f0a2"),
        ((12, 9, 0.5), "42e08a8b44eb"),
        ((30, 20, 0), "0b307dc9fe60"),
    ],
)
def test_with_even_degrees_it_is_the_released_model_link_for_link(point, digest):
    links = grow_network(Model(*point)).links.astype("<i4")
    assert hashlib.sha256(links.tobytes()).hexdigest()[:12] == digest


@pytest.mark.parametrize(
    ("nodes", "degree", "noise", "h", "r"),
    [
        (1000, 10, 0.2, 1.1, None),
        (1000, 10, 0.2, 5, None),
        (1000, 10, 0.2, 2, -0.15),
        (1000, 10, 0.2, 2, 0.4),
        (500, 4, 0, 3, 0),
        (200, 20, 0.5, 1.5, 0.05),
        (60, 3, 1, 2, None),
    ],
)
def test_it_has_what_was_asked(nodes, degree, noise, h, r):
    found = measured(localpath.model(nodes, degree, noise, heterogeneity=h, assortativity=r))
    assert found[0] == pytest.approx(degree, rel=0.02) and found[1] == pytest.approx(h, rel=0.05)
    assert r is None or found[2] == pytest.approx(r, abs=0.04)


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("heterogeneity", 90),
        ("heterogeneity", 0.5),
        ("assortativity", 0.95),
        ("assortativity", -0.9),
    ],
)
@pytest.mark.slow
def test_a_value_out_of_reach_is_refused_with_a_range_that_can_be_had(key, value):
    asked = {"nodes": 300, "degree": 6, "heterogeneity": 2}
    with pytest.raises(LocalpathError, match=f"the {key} can be") as error:
        localpath.model(**asked | {key: value})
    for end in re.search(r"from (\S+) to (?:about )?(\S+),", str(error.value)).groups():
        assert len(localpath.model(**asked | {key: float(end)})) == pytest.approx(900, rel=0.02)


@pytest.mark.slow
def test_the_command_the_function_and_the_workflow_give_one_network(command, tmp_path):
    asked = {"nodes": 80, "degree": 6, "noise": 0.1, "heterogeneity": 1.5}
    links = localpath.model(**asked, seed=3)
    flags = [word for key, own in asked.items() for word in (f"--{key}", own)]
    assert command("model", *flags, "--seed", 3)[0] == links.astype(str).to_dict("records")
    sweep = {"model": asked | {"heterogeneity": [1, 1.5, 70]}}
    work = Workspace(tmp_path, datasets={"One": {"model": asked}}, collections={"M": sweep}, seed=3)
    work.config |= {"parts": [], "compare": {"baselines": ["cn"], "metrics": ["auc"]}}
    work.run("all", "compare", "predictions")
    found = {row["dataset"]: row["mean"] for row in rows(work / "results/compare/summary.csv")}
    for name in ("One", "M/heterogeneity=1.5"):
        expected = localpath.evaluate(links, "cn", name=name, seed=3, realisations=3)["auc"][0]
        assert float(found[name]) == pytest.approx(expected, abs=1e-12)
    assert "can be from 1 to" in rows(work / "results/compare/networks.csv")[-1]["status"]
    assert (work / "figures/compare_model.png").is_file()
