"""Evaluate some indices on a batch of networks."""

import json
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from localpath.errors import LocalpathError, error_status
from localpath.experiments.compare.run import compare_on_network, failure_record
from localpath.options.budget import Budget
from localpath.study.jobs.failures import write_failure
from localpath.study.jobs.harness import go_on_after, job
from localpath.study.jobs.kept_results import reuse_or_compute
from localpath.support.files import write_text

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake, summarised=True, quiet=True):
    params = snakemake.params
    folder = Path(params.kept_folder, snakemake.wildcards.indices)
    settings = [
        params[name] for name in ("indices", "metrics", "budget", "tune", "distances", "code")
    ]
    records = {}
    failure = None
    for case in params.cases:
        name = case["name"]
        compute = partial(
            compare_on_network,
            case,
            params.indices,
            params.metrics,
            Budget(**params.budget),
            validated=params.tune == "validation",
            distance_options=params.distances,
        )
        try:
            conditions = [settings, params.user_files[name]]
            records[name] = reuse_or_compute(folder, case, conditions, compute)
        except LocalpathError as error:
            records[name] = failure_record(error_status(error), params.indices)
            failure = f"dataset {name}: {error}"
            error.args = (failure,)
            go_on_after(snakemake, error)
    if failure is None:
        write_text(snakemake.output[0], json.dumps(records))
    else:
        write_failure(snakemake.output, failure, json.dumps(records))
