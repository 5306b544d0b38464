"""Join the compared indices' results, and test them against the reference."""

from typing import TYPE_CHECKING

from localpath.evaluation.significance import means, paired_tests
from localpath.files import write_csv, write_text
from localpath.pipeline.jobs import job
from localpath.pipeline.summaries import gathered
from localpath.reporting.results import read_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    params, (scores, summary, tests, timing) = snakemake.params, snakemake.output.data
    columns = ["dataset", "index", "metric", "realisation", "parameter", "value"]
    write_csv(scores, gathered(params.cases, snakemake.input.scores, params.missing), columns)
    times = gathered(params.cases, snakemake.input.timing, params.missing)
    write_csv(timing, times, ["dataset", "index", "seconds"])
    tidy = read_table(scores)
    tested = paired_tests(tidy, params.reference, params.probe_fractions)
    for path, frame in ((summary, means(tidy)), (tests, tested)):
        write_csv(path, frame.to_dict("records"), list(frame))
    write_text(snakemake.output.recipe, params.recipe)
