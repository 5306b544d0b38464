"""Write one table as CSV, Markdown and LaTeX."""

from typing import TYPE_CHECKING

from localpath.paper.tables import TABLES
from localpath.pipeline.jobs import job
from localpath.reporting.results import Results
from localpath.reporting.tabular import save_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    save_table(TABLES[snakemake.wildcards.name](Results()), *snakemake.output)
