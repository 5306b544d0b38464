"""How much of the model's own similarity an index recovers, with its hidden numbers and without."""

import logging
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import localpath
from benchmarks import graphs
from benchmarks.rows import Row
from localpath.experiments.why.run import draw_of_equal_degree
from localpath.network.graph import network_from_pairs
from localpath.options.model import Model
from localpath.options.protocol import Protocol
from localpath.reporting.style import (
    GREY,
    add_legend_above,
    name_panel,
    new_panels,
    nth_style,
    save_figure,
    use_style,
)
from localpath.splits.drawing import draw_split, sample_absent_pairs

NOISES = (0, 0.2, 0.4, 0.6, 0.8, 1)
SEEDS = (0, 1, 2)
_NEGATIVES_A_LINK = 40
_CEILING = "The model's similarity"
#: Each line's SPEC, whether it gets the numbers, and its place in the cycle of colours.
_LINES = {
    _CEILING: ("examples/model_similarity.py:similarity", True, 6),
    "auto, with the numbers": ("auto", True, 2),
    "auto, links alone": ("auto", False, 3),
    "LP": ("lp:0.01", False, 1),
}


def _trial(noise: float, seed: int, vectors: Path) -> Iterator[dict[str, Any]]:
    """Each probe link meets its own negatives: any absent pairs, and those with its degrees."""
    links = localpath.model(noise=noise, seed=seed, vectors=vectors).to_numpy()
    network = network_from_pairs(Model.nodes, links)
    split = draw_split(network, Protocol("random", seed=seed), 1)
    rng = np.random.default_rng(seed)
    probe = split.probe.repeat(_NEGATIVES_A_LINK, axis=0)
    matched = draw_of_equal_degree(split.training, probe, rng)
    is_absent = network.are_absent(matched)
    probe = probe[is_absent]
    negatives = {
        "Against all pairs": sample_absent_pairs(network, len(probe), rng),
        "Against pairs with the same degrees": matched[is_absent],
    }
    pairs = np.vstack([probe, *negatives.values()])
    for line, (spec, gets_numbers, _) in _LINES.items():
        options: dict[str, Any] = {"split": "random", "seed": seed}
        if gets_numbers:
            options["attributes"] = vectors
        scores = localpath.score(split.training.links, pairs, spec, **options)[spec]
        of_links, *of_negatives = np.split(scores.to_numpy(), 3)
        for panel, rivals in zip(negatives, of_negatives):
            auc = np.mean(of_links > rivals) + np.mean(of_links == rivals) / 2
            yield {"panel": panel, "noise": noise, "line": line, "auc": auc}


def on_the_model() -> Iterator[Row]:
    logging.disable(logging.WARNING)
    rows: list[dict[str, Any]] = []
    with tempfile.TemporaryDirectory() as folder:
        for noise in NOISES:
            for seed in SEEDS:
                rows += _trial(noise, seed, Path(folder, "vectors.csv"))
    means = pd.DataFrame(rows).pivot_table("auc", ["panel", "noise"], "line", sort=False)
    _plot(means)
    for (panel, noise), aucs in means.iterrows():
        others = ", ".join(f"{line} {auc:.3f}" for line, auc in aucs.drop(_CEILING).items())
        yield Row(f"The model at p = {noise}. {panel}", f"ceiling {aucs[_CEILING]:.3f}", others)


def _plot(means: pd.DataFrame) -> None:
    use_style()
    styles = {line: nth_style(number) for line, (_, _, number) in _LINES.items()}
    figure, panels = new_panels(2, columns=2, height=3.2)
    for (panel, aucs), axes in zip(means.groupby("panel", sort=False), panels):
        for line, style in styles.items():
            axes.plot(NOISES, aucs[line], **style)
        axes.axhline(0.5, color=GREY, linestyle=":", linewidth=0.8)
        axes.set(xlabel="Noise $p$", ylabel="AUC", ylim=(0.42, 1.02))
        name_panel(axes, str(panel))
    add_legend_above(figure, styles)
    save_figure(figure, "ceiling", [graphs.OUTPUT / "ceiling.png"])
