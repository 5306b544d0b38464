"""Draw Figs. 4 and 5."""

from typing import TYPE_CHECKING

from localpath.paper.figures import time_figure
from localpath.pipeline.jobs.harness import job
from localpath.reporting.results import Results
from localpath.reporting.style import save, use_style

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    use_style(snakemake.params.style["path"])
    for name, axis in (("fig4_time_size", "nodes"), ("fig5_time_degree", "degree")):
        save(time_figure(Results(snakemake.input), axis), name, snakemake.output)
