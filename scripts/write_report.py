"""Write the report."""

from typing import TYPE_CHECKING

from localpath.experiments.article.text import with_config, write_up
from localpath.reporting.page import as_page
from localpath.reporting.results import Results
from localpath.study.jobs.harness import job
from localpath.support.files import write_text

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    params = snakemake.params
    results = Results(snakemake.input, params.dataset_labels)
    document = write_up(results, params.config, params.left_out)
    write_text(snakemake.output[0], as_page(with_config(document, params.config), results))
