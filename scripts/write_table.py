"""Write one of the paper's tables as CSV, Markdown and LaTeX."""

from pathlib import Path
from typing import TYPE_CHECKING

from localpath.experiments.paper.tables import TABLES
from localpath.reporting.results import Results
from localpath.reporting.table_files import save_table
from localpath.study.jobs.harness import job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    name = Path(snakemake.output[0]).stem
    results = Results(snakemake.input, snakemake.params.dataset_labels)
    save_table(TABLES[name](results), name, snakemake.output)
