"""Sweep the paper's indices on a dataset, run the controls, and find out why they differ."""

from typing import TYPE_CHECKING

from localpath.experiments.paper import run as paper
from localpath.experiments.why import run as why
from localpath.indices.local_path import with_both_signs
from localpath.options.budget import Budget
from localpath.options.protocol import Protocol
from localpath.splits.realisations import Splits
from localpath.study.jobs.harness import job
from localpath.study.jobs.storage import open_stored
from localpath.study.jobs.summaries import TUNED_COLUMNS
from localpath.support.files import FELL_BACK, write_csv

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake, summarised=True):
    params = snakemake.params
    output = snakemake.output
    budget = Budget(**params.budget)
    network, predefined = open_stored(snakemake.input.network)
    splits = Splits(network, Protocol(**params.protocol), predefined, validated=True)
    indices = paper.table_indices(with_both_signs(params.epsilon), params.beta, params.fixed)

    sweeps = paper.sweep_aucs(splits, indices, budget)
    write_csv(output.sweep, paper.swept_rows(sweeps), TUNED_COLUMNS)
    mark = {FELL_BACK: True} if splits.fell_back else {}
    write_csv(output.tuned, [row | mark for row in paper.tuned_rows(sweeps)], TUNED_COLUMNS)

    controls = paper.run_controls(splits, sweeps, budget)
    write_csv(output.controls, controls, ["control", "index", "auc_mean", "auc_sd"])

    other_seeds = paper.run_other_seeds(splits, params.seeds, indices, budget)
    seed_rows = []
    for seed, run in other_seeds.items():
        seed_rows += [{"seed": seed} | row for row in paper.tuned_rows(run.sweeps)]
    write_csv(output.seeds, seed_rows, ["seed", *TUNED_COLUMNS])

    by_distance = why.run_by_distance(splits, sweeps, budget)
    groups = why.group_rows(by_distance, splits)
    groups += why.rows_of_other_seeds(other_seeds.values(), budget)
    groups += why.degree_rows(splits, sweeps, params.seeds, budget)
    write_csv(output.groups, groups, why.GROUP_COLUMNS)
    write_csv(output.effort, why.effort_rows(by_distance, splits), why.EFFORT_COLUMNS)
