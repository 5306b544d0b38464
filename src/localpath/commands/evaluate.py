"""The command `evaluate`: how well some indices find hidden links."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from localpath.commands.inputs import (
    check_plot,
    input_files,
    load_splits,
    parse_specs,
)
from localpath.errors import LocalpathError, error_context, spell_name, spell_option, warn
from localpath.evaluation.curves import curve_at_recalls, curve_corners
from localpath.evaluation.metrics import find_metric
from localpath.evaluation.runner import Plan, run_experiment
from localpath.evaluation.sweeps import N_LISTS, Sweep, summarise_sweep
from localpath.options.command import Options
from localpath.options.protocol import Condition
from localpath.reading.load import source_name
from localpath.splits.realisations import describe_condition
from localpath.support.arrays import Columns
from localpath.support.files import PICTURES, Row, check_output, write_csv
from localpath.support.wording import count_of, join_words

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

log = logging.getLogger(__name__)

#: A picture shows the curves at these recalls.
_RECALLS = np.linspace(0, 1, 2001)[1:]
#: A mean over fewer nodes than this has a standard error of up to about 0.1.
_FEW_LISTS = 30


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
        warn(f"{source_name(source)}: {warnings[0]}")
    _warn_of_choices_on_the_probe(experiments[0].sweeps)
    _count_node_lists(experiments[0].sweeps, further)
    return experiments


def _warn_of_choices_on_the_probe(sweeps: dict[str, Sweep]) -> None:
    tuned = [name for name, sweep in sweeps.items() if len(sweep.settings) > 1]
    if tuned and not sweeps[tuned[0]].validation:
        warn(
            f"for {join_words(tuned)}, the best value was chosen on the probe links themselves, as "
            "in the paper, which flatters it. For a fair figure, set "
            f"{spell_option('tune', 'validation')}."
        )


def _count_node_lists(sweeps: dict[str, Sweep], metrics: list[str]) -> None:
    names = [name for name in metrics if find_metric(name).needs_node_lists]
    if not names:
        return
    sweep = next(iter(sweeps.values()))
    count = round(fmean(next(iter(trials.values())).metrics[N_LISTS] for trials in sweep.probe))
    note = f"{join_words(names)}: the mean is over the {count_of(count, 'node')} with a probe link"
    if len(sweep.probe) > 1:
        note += ", in an average split"
    if count < _FEW_LISTS:
        warn(f"{note}. With so few, it is rough.")
    else:
        log.warning(note)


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
        warn(f"{', '.join(sampled)}: measured against the sample, and so not as against all pairs")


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
    picture = check_plot(plot, inputs)
    curves_file = check_output(curves, (*PICTURES, ".csv"), inputs)
    if picture:
        _check_what_varies(options, picture)
    if isinstance(picture, Path) and curves_file and picture.resolve() == curves_file.resolve():
        raise LocalpathError(f"--curves and --plot would both write {picture}")

    experiments = run_experiments(source, options, indices, metrics, keep_curves=bool(curves))
    rows = list_summaries(experiments)
    show(rows)
    if curves_file:
        _show_curves(experiments, curves_file)
    if picture:
        _show_aucs(experiments, options, picture)
    return rows


def curves(source: Any, options: Options, indices: Sequence[Any], *, plot: Any) -> list[Columns]:
    picture = check_plot(plot, input_files([source], options, indices))
    experiments = run_experiments(source, options, indices, keep_curves=True)
    if picture:
        _show_curves(experiments, picture)
    return list_curves(experiments)


def _check_what_varies(options: Options, picture: "Path | Axes") -> None:
    plot, by = spell_name("plot"), spell_name("by")
    has_conditions = len(options.protocol.conditions()) > 1
    if has_conditions and options.run.by:
        raise LocalpathError(f"{plot} draws the groups of {by}, or a list of values, but not both")
    varies = has_conditions or options.run.by or len(options.protocol.weightings()) > 1
    if isinstance(picture, Path) and not varies:
        names = map(spell_name, ("weight_power", "half_life", "probe_fraction", "spurious"))
        raise LocalpathError(f"{plot} needs several values of {join_words(names, 'or')}, or {by}")


def _show_curves(experiments: Experiments, place: "Path | Axes") -> None:
    """A CSV file gets the exact corners, and a picture the mean over the realisations."""
    import pandas as pd

    from localpath.reporting.curve_plots import curves_figure, draw_roc_on

    if isinstance(place, Path) and place.suffix == ".csv":
        write_csv(place, pd.concat(map(pd.DataFrame, list_curves(experiments))).to_dict("records"))
        return
    frames = []
    for experiment in experiments:
        title = describe_condition(experiment.condition)
        for corners in list_curves([experiment]):
            points = pd.DataFrame(curve_at_recalls(corners, _RECALLS))
            frames.append(points.assign(index=corners["index"][0], dataset=title))
    _show(place, curves_figure, draw_roc_on, pd.concat(frames))


def _show_aucs(experiments: Experiments, options: Options, place: "Path | Axes") -> None:
    """The AUC against whatever was varied: the condition, the group or the weighting."""
    from localpath.reporting.group_plots import draw_groups_on, draw_indices_on, groups_figure
    from localpath.reporting.robustness_plots import conditions_figure, draw_conditions_on
    from localpath.reporting.weighting_plots import draw_weighting_on, weighting_figure

    means = _frame_of_means(experiments)
    if len(experiments) > 1:
        _show(place, conditions_figure, draw_conditions_on, means, list(experiments[0].condition))
    elif options.run.by:
        _show(place, groups_figure, draw_groups_on, means, options.run.by)
    elif len(options.protocol.weightings()) > 1:
        _show(place, weighting_figure, draw_weighting_on, _frame_of_settings(experiments[0]))
    elif not isinstance(place, Path):
        draw_indices_on(place, means)


def _show(
    place: "Path | Axes", as_figure: Callable[..., Any], on_axes: Callable[..., None], *data: Any
) -> None:
    from localpath.reporting.style import draw_to_file

    if isinstance(place, Path):
        draw_to_file(partial(as_figure, *data), place)
    else:
        on_axes(place, *data)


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
