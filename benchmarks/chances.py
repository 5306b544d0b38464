"""Whether `predict --chance` is honest: links are put aside as the truth, and the rest predict."""

import io
import logging
import zipfile
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from scipy.io import loadmat

import localpath
from benchmarks import graphs
from benchmarks.measure import side_by_side
from benchmarks.rows import Row, within
from localpath.network.graph import Network
from localpath.options.budget import Budget
from localpath.prediction.fit import Fit
from localpath.prediction.forecast import forecast
from localpath.prediction.query import Query
from localpath.reading.load import load
from localpath.registry import parse_spec
from localpath.reporting.style import GREY, new_figure, nth_colour, save_figure, use_style
from localpath.scoring.index import Context
from localpath.splits.split import Split
from localpath.support import runtime
from localpath.support.arrays import Array
from localpath.support.seeds import make_rng

PLAIN = ["cn", "ra", "lp:0.01", "ch3:3"]
TOP = 50
OUTER_SPLITS = 10
BAD_NEWS_SEEDS = 20


def _random_links(seed: int) -> Any:
    return nx.gnm_random_graph(500, 2000, seed).edges


def _noisy_model(seed: int) -> Any:
    return localpath.model(500, 10, 0.8, seed=seed)


def _many_leaves(seed: int) -> Any:
    """A clustered core of 200 nodes, and 600 leaves that hang mostly on its hubs."""
    core = nx.powerlaw_cluster_graph(200, 3, 0.3, seed)
    weights = np.array([degree for _, degree in core.degree]) ** 1.5
    hubs = np.random.default_rng(seed).choice(200, 600, p=weights / weights.sum())
    return [*core.edges, *zip(hubs, range(200, 800))]


def _small_cliques(seed: int) -> Any:
    """100 teams of three to five, beside a sparse random graph."""
    sizes = np.random.default_rng(seed).integers(3, 6, 100)
    teams = [nx.complete_graph(int(size)) for size in sizes]
    return nx.disjoint_union_all([*teams, nx.gnm_random_graph(200, 200, seed)]).edges


#: For each setting, its links from a seed, and what is asked of `predict`.
BAD_NEWS: dict[str, tuple[Callable[[int], Any], dict[str, Any]]] = {
    "random graphs": (_random_links, {"top": TOP}),
    "the model at noise 0.8": (_noisy_model, {"top": TOP}),
    "many leaves": (_many_leaves, {"top": TOP}),
    "small cliques, a list for each node": (_small_cliques, {"per_node": 1}),
}


def _weights(network: Network, loss: str) -> Array:
    """How likely each link is to go missing."""
    power = {"at random": 0, "mostly of small nodes": -1, "mostly of hubs": 1}[loss]
    weights = network.degrees[network.links].prod(axis=1).astype(float) ** power
    return weights / weights.sum()


def _trial(
    specs: list[str], loss: str, missing: float, case: tuple[str, Network, int]
) -> pd.DataFrame:
    """A row for each listed pair. A tenth of the links are the truth, whatever `missing` says."""
    logging.disable(logging.WARNING)
    name, network, number = case
    rng = make_rng(0, name, number, "the truth")
    n_links = len(network.links)
    aside = rng.choice(n_links, round(n_links / 10), replace=False, p=_weights(network, loss))
    known = Split.from_held_out(network, np.sort(aside)).training
    context = Context(number, "connected", False, Budget())
    frames = []
    for text in specs:
        with runtime.threads(1):
            spec = parse_spec(text, context)
            result = forecast(
                Fit(known, spec, context), Query(TOP), Budget(), chance=True, missing=missing
            )
        assert result.hits is not None
        is_real = network.are_linked(np.column_stack(result.best[:2]))
        keys = {"network": name, "split": number, "index": text} | result.hits._asdict()
        keys["warned"] = any("too high" in note for note in result.notes)
        frames.append(pd.DataFrame({"chance": result.chances, "real": is_real} | keys))
    return pd.concat(frames)


def _run(
    networks: dict[str, Network],
    specs: list[str],
    n_splits: int,
    loss: str = "at random",
    missing: float = 0.1,
) -> pd.DataFrame:
    cases = [(name, network, n) for name, network in networks.items() for n in range(n_splits)]
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        return pd.concat(pool.map(partial(_trial, specs, loss, missing), cases))


def _by_list(pairs: pd.DataFrame) -> pd.DataFrame:
    return pairs.groupby(["network", "split", "index"]).agg(
        real=("real", "sum"),
        expected=("expected", "max"),
        low=("low", "max"),
        high=("high", "max"),
        warned=("warned", "max"),
    )


def _coverage(lists: pd.DataFrame) -> float:
    return float(lists["real"].between(lists["low"], lists["high"]).mean())


def _judge(work: str, pairs: pd.DataFrame, *, has_target: bool = True) -> Row:
    lists = _by_list(pairs)
    errors = lists["expected"] - lists["real"]
    coverage = _coverage(lists)
    row = Row(
        work,
        f"expects {lists['expected'].mean():.1f}",
        f"real {lists['real'].mean():.1f}",
        f"bias {errors.mean():+.1f}, mean error {errors.abs().mean():.1f}, range {coverage:.0%}, "
        f"{lists['warned'].mean():.0%} warned of too high a share",
    )
    if not has_target:
        return row
    is_met = abs(errors.mean()) <= 2 and errors.abs().mean() <= 4 and 0.72 <= coverage <= 0.9
    return row._replace(target="within 2, ≤ 4, 72 to 90%", met=bool(is_met))


