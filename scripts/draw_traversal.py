"""Draw Fig. 3."""

from typing import TYPE_CHECKING

from localpath.paper.traversal_figure import traversal_figure
from localpath.pipeline.jobs.harness import job
from localpath.reporting.results import Results
from localpath.reporting.style import save, use_style

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    use_style(snakemake.params.style["path"])
    save(
        traversal_figure(Results(snakemake.input).json("traversal")),
        "fig3_traversal",
        snakemake.output,
    )
