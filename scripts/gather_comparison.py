"""Join the batches' results, and test the indices against each other."""

from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from localpath.errors import FAILED, TOO_LARGE, TOO_SMALL, short_status
from localpath.experiments.compare.gather import tidy_tables, write_frame
from localpath.statistics.across_networks import compare_across_networks, pairwise_tests
from localpath.statistics.within_networks import paired_tests, summarise_scores
from localpath.study.jobs.harness import job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake) as log:
    params = snakemake.params
    tables = tidy_tables(params.cases, list(params.labels), snakemake.input.batches)
    networks = tables["networks"]
    probe_fractions = {case["name"]: case["probe_fraction"] for case in params.cases}
    tables["summary"] = summarise_scores(tables["scores"])
    tables["tests"] = paired_tests(tables["scores"], params.reference, probe_fractions)
    tables["ranks"] = compare_across_networks(tables["summary"], networks, params.reference)
    tables["pairs"] = pairwise_tests(tables["summary"], networks)
    tables["indices"] = pd.DataFrame(params.labels.items(), columns=["index", "label"])
    for path in snakemake.output.data:
        write_frame(path, tables[Path(path).stem])

    statuses = networks["status"].map(short_status)
    for status, names in networks["dataset"].groupby(statuses):
        if status in (FAILED, TOO_SMALL, TOO_LARGE):
            log.warning(
                "%s: %d of the networks, such as %s. compare/networks.csv says why.",
                status,
                len(names),
                names.iloc[0],
            )
