"""Write a dataset's splits as CSV files."""

from pathlib import Path
from typing import TYPE_CHECKING

from localpath.evaluation.exchange import export_splits
from localpath.pipeline.jobs import job
from localpath.pipeline.storage import open_splits

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    splits = open_splits(snakemake.input.network, snakemake.input.splits)
    export_splits(splits, Path(snakemake.output[0]))
