"""Judge the paper's claims, its conclusions and its explanations."""

from typing import TYPE_CHECKING

from localpath.experiments.paper.claims.judging import judge
from localpath.experiments.paper.claims.verdicts import CLAIM_COLUMNS
from localpath.experiments.paper.conclusions import draw_conclusions
from localpath.experiments.why.verdicts import judge_explanations
from localpath.reporting.results import Results
from localpath.study.jobs.harness import job
from localpath.support.files import write_csv

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    results = Results(snakemake.input)
    claims = judge(results, snakemake.params.protocols, snakemake.params.model)
    write_csv(snakemake.output.claims, [claim._asdict() for claim in claims], CLAIM_COLUMNS)
    rows = [conclusion._asdict() for conclusion in draw_conclusions(results, claims)]
    write_csv(snakemake.output.conclusions, rows)
    explanations = judge_explanations(results, snakemake.params.protocols, snakemake.params.model)
    columns = ["explanation", "verdict", "evidence"]
    write_csv(snakemake.output.explanations, [dict(zip(columns, row)) for row in explanations])
