"""Judge the paper's claims."""

from typing import TYPE_CHECKING

from localpath.files import write_csv
from localpath.paper.claims import judge
from localpath.pipeline.jobs import job
from localpath.reporting.results import Results

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    claims = judge(Results(snakemake.input), snakemake.params.protocols, snakemake.params.model)
    write_csv(snakemake.output[0], [claim._asdict() for claim in claims])
