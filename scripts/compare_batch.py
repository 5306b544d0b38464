"""Evaluate some indices on a batch of networks."""

import json
from typing import TYPE_CHECKING

from localpath.budget import Budget
from localpath.errors import LocalpathError, error_status
from localpath.files import write_text
from localpath.pipeline.failures import write_failure
from localpath.pipeline.jobs.comparison import compare_on_network, failure_record
from localpath.pipeline.jobs.harness import go_on_after, job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake, summarised=True, quiet=True):
    params = snakemake.params
    records = {}
    failure = None
    for case in params.cases:
        try:
            records[case["name"]] = compare_on_network(
                case,
                params.indices,
                params.metrics,
                Budget(**params.budget),
                validated=params.tune == "validation",
                distance_options=params.distances,
            )
        except LocalpathError as error:
            records[case["name"]] = failure_record(error_status(error), params.indices)
            failure = f"dataset {case['name']}: {error}"
            error.args = (failure,)
            go_on_after(snakemake, error)
    if failure is None:
        write_text(snakemake.output[0], json.dumps(records))
    else:
        write_failure(snakemake.output, failure, json.dumps(records))
