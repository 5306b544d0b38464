"""Write a dataset's splits as CSV files."""

from pathlib import Path
from typing import TYPE_CHECKING

from localpath.options.protocol import Protocol
from localpath.splits.export import export_splits
from localpath.splits.realisations import Splits
from localpath.study.jobs.harness import job
from localpath.study.jobs.job_notes import note_written
from localpath.study.jobs.storage import open_stored

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    network, predefined = open_stored(snakemake.input.network)
    splits = Splits(network, Protocol(**snakemake.params.protocol), predefined)
    files = export_splits(splits, Path(snakemake.output[0]), replace_edited=True)
    note_written(snakemake.output[0], files)
