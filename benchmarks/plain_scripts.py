"""The short scripts that a user would write in our place. Each prints a CSV table of scores.

usage: plain_scripts.py SCRIPT LINKS [ARGUMENT]
"""

import sys

import numpy as np
import pandas as pd
from scipy import sparse

TOP = 10


def read_network(file: str) -> tuple[pd.Index, sparse.csr_array]:
    ends = pd.read_csv(file).to_numpy()
    numbers, labels = pd.factorize(ends.ravel())
    one_way = sparse.coo_array(
        (np.ones(len(ends)), (numbers[::2], numbers[1::2])), shape=(len(labels),) * 2
    )
    return pd.Index(labels), (one_way + one_way.T).tocsr()


def best_of_each_node(file: str, index: str) -> pd.DataFrame:
    from sparse_dot_topn import sp_matmul_topn

    labels, adjacency = read_network(file)
    first_step = adjacency
    if index == "ra":
        first_step = adjacency @ sparse.diags_array(1 / adjacency.sum(axis=0))
    # The product is first_step A − penalty (A + I), which keeps a node's own links off its list.
    identity = sparse.eye_array(len(labels))
    steps = sparse.csr_matrix(sparse.hstack([first_step, identity]))
    onward = sparse.csr_matrix(sparse.vstack([adjacency, -1e6 * (adjacency + identity)]))
    best = sp_matmul_topn(steps, onward, top_n=TOP, threshold=0).tocoo()
    return pd.DataFrame({"x": labels[best.row], "y": labels[best.col], "score": best.data})


def best_of_each_user(file: str) -> pd.DataFrame:
    """By L3, through a dense matrix of items against items."""
    table = pd.read_csv(file)
    rows, users = pd.factorize(table.iloc[:, 0])
    columns, items = pd.factorize(table.iloc[:, 1])
    bought = sparse.csr_array((np.ones(len(table)), (rows, columns)))
    by_user = sparse.diags_array(bought.sum(axis=1) ** -0.5)
    by_item = sparse.diags_array(bought.sum(axis=0) ** -0.5)
    between_items = (by_item @ bought.T @ by_user @ bought).toarray(order="C")
    lists = []
    for first in range(0, len(users), 1000):
        own = bought[first : first + 1000]
        scores = own @ between_items
        scores[own.nonzero()] = 0
        best = scores.argpartition(-TOP)[:, -TOP:].ravel()
        owners = np.arange(own.shape[0]).repeat(TOP)
        lists.append(
            pd.DataFrame(
                {"x": users[first + owners], "y": items[best], "score": scores[owners, best]}
            )
        )
    return pd.concat(lists)


def katz_of_pairs(file: str, pairs_file: str, beta: str) -> pd.DataFrame:
    """The first twenty terms of the series."""
    labels, adjacency = read_network(file)
    step = float(beta) * adjacency
    pairs = pd.read_csv(pairs_file)
    scores = np.zeros(len(pairs))
    for row, (x, y) in enumerate(pairs.to_numpy()):
        walks = np.zeros(len(labels))
        walks[labels.get_loc(x)] = 1
        for _ in range(20):
            walks = step @ walks
            scores[row] += walks[labels.get_loc(y)]
    return pairs.assign(score=scores)


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:]).to_csv(sys.stdout, index=False)
