"""The paper's main conclusions, each with a verdict and its evidence, computed from the results."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import NamedTuple

import pandas as pd

from localpath.paper.claims import verdicts as rule
from localpath.paper.claims.on_model import model_curves
from localpath.paper.claims.verdicts import Claim
from localpath.paper.published import published
from localpath.reporting.results import Results

HOLDS, IN_PART, FAILS = "holds", "holds in part", "fails"
#: "Much cheaper" is read as this many times faster, and "helps" as this many percent more AUC.
CHEAPER, HELPS = 10, 1
#: From this harmonic mean on, distances are long.
LONG_DISTANCE = 5
FOR, AGAINST, NEITHER = True, False, None
#: A sentence, and its side.
Evidence = Iterator[tuple[str, bool | None]]


class Conclusion(NamedTuple):
    conclusion: str
    verdict: str
    evidence: str


def conclusions(results: Results, claims: list[Claim]) -> list[Conclusion]:
    run = pd.DataFrame(
        [own for own in claims if own.verdict != rule.NOT_RUN], columns=Claim._fields
    )
    aucs = _mean_aucs(results, run["dataset"][run["quantity"] == "CN"])
    shapes = results.where("topology").set_index("dataset")
    parts = {
        "LP is more accurate than CN": [
            *_beats_cn(results, run, aucs),
            *_beats_cn_on_the_model(results, run),
        ],
        "LP is competitive with Katz": _matches_katz(aucs),
        "LP is much cheaper than Katz on large, sparse networks": _is_cheaper(results, run, shapes),
        "ε needs no tuning": _needs_no_tuning(results, run, aucs.index),
        "Longer walks help only where distances are long": _longer_walks(aucs, shapes),
    }
    return [_concluded(title, list(evidence)) for title, evidence in parts.items()]


def _mean_aucs(results: Results, names: pd.Series) -> pd.DataFrame:
    """Over all the splits that were run, with a row a network and a column an index."""
    columns = ["dataset", "index", "auc"]
    tables = [results.where(name).reindex(columns=columns) for name in ("realisations", "seeds")]
    means = pd.concat(tables).pivot_table("auc", "dataset", "index")
    return means.reindex(names, columns=["CN", "LP", "Katz", "LP4"]).dropna()


def _concluded(title: str, evidence: list[tuple[str, bool | None]]) -> Conclusion:
    sides = {side for _, side in evidence if side is not NEITHER}
    if not sides:
        verdict = rule.NOT_RUN
    elif len(sides) == 2:
        verdict = IN_PART
    else:
        verdict = HOLDS if FOR in sides else FAILS
    return Conclusion(title, verdict, " ".join(sentence for sentence, _ in evidence))


def listed(names: Iterable[object]) -> str:
    """The names in a sentence.

    >>> listed("abc"), listed("a")
    ('a, b and c', 'a')
    """
    *first, last = map(str, names)
    return f"{', '.join(first)} and {last}" if first else last


def _span(values: pd.Series, spec: str) -> str:
    return " to ".join(dict.fromkeys(format(own, spec) for own in (values.min(), values.max())))


def _beats_cn(results: Results, run: pd.DataFrame, aucs: pd.DataFrame) -> Evidence:
    own = run[(run["quantity"] == "LP ahead of CN") & run["dataset"].isin(aucs.index)]
    gains = (aucs["LP"] - aucs["CN"])[own["dataset"]]
    is_ahead = (own["verdict"] == rule.REPRODUCED).to_numpy()
    if len(ahead := gains[is_ahead]):
        yield f"On {listed(ahead.index)} its AUC is higher, by {_span(ahead, '.3f')}.", FOR
    if len(unclear := gains[~is_ahead & (gains > 0)]):
        yield f"On {listed(unclear.index)} its lead is within sampling error.", AGAINST
    if len(behind := gains[gains <= 0]):
        yield f"On {listed(behind.index)} it is no higher.", AGAINST
    for name in ahead.index:
        lp = results.values("realisations", "validated_auc", dataset=name, index="LP")
        cn = results.values("realisations", "auc", dataset=name, index="CN")
        if len(lp) and lp.mean() < cn.mean():
            yield (
                f"On {name} the lead needs ε to be chosen on the probe set: with ε chosen on "
                f"validation links, LP has {lp.mean():.3f} against CN's {cn.mean():.3f}.",
                NEITHER,
            )


def _beats_cn_on_the_model(results: Results, run: pd.DataFrame) -> Evidence:
    if not ((run["place"] == "Fig. 1") & (run["quantity"] == "LP ahead of CN")).any():
        return
    curves = model_curves(results, "noise")
    won = [p for p, a in curves.items() if rule.ahead(a["LP"], a["CN"]).verdict == rule.REPRODUCED]
    lost = [p for p in curves if p not in won]
    if won and lost and max(won) < min(lost):
        yield f"On the model, it beats CN up to a noise of p = {max(won):g}.", FOR
        yield f"From p = {min(lost):g} on, it does not.", AGAINST
        return
    if won:
        yield f"On the model, it beats CN at p = {listed(f'{p:g}' for p in won)}.", FOR
    if lost:
        yield f"On the model, it does not beat CN at p = {listed(f'{p:g}' for p in lost)}.", AGAINST


def _matches_katz(aucs: pd.DataFrame) -> Evidence:
    losses = 100 * (1 - aucs[["CN", "LP"]].div(aucs["Katz"], axis=0))
    near = losses < rule.COMPETITIVE_PERCENT
    if near["LP"].any():
        yield (
            f"It matches Katz on {listed(aucs.index[near['LP']])}: its AUC is less than "
            f"{rule.COMPETITIVE_PERCENT}% lower, and at worst "
            f"{max(0, losses['LP'][near['LP']].max()):.1f}%.",
            FOR,
        )
    if len(both := aucs.index[near["CN"] & near["LP"]]):
        yield f"That test is weak, since CN passes it too on {listed(both)}.", NEITHER
    for name, own in aucs[~near["LP"]].iterrows():
        sentence = f"On {name} it is far behind, at {own['LP']:.3f} against {own['Katz']:.3f}"
        if name in published()["text"]["admitted_behind"]:
            sentence += ", as the paper admits"
        yield f"{sentence}.", AGAINST


def _is_cheaper(results: Results, run: pd.DataFrame, shapes: pd.DataFrame) -> Evidence:
    """A network is large and sparse if it is no smaller and no denser than the paper's model."""
    names, model = run["dataset"][run["quantity"] == "time of Katz / LP"], published()["model"]
    timed = results.where("timing").pivot(index="dataset", columns="index", values="milliseconds")
    timed = timed.reindex(names, columns=["LP", "Katz"])
    shapes = shapes.reindex(names, columns=["nodes", "mean_degree"])
    is_meant = (shapes["nodes"] >= model["nodes"]) & (shapes["mean_degree"] <= model["degree"])
    ratios = timed["Katz"] / timed["LP"]
    meant, others = ratios[is_meant], ratios[~is_meant]
    if len(much := meant[meant >= CHEAPER]):
        yield (
            f"With the paper's algorithms, LP is {_span(much, ',.0f')} times faster on "
            f"{listed(much.index)}.",
            FOR,
        )
    if len(little := meant[(meant >= 1) & (meant < CHEAPER)]):
        yield (
            f"It is only {_span(little, '.1f')} times faster on {listed(little.index)}.",
            NEITHER if len(much) else AGAINST,
        )
    if len(slower := meant[meant < 1]):
        yield f"It is slower on {listed(slower.index)}, despite their size and sparsity.", AGAINST
    if len(slower := others[others < 1]):
        yield (
            f"It is slower on {listed(slower.index)}, and the paper promises no gain on networks "
            "that are so small or dense.",
            NEITHER,
        )
    powers = [
        run["ours"][run["quantity"] == f"power of N in the time of {index}"]
        for index in ("LP", "Katz")
    ]
    if all(map(len, powers)):
        lp, katz = (float(own.iloc[0]) for own in powers)
        yield (
            f"On the model, its time grows as N to the power {lp:.1f}, and Katz's to "
            f"the power {katz:.1f}.",
            lp < katz,
        )


