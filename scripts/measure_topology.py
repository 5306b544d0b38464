"""Write a dataset's row of Table I, with its origin."""

from typing import TYPE_CHECKING

from localpath.errors import OK
from localpath.network.topology import measure_topology
from localpath.study.jobs.harness import job
from localpath.study.jobs.storage import open_network
from localpath.support.files import read_json, write_csv

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake, summarised=True):
    row = measure_topology(open_network(snakemake.input.network), **snakemake.params.options)
    origin = read_json(snakemake.input.origin)
    origin |= {"notes": "; ".join(origin["notes"]), "status": OK}
    # The columns that only some kinds of network have come last.
    names = list(row)
    usual_columns = names[: names.index("distances_estimated") + 1]
    write_csv(snakemake.output[0], [row | origin], [*usual_columns, *origin])
