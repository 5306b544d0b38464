"""The claims about the model: its accuracy (Figs. 1 and 2) and its complexity (Figs. 4 and 5)."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from localpath.experiments.paper.claims import time_verdicts
from localpath.experiments.paper.claims import verdicts as rule
from localpath.experiments.paper.claims.on_networks import TIE_SHARES
from localpath.experiments.paper.claims.verdicts import Claim, Outcome
from localpath.experiments.paper.names import PAPER_INDICES
from localpath.experiments.paper.published import published
from localpath.reporting.results import Results
from localpath.statistics.estimates import critical_t, fit_power_law, standard_error
from localpath.support.arrays import Array

# The paper speaks of weak and high noise, and gives no numbers.
WEAK_NOISE = 0.2
HIGH_NOISE = 0.5

#: The AUC of each realisation, by the value on the figure's axis and by index.
Curves = dict[float, dict[str, Array]]


class _CostAxis(NamedTuple):
    """A value of the model against which time and memory are measured."""

    column: str
    symbol: str
    figure: str


#: In the order in which published.yaml gives the powers.
_COST_AXES = (_CostAxis("nodes", "N", "Fig. 4"), _CostAxis("degree", "k", "Fig. 5"))
_COST_COLUMNS = {"time": "milliseconds", "memory": "bytes"}


def model_claims(results: Results, model: dict[str, Any]) -> Iterator[Claim]:
    """`model` holds the config's settings of the model."""
    # The accuracy on another model says nothing about the paper, so it counts as not run.
    accuracy_results = results if is_paper_model(model) else Results([])
    yield from _noise_claims(model_curves(accuracy_results, "noise"))
    yield from _degree_claims(model_curves(accuracy_results, "degree"))
    yield _beta_claim(accuracy_results)
    yield _fixed_epsilon_claim(accuracy_results)
    yield from _tie_claims(accuracy_results)
    yield from _complexity_claims(results)


def is_paper_model(model: dict[str, Any]) -> bool:
    return all(model[key] == published()["model"][key] for key in ("dimensions", "probe_fraction"))


def model_curves(results: Results, axis: str) -> Curves:
    """The AUCs along one axis, with the model's other values as in the paper."""
    realisations = results.where("model_realisations", **fixed_values(axis))
    curves = {}
    for value, rows in realisations.groupby(axis):
        curves[value] = {
            index: rows["auc"][rows["index"] == index].to_numpy() for index in PAPER_INDICES
        }
    return curves


def _claim(place: str, quantity: str, paper: str, outcome: Outcome) -> Claim:
    return Claim(place, "model", quantity, paper, *outcome)


def fixed_values(axis: str) -> dict[str, float]:
    """The paper's values of the model, but for the one that varies."""
    return {key: published()["model"][key] for key in ("nodes", "degree", "noise") if key != axis}


def _ahead_everywhere(curves: Curves, symbol: str, first: str, second: str) -> Outcome:
    outcomes = {}
    for value, aucs in curves.items():
        outcomes[f"{symbol} = {value:g}"] = rule.ahead(aucs[first], aucs[second])
    return rule.everywhere(outcomes)


def _noise_claims(curves: Curves) -> Iterator[Claim]:
    place = "Fig. 1"
    for index in ("LP", "Katz"):
        outcome = _ahead_everywhere(curves, "p", index, "CN")
        yield _claim(place, f"{index} ahead of CN", "yes", outcome)

    matches = {}
    for noise, aucs in curves.items():
        if noise <= WEAK_NOISE:
            outcome = rule.within(rule.COMPETITIVE_PERCENT, aucs["LP"], aucs["Katz"])
            matches[f"p = {noise:g}"] = outcome
    outcome = rule.everywhere(matches)
    yield _claim(place, f"LP against Katz at p ≤ {WEAK_NOISE}", "competitive", outcome)

    noisy_curves = {noise: aucs for noise, aucs in curves.items() if noise >= HIGH_NOISE}
    outcome = _ahead_everywhere(noisy_curves, "p", "LP", "Katz")
    yield _claim(place, f"LP ahead of Katz at p ≥ {HIGH_NOISE}", "yes", outcome)

    for index in ("CN", "LP"):
        outcome = rule.not_run()
        if 1 in curves:
            outcome = _below_chance(curves[1][index])
        yield _claim(place, f"{index} below 0.5 at p = 1", "yes", outcome)


def _below_chance(aucs: Array) -> Outcome:
    outcome = rule.ahead(np.full(len(aucs), 0.5), aucs)
    if outcome.verdict != rule.NOT_RUN:
        outcome = outcome._replace(ours=f"AUC {aucs.mean():.4f} ± {rule.margin_of_error(aucs):.4f}")
    if outcome.fragile:
        return outcome.add_note(rule.FRAGILE_NOTE)
    return outcome


def _degree_claims(curves: Curves) -> Iterator[Claim]:
    place = "Fig. 2"
    for index in ("LP", "Katz"):
        outcome = _ahead_everywhere(curves, "k", index, "CN")
        yield _claim(place, f"{index} ahead of CN", "yes", outcome)
    for index in PAPER_INDICES:
        yield _claim(place, f"AUC of {index} rises with k", "yes", _rises(curves, index))
    yield _claim(place, "largest lead of LP over CN", "at middling k", _lead_peaks_inside(curves))


def _rises(curves: Curves, index: str) -> Outcome:
    """No step falls, and the whole rises, beyond sampling error."""
    aucs = {degree: point[index] for degree, point in curves.items() if len(point[index]) > 1}
    if len(aucs) < 2:
        return rule.not_run()
    falls = []
    for low, high in pairwise(sorted(aucs)):
        if _clear_change(aucs[low], aucs[high]) < 0:
            falls.append(f"It falls from k = {low} to {high}.")
    first = aucs[min(aucs)]
    last = aucs[max(aucs)]
    rises = _clear_change(first, last) > 0 and not falls
    return rule.holds(rises, f"from {first.mean():.3f} to {last.mean():.3f}", " ".join(falls))


