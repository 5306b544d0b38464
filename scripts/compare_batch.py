"""Evaluate some indices on a batch of networks."""

import json
from typing import TYPE_CHECKING

from localpath.budget import Budget
from localpath.errors import LocalpathError, error_status
from localpath.files import write_text
from localpath.pipeline.failures import leave_reason
from localpath.pipeline.jobs.comparison import compared, failure
from localpath.pipeline.jobs.harness import go_on_after, job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake, summarised=True, quiet=True):
    params, records, reason = snakemake.params, {}, None
    for case in params.cases:
        try:
            records[case["name"]] = compared(
                case,
                params.indices,
                params.metrics,
                params.tune != "probe",
                Budget(**params.budget),
                params.distances,
            )
        except LocalpathError as error:
            records[case["name"]] = failure(error_status(error), params.indices)
            error.args = (f"dataset {case['name']}: {error}",)
            go_on_after(snakemake, error)
            reason = str(error)
    if reason is None:
        write_text(snakemake.output[0], json.dumps(records))
    else:
        leave_reason(snakemake.output, reason, json.dumps(records))
