"""Write the comparison's tables and plots."""

from typing import TYPE_CHECKING

from localpath.pipeline.jobs import job
from localpath.reporting.comparison_plots import ranks_figure, time_figure
from localpath.reporting.comparison_tables import metric_table
from localpath.reporting.results import Results
from localpath.reporting.style import save, use_style
from localpath.reporting.tabular import save_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    use_style(snakemake.params.style["path"])
    results, metrics = Results(snakemake.input), snakemake.params.metrics
    for name in metrics:
        save_table(metric_table(results, name), name, snakemake.output.tables)
    save(ranks_figure(results, metrics), "compare_ranks", snakemake.output.figures)
    save(time_figure(results, metrics), "compare_time", snakemake.output.figures)
