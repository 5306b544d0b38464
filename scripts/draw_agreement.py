"""Draw our AUCs against the paper's."""

from typing import TYPE_CHECKING

from localpath.paper.agreement import agreement_figure
from localpath.pipeline.jobs.harness import job
from localpath.reporting.results import Results
from localpath.reporting.style import save, use_style

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    use_style(snakemake.params.style["path"])
    save(agreement_figure(Results(snakemake.input)), "agreement", snakemake.output)
