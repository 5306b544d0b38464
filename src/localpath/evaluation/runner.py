"""The one runner: some indices, at every setting, on every realisation of a network."""

import logging
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from itertools import groupby

from localpath.budget import Budget, Cost, announce_long_work
from localpath.errors import TooLargeError, UnsuitedError, error_status, spell_option
from localpath.evaluation.metrics import Metric, metric, sampling_error
from localpath.evaluation.ranking import Ranking, rankings
from localpath.evaluation.realisations import Splits
from localpath.evaluation.split import Split
from localpath.evaluation.sweeps import ERROR, Setting, Sweep, Trial, Trials
from localpath.network.building import apply_weighting
from localpath.network.graph import Network
from localpath.network.weighting import Weighting
from localpath.progress import show_progress
from localpath.scoring.spec import Spec

log = logging.getLogger(__name__)

#: A sample of this size gives the AUC to 0.0005 or better.
SAMPLES = 1_000_000
#: In the workflow, these mark an index's cell, and the other indices go on.
MARKED = (TooLargeError, UnsuitedError)
Faults = tuple[type[Exception], ...]
_metric = cache(metric)


def run(
    splits: Splits,
    indices: Mapping[str, Spec],
    metrics: Sequence[str],
    budget: Budget,
    marked: Faults = (),
    every_setting: bool = False,
    curves: int = 0,
) -> dict[str, Sweep]:
    """The sweep of each index, by its name.

    A `marked` fault becomes the index's status. Nobody is then there to ask, so an exact AUC that
    is too much work is estimated. The probe set meets only the settings that validation chose,
    unless `every_setting` is wanted. The rankings of the first `curves` realisations are kept.
    """
    sweeps = {name: _blank(spec, splits, metrics) for name, spec in indices.items()}
    _check_budget(sweeps.values(), splits, budget, marked)
    for realisation in show_progress(range(1, splits.count + 1), "splits"):
        split = _variants(splits, realisation)
        if realisation == 1:
            _check_parameters(sweeps.values(), split, marked)
        for sweep in _running(sweeps.values()):
            with _marking(sweep, marked):
                _extend(sweep, split, splits.validated, every_setting, realisation <= curves)
    return sweeps


#: A realisation's split under a weighting. The flags ask for its validation split, and a sample.
_Variants = Callable[[Weighting, bool, bool], Split]


def _variants(splits: Splits, realisation: int) -> _Variants:
    """Each is made once, and serves all the indices."""
    outer = splits.draw(realisation)

    @cache
    def plain(inner: bool, estimated: bool) -> Split:
        if estimated:
            purpose = "validation samples" if inner else "samples"
            return splits.sampled(plain(inner, False), SAMPLES, realisation, purpose)
        return splits.validation(outer, realisation) if inner else outer

    @cache
    def variant(weighting: Weighting, inner: bool, estimated: bool) -> Split:
        return plain(inner, estimated).weighted(weighting)

    return variant


def _blank(spec: Spec, splits: Splits, metrics: Sequence[str]) -> Sweep:
    weightings = splits.protocol.weightings()
    if spec.index.for_realisation:  # Scores from a file are the same under every weighting.
        weightings = weightings[:1]
    settings = [Setting(value, weighting) for weighting in weightings for value in spec.grid()]
    return Sweep(spec, settings, metrics)


@contextmanager
def _marking(sweep: Sweep, marked: Faults) -> Iterator[None]:
    try:
        yield
    except marked as error:
        sweep.status = error_status(error)
        log.warning(sweep.status)


def _running(sweeps: Iterable[Sweep]) -> list[Sweep]:
    return [sweep for sweep in sweeps if sweep.status == "ok"]


def _check_parameters(sweeps: Iterable[Sweep], variant: _Variants, marked: Faults) -> None:
    """So that the last index is not refused after the work on the others."""
    for sweep in _running(sweeps):
        with _marking(sweep, marked):
            for weighting in dict.fromkeys(setting.weighting for setting in sweep.settings):
                split = variant(weighting, False, False)
                sweep.spec.parameters(split.training, split.whole)


