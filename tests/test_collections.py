"""Many networks in one entry: members, groups, batches, and the tests across networks."""

import io
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from oracles import rows
from scipy import stats
from workspace import Workspace

import localpath
from localpath import LocalpathError
from localpath.pipeline.config.datasets import Dataset
from localpath.pipeline.config.loading import load_config
from localpath.pipeline.planning.batches import batched, cases_of
from localpath.reporting.across_network_plots import alike
from localpath.reporting.tabular import Cell, PrintedTable, latex
from localpath.statistics.across_networks import pairwise_tests, standings
from localpath.statistics.within_networks import means, paired_tests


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


def test_each_member_gets_a_status_a_group_and_its_kind_of_split(study):
    found = {row["dataset"]: row for row in rows(study / "results/compare/networks.csv")}
    assert len(found) == 69 and study.first["compare_batch"] == 4
    assert [found["N/a/0"][key] for key in ("group", "status", "split")] == ["a", "ok", "connected"]
    assert found["N/a/tree"]["split"] == "random"
    assert found["N/b/tiny"]["status"].startswith("too small:")
    assert "broken.gml: line 1: the file is cut off" in found["N/b/broken"]["status"]
    table = (study / "results/compare/tables/auc.md").read_text()
    assert "| Network | cn | lp | Mine |" in table and "| N/b/tiny | too small |" in table
    assert 'type="search"' in (study / "results/report.html").read_text()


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


def test_a_change_reruns_a_part(study):
    (study / "own.py").write_text("def f(a):\n    return a @ a @ a\n")
    assert study.run("-n")["compare_batch"] == 2 and "~baselines.json\n    log" not in study.output
    (study / "nets/a/new.txt").write_text(listed(99))
    assert study.run("-n")["compare_batch"] == 3


def test_a_new_network_changes_one_batch():
    cases = [{"name": str(n), "bytes": 3000} for n in range(550)]
    before, after = batched(cases[1:]), batched(cases)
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
        config = load_config(overrides={"datasets": {}, "collections": {"C": entry}})
        return cases_of([Dataset("C", config, "collections")], (), False, True)

    assert [(case["name"], case["group"]) for case in cases()] == [
        ("C/2_x.y", "Social"),
        ("C/10 z", "Food webs"),
    ]
    with pytest.raises(LocalpathError, match="collection C: no file"):
        cases(members="*.gml")
    assert server.requests == ["zip"]
    with pytest.raises(LocalpathError, match="wrong checksum"):
        cases(sha256="0" * 64)


@pytest.fixture
def values():
    """By network, index and realisation."""
    return np.random.default_rng(0).normal(size=(30, 4, 5)) + np.array([0, 0.1, 0.5, 2])[:, None]


def tidy(values):
    keys = pd.MultiIndex.from_product(
        [[f"n{n}" for n in range(30)], [*"abcd"], range(5)],
        names=["dataset", "index", "realisation"],
    )
    return pd.DataFrame(
        {"value": values.ravel(), "metric": "auc", "status": "ok"}, keys
    ).reset_index()


def holm(p):
    return [min(1, max((p >= q).sum() * q for q in p if q <= own)) for own in p]


def test_paired_tests_are_scipys_with_the_wider_variance(values):
    found = paired_tests(tidy(values), "a", {f"n{n}": 0.2 for n in range(30)})
    t = stats.ttest_rel(values[:, 1:], values[:, :1], axis=2).statistic.ravel() / (1 + 5 / 4) ** 0.5
    p = 2 * stats.t.sf(abs(t), 4)
    assert found[["t", "p", "p_holm"]].values == pytest.approx(np.column_stack([t, p, holm(p)]))


