"""Write the report."""

from typing import TYPE_CHECKING

from localpath.experiments.report import report_page
from localpath.reporting.results import Results
from localpath.study.jobs.harness import job
from localpath.support.files import write_text

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    params = snakemake.params
    results = Results(snakemake.input, params.dataset_labels)
    page = report_page(results, params.config, params.left_out)
    write_text(snakemake.output[0], page)
