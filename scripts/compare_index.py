"""Evaluate one index on one dataset."""

from typing import TYPE_CHECKING

from localpath.budget import Budget
from localpath.errors import located
from localpath.files import write_csv
from localpath.pipeline.experiments import compared
from localpath.pipeline.jobs import job
from localpath.pipeline.storage import open_splits

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake), located(snakemake.params.name):
    params = snakemake.params
    splits = open_splits(snakemake.input.network, snakemake.input.splits, params.tune != "probe")
    rows, seconds = compared(
        params.spec, params.grid, splits, params.metrics, Budget(**params.budget)
    )
    write_csv(snakemake.output.scores, rows)
    write_csv(snakemake.output.timing, [{"seconds": seconds, "status": rows[0]["status"]}])
