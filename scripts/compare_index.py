"""Evaluate one index on one dataset."""

from typing import TYPE_CHECKING

from localpath.budget import Budget
from localpath.errors import located
from localpath.evaluation.protocol import Protocol
from localpath.files import write_csv
from localpath.pipeline.compared import compared
from localpath.pipeline.jobs import job
from localpath.pipeline.storage import open_stored

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake, summarised=True):
    params, (network, given) = snakemake.params, open_stored(snakemake.input.network)
    splits = Protocol(**params.protocol).splits(network, params.tune != "probe", given)
    with located(params.index["name"]):
        rows, seconds = compared(
            params.index["spec"],
            params.index["grid"],
            splits,
            params.metrics,
            Budget(**params.budget),
        )
    write_csv(snakemake.output.scores, rows)
    write_csv(snakemake.output.timing, [{"seconds": seconds, "status": rows[0]["status"]}])
