"""Sweep the paper's indices on a dataset, and run the controls."""

from typing import TYPE_CHECKING

from localpath.budget import Budget
from localpath.evaluation.protocol import Protocol
from localpath.evaluation.realisations import Splits
from localpath.files import write_csv
from localpath.indices.local_path import signed
from localpath.pipeline.jobs import paper_experiments as paper
from localpath.pipeline.jobs.harness import job
from localpath.pipeline.jobs.storage import open_stored
from localpath.pipeline.jobs.summaries import TUNED_COLUMNS

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake, summarised=True):
    params, output, budget = snakemake.params, snakemake.output, Budget(**snakemake.params.budget)
    network, given = open_stored(snakemake.input.network)
    splits = Splits(network, Protocol(**params.protocol), given, validated=True)
    indices = paper.table_indices(signed(params.epsilon), params.beta, params.fixed)
    sweeps = paper.aucs(splits, indices, budget)
    write_csv(output.sweep, paper.swept_rows(sweeps), TUNED_COLUMNS)
    write_csv(output.tuned, paper.tuned_rows(sweeps), TUNED_COLUMNS)
    columns = ["control", "index", "auc_mean", "auc_sd"]
    write_csv(output.controls, paper.controls(splits, sweeps, budget), columns)
    repeats = paper.other_seeds(splits, params.seeds, indices, budget)
    write_csv(output.seeds, repeats, ["seed", *TUNED_COLUMNS])
