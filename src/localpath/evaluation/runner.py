"""The one runner: some indices, at every setting, on every realisation of a network."""

import logging
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import groupby, product

import numpy as np

from localpath.errors import OK, TooLargeError, UnsuitedError, error_status, spell_option
from localpath.evaluation.groups import GROUPINGS, Groups
from localpath.evaluation.metrics import Metric, find_metric, sampling_error
from localpath.evaluation.ranking import Details, Ranking, rank_probe_links
from localpath.evaluation.sweeps import AUC_ERROR, N_LISTS, SHARE, Setting, Sweep, Trial, Trials
from localpath.network.building import apply_weighting
from localpath.network.graph import Network
from localpath.options.budget import Budget, Cost, announce_long_work
from localpath.options.weighting import Weighting
from localpath.scoring.index import Spec
from localpath.scoring.iteration import count_sources
from localpath.splits.realisations import Splits
from localpath.splits.split import Split
from localpath.splits.spurious import spurious_cost
from localpath.support.progress import show_progress

log = logging.getLogger(__name__)

#: For listing a negative and ranking it.
_STEPS_A_PAIR, _BYTES_A_PAIR = 30, 100

#: A sample of this size gives the AUC to 0.0005 or better.
SAMPLES = 1_000_000
#: In the workflow, these mark an index's cell, and the other indices go on.
MARKED_ERRORS = (TooLargeError, UnsuitedError)
_cached_metric = cache(find_metric)


@dataclass(frozen=True)
class Plan:
    """What an experiment runs on its splits."""

    indices: Mapping[str, Spec]
    metrics: Sequence[str] = ("auc",)
    budget: Budget = field(default_factory=Budget)
    #: What the probe links are grouped by, if the metrics are to be split over groups too.
    by: str | None = None
    #: Whether the probe set meets every setting, and not only those that validation chose.
    every_setting: bool = False
    #: So many of the first realisations keep their rankings.
    n_curves: int = 0
    #: Whether nobody is there to ask, as in the workflow. An exact AUC that is too much work is
    #: then estimated, and one of the `marked_errors` becomes its index's status.
    unattended: bool = False
    marked_errors: tuple[type[Exception], ...] = MARKED_ERRORS


def run_experiment(splits: Splits, plan: Plan) -> dict[str, Sweep]:
    """The sweep of each index, by its name."""
    sweeps = {name: _new_sweep(spec, splits, plan) for name, spec in plan.indices.items()}
    _check_budget(list(sweeps.values()), splits, plan)
    for number in show_progress(range(1, splits.count + 1), "splits"):
        running = [sweep for sweep in sweeps.values() if sweep.status == OK]
        if not running:
            break
        realisation = _Realisation(splits, number)
        if number == 1:  # So that the last index is not refused after the work on the others.
            for sweep in running:
                with _mark_errors(sweep, plan):
                    _check_parameters(sweep, realisation)
        for sweep in running:
            if sweep.status == OK:
                with _mark_errors(sweep, plan):
                    _extend(sweep, realisation, plan)
    return sweeps


class _Realisation:
    """A realisation's split in each form that an index may need. Each is made once, for all."""

    def __init__(self, splits: Splits, number: int) -> None:
        self.splits = splits
        self.number = number
        self._unweighted = {(False, False): splits.draw(number)}
        self._weighted: dict[tuple[Weighting, bool, bool], Split] = {}
        self._groups: dict[str, Groups] = {}

    def groups(self, by: str) -> Groups:
        if by not in self._groups:
            self._groups[by] = GROUPINGS[by](self._base(is_inner=False, is_sampled=False))
        return self._groups[by]

    def split(
        self, weighting: Weighting, *, is_inner: bool = False, is_sampled: bool = False
    ) -> Split:
        """The inner split is the one for validation."""
        key = (weighting, is_inner, is_sampled)
        if key not in self._weighted:
            self._weighted[key] = self._base(is_inner, is_sampled).with_weighting(weighting)
        return self._weighted[key]

    def _base(self, is_inner: bool, is_sampled: bool) -> Split:
        if (is_inner, is_sampled) not in self._unweighted:
            if is_sampled:
                exact = self._base(is_inner, is_sampled=False)
                split = self.splits.with_sample(exact, SAMPLES, self.number, is_inner=is_inner)
            else:
                outer = self._base(is_inner=False, is_sampled=False)
                split = self.splits.validation(outer, self.number)
            self._unweighted[is_inner, is_sampled] = split
        return self._unweighted[is_inner, is_sampled]


