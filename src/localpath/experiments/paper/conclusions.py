"""The paper's main conclusions, each with a verdict and its evidence, computed from the results."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import pandas as pd

from localpath.experiments.paper.claims import verdicts as rule
from localpath.experiments.paper.claims.network_results import select_network
from localpath.experiments.paper.claims.on_model import model_curves
from localpath.experiments.paper.claims.verdicts import Claim
from localpath.experiments.paper.evidence import (
    Evidence,
    Side,
    format_range,
    name_networks,
    weigh,
)
from localpath.experiments.paper.names import PAPER_INDICES
from localpath.experiments.paper.published import published
from localpath.experiments.paper.samples import on_all_splits
from localpath.experiments.paper.statements import (
    CHEAPER,
    COMPETITIVE,
    LONGER_WALKS,
    MORE_ACCURATE,
    NO_TUNING,
)
from localpath.reporting.results import Results
from localpath.support.wording import join_words

#: "Much cheaper" is read as this many times faster.
MUCH_FASTER = 10
#: "Helps" is read as this many percent more AUC.
HELPFUL_PERCENT = 1
#: From this harmonic mean on, distances are long.
LONG_DISTANCE = 5


class MainConclusion(NamedTuple):
    """A row of conclusions.csv."""

    conclusion: str
    #: Under our controls, which allow no exception.
    verdict: str
    evidence: str
    as_published: str


def draw_conclusions(results: Results, claims: list[Claim]) -> list[MainConclusion]:
    """Weigh the evidence on each conclusion, from the networks whose claims were judged."""
    all_claims = pd.DataFrame(claims, columns=Claim._fields)
    judged = all_claims[all_claims["verdict"] != rule.NOT_RUN]
    aucs = _mean_aucs(results, judged["dataset"][judged["quantity"] == "CN"])
    topology = results.where("topology").set_index("dataset")
    evidence = {
        MORE_ACCURATE: [
            *_beats_cn(results, judged, aucs),
            *_beats_cn_on_the_model(results, judged),
        ],
        COMPETITIVE: [*_matches_katz(aucs)],
        CHEAPER: [*_is_cheaper(results, judged, topology), *_is_cheaper_on_the_model(judged)],
        NO_TUNING: [*_needs_no_tuning(results, aucs.index), *_needs_no_tuning_on_the_model(judged)],
        LONGER_WALKS: [*_longer_walks(aucs, topology)],
    }
    conclusions = []
    for statement, pieces in evidence.items():
        under_controls = weigh(statement.title, *pieces)
        conclusions.append(MainConclusion(*under_controls, statement.verdict(all_claims)))
    return conclusions


def _mean_aucs(results: Results, datasets: pd.Series) -> pd.DataFrame:
    """Over all the splits that were run, with a row a network and a column an index."""
    means = pd.DataFrame(index=pd.Index(datasets), columns=[*PAPER_INDICES, "LP4"], dtype=float)
    for dataset, index in product(means.index, means.columns):
        aucs = on_all_splits(results, "auc", dataset=dataset, index=index)
        if len(aucs) > 0:
            means.loc[dataset, index] = aucs.mean()
    return means.dropna()


def _beats_cn(results: Results, judged: pd.DataFrame, aucs: pd.DataFrame) -> Iterator[Evidence]:
    claims = judged[(judged["quantity"] == "LP ahead of CN") & judged["dataset"].isin(aucs.index)]
    gains = (aucs["LP"] - aucs["CN"])[claims["dataset"]]
    is_ahead = (claims["verdict"] == rule.REPRODUCED).to_numpy()

    ahead = gains[is_ahead]
    if not ahead.empty:
        sentence = f"On {name_networks(ahead)} its AUC is higher, by {format_range(ahead, '.3f')}."
        yield Evidence(Side.FOR, sentence)
    unclear = gains[~is_ahead & (gains > 0)]
    if not unclear.empty:
        yield Evidence(
            Side.AGAINST, f"On {name_networks(unclear)} its lead is within sampling error."
        )
    behind = gains[gains <= 0]
    if not behind.empty:
        yield Evidence(Side.AGAINST, f"On {name_networks(behind)} it is no higher.")

    for dataset in ahead.index:
        lp = on_all_splits(results, "validated_auc", dataset=dataset, index="LP")
        cn = on_all_splits(results, "auc", dataset=dataset, index="CN")
        if len(lp) > 0 and lp.mean() < cn.mean():
            yield Evidence(
                Side.AGAINST,
                f"On {dataset} the lead needs ε to be chosen on the probe set: with ε chosen on "
                f"validation links, LP has {lp.mean():.3f} against CN's {cn.mean():.3f}.",
            )


def _beats_cn_on_the_model(results: Results, judged: pd.DataFrame) -> Iterator[Evidence]:
    is_the_claim = (judged["place"] == "Fig. 1") & (judged["quantity"] == "LP ahead of CN")
    if not is_the_claim.any():
        return
    won = []
    lost = []
    for noise, aucs in model_curves(results, "noise").items():
        if rule.is_clearly_ahead(aucs["LP"], aucs["CN"]):
            won.append(noise)
        else:
            lost.append(noise)

    if won and lost and max(won) < min(lost):
        yield Evidence(Side.FOR, f"On the model, it beats CN up to a noise of p = {max(won):g}.")
        yield Evidence(Side.AGAINST, f"From p = {min(lost):g} on, it does not.")
        return
    if won:
        values = join_words(f"{noise:g}" for noise in won)
        yield Evidence(Side.FOR, f"On the model, it beats CN at p = {values}.")
    if lost:
        values = join_words(f"{noise:g}" for noise in lost)
        yield Evidence(Side.AGAINST, f"On the model, it does not beat CN at p = {values}.")


def _matches_katz(aucs: pd.DataFrame) -> Iterator[Evidence]:
    lp_losses = 100 * (1 - aucs["LP"] / aucs["Katz"])
    cn_losses = 100 * (1 - aucs["CN"] / aucs["Katz"])
    lp_matches = lp_losses < rule.COMPETITIVE_PERCENT
    cn_matches = cn_losses < rule.COMPETITIVE_PERCENT

    if lp_matches.any():
        worst_loss = max(0, lp_losses[lp_matches].max())
        yield Evidence(
            Side.FOR,
            f"It matches Katz on {join_words(aucs.index[lp_matches])}: its AUC is less than "
            f"{rule.COMPETITIVE_PERCENT}% lower, and at worst {worst_loss:.1f}%.",
        )
    both_match = aucs.index[cn_matches & lp_matches]
    if not both_match.empty:
        sentence = f"That test is weak, since CN passes it too on {join_words(both_match)}."
        yield Evidence(Side.NEITHER, sentence)
    for dataset, auc in aucs[~lp_matches].iterrows():
        sentence = f"On {dataset} it is far behind, at {auc['LP']:.3f} against {auc['Katz']:.3f}"
        if dataset in published()["text"]["admitted_behind"]:
            sentence += ", as the paper admits"
        yield Evidence(Side.AGAINST, f"{sentence}.")


def _is_cheaper(
    results: Results, judged: pd.DataFrame, topology: pd.DataFrame
) -> Iterator[Evidence]:
    """A network is large and sparse if it is no smaller and no denser than the paper's model."""
    datasets = judged["dataset"][judged["quantity"] == "time of Katz / LP"]
    times = results.where("timing").pivot(index="dataset", columns="index", values="milliseconds")
    times = times.reindex(datasets, columns=["LP", "Katz"])
    topology = topology.reindex(datasets, columns=["nodes", "mean_degree"])
    is_large = topology["nodes"] >= published()["model"]["nodes"]
    is_sparse = topology["mean_degree"] <= published()["model"]["degree"]
    is_promised = is_large & is_sparse
    speedups = times["Katz"] / times["LP"]

    much_faster = speedups[is_promised & (speedups >= MUCH_FASTER)]
    if not much_faster.empty:
        yield Evidence(
            Side.FOR,
            f"With the paper's algorithms, LP is {format_range(much_faster, ',.0f')} times "
            f"faster on {name_networks(much_faster)}.",
        )
    faster = speedups[is_promised & (speedups >= 1) & (speedups < MUCH_FASTER)]
    if not faster.empty:
        sentence = (
            f"It is only {format_range(faster, '.1f')} times faster on {name_networks(faster)}, "
            f"where we ask for {MUCH_FASTER}."
        )
        yield Evidence(Side.AGAINST, sentence)
    slower = speedups[is_promised & (speedups < 1)]
    if not slower.empty:
        sentence = f"It is slower on {name_networks(slower)}, despite their size and sparsity."
        yield Evidence(Side.AGAINST, sentence)
    excused = speedups[~is_promised & (speedups < 1)]
    if not excused.empty:
        yield Evidence(
            Side.NEITHER,
            f"It is slower on {name_networks(excused)}, and the paper promises no gain on networks "
            "that are so small or dense.",
        )


