"""Judge the paper's claims."""

from typing import TYPE_CHECKING

from localpath.files import write_csv
from localpath.paper.claims import judge
from localpath.paper.claims.verdicts import Claim
from localpath.paper.conclusions import conclusions
from localpath.pipeline.jobs.harness import job
from localpath.reporting.results import Results

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    results = Results(snakemake.input)
    claims = judge(results, snakemake.params.protocols, snakemake.params.model)
    write_csv(
        snakemake.output.claims,
        [claim._asdict() for claim in claims],
        [*Claim._fields[:7], "same_as", "kind", "fragile", "cause"],
    )
    write_csv(snakemake.output.conclusions, [own._asdict() for own in conclusions(results, claims)])
