"""Run the survey's own trials on every network."""

from typing import TYPE_CHECKING

from localpath.budget import Budget
from localpath.files import write_csv
from localpath.pipeline.jobs.harness import job
from localpath.pipeline.jobs.survey_trials import COLUMNS, trials

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake, summarised=True, quiet=True):
    params, budget = snakemake.params, Budget(**snakemake.params.budget)
    rows = [trials(own, params.epsilon, params.beta, params.fixed, budget) for own in params.cases]
    write_csv(snakemake.output[0], rows, COLUMNS)
