"""Take a dataset's file from a mirror or its URL."""

from pathlib import Path
from typing import TYPE_CHECKING

from localpath.pipeline.datasets import Dataset
from localpath.pipeline.jobs import job
from localpath.reading.downloads import fetch

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    # Read from the config, not from params: a new mirror or time-out must not fetch a file again.
    dataset = Dataset(snakemake.params.dataset, snakemake.config)
    url, checksum = dataset.entry["url"], dataset.entry.get("sha256")
    fetch(url, checksum, dataset.mirrored, Path(snakemake.output[0]), **dataset.config["download"])