def _clear_change(before: Array, after: Array) -> float:
    """The change in the mean of two independent samples, or 0 if it is within sampling error."""
    change = after.mean() - before.mean()
    error = np.hypot(standard_error(before), standard_error(after))
    if abs(change) > critical_t(len(before), rule.CONFIDENCE_LEVEL) * error:
        return change
    return 0


def _lead_peaks_inside(curves: Curves) -> Outcome:
    """LP's lead over CN is largest at neither the lowest degree nor the highest."""
    leads = {}
    for degree, aucs in curves.items():
        if len(aucs["LP"]) > 0 and len(aucs["CN"]) > 0:
            leads[degree] = (aucs["LP"] - aucs["CN"]).mean()
    if len(leads) < 3:
        return rule.not_run()
    peak = max(leads, key=lambda degree: leads[degree])
    return rule.holds(min(leads) < peak < max(leads), f"k = {peak}, by {leads[peak]:.3f}")


def _optima(results: Results, index: str) -> dict[str, dict[Any, Any]]:
    """An index's row of model_accuracy.csv at each point of Figs. 1 and 2, by the point's name."""
    optima = {}
    for axis in ("noise", "degree"):
        rows = results.where("model_accuracy", index=index, **fixed_values(axis))
        for record in rows.to_dict("records"):
            optima[f"k = {record['degree']}, p = {record['noise']:g}"] = record
    return optima


def _beta_claim(results: Results) -> Claim:
    largest = published()["text"]["largest_model_beta"]
    outcomes = {}
    for point, record in _optima(results, "Katz").items():
        beta = record["parameter"]
        outcomes[point] = rule.holds(beta <= largest, f"β = {beta:g}")
    return _claim("Section III", "optimal β", f"at most {largest}", rule.everywhere(outcomes))


def _fixed_epsilon_claim(results: Results) -> Claim:
    epsilon = published()["text"]["fixed_epsilon"]["usual"]
    percent = published()["text"]["fixed_epsilon_loss_percent"]
    outcomes = {}
    for point, record in _optima(results, "LP").items():
        setting = {key: record[key] for key in ("nodes", "degree", "noise", "index")}
        aucs = results.values("model_sweeps", "auc", parameter=epsilon, **setting)
        outcomes[point] = rule.within(percent, aucs, np.array([record["auc_mean"]]))

    overall = rule.everywhere(outcomes)
    if overall.verdict != rule.NOT_RUN:
        # The paper says "usually", which we read as at more than half of the points.
        verdicts = [outcome.verdict for outcome in outcomes.values()]
        is_usual = verdicts.count(rule.REPRODUCED) > len(verdicts) / 2
        overall = rule.holds(is_usual, overall.ours, overall.note)
    paper = f"usually within {percent}%"
    return _claim("Section III", "fixed ε against the optimum", paper, overall)


def _tie_claims(results: Results) -> Iterator[Claim]:
    ties = results.json("ties") or {}
    for key, paper in published()["text"]["model_ties"].items():
        shares = np.array([network[key] for network in ties.get("model", [])])
        # The paper's shares are taken to come from one network.
        outcome = rule.sampled(paper, shares, paper_count=1)
        yield _claim("Section III", TIE_SHARES[key], paper, outcome)


def _complexity_claims(results: Results) -> Iterator[Claim]:
    for cost in _COST_COLUMNS:
        for index, powers in published()["text"][cost].items():
            for axis, power in zip(_COST_AXES, powers):
                yield _complexity_claim(results, cost, index, axis, power)


def _complexity_claim(
    results: Results, cost: str, index: str, axis: _CostAxis, power: int
) -> Claim:
    """The index's time, or memory, grows as this power of the axis."""
    table = f"timing_{axis.column}"
    if index == "LP4":
        table += "_lp4"
        place = "Appendix A"
    elif cost == "time":
        place = axis.figure
    else:
        place = "Section III"

    rows = results.where(table, index=index, **fixed_values(axis.column))
    means = rows.groupby(axis.column)[_COST_COLUMNS[cost]].mean()
    slope, x, y = fit_power_law(means.index.to_numpy(), means.to_numpy())
    outcome = time_verdicts.exponent(power, slope, _margin_of_slope(rows, axis, cost))
    if len(x) > 1:
        if cost == "memory":
            last_value = f"{means.iloc[-1] / 1e6:.3g} MB"
        else:
            last_value = f"{y[-1]:.3g} ms"
        outcome = outcome.add_note(
            f"Fitted from {axis.symbol} = {x[0]} to {x[-1]}, where it is {last_value}."
        )

    claim = _claim(place, f"power of {axis.symbol} in the {cost} of {index}", str(power), outcome)
    # Our plain algorithms are written to keep one node's scores, and a dense inverse ignores k.
    if cost == "memory" or (index == "Katz" and axis.column == "degree"):
        return claim._replace(kind="construction")
    return claim


def _margin_of_slope(rows: pd.DataFrame, axis: _CostAxis, cost: str) -> float:
    """From how much the slope varies when each realisation is fitted by itself."""
    if len(rows.drop_duplicates(axis.column)) == len(rows):  # There is only one.
        return 0
    slopes = []
    for _, realisation in rows.groupby("realisation"):
        costs = realisation[_COST_COLUMNS[cost]].to_numpy()
        slope, _, _ = fit_power_law(realisation[axis.column].to_numpy(), costs)
        slopes.append(slope)
    return rule.margin_of_error(np.array(slopes))