def _is_cheaper_on_the_model(judged: pd.DataFrame) -> Iterator[Evidence]:
    ours = dict(zip(judged["quantity"], judged["ours"]))
    lp_power = ours.get("power of N in the time of LP")
    katz_power = ours.get("power of N in the time of Katz")
    if lp_power is None or katz_power is None:
        return
    side = Side.FOR if float(lp_power) < float(katz_power) else Side.AGAINST
    yield Evidence(
        side,
        f"On the model, its time grows as N to the power {float(lp_power):.1f}, and Katz's to "
        f"the power {float(katz_power):.1f}.",
    )


def _needs_no_tuning(results: Results, datasets: pd.Index) -> Iterator[Evidence]:
    epsilon = published()["text"]["fixed_epsilon"]["usual"]
    allowed_loss = published()["text"]["fixed_epsilon_loss_percent"]
    small_losses = {}
    for dataset in datasets:
        network = select_network(results, dataset, published()["protocol"])
        best, fixed = network.paired_with_lp("LP", epsilon)
        cn, _ = network.paired_with_lp("CN", epsilon)
        _, negated = network.paired_with_lp("LP", -epsilon)
        if len(fixed) == 0 or len(negated) == 0:
            continue
        cn_auc = cn.mean()
        best_auc = best.mean()
        loss = 100 * (1 - fixed.mean() / best_auc)
        negated_loss = 100 * (1 - negated.mean() / best_auc)
        falls_behind_cn = fixed.mean() < cn_auc < best_auc
        if loss < allowed_loss and not falls_behind_cn:
            small_losses[dataset] = loss
            continue

        sentence = f"On {dataset}, ε = {epsilon} loses {loss:.2f}%"
        if falls_behind_cn:
            sentence += ", which leaves LP behind CN"
        sentence += "."
        if negated_loss < min(loss, allowed_loss):
            sentence += (
                f" There ε = −{epsilon} loses {negated_loss:.2f}%, so the claim holds only once "
                "the sign of ε is tuned."
            )
        yield Evidence(Side.AGAINST, sentence)

    if small_losses:
        yield Evidence(
            Side.FOR,
            f"On {join_words(small_losses)}, a fixed ε of {epsilon} loses at most "
            f"{max(0, *small_losses.values()):.2f}% of the best AUC.",
        )


