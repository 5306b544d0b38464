"""Draw Figs. 1 and 2."""

from typing import TYPE_CHECKING

from localpath.paper.figures import accuracy_figure
from localpath.pipeline.jobs.harness import job
from localpath.reporting.results import Results
from localpath.reporting.style import save, use_style

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    use_style(snakemake.params.style["path"])
    for name, axis in (("fig1_noise", "noise"), ("fig2_density", "degree")):
        figure = accuracy_figure(Results(snakemake.input), snakemake.params.points[axis], axis)
        save(figure, name, snakemake.output)
