"""Run the survey's further trials on a batch of networks."""

from typing import TYPE_CHECKING

from localpath.experiments.survey.run import COLUMNS, run_trials
from localpath.options.budget import Budget
from localpath.study.jobs.harness import job
from localpath.support.files import write_csv

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake, summarised=True, quiet=True):
    params = snakemake.params
    budget = Budget(**params.budget)
    rows = []
    for case in params.cases:
        if not case["rewired"]:
            rows.append(run_trials(case, params.epsilon, params.beta, params.fixed, budget))
    write_csv(snakemake.output[0], rows, COLUMNS)
