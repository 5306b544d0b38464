"""The command `evaluate`: how well some indices find hidden links."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from localpath.commands.inputs import (
    input_files,
    load_splits,
    parse_specs,
)
from localpath.errors import LocalpathError, error_context
from localpath.evaluation.curves import curve_at_recalls, curve_corners
from localpath.evaluation.metrics import find_metric
from localpath.evaluation.runner import Plan, run_experiment
from localpath.evaluation.sweeps import Sweep, summarise_sweep
from localpath.options.command import Options
from localpath.options.protocol import Condition
from localpath.reading.load import source_name
from localpath.splits.realisations import describe_condition
from localpath.support.arrays import Columns
from localpath.support.files import PICTURES, Row, check_output, write_csv

if TYPE_CHECKING:
    from pandas import DataFrame

log = logging.getLogger(__name__)

#: A picture shows the curves at these recalls.
_RECALLS = np.linspace(0, 1, 2001)[1:]


class Experiment(NamedTuple):
    """What `evaluate` finds under one condition."""

    condition: Condition
    #: The kind of split.
    split: str
    #: Each index's sweep, by its heading.
    sweeps: dict[str, Sweep]


Experiments = list[Experiment]


def run_experiments(
    source: Any,
    options: Options,
    indices: Sequence[Any],
    metrics: Sequence[str] = (),
    *,
    keep_curves: bool = False,
) -> Experiments:
    """An experiment for each condition. `keep_curves` keeps what `list_curves` needs."""
    specs = parse_specs(indices, options)
    further = [name for name in dict.fromkeys(metrics) if name != "auc"]
    _check_metrics(further, options)
    if options.run.by and keep_curves:
        raise LocalpathError(f"the curves cannot be split by {options.run.by}")

    plan = Plan(
        specs,
        ["auc", *further],
        options.budget,
        by=options.run.by,
        every_setting=len(options.protocol.weightings()) > 1,
    )
    experiments = []
    warnings = []
    validated = options.run.tune == "validation"
    for condition, splits in load_splits(source, options, validated=validated):
        n_curves = splits.count if keep_curves else 0
        with error_context(source_name(source)):
            sweeps = run_experiment(splits, replace(plan, n_curves=n_curves))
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


def evaluate(
    source: Any,
    options: Options,
    indices: Sequence[Any],
    metrics: Sequence[str],
    *,
    plot: Any,
    curves: Any = None,
    show: Callable[[list[Row]], None] = lambda rows: None,
) -> list[Row]:
    """`show` gets the table before any file is written, so that a full disk does not lose it."""
    inputs = input_files([source], options, indices)
    picture = check_output(plot, PICTURES, inputs)
    curves_file = check_output(curves, (*PICTURES, ".csv"), inputs)
    if picture:
        _check_something_varies(options)
    if picture and curves_file and picture.resolve() == curves_file.resolve():
        raise LocalpathError(f"--curves and --plot would both write {picture}")

    experiments = run_experiments(source, options, indices, metrics, keep_curves=bool(curves))
    rows = list_summaries(experiments)
    show(rows)
    if curves_file:
        _save_curves(experiments, curves_file)
    if picture:
        _save_plot(experiments, options.run.by, picture)
    return rows


def _check_something_varies(options: Options) -> None:
    has_conditions = len(options.protocol.conditions()) > 1
    if has_conditions and options.run.by:
        raise LocalpathError("--plot draws the groups of --by, or a list of values, but not both")
    if not (has_conditions or options.run.by or len(options.protocol.weightings()) > 1):
        raise LocalpathError(
            "--plot needs several values of --weight-power, --half-life, --probe-fraction or "
            "--spurious, or --by"
        )


def _save_curves(experiments: Experiments, path: Path) -> None:
    """A CSV file gets the exact corners, and a picture the mean over the realisations."""
    import pandas as pd

    from localpath.reporting.curve_plots import curves_figure
    from localpath.reporting.style import draw_to_file

    if path.suffix == ".csv":
        write_csv(path, pd.concat(map(pd.DataFrame, list_curves(experiments))).to_dict("records"))
        return
    frames = []
    for experiment in experiments:
        title = describe_condition(experiment.condition)
        for corners in list_curves([experiment]):
            points = pd.DataFrame(curve_at_recalls(corners, _RECALLS))
            frames.append(points.assign(index=corners["index"][0], dataset=title))
    draw_to_file(lambda: curves_figure(pd.concat(frames)), path)


def _save_plot(experiments: Experiments, by: str | None, path: Path) -> None:
    """The AUC against whatever was varied: the condition, the group or the weighting."""
    from localpath.reporting.group_plots import groups_figure
    from localpath.reporting.robustness_plots import conditions_figure
    from localpath.reporting.style import draw_to_file
    from localpath.reporting.weighting_plots import weighting_figure

    if len(experiments) > 1:
        names = list(experiments[0].condition)
        draw = partial(conditions_figure, _frame_of_means(experiments), names)
    elif by:
        draw = partial(groups_figure, _frame_of_means(experiments), by)
    else:
        draw = partial(weighting_figure, _frame_of_settings(experiments[0]))
    draw_to_file(draw, path)


def _frame_of_means(experiments: Experiments) -> "DataFrame":
    import pandas as pd

    frames = []
    for condition, split, sweeps in experiments:
        for heading, sweep in sweeps.items():
            rows = pd.DataFrame(summarise_sweep(sweep))
            frames.append(rows.assign(index=heading, split=split, **condition))
    return pd.concat(frames)


def _frame_of_settings(experiment: Experiment) -> "DataFrame":
    import pandas as pd

    frames = []
    for heading, sweep in experiment.sweeps.items():
        frames.append(pd.DataFrame(sweep.all_rows()).assign(index=heading, dataset=""))
    return pd.concat(frames)
