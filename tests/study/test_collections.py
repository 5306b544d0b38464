"""Many networks in one entry: members, groups, batches, and the tests across networks."""

import io
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from oracles import rows
from workspace import Workspace

import localpath
from localpath import LocalpathError
from localpath.study.cases import divide_into_batches, list_cases
from localpath.study.config.datasets import Dataset
from localpath.study.config.loading import ConfigSources, load_config


def listed(seed):
    return "\n".join(nx.generate_edgelist(nx.powerlaw_cluster_graph(20, 2, 0.5, seed)))


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    entry = {"path": "nets", "groups": "subfolder", "fallback": "random"}
    work = Workspace(
        tmp_path_factory.mktemp("many"), datasets={}, collections={"N": entry}, parts=[]
    )
    files = {f"{'ab'[n % 2]}/{n}.txt": listed(n) for n in range(66)}
    files |= {"a/tree.txt": "".join(f"{n} {n + 1}\n" for n in range(30)), "b/tiny.txt": "1 2\n"}
    for name, text in (files | {"b/broken.gml": "graph [ node [", "README": "hello"}).items():
        (work / "nets" / name).parent.mkdir(parents=True, exist_ok=True)
        (work / "nets" / name).write_text(text)
    (work / "own.py").write_text("def f(a):\n    return a @ a\n")
    work.config["compare"] |= {"indices": {"Mine": "own.py:f"}, "metrics": ["auc"]}
    work.first = work.run()
    return work


@pytest.mark.slow
def test_each_member_gets_a_status_a_group_and_its_kind_of_split(study):
    found = {row["dataset"]: row for row in rows(study / "results/compare/networks.csv")}
    assert len(found) == 69 and study.first["compare_batch"] == 4
    assert [found["N/a/0"][key] for key in ("group", "status", "split")] == ["a", "ok", "connected"]
    assert found["N/a/tree"]["split"] == "random"
    assert found["N/b/tiny"]["status"].startswith("too small:")
    assert "broken.gml: line 1: the file is cut off" in found["N/b/broken"]["status"]
    table = (study / "results/compare/tables/auc.md").read_text()
    assert "| Network | CN | LP | Mine |" in table and "| N/b/tiny | too small |" in table
    assert 'type="search"' in (study / "results/report.html").read_text()


@pytest.mark.slow
def test_a_result_is_that_of_the_network_alone(study):
    alone = localpath.evaluate(
        study / "nets/b/7.txt",
        "lp:-0.1,-0.01,0.01,0.1",
        name="N/b/7",
        realisations=3,
        tune="validation",
    )
    found = {
        (r["dataset"], r["index"]): r["mean"] for r in rows(study / "results/compare/summary.csv")
    }
    assert float(found["N/b/7", "lp"]) == pytest.approx(alone["auc"][0], abs=1e-14)


@pytest.mark.slow
def test_a_change_reruns_a_part(study):
    (study / "own.py").write_text("def f(a):\n    return a @ a @ a\n")
    assert study.run("-n")["compare_batch"] == 2 and "~baselines.json\n    log" not in study.output
    (study / "nets/a/new.txt").write_text(listed(99))
    assert study.run("-n")["compare_batch"] == 3


def test_a_new_network_changes_one_batch():
    cases = [{"name": str(n), "bytes": 3000} for n in range(550)]
    before, after = divide_into_batches(cases[1:]), divide_into_batches(cases)
    assert sum(after.get(key) != own for key, own in before.items()) == 1 and len(after) > 15


@pytest.mark.parametrize("table", ["info.mat", "info.csv"])
def test_an_archive_by_url_with_a_table_of_groups(tmp_path, monkeypatch, server, table):
    monkeypatch.chdir(tmp_path)
    columns = {"domains": ["Social", "Food webs"], "networks": ["2_x.y", "10 z"]}
    scipy.io.savemat(info := io.BytesIO(), {k: np.array(v, object) for k, v in columns.items()})
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("info.mat", info.getvalue())
        archive.writestr("info.csv", pd.DataFrame(columns).to_csv(index=False))
        for name in ("d/", "d/10 z.txt", "d/2_x.y.txt", "d/deeper/3.txt", "d/run.m"):
            archive.writestr(name, "")
    server.files["zip"] = data.getvalue()

    def cases(**more):
        entry = {"url": server.url("zip"), "members": "d/*.txt", "groups": table} | more
        config = load_config(ConfigSources(overrides={"datasets": {}, "collections": {"C": entry}}))
        return list_cases([Dataset("C", config, "collections")], (), rewired=False, may_fetch=True)

    assert [(case["name"], case["group"]) for case in cases()] == [
        ("C/2_x.y", "Social"),
        ("C/10 z", "Food webs"),
    ]
    with pytest.raises(LocalpathError, match="collection C: no file"):
        cases(members="*.gml")
    assert server.requests == ["zip"]
    with pytest.raises(LocalpathError, match="wrong checksum"):
        cases(sha256="0" * 64)
