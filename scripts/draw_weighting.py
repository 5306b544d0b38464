"""Draw the AUC against the power of the weights and the half-life."""

from typing import TYPE_CHECKING

from localpath.pipeline.jobs.harness import job
from localpath.reporting.results import Results
from localpath.reporting.style import save, use_style
from localpath.reporting.weighting_plots import weighting_figure

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    use_style(snakemake.params.style["path"])
    sweeps = Results(snakemake.input)["sweeps"]
    save(
        weighting_figure(sweeps[sweeps["index"].isin(["CN", "LP", "Katz"])]),
        "weighting",
        snakemake.output,
    )
