"""Independent answers, from dense NumPy and exact fractions."""

import csv
from collections import defaultdict
from fractions import Fraction
from math import prod
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
from scipy.sparse.csgraph import shortest_path

from localpath.reading.load import load
from localpath.reporting.results import Results

ROOT = Path(__file__).resolve().parents[1]
FRIENDS = ROOT / "examples/friends.csv"
BASELINES = ["salton", "jaccard", "sorensen", "hpi", "hdi", "lhn", "pa", "aa", "ra", "l3"]
LONG_RANGE = ["lrw:3", "lrw:4", "srw:3", "ch2:2", "ch2:3", "ch3:3", "distance"]
SPECS = [
    "cn",
    "lp:0.01",
    "lp:-0.01",
    "lp:-0.5",
    "lp:0",
    "lp:1e-17",
    "lp4:0.1",
    "lp4:-0.25",
    "lp4:1e-9",
    "lp6:0.5",
    "lp16:0.1",
    "katz:0.02",
    "rwr:0.7",
    *BASELINES,
    *LONG_RANGE,
]
#: These draw from a seed, or keep fewer digits, and have test files of their own.
CHECKED_APART = {"spm", "auto", "simrank", "lhn2", "act", "cosine"}


def rows(path):
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def results_of(folder, **tables):
    (folder / "results").mkdir(exist_ok=True)
    for name, rows in tables.items():
        pd.DataFrame(rows).to_csv(folder / f"results/{name}.csv", index=False)
    return Results((folder / "results").iterdir())


def paper_file(shared, name):
    files = {row["dataset"]: row["file"] for row in rows(shared / "datasets/sources.csv")}
    return shared / "datasets" / files[name]


def random_graph(seed, size=40):
    """Sparse, dense, clustered and symmetric graphs in turn."""
    return [
        nx.gnm_random_graph(size, int(1.3 * size), seed),
        nx.gnp_random_graph(size, 0.5, seed),
        nx.powerlaw_cluster_graph(size, 3, 0.5, seed),
        nx.convert_node_labels_to_integers(nx.grid_2d_graph(5, size // 5)),
    ][seed % 4]


def random_network(seed, size=40):
    return load(random_graph(seed, size))[0]


def dense(network):
    matrix = np.zeros((network.size, network.size))
    matrix[tuple(network.links.T)] = 1
    return matrix + matrix.T


def long_range_scores(name, steps, a):
    """LRW, SRW, the distance or CH, from their definitions."""
    if name == "distance":
        return 1 / np.where(np.eye(len(a)), np.inf, shortest_path(a > 0, unweighted=True))
    if name in ("lrw", "srw"):
        k = np.where(a.any(axis=1), a.sum(axis=1), 1)[:, None]
        counted = range(1 if name == "srw" else steps, steps + 1)
        return k * sum(np.linalg.matrix_power(a / k, t) for t in counted)
    graph, scores = nx.Graph(a * (1 - np.eye(len(a)))), np.zeros_like(a)
    inner_nodes = defaultdict(list)
    for x in graph:
        for path in nx.all_simple_paths(graph, x, range(x + 1, len(a)), steps):
            if len(path) > steps:
                inner_nodes[x, path[-1]].append(path[1:-1])
    for (x, y), paths in inner_nodes.items():
        community, terms = set().union(*paths), {}
        for node in community:
            near = set(graph[node])
            inner, outer = len(near & community), len(near - community - {x, y})
            terms[node] = (1 + inner * (name == "ch2")) / (1 + outer)
        means = (prod(map(terms.get, own)) ** (1 / len(own)) for own in paths)
        scores[x, y] = scores[y, x] = sum(means)
    return scores


def dense_scores(spec, a):
    """The whole score matrix. Rational scores are Fractions, so their ties are exact."""
    name, _, value = spec.partition(":")
    if spec in LONG_RANGE:
        return long_range_scores(name, int(value or 0), a)
    k, eye = np.maximum(a.sum(axis=1), 1), np.eye(len(a))
    exact, degree = a.astype(int).astype(object), np.array([Fraction(int(d)) for d in k])
    if name.startswith("lp"):
        score, power = 0, exact
        for order in range(int(name[2:] or 3) - 1):
            power = power @ exact
            score = score + power * Fraction(value) ** order
        return score
    if name == "katz":
        return np.linalg.inv(eye - float(value) * a) - eye
    if name == "rwr":
        visits = (1 - float(value)) * np.linalg.inv(eye - float(value) * a / k)
        return visits + visits.T
    cn, kx, ky = exact @ exact, degree[:, None], degree[None]
    return {
        "cn": lambda: cn,
        "salton": lambda: np.sqrt((cn**2 / (kx * ky)).astype(float)),
        "jaccard": lambda: cn / np.maximum(kx + ky - cn, 1),
        "sorensen": lambda: 2 * cn / (kx + ky),
        "hpi": lambda: cn / np.minimum(kx, ky),
        "hdi": lambda: cn / np.maximum(kx, ky),
        "lhn": lambda: cn / (kx * ky),
        "pa": lambda: np.outer(a.sum(axis=1), a.sum(axis=1)),
        "aa": lambda: a / np.log(np.maximum(k, 2)) @ a,
        "ra": lambda: exact / degree @ exact,
        "l3": lambda: a / np.sqrt(k) @ a / np.sqrt(k) @ a,
    }[name]()


def levels(scores):
    """Each score's rank among the distinct ones. Floats within 1e-12 of each other are one."""
    distinct, position = np.unique(scores, return_inverse=True)
    if scores.dtype == object:
        return position
    return np.cumsum(np.append(0, np.diff(distinct) > 1e-12 * np.abs(distinct[1:])))[position]


def candidates(split, matrix):
    """For each pair outside the training set: its score's level, is it a probe link, its weight."""
    x, y = np.nonzero(np.triu(1 - dense(split.training), 1))
    whole = dense(split.full_network)
    return levels(matrix[x, y]), whole[x, y] == 1, whole.sum(axis=1)[x] * whole.sum(axis=1)[y]
