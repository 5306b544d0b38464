"""Take a dataset's file from a mirror or its URL."""

from pathlib import Path
from typing import TYPE_CHECKING

from localpath.study.config.datasets import identity_record
from localpath.study.downloads.fetching import fetch
from localpath.study.jobs.harness import job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake, summarised=True):
    fetch(target=Path(snakemake.output[0]), **snakemake.params.how)
    identity_record(snakemake.output[0]).write_text(snakemake.params.identity)
