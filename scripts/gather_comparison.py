"""Join the batches' results, and test the indices against each other."""

from pathlib import Path
from typing import TYPE_CHECKING

from localpath.pipeline.jobs.comparison_frames import tidy_tables, write_frame
from localpath.pipeline.jobs.harness import job
from localpath.statistics.across_networks import pairwise_tests, standings
from localpath.statistics.within_networks import means, paired_tests

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake) as log:
    params = snakemake.params
    tables = tidy_tables(params.cases, params.indices, snakemake.input.batches)
    fractions = {case["name"]: case["probe_fraction"] for case in params.cases}
    tables["summary"] = means(tables["scores"])
    tables["tests"] = paired_tests(tables["scores"], params.reference, fractions)
    tables["ranks"] = standings(tables["summary"], tables["networks"], params.reference)
    tables["pairs"] = pairwise_tests(tables["summary"], tables["networks"])
    for path in snakemake.output.data:
        write_frame(path, tables[Path(path).stem])
    for status, names in tables["networks"].groupby(
        tables["networks"]["status"].str.partition(":")[0]
    )["dataset"]:
        if status in ("failed", "too small", "too large"):
            log.warning(
                "%s: %d of the networks, such as %s. compare/networks.csv says why.",
                status,
                len(names),
                names.iloc[0],
            )
