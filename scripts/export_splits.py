"""Write a dataset's splits as CSV files."""

from pathlib import Path
from typing import TYPE_CHECKING

from localpath.evaluation.exchange import export_splits
from localpath.evaluation.realisations import Splits
from localpath.options.protocol import Protocol
from localpath.pipeline.jobs.harness import job
from localpath.pipeline.jobs.storage import open_stored

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    network, predefined = open_stored(snakemake.input.network)
    splits = Splits(network, Protocol(**snakemake.params.protocol), predefined)
    export_splits(splits, Path(snakemake.output[0]))
