"""List a dataset's likeliest missing links."""

from typing import TYPE_CHECKING

from localpath.budget import Budget
from localpath.errors import TooLargeError, UnsuitedError
from localpath.evaluation.prediction import pair_columns, predictions
from localpath.evaluation.protocol import Protocol
from localpath.files import write_csv
from localpath.indices.registry import parse_spec
from localpath.keywords import picked
from localpath.pipeline.jobs.dataset_networks import open_dataset, origin_of
from localpath.pipeline.jobs.harness import job
from localpath.pipeline.jobs.paper_experiments import best_weighting, status_of
from localpath.reading.listing import ReadOptions
from localpath.reading.load import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake) as log:
    params, options = snakemake.params, snakemake.params.options
    origin, _ = origin_of(params.source, snakemake.input.downloads)
    reading, protocol = picked(ReadOptions, params.source), Protocol(**params.protocol)
    network = load(origin, reading, reading.component == "giant")[0]
    spec, budget = parse_spec(options["index"]), Budget(**params.budget)
    try:
        weightings = protocol.weightings()
        weighting = weightings[0]
        if len(weightings) > 1:
            known, given = open_dataset(origin, params.source)[:2]
            weighting = best_weighting(spec, protocol.splits(known, False, given), budget)
            chosen = " and ".join(f"{key} {value:g}" for key, value in weighting.columns.items())
            log.warning("the predictions take %s, which has the best AUC", chosen)
        top = options.get("per_node", options["top"])
        best = predictions(
            weighting.applied(network), spec, top, budget, None, "per_node" in options
        )
        columns = pair_columns(network, best.sources, best.targets) | {"score": best.scores}
        rows: list[dict] = [
            dict(zip(columns, row)) for row in zip(*(own.tolist() for own in columns.values()))
        ]
    except (TooLargeError, UnsuitedError) as error:
        log.warning(status := status_of(error))
        rows = [{"status": status}]
    write_csv(snakemake.output[0], rows, ["source", "target", "score"])