def _new_sweep(spec: Spec, splits: Splits, plan: Plan) -> Sweep:
    weightings = splits.protocol.weightings()
    if spec.index.for_realisation:  # Scores from a file are the same under every weighting.
        weightings = weightings[:1]
    settings = [Setting(value, weighting) for weighting, value in product(weightings, spec.grid())]
    return Sweep(spec, settings, plan.metrics, plan.by)


@contextmanager
def _mark_errors(sweep: Sweep, plan: Plan) -> Iterator[None]:
    try:
        yield
    except plan.marked_errors as error:
        if not plan.unattended:
            raise
        sweep.status = error_status(error)
        log.warning(sweep.status)


def _check_parameters(sweep: Sweep, realisation: _Realisation) -> None:
    for weighting in dict.fromkeys(setting.weighting for setting in sweep.settings):
        split = realisation.split(weighting)
        sweep.spec.parameters(split.training, split.scale_network)


def _check_budget(sweeps: list[Sweep], splits: Splits, plan: Plan) -> None:
    """The costs are those of the whole network, which no training set much exceeds."""
    network = splits.network
    for sweep in sweeps:
        with _mark_errors(sweep, plan):
            _check_drawing(splits, plan.budget)
    if any(sweep.status != OK for sweep in sweeps):
        return
    if splits.protocol.spurious:
        network = splits.draw(1).scale_network
    network = apply_weighting(network, splits.protocol.weightings()[0])
    operations = 0.0
    for sweep in sweeps:
        with _mark_errors(sweep, plan):
            cost = _fit_into_budget(sweep, splits, network, plan)
            operations += cost.operations
    if plan.unattended:
        return
    advice = ""
    if splits.n_ranked_pairs is None:
        advice = f" An estimate is quicker: set {spell_option('samples', SAMPLES)}."
    announce_long_work("this", Cost(operations, 0), advice)


def _check_drawing(splits: Splits, budget: Budget) -> None:
    if splits.protocol.spurious:
        cost = spurious_cost(splits.network, splits.protocol.spurious)
        budget.check("drawing the spurious links", cost.repeat(splits.count))
    if splits.lists_its_negatives:
        n_pairs = splits.n_ranked_pairs or 0
        advice = f" Or estimate the AUC with {spell_option('samples', SAMPLES)}."
        cost = Cost(_STEPS_A_PAIR * n_pairs * splits.count, _BYTES_A_PAIR * n_pairs)
        budget.check("listing the pairs of the hidden nodes", cost, advice)


def _fit_into_budget(sweep: Sweep, splits: Splits, network: Network, plan: Plan) -> Cost:
    """The cost of the sweep. One that is too much is refused, or turned into an estimate."""
    budget = plan.budget
    n_values = len(sweep.spec.grid())
    n_runs = splits.count * len(sweep.settings) // n_values
    is_tuned = splits.validated and len(sweep.settings) > 1
    if is_tuned:
        n_runs *= 2
    budget_of_a_run = replace(budget, max_operations=budget.max_operations / n_runs)
    ranks_few_pairs = splits.n_ranked_pairs and not (is_tuned or _needs_node_lists(sweep))
    if ranks_few_pairs and sweep.spec.index.shortcuts.for_few_sources:
        split = splits.draw(1)
        assert split.negatives is not None
        pairs = np.concatenate([split.probe, split.negatives.reshape(-1, 2)])
        sweep.spec = sweep.spec.for_sources(network, budget_of_a_run, count_sources(network, pairs))
    index = sweep.spec.index

    def cost_of(n_pairs: int | None) -> Cost:
        return index.cost(network, sweep.spec.grid(), budget_of_a_run, n_pairs).repeat(n_runs)

    exact = cost_of(splits.n_ranked_pairs)
    if _needs_node_lists(sweep):  # They hold all the pairs, whatever the negatives are.
        exact = Cost.in_turn([exact, cost_of(None)])
    if splits.n_ranked_pairs:
        budget.check(index.label, exact)
        return exact
    is_too_slow = plan.unattended and not budget.is_quick(exact)
    if budget.allows(exact) and not is_too_slow:
        return exact

    estimate = cost_of(SAMPLES)
    if not budget.allows(estimate):
        budget.check(index.label, exact)
        return exact
    is_worth_it = 2 * estimate.seconds < exact.seconds or not budget.allows(exact)
    if plan.unattended and is_worth_it and "auc" in sweep.metrics:
        log.warning("the exact AUC of %s is too much work, so it is estimated", index.label)
        sweep.is_estimated = True
        sweep.metrics = ["auc"]
        return estimate
    advice = f" Or estimate the AUC with {spell_option('samples', SAMPLES)}."
    if _needs_node_lists(sweep):
        advice = ""
    budget.check(index.label, exact, advice)
    return exact


