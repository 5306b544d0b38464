"""List a dataset's likeliest missing links."""

from typing import TYPE_CHECKING

from localpath.budget import Budget
from localpath.errors import TooLargeError
from localpath.evaluation.prediction import predictions
from localpath.files import write_csv
from localpath.indices.registry import parse_spec
from localpath.pipeline.jobs import job
from localpath.pipeline.origins import open_dataset

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake) as log:
    params = snakemake.params
    network, _ = open_dataset(params.source, snakemake.input.downloads)
    spec, budget = parse_spec(params.options["index"]), Budget(**params.budget)
    try:
        rows = predictions(network, spec, params.options["top"], None, budget)
    except TooLargeError as error:
        log.warning("too large: %s", error)
        rows = [{"status": f"too large: {error}"}]
    write_csv(snakemake.output[0], rows, ["source", "target", "score"])
