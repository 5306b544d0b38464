"""List a dataset's likeliest missing links."""

from typing import TYPE_CHECKING

from localpath import commands
from localpath.errors import error_status
from localpath.evaluation.runner import MARKED
from localpath.files import write_csv
from localpath.options import Options
from localpath.pipeline.jobs.dataset_networks import origin_of
from localpath.pipeline.jobs.harness import job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake) as log:
    params, wanted = snakemake.params, snakemake.params.options
    origin, _ = origin_of(params.source, snakemake.input.downloads)
    values = params.source | params.protocol | params.budget
    try:
        if len(Options.of(values).protocol.weightings()) > 1:
            (sweep,) = commands.evaluate(origin, Options.of(values), [wanted["index"]], []).values()
            best = sweep.settings[sweep.best(sweep.probe, "auc")].weighting.columns
            chosen = " and ".join(f"{key} {value:g}" for key, value in best.items())
            log.warning("the predictions take %s, which has the best AUC", chosen)
            values |= best
        columns = commands.predict(
            origin, Options.of(values), wanted["index"], wanted["top"], wanted.get("per_node")
        )
        cells = zip(*(own.tolist() for own in columns.values()))
        rows: list[dict] = [dict(zip(columns, row)) for row in cells]
    except MARKED as error:
        log.warning(status := error_status(error))
        rows = [{"status": status}]
    write_csv(snakemake.output[0], rows, ["source", "target", "score"])