def _needs_node_lists(sweep: Sweep) -> bool:
    return any(_cached_metric(name).needs_node_lists for name in sweep.metrics)


def _extend(sweep: Sweep, realisation: _Realisation, plan: Plan) -> None:
    """Add the realisation's trials to the sweep."""
    positions: Sequence[int] = range(len(sweep.settings))
    if realisation.splits.validated and len(sweep.settings) > 1:
        trials = _run_trials(sweep, positions, realisation, is_inner=True)
        sweep.validation.append(trials)
        if not plan.every_setting:
            positions = sorted({sweep.best_position([trials], name) for name in sweep.metrics})
    keep_rankings = realisation.number <= plan.n_curves
    sweep.probe.append(_run_trials(sweep, positions, realisation, keep_rankings=keep_rankings))


def _run_trials(
    sweep: Sweep,
    positions: Sequence[int],
    realisation: _Realisation,
    *,
    is_inner: bool = False,
    keep_rankings: bool = False,
) -> Trials:
    """Try the settings at these positions. Those with one weighting are ranked together."""
    index = sweep.spec.index
    if index.for_realisation:
        index = index.for_realisation(realisation.number)
    metrics = {name: _cached_metric(name) for name in sweep.metrics}
    groups = realisation.groups(sweep.by) if sweep.by and not is_inner else {}
    details = Details(
        by_degree=any(metric.needs_degrees for metric in metrics.values()),
        by_link=bool(groups),
        by_node=_needs_node_lists(sweep),
    )

    trials = {}
    for weighting, alike in groupby(positions, lambda i: sweep.settings[i].weighting):
        together = list(alike)
        split = realisation.split(weighting, is_inner=is_inner, is_sampled=sweep.is_estimated)
        values = [sweep.settings[position].value for position in together]
        parameters = sweep.spec.parameters(split.training, split.scale_network, values)
        start = time.process_time()
        rankings = rank_probe_links(index, parameters, split, details)
        seconds = (time.process_time() - start) / len(rankings)
        measured = {}
        for position, parameter, ranking in zip(together, parameters, rankings):
            if ranking not in measured:  # Parameters may share a ranking.
                overall = _measure(ranking, metrics, split)
                measured[ranking] = overall, _measure_groups(ranking, metrics, split, groups)
            overall, of_groups = measured[ranking]
            kept = ranking if keep_rankings else None
            trials[position] = Trial(parameter, overall, seconds, kept, of_groups)
    return trials


def _measure_groups(
    ranking: Ranking, metrics: dict[str, Metric], split: Split, groups: Groups
) -> dict[str, dict[str, float]]:
    values = {}
    for name, links in groups.items():
        values[name] = _measure(ranking.of_links(links), metrics, split)
        values[name][SHARE] = len(links) / len(split.probe)
    return values


def _measure(ranking: Ranking, metrics: dict[str, Metric], split: Split) -> dict[str, float]:
    values = {name: metric.compute(ranking) for name, metric in metrics.items()}
    if split.is_sampled:
        values[AUC_ERROR] = sampling_error(ranking)
    if ranking.node_lists is not None:
        values[N_LISTS] = int(ranking.node_lists.lists.max()) + 1
    return values
