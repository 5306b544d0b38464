"""What the command, the Python API and the workflow's jobs all do."""

import logging
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from localpath.arrays import Array
from localpath.budget import announce_long_work
from localpath.errors import LocalpathError, UnsuitedError, error_context, spell_option
from localpath.evaluation.curves import curve_corners
from localpath.evaluation.exchange import export_splits
from localpath.evaluation.forecast import Forecast, forecast, label_pairs
from localpath.evaluation.given_pairs import divide_rows
from localpath.evaluation.inputs import load_splits, load_to_describe, load_to_predict
from localpath.evaluation.metrics import find_metric
from localpath.evaluation.pair_walks import PairWalks, explain_pair
from localpath.evaluation.prediction import Query
from localpath.evaluation.runner import run_experiment
from localpath.evaluation.summaries import summarise_sweep
from localpath.evaluation.sweeps import Row, Sweep
from localpath.indices.outside import existing_score_files
from localpath.learning.auto import feature_importances
from localpath.network.building import apply_weighting
from localpath.network.topology import measure_topology
from localpath.options.command import Options
from localpath.options.protocol import Condition
from localpath.reading.attributes.unlinked import add_unlinked_to_sides
from localpath.reading.labels import NewNode
from localpath.reading.load import is_path, source_name
from localpath.reading.node_lists import read_node, read_nodes
from localpath.reading.pairs import add_unseen_nodes, find_unseen_nodes, read_pairs
from localpath.registry import parse_spec, user_file
from localpath.runtime import serial_blas
from localpath.scoring.index import Context
from localpath.scoring.spec import Spec

log = logging.getLogger(__name__)

#: A table, as its columns by name.
Columns = dict[str, Array]


class Experiment(NamedTuple):
    """What `evaluate` finds under one condition."""

    condition: Condition
    #: The kind of split.
    split: str
    #: Each index's sweep, by its heading.
    sweeps: dict[str, Sweep]


Experiments = list[Experiment]


def stats(source: Any, options: Options) -> list[Row]:
    return [measure_topology(load_to_describe(source, options))]


def evaluate(
    source: Any,
    options: Options,
    indices: Sequence[Any],
    metrics: Sequence[str] = (),
    *,
    keep_curves: bool = False,
) -> Experiments:
    """An experiment for each condition. `keep_curves` keeps what `list_curves` needs."""
    specs = _parse_specs(indices, options)
    further = [name for name in dict.fromkeys(metrics) if name != "auc"]
    _check_metrics(further, options)
    if options.run.by and keep_curves:
        raise LocalpathError(f"the curves cannot be split by {options.run.by}")

    experiments = []
    warnings = []
    validated = options.run.tune == "validation"
    for condition, splits in load_splits(source, options, validated=validated):
        with error_context(source_name(source)):
            sweeps = run_experiment(
                splits,
                specs,
                ["auc", *further],
                options.budget,
                every_setting=len(options.protocol.weightings()) > 1,
                n_curves=splits.count if keep_curves else 0,
                by=options.run.by,
            )
        experiments.append(Experiment(condition, splits.kind, sweeps))
        if any(sweep.validation for sweep in sweeps.values()):
            warnings += splits.tuning_warnings()
    if warnings:  # The other conditions would say the same.
        log.warning("%s: %s", source_name(source), warnings[0])
    return experiments


def _check_metrics(names: list[str], options: Options) -> None:
    """Before the file is read, so that a wrong name costs no time."""
    sampled = []
    for name in names:
        metric = find_metric(name)
        if options.run.by and not metric.can_be_split:
            raise LocalpathError(
                f"{name} cannot be split by {options.run.by}, since it depends on how the probe "
                "links rank among each other"
            )
        if options.protocol.samples and not metric.needs_node_lists:
            sampled.append(name)
    if sampled:
        log.warning(
            "%s: measured against the sample, and so not as against all pairs", ", ".join(sampled)
        )


