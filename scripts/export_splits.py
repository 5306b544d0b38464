"""Write a dataset's splits as CSV files."""

from pathlib import Path
from typing import TYPE_CHECKING

from localpath.evaluation.exchange import export_splits
from localpath.evaluation.splits import Protocol
from localpath.pipeline.jobs import job
from localpath.pipeline.storage import open_network

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    splits = Protocol(**snakemake.params.protocol).splits(open_network(snakemake.input.network))
    export_splits(splits, Path(snakemake.output[0]))
