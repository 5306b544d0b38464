"""Evaluate some indices on a batch of networks."""

import json
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from localpath.errors import LocalpathError, error_status
from localpath.experiments.compare.run import compare_on_network, failure_record
from localpath.options.budget import Budget
from localpath.study.config.indices import Comparison
from localpath.study.jobs.failures import write_failure
from localpath.study.jobs.harness import go_on_after, job
from localpath.study.jobs.kept_results import reuse_or_compute
from localpath.support.files import sha256, write_text

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake, summarised=True, quiet=True):
    params = snakemake.params
    folder = Path(params.kept_folder, snakemake.wildcards.indices)
    comparison = Comparison(**params.comparison, budget=Budget(**params.budget))
    settings = [params.comparison, params.distances, params.code]
    records = {}
    failure = None
    for case in params.cases:
        name = case["name"]
        compute = partial(compare_on_network, case, comparison, params.distances)
        try:
            downloads = [sha256(path) for path in case["downloads"]]
            conditions = [case, downloads, settings]
            records[name] = reuse_or_compute(folder, name, conditions, params.budget, compute)
        except LocalpathError as error:
            records[name] = failure_record(error_status(error), comparison)
            failure = f"dataset {name}: {error}"
            error.args = (failure,)
            go_on_after(snakemake, error)
    if failure is None:
        write_text(snakemake.output[0], json.dumps(records))
    else:
        write_failure(snakemake.output, failure, json.dumps(records))