def _needs_no_tuning(results: Results, run: pd.DataFrame, names: pd.Index) -> Evidence:
    text = published()["text"]
    epsilon, percent = text["fixed_epsilon"]["usual"], text["fixed_epsilon_loss_percent"]
    good = {}
    for name in names:
        own = partial(results.values, column="auc", dataset=name)
        usual, turned = (own("sweeps", index="LP", parameter=e) for e in (epsilon, -epsilon))
        if not (len(usual) and len(turned)):
            continue
        cn, best = (own("realisations", index=index).mean() for index in ("CN", "LP"))
        loss, turned_loss = (100 * (1 - aucs.mean() / best) for aucs in (usual, turned))
        does_harm = usual.mean() < cn < best
        if loss < percent and not does_harm:
            good[name] = loss
            continue
        sentence = f"On {name}, ε = {epsilon} loses {loss:.2f}%"
        sentence += ", which leaves LP behind CN." if does_harm else "."
        if turned_loss < min(loss, percent):
            sentence += (
                f" There ε = −{epsilon} loses {turned_loss:.2f}%, so the claim holds only once "
                "the sign of ε is tuned."
            )
        yield sentence, AGAINST
    if good:
        yield (
            f"On {listed(good)}, a fixed ε of {epsilon} loses at most "
            f"{max(0, *good.values()):.2f}% of the best AUC.",
            FOR,
        )
    on_model = (run["quantity"] == "fixed ε against the optimum") & (run["dataset"] == "model")
    for claim in run[on_model].itertuples():
        yield (
            f"On the model the loss is within {percent}% {claim.ours}.",
            claim.verdict == rule.REPRODUCED,
        )


def _longer_walks(aucs: pd.DataFrame, shapes: pd.DataFrame) -> Evidence:
    distances = shapes.reindex(aucs.index, columns=["harmonic_distance"])["harmonic_distance"]
    gains = 100 * (aucs["LP4"] / aucs["LP"] - 1)
    helped, is_long = gains > HELPS, distances >= LONG_DISTANCE
    for length, own in (("long", is_long), ("short", ~is_long)):
        if len(names := gains.index[own & helped]):
            cases = listed(
                f"{gains[name]:.1f}% on {name} (mean distance {distances[name]:.1f})"
                for name in names
            )
            yield f"Walks of length 4 add {cases}, where distances are {length}.", length == "long"
    if len(names := gains.index[is_long & ~helped]):
        yield (
            f"Despite long distances, longer walks add less than {HELPS}% on {listed(names)}.",
            AGAINST,
        )
    if len(names := gains.index[~is_long & ~helped]):
        yield (
            f"Longer walks add less than {HELPS}% on {listed(names)}, where the mean distance is "
            f"at most {distances[names].max():.1f}.",
            NEITHER if (is_long | helped).any() else FOR,
        )
