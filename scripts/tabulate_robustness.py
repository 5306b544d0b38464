"""Write a table for each sweep of the target `robustness`."""

from typing import TYPE_CHECKING

from localpath.experiments.robustness.tables import robustness_table
from localpath.reporting.results import Results
from localpath.reporting.table_files import save_table
from localpath.study.jobs.harness import job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    results = Results(snakemake.input, snakemake.params.dataset_labels)
    for sweep in ("probe_fraction", "spurious"):
        table = robustness_table(results, sweep, snakemake.params.labels)
        save_table(table, f"robustness_{sweep}", snakemake.output)
