"""The reasons that the paper gives for its results, each with a verdict and its evidence."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from localpath.experiments.paper.claims.network_results import select_network
from localpath.experiments.paper.claims.on_model import fixed_values, is_paper_model, model_curves
from localpath.experiments.paper.claims.verdicts import is_clearly_ahead
from localpath.experiments.paper.evidence import (
    Conclusion,
    Evidence,
    Side,
    format_range,
    name_networks,
    weigh,
)
from localpath.experiments.paper.published import published
from localpath.experiments.why.names import (
    BLIND,
    FREE_DEGREES,
    MATCHED_DEGREES,
    POSITIVE_EPSILON,
    POSITIVE_LP,
    TIE_BREAKER,
)
from localpath.experiments.why.tables import (
    BEYOND_CN,
    BEYOND_LP,
    SMALL_DEGREES,
    Groups,
    by_degree,
    by_distance,
    mean_tests,
)
from localpath.reporting.results import Results
from localpath.support.arrays import Array
from localpath.support.wording import join_words

#: A cause explains an effect if it gives more than this share of it.
MOST = 0.5
#: "Sharply reduces the cost" is read as this many times fewer tests.
MUCH_FEWER = 10
_CONTROL_PHRASES = {
    MATCHED_DEGREES: "Against only those pairs whose ends have the same training degrees",
    FREE_DEGREES: "On a random network of the same size whose degrees may differ",
}


def judge_explanations(
    results: Results, protocols: dict[str, dict[str, Any]], model: dict[str, Any]
) -> list[Conclusion]:
    """The arguments are those of `claims.judge`."""
    distances = {}
    for name in published()["datasets"]:
        network = select_network(results, name, protocols.get(name))
        groups = by_distance(results, name)
        if network.has_paper_split and not network.why_not_run and groups.has("CN", "LP"):
            distances[name] = groups
    small_airports = _small_airports(results) if "USAir" in distances else []
    equal_degrees = _equal_degrees(results) if is_paper_model(model) else []
    return [
        weigh("LP gains because it breaks CN's ties", *_broken_ties(distances)),
        weigh(
            "Grid lacks short loops, so a hidden link leaves no short path",
            *_no_short_paths(distances),
        ),
        weigh("On USAir a positive ε harms, because small airports are cut off", *small_airports),
        weigh("On the random model, equal degrees push the AUC below 0.5", *equal_degrees),
        weigh("Prediction cuts the cost of experiments", *_fewer_tests(results, list(distances))),
    ]


def _broken_ties(distances: dict[str, Groups]) -> Iterator[Evidence]:
    from_ties = pd.Series(dtype=float)
    from_zeros = pd.Series(dtype=float)
    for name, groups in distances.items():
        if groups.has(TIE_BREAKER) and is_clearly_ahead(groups.total("LP"), groups.total("CN")):
            gain = groups.gain("LP", "CN")
            from_ties[name] = groups.gain(TIE_BREAKER, "CN") / gain
            from_zeros[name] = groups.gain("LP", "CN", BEYOND_CN) / gain
    if from_ties.empty:
        return

    yield Evidence(Side.NEITHER, "A tiny ε breaks CN's ties, and changes no other comparison.")
    explained = from_ties[from_ties > MOST]
    if not explained.empty:
        yield Evidence(
            Side.FOR,
            f"That alone gives {format_range(explained, '.0%')} of LP's gain on "
            f"{name_networks(explained)}.",
        )
    unexplained = from_ties[from_ties <= MOST]
    if not unexplained.empty:
        yield Evidence(
            Side.AGAINST,
            f"On {name_networks(unexplained)} it gives only {format_range(unexplained, '.0%')}.",
        )
    unclear = [name for name in distances if name not in from_ties]
    if unclear:
        yield Evidence(Side.NEITHER, f"On {join_words(unclear)} the gain is too small to tell.")
    at_zero = from_zeros[from_zeros > MOST]
    if not at_zero.empty:
        yield Evidence(
            Side.NEITHER,
            f"On {name_networks(at_zero)}, most of the gain is on probe links whose ends have no "
            "common neighbour, so the ties that matter are those at zero.",
        )


def _no_short_paths(distances: dict[str, Groups]) -> Iterator[Evidence]:
    if "Grid" not in distances:
        return
    shares = pd.Series({name: groups.share(BEYOND_LP) for name, groups in distances.items()})
    yield Evidence.for_if(
        shares["Grid"] > MOST,
        f"Of Grid's probe links, {shares['Grid']:.0%} leave no path of three steps or fewer "
        "between their ends, so CN and LP give them zero.",
    )
    others = shares.drop("Grid")
    if not others.empty:
        sentence = f"On the other networks, {format_range(others, '.0%')} do."
        yield Evidence.for_if(others.max() < shares["Grid"], sentence)
    grid = distances["Grid"]
    if grid.has("Katz") and is_clearly_ahead(grid.total("Katz"), grid.total("LP")):
        lead = grid.gain("Katz", "LP")
        share = grid.gain("Katz", "LP", BEYOND_LP) / lead
        sentence = f"Those links give {share:.0%} of Katz's lead of {lead:.3f} over LP on Grid."
        yield Evidence.for_if(share > MOST, sentence)


def _small_airports(results: Results) -> Iterator[Evidence]:
    for split in ("connected", "random"):
        groups = by_degree(results, "USAir", split)
        if not groups.has("CN", POSITIVE_LP):
            continue
        opening = f"With the {split} split, ε = {POSITIVE_EPSILON}"
        if not is_clearly_ahead(groups.total("CN"), groups.total(POSITIVE_LP)):
            yield Evidence(Side.AGAINST, f"{opening} does no clear harm.")
            continue

        loss = groups.gain("CN", POSITIVE_LP)
        on_small = groups.gain("CN", POSITIVE_LP, SMALL_DEGREES) / loss
        yield Evidence.for_if(
            on_small > MOST,
            f"{opening} costs {loss:.4f} of CN's AUC, and {on_small:.0%} of that falls on the "
            "links of small airports, those with at most 3 links left.",
        )
        if not groups.share(["0"]):
            yield Evidence(
                Side.AGAINST,
                "That split never cuts an airport off, so the mechanism that the paper gives "
                "cannot be at work in it.",
            )
            continue
        on_cut_off = groups.gain("CN", POSITIVE_LP, ["0"]) / loss
        sentence = f"Airports that are cut off, as in the paper's account, bear {on_cut_off:.0%}."
        yield Evidence.for_if(on_cut_off > MOST, sentence)


def _equal_degrees(results: Results) -> Iterator[Evidence]:
    aucs = model_curves(results, "noise").get(1, {})
    low = {index: values for index, values in aucs.items() if _is_below_chance(values)}
    rows = results.where("model_controls", noise=1, **fixed_values("noise"))
    if rows.empty or not aucs:
        return
    if not low:
        yield Evidence(Side.AGAINST, "At p = 1, no AUC is clearly below 0.5.")
        return

    means = join_words(f"{index} has {values.mean():.3f}" for index, values in low.items())
    yield Evidence(Side.NEITHER, f"At p = 1, {means}.")
    for control, phrase in _CONTROL_PHRASES.items():
        control_rows = rows[rows["control"] == control]
        after = {index: control_rows["auc"][control_rows["index"] == index] for index in low}
        if any(values.empty for values in after.values()):
            continue
        is_mended = all(_is_mended(low[index], after[index].to_numpy()) for index in low)
        means = join_words(f"{values.mean():.3f}" for values in after.values())
        yield Evidence.for_if(is_mended, f"{phrase}, that becomes {means}.")


def _is_below_chance(aucs: Array) -> bool:
    return is_clearly_ahead(np.full(len(aucs), 0.5), aucs)


def _is_mended(before: Array, after: Array) -> bool:
    """The control takes away most of the shortfall from 0.5, or leaves none that is clear."""
    remaining = (0.5 - after.mean()) / (0.5 - before.mean())
    return bool(remaining < 1 - MOST) or not _is_below_chance(after)


def _fewer_tests(results: Results, datasets: list[str]) -> Iterator[Evidence]:
    tests = mean_tests(results).reindex(datasets).dropna(subset=[BLIND, "LP"])
    if tests.empty:
        return
    savings = tests[BLIND] / tests["LP"]
    n_links = results.values("effort", "links", dataset=tests.index[0])[0]
    yield Evidence(
        Side.NEITHER,
        f"To find {n_links:.0f} hidden links blindly takes {format_range(tests[BLIND], ',.0f')} "
        f"tests, and from the top of LP's list it takes {format_range(tests['LP'], ',.0f')}.",
    )
    large = savings[savings >= MUCH_FEWER]
    if not large.empty:
        sentence = f"That is {format_range(large, ',.0f')} times fewer on {name_networks(large)}."
        yield Evidence(Side.FOR, sentence)
    small = savings[savings < MUCH_FEWER]
    if not small.empty:
        sentence = f"It is only {format_range(small, '.1f')} times fewer on {name_networks(small)}."
        yield Evidence(Side.AGAINST, sentence)
