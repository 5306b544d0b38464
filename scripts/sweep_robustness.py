"""Run some indices on a dataset, at each share of hidden links and of spurious ones."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from localpath.experiments.robustness.run import COLUMNS, list_points, run_point
from localpath.options.budget import Budget
from localpath.options.protocol import Protocol
from localpath.study.config.indices import Comparison
from localpath.study.jobs.harness import job
from localpath.study.jobs.kept_results import reuse_or_compute
from localpath.study.jobs.storage import open_network
from localpath.support.files import sha256, write_csv

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake, summarised=True):
    params = snakemake.params
    network = open_network(snakemake.input.network)
    folder = Path(params.kept_folder, snakemake.wildcards.indices)
    comparison = Comparison(**params.comparison, budget=Budget(**params.budget))
    conditions = [params.comparison, params.code, sha256(snakemake.input.network)]
    rows = []
    for point in list_points(params.protocol, params.robustness):
        settings = {key: value for key, value in point.items() if key != "sweep"}
        protocol = params.protocol | settings
        compute = partial(run_point, network, Protocol(**protocol), comparison)
        results = reuse_or_compute(
            folder, [params.dataset, settings], [protocol, conditions], params.budget, compute
        )
        for index, result in results.items():
            rows.append(point | {"index": index} | result)
    write_csv(snakemake.output[0], rows, [name for name in COLUMNS if name != "dataset"])
