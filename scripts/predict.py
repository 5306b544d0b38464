"""List a dataset's likeliest missing links."""

from pathlib import Path
from typing import TYPE_CHECKING

from localpath.experiments.predictions.run import PredictionFiles, write_predictions
from localpath.study.jobs.harness import job
from localpath.study.networks import find_origin
from localpath.support.usage import note_file

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    params = snakemake.params
    origin, _ = find_origin(params.source, snakemake.input.downloads)
    for path in params.options.get("inputs", []):
        note_file(path)
    settings = params.source | params.protocol | params.budget | params.options
    if params.exclude:
        note_file(params.exclude)
        settings["exclude"] = params.exclude
    files = PredictionFiles(*(Path(snakemake.output[name]) for name in PredictionFiles._fields))
    write_predictions(params.dataset, origin, params.options["index"], settings, files)
