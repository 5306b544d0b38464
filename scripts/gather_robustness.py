"""Join the datasets' curves into one tidy table."""

from itertools import product
from typing import TYPE_CHECKING

from localpath.experiments.robustness.run import COLUMNS, list_points
from localpath.study.jobs.harness import job
from localpath.study.jobs.summaries import gather_rows
from localpath.support.files import write_csv

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    params = snakemake.params
    keys = [{"dataset": name} for name in params.protocols for _ in range(params.n_index_sets)]
    results = {}
    failures = {}
    for row in gather_rows(keys, snakemake.input.parts, params.missing):
        if "index" in row:
            results[row["dataset"], row["sweep"], float(row[row["sweep"]]), row["index"]] = row
        else:
            failures[row["dataset"]] = row

    # Every cell gets a row, in the order of the config, even if its job failed.
    rows = []
    for dataset, protocol in params.protocols.items():
        for point, index in product(list_points(protocol, params.robustness), params.indices):
            key = (dataset, point["sweep"], point[point["sweep"]], index)
            result = results.get(key) or failures[dataset]
            rows.append(result | point | {"index": index, "metric": params.metric})
    write_csv(snakemake.output[0], rows, COLUMNS)
