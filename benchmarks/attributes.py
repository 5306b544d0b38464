"""What the nodes' attributes add to `auto`, and what they cost."""

import logging
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean
from typing import Any

import numpy as np
import pandas as pd
from scipy.io import mmread
from scipy.sparse import csr_array, random_array, save_npz

import localpath
from benchmarks import graphs
from benchmarks.measure import command
from benchmarks.rows import Row, capped, within
from benchmarks.scale import LOCALPATH
from localpath.network.graph import network_from_pairs
from localpath.splits.drawing import sample_absent_pairs

CITESEER = Path("../shared/given/citeseer")
SEEDS = (0, 1, 2)
_REDRAWS = 200


def _pairs(name: str) -> np.ndarray:
    return np.loadtxt(CITESEER / f"{name}.txt", int)


def _words() -> csr_array:
    return csr_array(mmread(CITESEER / "features.mtx.gz", spmatrix=False))


def _published_split(attributes: Any, negatives: Any) -> pd.DataFrame:
    """A row for each seed."""
    rows = []
    for seed in SEEDS:
        start = time.perf_counter()
        table = localpath.evaluate(
            _pairs("train_pos"),
            "auto",
            metrics="mrr",
            test=_pairs("test_pos"),
            negatives=negatives,
            attributes=attributes,
            split="random",
            seed=seed,
        )
        rows.append(table.assign(seconds=time.perf_counter() - start))
    return pd.concat(rows)


def _redrawn_mrr(attributes: Any) -> float:
    """Over many draws of as many negatives as were published."""
    test = _pairs("test_pos")
    known = np.concatenate([_pairs("train_pos"), _pairs("valid_pos"), test])
    network = network_from_pairs(known.max() + 1, known)
    negatives = sample_absent_pairs(network, _REDRAWS * len(test), np.random.default_rng(0))
    means = []
    for seed in SEEDS:
        how: dict[str, Any] = {"attributes": attributes, "split": "random", "seed": seed}
        pairs = np.vstack([test, negatives])
        table = localpath.score(_pairs("train_pos"), pairs, "auto", unknown="isolated", **how)
        of_links, of_negatives = np.split(table["auto"].to_numpy(), [len(test)])
        for draw in of_negatives.reshape(_REDRAWS, -1):
            above = (draw > of_links[:, None]).sum(axis=1)
            tied = (draw == of_links[:, None]).sum(axis=1)
            means.append(np.mean(1 / (1 + above + tied / 2)))
    return float(np.mean(means))


def _recall_without_links(words: csr_array, index: str, seed: int) -> float:
    """The mean recall@10 of the nodes whose links are all in the test set."""
    training = _pairs("train_pos")
    test = _pairs("test_pos")
    wanted = pd.DataFrame(np.vstack([test, test[:, ::-1]]), columns=["source", "target"])
    wanted = wanted[~wanted["source"].isin(training.ravel())]
    nodes = wanted["source"].unique().tolist()
    how: dict[str, Any] = {"attributes": words, "split": "random", "seed": seed}
    lists = localpath.predict(training, index, node=nodes, per_node=10, **how)
    found = wanted.merge(lists.astype({"source": int, "target": int}), how="left")
    return float(found["score"].notna().groupby(found["source"]).mean().mean())


def citeseer() -> Iterator[Row]:
    logging.disable(logging.WARNING)
    localpath.explain("examples/friends.csv", attributes="examples/people.csv")  # Loads the code.
    words = _words()
    shuffled_words = words[np.random.default_rng(0).permutation(words.shape[0])]
    classes = CITESEER / "classes.csv"
    plain, ours, shuffled, by_class = (
        _published_split(attributes, _pairs("test_neg")).mean(numeric_only=True)
        for attributes in (None, words, shuffled_words, classes)
    )
    for metric, least in (("mrr", 0.53), ("auc", 0.98)):
        cells = (f"{ours[metric]:.3f}", f"no attributes {plain[metric]:.3f}", "")
        yield Row(f"`auto`'s {metric} on Citeseer", *cells, f"≥ {least}", ours[metric] >= least)
    cells = (f"{_redrawn_mrr(words):.3f}", f"no attributes {_redrawn_mrr(None):.3f}", "")
    yield Row("… its MRR over redrawn negatives", *cells)
    cells = (f"MRR {by_class['mrr']:.3f}", f"AUC {by_class['auc']:.3f}", "")
    yield Row("… with each paper's subject alone", *cells)
    yield Row("… … over redrawn negatives", f"{_redrawn_mrr(classes):.3f}")
    loss = plain["mrr"] - shuffled["mrr"]
    cells = (f"{shuffled['mrr']:.3f}", f"no attributes {plain['mrr']:.3f}", f"loses {loss:.3f}")
    yield Row("… its MRR with shuffled attributes", *cells, "≤ 0.02", loss <= 0.02)
    yield within("… its time", ours["seconds"], "no attributes", plain["seconds"], 1.3)

    recall = float(np.mean([_recall_without_links(words, "auto", seed) for seed in SEEDS]))
    cells = (f"{recall:.3f}", f"cosine {_recall_without_links(words, 'cosine', 0):.3f}", "")
    yield Row("… recall@10 of the nodes that lost every link", *cells, "≥ 0.45", recall >= 0.45)


def large() -> Iterator[Row]:
    """Each node has about 30 of 10,000 words."""
    links = graphs.as_text(graphs.heavy_tailed_graph(100_000).links, "auto")
    words = random_array((100_000, 10_000), density=0.003, rng=0, format="csr") > 0
    with tempfile.TemporaryDirectory() as folder:
        save_npz(Path(folder, "words.npz"), words)
        predicting = [*LOCALPATH, "predict", links, "--top", 100]
        plain_runs = []
        our_runs = []
        for seed in SEEDS:
            seeded = [*predicting, "--seed", seed]
            plain_runs.append(command(seeded))
            our_runs.append(command([*seeded, "--attributes", Path(folder, "words.npz")]))
    work = "`predict` by `auto`, 100,000 nodes with 10,000 sparse attributes"
    ours, plain = (fmean(run.seconds for run in runs) for runs in (our_runs, plain_runs))
    yield within(work, ours, "no attributes", plain, 1.3)
    yield capped("… its memory", max(our_runs, key=lambda run: run.megabytes), gigabytes=2)
