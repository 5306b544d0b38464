"""Draw one figure from the result files."""

from typing import TYPE_CHECKING

from localpath.paper.figures import draw
from localpath.pipeline.jobs import job
from localpath.reporting.results import Results
from localpath.reporting.style import save

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    save(draw(snakemake.wildcards.name, Results(), snakemake.params.points), *snakemake.output)