def _check_budget(sweeps: Iterable[Sweep], splits: Splits, budget: Budget, marked: Faults) -> None:
    """The prices are those of the whole network, which no training set much exceeds."""
    network, operations = apply_weighting(splits.network, splits.protocol.weightings()[0]), 0.0
    for sweep in sweeps:
        with _marking(sweep, marked):
            operations += _checked_cost(sweep, splits, network, budget, bool(marked)).operations
    if not marked:
        advice = f" An estimate is quicker: set {spell_option('samples', SAMPLES)}."
        announce_long_work("this", Cost(operations, 0), "" if splits.ranked_pairs else advice)


def _checked_cost(
    sweep: Sweep, splits: Splits, network: Network, budget: Budget, may_estimate: bool
) -> Cost:
    index, values = sweep.spec.index, len(sweep.spec.grid())
    runs = splits.count * len(sweep.settings) // values
    if splits.validated and len(sweep.settings) > 1:
        runs *= 2

    def price(pairs: int | None) -> Cost:
        share = replace(budget, max_operations=budget.max_operations / runs)
        return index.cost(network, values, share, pairs).repeated(runs)

    if splits.ranked_pairs:
        budget.check(index.label, cost := price(splits.ranked_pairs))
        return cost
    exact = price(None)
    if budget.allows(exact) and (exact.seconds <= budget.max_exact_seconds or not may_estimate):
        return exact
    estimate = price(SAMPLES)
    worth_it = 2 * estimate.seconds < exact.seconds or not budget.allows(exact)
    if may_estimate and worth_it and "auc" in sweep.metrics and budget.allows(estimate):
        log.warning("the exact AUC of %s is too much work, so it is estimated", index.label)
        sweep.estimated, sweep.metrics = True, ["auc"]
        return estimate
    advice = f" Or estimate the AUC with {spell_option('samples', SAMPLES)}."
    budget.check(index.label, exact, advice if budget.allows(estimate) else "")
    return exact


def _extend(
    sweep: Sweep, split: _Variants, validated: bool, every_setting: bool, keep_rankings: bool
) -> None:
    """Add the next realisation."""
    wanted: Sequence[int] = range(len(sweep.settings))
    if validated and len(sweep.settings) > 1:
        sweep.validation.append(_trials(sweep, wanted, split, inner=True))
        if not every_setting:
            wanted = sorted({sweep.best(sweep.validation[-1:], name) for name in sweep.metrics})
    sweep.probe.append(_trials(sweep, wanted, split, keep_rankings=keep_rankings))


def _trials(
    sweep: Sweep,
    wanted: Sequence[int],
    variant: _Variants,
    inner: bool = False,
    keep_rankings: bool = False,
) -> Trials:
    index = sweep.spec.index
    if index.for_realisation:
        index = index.for_realisation(len(sweep.probe) + 1)
    metrics = {name: _metric(name) for name in sweep.metrics}
    by_degree = any(own.weighted for own in metrics.values())
    trials = {}
    for weighting, group in groupby(wanted, lambda at: sweep.settings[at].weighting):
        split, positions = variant(weighting, inner, sweep.estimated), list(group)
        values = [sweep.settings[at].value for at in positions]
        parameters = sweep.spec.parameters(split.training, split.whole, values)
        start = time.process_time()
        found = rankings(index, parameters, split, by_degree)
        seconds = (time.process_time() - start) / len(found)
        measured = {own: _measured(own, metrics, split.sampled) for own in set(found)}
        for at, parameter, ranking in zip(positions, parameters, found):
            kept = ranking if keep_rankings else None
            trials[at] = Trial(parameter, measured[ranking], seconds, kept)
    return trials


def _measured(ranking: Ranking, metrics: dict[str, Metric], sampled: bool) -> dict[str, float]:
    values = {name: own.compute(ranking) for name, own in metrics.items()}
    if sampled:
        values[ERROR] = sampling_error(ranking)
    return values
