"""Write a dataset's row of Table I, with its origin."""

from itertools import takewhile
from typing import TYPE_CHECKING

from localpath.files import read_json, write_csv
from localpath.network.topology import measure_topology
from localpath.pipeline.jobs.harness import job
from localpath.pipeline.jobs.storage import open_network

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake, summarised=True):
    row = measure_topology(open_network(snakemake.input.network), **snakemake.params.options)
    origin = read_json(snakemake.input.origin)
    origin |= {"notes": "; ".join(origin["notes"]), "status": "ok"}
    usual = dict.fromkeys(takewhile(lambda key: key != "distances_estimated", row))
    write_csv(snakemake.output[0], [row | origin], [*usual, "distances_estimated", *origin])