def _judge_both(title: str, pairs: pd.DataFrame) -> Iterator[Row]:
    is_auto = pairs["index"] == "auto"
    yield _judge(f"Chances of `auto`, {title}", pairs[is_auto])
    yield _judge(f"Chances of four plain indices, {title}", pairs[~is_auto])


def six_networks() -> Iterator[Row]:
    pairs = _run(graphs.paper_networks(), ["auto", *PLAIN], OUTER_SPLITS)
    pairs.to_csv(graphs.OUTPUT / "chances.csv", index=False)
    _plot_reliability(pairs)
    yield from _judge_both("six networks", pairs)


def collection() -> Iterator[Row]:
    """A seeded 30 of those of the 550 that are large enough to be given chances."""
    networks: dict[str, Network] = {}
    with zipfile.ZipFile(graphs.icon550()) as archive:
        names = sorted(name for name in archive.namelist() if name.endswith(".mat"))
        names = [name for name in names if "matrices/" in name]
        for name in np.random.default_rng(1).permutation(names):
            network = load(loadmat(io.BytesIO(archive.read(name)))["x"]).network
            if len(network.links) >= 60 and len(networks) < 30:
                networks[name] = network
    yield from _judge_both("30 of the 550", _run(networks, ["auto", *PLAIN], 2))


def _bad_news_trial(case: tuple[str, str, int]) -> pd.DataFrame:
    """As a user has it: a list of links, which lacks the nodes that have lost all theirs."""
    logging.disable(logging.WARNING)
    setting, index, seed = case
    make_links, query = BAD_NEWS[setting]
    links = np.array(make_links(seed))
    is_missing = np.random.default_rng(seed).random(len(links)) < 0.1
    truth = {frozenset(link) for link in links[is_missing].tolist()}
    best = localpath.predict(links[~is_missing], index, chance=True, threads=1, **query)
    pairs = best[["source", "target"]].astype(int).to_numpy().tolist()
    keys = dict(zip(("expected", "low", "high"), best.attrs["hits"]))
    keys |= {"network": setting, "split": seed, "index": index}
    keys["warned"] = best.attrs["missing"] < 0.1
    return pd.DataFrame({"real": [frozenset(pair) in truth for pair in pairs]} | keys)


def bad_news() -> Iterator[Row]:
    """Settings in which the links say little, or in which hiding some changes the network."""
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        for setting in BAD_NEWS:
            for title, specs in (("`auto`", ["auto"]), ("RA, LP and L3", ["ra", "lp:0.01", "l3"])):
                cases = [(setting, text, seed) for text in specs for seed in range(BAD_NEWS_SEEDS)]
                pairs = pd.concat(pool.map(_bad_news_trial, cases))
                row = _judge(f"Chances of {title}, {setting}", pairs, has_target=False)
                coverage = _coverage(_by_list(pairs))
                yield row._replace(target="range ≥ 70%", met=bool(coverage >= 0.7))


def wrong_assumptions() -> Iterator[Row]:
    networks = graphs.paper_networks()
    pairs = _run(networks, ["ra", "lp:0.01"], 3, missing=0.2)
    yield _judge("A tenth is missing, where a fifth is assumed", pairs, has_target=False)
    for loss in ("mostly of small nodes", "mostly of hubs"):
        pairs = _run(networks, ["ra", "lp:0.01"], 3, loss)
        yield _judge(f"The missing links are {loss}", pairs, has_target=False)


def costs() -> Iterator[Row]:
    logging.disable(logging.WARNING)
    paths = [graphs.paper_file(name) for name in graphs.paper_networks()]

    def predict_all(index: str, chance: bool) -> None:
        for path in paths:
            localpath.predict(path, index, TOP, chance=chance)

    localpath.predict("examples/friends.csv", chance=True)  # Loads the kernels.
    for index, most in (*((text, 12) for text in PLAIN), ("auto", 1.5)):
        calls = {str(chance): partial(predict_all, index, chance) for chance in (True, False)}
        times = side_by_side(calls, 1)
        work = f"`predict --chance` by {index}, six networks"
        yield within(work, times["True"], "no chances", times["False"], most)


def _plot_reliability(pairs: pd.DataFrame) -> None:
    use_style()
    figure = new_figure(4.2, 3.8)
    axes = figure.subplots()
    axes.plot([0, 1], [0, 1], ":", color=GREY, label="Perfectly honest")
    is_auto = pairs["index"] == "auto"
    for rows, label, colour, marker in (
        (pairs[is_auto], "auto", nth_colour(1), "o"),
        (pairs[~is_auto], "CN, RA, LP and CH3", nth_colour(0), "s"),
    ):
        means = rows.groupby((10 * rows["chance"]).astype(int))[["chance", "real"]].mean()
        axes.plot(means["chance"], means["real"], color=colour, marker=marker, label=label)
    axes.set(xlabel="Chance that was given", ylabel="Share of the pairs that were real")
    axes.legend()
    save_figure(figure, "reliability", [graphs.OUTPUT / "reliability.png"])
