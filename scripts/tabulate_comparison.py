"""Write the comparison's two tables for each metric."""

from typing import TYPE_CHECKING

from localpath.experiments.compare.tables import metric_table, summary_table
from localpath.reporting.results import Results
from localpath.reporting.table_files import save_table
from localpath.study.jobs.harness import job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    results = Results(snakemake.input, snakemake.params.dataset_labels)
    for name in snakemake.params.metrics:
        save_table(metric_table(results, name), name, snakemake.output.tables)
        save_table(summary_table(results, name), f"{name}_summary", snakemake.output.tables)