def list_summaries(experiments: Experiments) -> list[Row]:
    """The table that `evaluate` gives. An index's rows stand together."""
    rows = []
    for heading in experiments[0].sweeps:
        for condition, _, sweeps in experiments:
            rows += summarise_sweep(sweeps[heading], condition)
    return rows


def list_curves(experiments: Experiments) -> list[Columns]:
    """The corners, for each condition, index and realisation."""
    curves = []
    for condition, _, sweeps in experiments:
        for heading, sweep in sweeps.items():
            for realisation, position in enumerate(sweep.chosen_positions("auc"), 1):
                ranking = sweep.probe[realisation - 1][position].ranking
                assert ranking is not None
                corners = curve_corners(ranking)
                keys = {"index": heading, **condition, "realisation": realisation}
                n_corners = len(corners["recall"])
                curves.append({name: np.full(n_corners, keys[name]) for name in keys} | corners)
    return curves


def with_best_weighting(source: Any, options: Options, index: Any) -> Options:
    """The options with one weighting. Of several, the one with the index's best AUC is kept."""
    if len(options.protocol.weightings()) == 1:
        return options
    (sweep,) = evaluate(source, options, [index])[0].sweeps.values()
    best = sweep.optimum("auc").weighting
    settings = " and ".join(f"{name} {value:g}" for name, value in best.columns.items())
    log.warning("the predictions take %s, which has the best AUC", settings)
    return replace(options, protocol=replace(options.protocol, **best._asdict()))


def predict(
    source: Any, options: Options, index: Any, nodes: Any = None, targets: Any = None
) -> Forecast:
    context = _context(options)
    spec = parse_spec(index, context)
    weighting = options.single_weighting
    network = load_to_predict(source, options).network
    with error_context(source_name(source)):
        on_the_right = options.run.side == "right"
        asked_for = [NewNode(str(node), on_the_right) for node in nodes or ()]
        network = add_unlinked_to_sides(network, asked_for)
        source_nodes = read_nodes(nodes, network, second_side=on_the_right)
        if options.run.side and not network.is_two_mode:
            raise UnsuitedError(f"side needs two modes. Set {spell_option('bipartite', True)}.")
    with error_context(source_name(targets, "targets")):
        # Where the two sides share labels, a target is on the other side than the sources.
        from_first_side = not on_the_right
        if source_nodes is not None:
            from_first_side = bool(source_nodes[0] < network.left_size)
        target_nodes = read_nodes(targets, network, second_side=from_first_side)

    per_node = options.run.per_node
    top = per_node or options.run.top
    query = Query(top, bool(per_node), source_nodes, target_nodes, options.run.side)
    with error_context(source_name(source)):
        network = apply_weighting(network, weighting)
        result = forecast(network, spec, query, context, options.run.missing_share)
    for note in result.notes:
        log.warning(note)
    return result


def score(
    source: Any, options: Options, pairs: Any, indices: Sequence[Any], *, as_objects: bool = False
) -> Columns:
    specs = _parse_specs(indices, options)
    weighting = options.single_weighting
    loaded = load_to_predict(source, options)
    network = larger = loaded.network
    adds_nodes = options.run.unknown == "isolated"
    with error_context(source_name(pairs, "pairs")):
        reading = replace(options.reading, zeros="keep")
        file = read_pairs(pairs, loaded, reading, by_column=adds_nodes)
        if adds_nodes:
            larger = add_unseen_nodes(network, [file])
        elif network.attributes is not None:
            larger = add_unlinked_to_sides(network, find_unseen_nodes(network, [file]))
        advice = ". To take it as a node with no link, set `--unknown isolated`."
        ends = file.to_nodes(larger, advice)
    known_ends = ends if larger is network else file.look_up(network)

    columns = label_pairs(larger, ends[:, 0], ends[:, 1], as_objects=as_objects)
    with error_context(source_name(source)), serial_blas():
        network = apply_weighting(network, weighting)
        larger = network if larger is loaded.network else apply_weighting(larger, weighting)
        # Every index is checked before any is run.
        parameters = [spec.single_parameter(network) for spec in specs.values()]
        n_parts = 1 if larger is network else 2
        for spec, parameter in zip(specs.values(), parameters):
            cost = spec.index.cost(network, [parameter], options.budget, len(ends)).repeat(n_parts)
            options.budget.check(spec.index.label, cost)
            announce_long_work(spec.index.label, cost)
        for given, (heading, spec), parameter in zip(indices, specs.items(), parameters):
            columns[heading] = np.empty(len(ends))
            needs_labels = spec.index.sees_labels
            for part in divide_rows(network, larger, known_ends, ends, needs_labels=needs_labels):
                if part.n_added:
                    spec = parse_spec(given, _context(options)._replace(n_added_nodes=part.n_added))
                scores = spec.index.scorer(part.network)(parameter)
                values = scores.of_pairs(part.network.orient(part.ends))
                columns[heading][part.rows] = scores.to_floats(values)
    return columns


