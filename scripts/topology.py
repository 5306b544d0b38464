"""Write a dataset's row of Table I, with its origin."""

from typing import TYPE_CHECKING

from localpath.files import read_json, write_csv
from localpath.network.store import open_network
from localpath.network.topology import topology
from localpath.pipeline.jobs import job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    row = topology(open_network(snakemake.input.network), **snakemake.params.options)
    origin = read_json(snakemake.input.origin)
    origin |= {"notes": "; ".join(origin["notes"]), "status": "ok"}
    write_csv(snakemake.output[0], [row | origin])
