"""Copy the current results into the docs."""

import shutil
from pathlib import Path
from typing import TYPE_CHECKING

from localpath.experiments.report import snapshot_page
from localpath.reporting.results import Results
from localpath.study.jobs.harness import job
from localpath.support.files import write_text

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    results = Results(snakemake.input, snakemake.params.dataset_labels)
    write_text(snakemake.output.page, snapshot_page(results, snakemake.params.seed))
    for picture in snakemake.output.pictures:
        shutil.copyfile(results.files[f"pictures/{Path(picture).stem}"], picture)
