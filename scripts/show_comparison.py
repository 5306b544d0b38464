"""Write the comparison's tables and plots."""

from typing import TYPE_CHECKING

from localpath.pipeline.jobs import job
from localpath.reporting.comparison import metric_table, ranks_figure, time_figure
from localpath.reporting.results import Results
from localpath.reporting.style import save
from localpath.reporting.tabular import save_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    results, metrics, output = Results(), snakemake.params.metrics, snakemake.output
    for position, name in enumerate(metrics):
        save_table(metric_table(results, name), *output.tables[3 * position : 3 * position + 3])
    save(ranks_figure(results, metrics), *output.figures[:2])
    save(time_figure(results, metrics), *output.figures[2:])