def _needs_no_tuning_on_the_model(judged: pd.DataFrame) -> Iterator[Evidence]:
    allowed_loss = published()["text"]["fixed_epsilon_loss_percent"]
    on_model = judged[judged["dataset"] == "model"]
    for claim in on_model[on_model["quantity"] == "fixed ε against the optimum"].itertuples():
        side = Side.FOR if claim.verdict == rule.REPRODUCED else Side.AGAINST
        yield Evidence(side, f"On the model the loss is within {allowed_loss}% {claim.ours}.")


def _longer_walks(aucs: pd.DataFrame, topology: pd.DataFrame) -> Iterator[Evidence]:
    distances = topology.reindex(aucs.index, columns=["harmonic_distance"])["harmonic_distance"]
    gains = 100 * (aucs["LP4"] / aucs["LP"] - 1)
    is_helped = gains > HELPFUL_PERCENT
    is_long = distances >= LONG_DISTANCE
    is_called_little = gains.index.isin(published()["text"]["little_from_longer_walks"])

    helped_long = gains[is_helped & is_long & ~is_called_little]
    if not helped_long.empty:
        yield Evidence(Side.FOR, _describe_gains(helped_long, distances, "long"))
    disowned = gains[is_helped & is_long & is_called_little]
    if not disowned.empty:
        yield Evidence(
            Side.NEITHER,
            f"They add {format_range(disowned, '.1f')}% on {name_networks(disowned)}, but the "
            "paper calls that little, so it is no evidence that they help.",
        )
    helped_short = gains[is_helped & ~is_long]
    if not helped_short.empty:
        yield Evidence(Side.AGAINST, _describe_gains(helped_short, distances, "short"))

    unhelped_long = gains[~is_helped & is_long]
    if not unhelped_long.empty:
        yield Evidence(
            Side.AGAINST,
            f"Despite long distances, longer walks add less than {HELPFUL_PERCENT}% on "
            f"{name_networks(unhelped_long)}.",
        )
    unhelped_short = gains[~is_helped & ~is_long]
    if not unhelped_short.empty:
        # This is the expected case. It decides the verdict only if there is no other.
        side = Side.FOR if len(unhelped_short) == len(gains) else Side.NEITHER
        yield Evidence(
            side,
            f"Longer walks add less than {HELPFUL_PERCENT}% on {name_networks(unhelped_short)}, "
            f"where the mean distance is at most {distances[unhelped_short.index].max():.1f}.",
        )


def _describe_gains(gains: pd.Series, distances: pd.Series, length: str) -> str:
    cases = []
    for dataset in gains.index:
        cases.append(f"{gains[dataset]:.1f}% on {dataset} (mean distance {distances[dataset]:.1f})")
    return f"Walks of length 4 add {join_words(cases)}, where distances are {length}."
