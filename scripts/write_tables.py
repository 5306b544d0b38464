"""Write some of the paper's tables as CSV, Markdown and LaTeX."""

from pathlib import Path
from typing import TYPE_CHECKING

from localpath.experiments.paper.tables import TABLES
from localpath.reporting.results import Results
from localpath.reporting.tables import save_table
from localpath.study.jobs.harness import job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    for name in dict.fromkeys(Path(path).stem for path in snakemake.output):
        save_table(TABLES[name](Results(snakemake.input)), name, snakemake.output)
