"""The paper's main conclusions, each with a verdict and its evidence, computed from the results."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import pandas as pd

from localpath.paper.claims import verdicts as rule
from localpath.paper.claims.on_model import model_curves
from localpath.paper.claims.verdicts import Claim
from localpath.reporting.results import Results

HOLDS, IN_PART, FAILS = "holds", "holds in part", "fails"
#: "Much cheaper" is read as this many times faster, and "helps" as this many percent more AUC.
CHEAPER, HELPS = 10, 1


class Conclusion(NamedTuple):
    conclusion: str
    verdict: str
    evidence: str


def conclusions(results: Results, claims: list[Claim]) -> list[Conclusion]:
    run = pd.DataFrame(
        [own for own in claims if own.verdict != rule.NOT_RUN], columns=Claim._fields
    )
    names = run["dataset"][run["quantity"] == "CN"]
    rows = results.where("accuracy").reindex(columns=["dataset", "index", "auc_mean"])
    aucs = rows[rows["dataset"].isin(names)].pivot(
        index="dataset", columns="index", values="auc_mean"
    )
    aucs = aucs.reindex(names, columns=["CN", "LP", "Katz", "LP*", "LP4"]).dropna()
    parts = {
        "LP is more accurate than CN": _beats_cn(results, run, aucs),
        "LP is competitive with Katz": _matches_katz(aucs),
        "LP is much cheaper than Katz on large, sparse networks": _is_cheaper(results, run),
        "ε needs no tuning": _needs_no_tuning(run, aucs),
        "Longer walks help only where distances are long": _longer_walks(results, aucs),
    }
    return [_concluded(title, list(evidence)) for title, evidence in parts.items()]


#: A sentence, and whether it is for the conclusion, against it, or neither.
Evidence = Iterator[tuple[str, bool | None]]


def _concluded(title: str, evidence: list[tuple[str, bool | None]]) -> Conclusion:
    sides = {side for _, side in evidence if side is not None}
    verdict = (
        IN_PART if len(sides) == 2 else HOLDS if True in sides else FAILS if sides else rule.NOT_RUN
    )
    return Conclusion(title, verdict, " ".join(sentence for sentence, _ in evidence))


def listed(names: Iterable[object]) -> str:
    """The names in a sentence.

    >>> listed("abc"), listed("a")
    ('a, b and c', 'a')
    """
    *first, last = map(str, names)
    return f"{', '.join(first)} and {last}" if first else last


def _beats_cn(results: Results, run: pd.DataFrame, aucs: pd.DataFrame) -> Evidence:
    own = run[(run["quantity"] == "LP ahead of CN") & run["dataset"].isin(aucs.index)]
    close, ahead = own["fragile"].astype(bool), own["verdict"] == rule.REPRODUCED
    if len(clear := own["dataset"][ahead & ~close]):
        gains = (aucs["LP"] - aucs["CN"])[clear]
        yield (
            f"On {listed(clear)} its AUC is higher, by {gains.min():.3f} to {gains.max():.3f}.",
            True,
        )
    if close.any():
        yield (
            f"On {listed(own['dataset'][close])} the lead is so small that it rests on noise.",
            None,
        )
    if len(behind := own["dataset"][~ahead & ~close]):
        yield f"On {listed(behind)} it is lower.", False
    if not ((run["place"] == "Fig. 1") & (run["quantity"] == "LP ahead of CN")).any():
        return
    curves = model_curves(results, "noise")
    for index in ("LP", "Katz"):
        lost = [
            p for p, a in curves.items() if rule.ahead(a[index], a["CN"]).verdict != rule.REPRODUCED
        ]
        won = [p for p in curves if not lost or p < min(lost)]
        where = (
            "at every noise"
            if not lost
            else f"only at low noise, up to p = {max(won):g}"
            if won
            else "not even at the lowest noise"
        )
        yield f"On the model, {index} beats CN {where}.", not lost if index == "LP" else None


def _matches_katz(aucs: pd.DataFrame) -> Evidence:
    losses = 100 * (1 - aucs[["CN", "LP"]].div(aucs["Katz"], axis=0))
    near = losses < rule.COMPETITIVE_PERCENT
    if near["LP"].any():
        yield (
            f"On {listed(aucs.index[near['LP']])} its AUC is within {rule.COMPETITIVE_PERCENT}% of "
            f"Katz's, and at worst {losses['LP'][near['LP']].max():.1f}% lower.",
            True,
        )
    if near["CN"].any():
        yield (
            f"That test is weak, since CN passes it too on {listed(aucs.index[near['CN']])}.",
            None,
        )
    for name in aucs.index[~near["LP"]]:
        admitted = ", as the paper admits" * (name == "Grid")
        yield (
            f"On {name} it is far behind, at {aucs['LP'][name]:.3f} against "
            f"{aucs['Katz'][name]:.3f}{admitted}.",
            False,
        )


def _is_cheaper(results: Results, run: pd.DataFrame) -> Evidence:
    timed = results.where("timing").pivot(index="dataset", columns="index", values="milliseconds")
    timed = timed.reindex(
        run["dataset"][run["quantity"] == "time of Katz / LP"], columns=["LP", "Katz"]
    )
    ratios = timed["Katz"] / timed["LP"]
    if len(much := ratios[ratios >= CHEAPER]):
        yield (
            f"With the paper's algorithms, LP is {much.min():,.0f} to {much.max():,.0f} times "
            f"faster on {listed(much.index)}.",
            True,
        )
    if len(little := ratios[(ratios >= 1) & (ratios < CHEAPER)]):
        yield f"It is less than {CHEAPER} times faster on {listed(little.index)}.", None
    if len(slower := ratios[ratios < 1]):
        yield (
            f"It is slower on {listed(slower.index)}, and the paper promises no gain on networks "
            "that are small or dense.",
            None if len(much) else False,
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


def _needs_no_tuning(run: pd.DataFrame, aucs: pd.DataFrame) -> Evidence:
    own = run[run["quantity"] == "fixed ε against the optimum"]
    real = own[own["dataset"].isin(aucs.index)]
    if len(real):
        loss = (100 * (1 - aucs["LP*"] / aucs["LP"]))[real["dataset"]].max()
        sign = ", with the sign turned for USAir," * ("USAir" in aucs.index)
        yield (
            f"On the real networks, a fixed ε of 0.01{sign} loses at most {loss:.2f}% of "
            "the best AUC.",
            bool((real["verdict"] == rule.REPRODUCED).all()),
        )
    for claim in own[own["dataset"] == "model"].itertuples():
        yield f"On the model it is within 1% {claim.ours}.", claim.verdict == rule.REPRODUCED


def _longer_walks(results: Results, aucs: pd.DataFrame) -> Evidence:
    if len(aucs) < 2:
        return
    distances = results.where("topology").set_index("dataset")["harmonic_distance"][aucs.index]
    gains = 100 * (aucs["LP4"] / aucs["LP"] - 1)
    helped = gains > HELPS
    if helped.any():
        cases = listed(
            f"{gains[name]:.1f}% on {name} (mean distance {distances[name]:.1f})"
            for name in gains.index[helped]
        )
        yield (
            f"Walks of length 4 add {cases}.",
            not (distances[~helped] > distances[helped].min()).any(),
        )
    if not helped.all():
        yield (
            f"They add less than {HELPS}% on {listed(gains.index[~helped])}, whose mean distances "
            f"are at most {distances[~helped].max():.1f}.",
            None,
        )