def test_ranks_wins_and_tests_across_networks_are_scipys(values):
    values[:3, 1] = values[:3, 0]
    networks = pd.DataFrame(
        {"dataset": [f"n{n}" for n in range(30)], "group": ["x", "y"] * 15, "control": ""}
    )
    summary = means(tidy(values))
    for group, table in (("all", values.mean(axis=2)), ("y", values.mean(axis=2)[1::2])):
        found = standings(summary, networks, "a").set_index("group").loc[group]
        gaps = (table[:, 1:] - table[:, :1]).T
        p = np.array([stats.wilcoxon(own[own != 0]).pvalue for own in gaps])
        assert found["mean_rank"].values == pytest.approx(
            stats.rankdata(-table, axis=1).mean(axis=0)
        )
        assert found["friedman_p"].values == pytest.approx(stats.friedmanchisquare(*table.T).pvalue)
        expected = [(gaps > 0).sum(1), (gaps == 0).sum(1), (gaps < 0).sum(1), p, holm(p)]
        assert (
            pytest.approx(np.array(expected))
            == found[["wins", "ties", "losses", "p", "p_holm"]].values[1:].T
        )
    tests = pairwise_tests(summary, networks)
    assert tests["p_holm"].values == pytest.approx(holm(tests["p"].values))
    tests["p_holm"] = [1, 0, 1, 0, 0, 0]
    assert np.argwhere(alike([*"abcd"], tests)).tolist() == [[0, 1], [0, 3], [1, 0], [3, 0]]


def test_a_wide_latex_table_is_cut_into_parts_with_each_column_once():
    names = [f"index{number:02}" for number in range(15)]
    row = [Cell("A network with quite a long name"), *(Cell("0.123 ± 0.001 ↓") for _ in names)]
    text = latex(PrintedTable("Caption", ["Network", *names], [row]), "hits@10")
    assert text.count(r"\label{tab:hits-10}") == 1 and text.count(r"\label") == 3
    assert [text.count(name) for name in names] == [1] * 15 and text.count("Network &") == 3


def test_the_surveys_text_follows_from_its_table(tmp_path):
    graphs = {f"social/{n}": nx.powerlaw_cluster_graph(40, 3, 0.8, n) for n in range(3)}
    graphs |= {f"grids/{n}": nx.grid_graph([n, n]) for n in (6, 7)}
    for name, graph in graphs.items():
        (path := tmp_path / f"nets/{name}.txt").parent.mkdir(parents=True, exist_ok=True)
        nx.write_edgelist(nx.convert_node_labels_to_integers(graph), path, data=False)
    entry = {"path": "nets", "groups": "subfolder"}
    work = Workspace(tmp_path, datasets={}, collections={"N": entry}, parts=[])
    work.config["compare"] = {"baselines": ["cn", "lp", "katz"], "metrics": ["auc", "ap"]}
    work.run("survey")
    table = pd.read_csv(work / "docs/survey.csv", index_col="dataset")
    text = " ".join((work / "docs/survey.md").read_text().split())
    beats, matches = (table.lp > table.cn + 0.01).mean(), (table.lp > 0.95 * table.katz).mean()
    assert f"beats CN on {beats:.0%} of the networks, and matches Katz on {matches:.0%}" in text
    assert f"| Always 0.01 | {(table.lp_fixed < 0.99 * table.lp_best).sum()} |" in text
    assert "2 of the networks are two-colourable" in text and "to 0.500. LP's" in text
    assert not any(word in text for word in ("nan", "boards", "Ghasemian", "no connected split"))
    how = {"name": "N/grids/6", "realisations": 3}
    path, found = tmp_path / "nets/grids/6.txt", table.loc["N/grids/6"]
    fixed = localpath.evaluate(path, "lp:0.01", **how)["auc"][0]
    how |= {"bipartite": "colours", "tune": "validation"}
    two_mode = localpath.evaluate(path, "lp:-0.1,-0.01,0.01,0.1", **how)["auc"][0]
    assert [found.lp_fixed, found.lp_two_mode] == pytest.approx([fixed, two_mode], abs=1e-6)
