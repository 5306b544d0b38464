"""Draw a dataset's splits."""

from typing import TYPE_CHECKING

from localpath.evaluation.splits import Protocol
from localpath.network.store import open_network
from localpath.pipeline.jobs import job
from localpath.pipeline.storage import save_splits

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    protocol = Protocol(**snakemake.params.protocol)
    save_splits(snakemake.output[0], open_network(snakemake.input.network), protocol)