def explain_walks(source: Any, options: Options, index: Any, pair: Any) -> PairWalks:
    """The walks that join a pair, and what each adds to its score."""
    if isinstance(pair, str) or not isinstance(pair, Collection) or len(pair) != 2:
        raise LocalpathError(f"pair must be two nodes, not {pair!r:.60}")
    spec = parse_spec(index, _context(options))
    network = load_to_predict(source, options).network
    with error_context(source_name(source)):
        first, second = pair
        x = read_node(first, network)
        y = read_node(second, network, second_side=x < network.left_size)
        network = apply_weighting(network, options.single_weighting)
        walks = explain_pair(network, spec, (x, y), options.run.top)
    log.warning(walks.note)
    return walks


def explain_features(source: Any, options: Options, index: Any) -> list[Row]:
    """Every feature of `auto`, from the one that it leans on most."""
    if parse_spec(index).index.name != "auto":
        raise LocalpathError("only auto has features. To explain another index, give a `pair`.")
    network = load_to_predict(source, options).network
    with error_context(source_name(source)), serial_blas():
        network = apply_weighting(network, options.single_weighting)
        shares = feature_importances(network, _context(options))
    names = sorted(shares, key=shares.__getitem__, reverse=True)
    return [{"feature": name, "share": shares[name]} for name in names]


def split(source: Any, options: Options, folder: Path) -> int:
    """Write the splits, and return their number."""
    if len(options.protocol.conditions()) > 1:
        raise LocalpathError("probe_fraction and spurious need one value each here")
    ((_, splits),) = load_splits(source, options, validated=True)
    with error_context(source_name(source)):
        export_splits(splits, folder, input_files([source], options))
    return splits.count


def input_files(
    sources: Sequence[Any], options: Options, indices: Sequence[Any] = ()
) -> list[Path]:
    """The files that a command reads, which none of its outputs may replace."""
    inputs = [*sources, *options.pairs.by_role.values(), options.nodes.attributes]
    for text in indices:
        if isinstance(text, str):
            inputs += [user_file(text), *existing_score_files(text, options.protocol.realisations)]
    return [Path(source).expanduser() for source in inputs if is_path(source)]


def _context(options: Options) -> Context:
    return Context.from_protocol(options.protocol, options.budget)


def _parse_specs(indices: Sequence[Any], options: Options) -> dict[str, Spec]:
    """By their headings: the SPEC as it was typed, or the name of the function.

    A heading that is taken already gets a number, as in pandas.
    """
    if not len(indices):
        raise LocalpathError("give at least one index")
    specs = {}
    uses = Counter(["source", "target"])
    for index in indices:
        spec = parse_spec(index, _context(options))
        name = index if isinstance(index, str) else spec.index.name
        heading = f"{name}.{uses[name]}" if uses[name] else name
        specs[heading] = spec
        uses[name] += 1
    return specs
