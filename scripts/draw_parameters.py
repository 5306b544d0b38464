"""Draw the AUC against each parameter, and under each control."""

from typing import TYPE_CHECKING

from localpath.pipeline.jobs.harness import job
from localpath.reporting.control_plots import controls_figure
from localpath.reporting.parameters import parameters_figure
from localpath.reporting.results import Results
from localpath.reporting.style import save, use_style

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    use_style(snakemake.params.style["path"])
    save(parameters_figure(Results(snakemake.input)), "parameters", snakemake.output)
    save(controls_figure(Results(snakemake.input)), "controls", snakemake.output)
