"""Copy the current results into the docs."""

import shutil
from pathlib import Path
from typing import TYPE_CHECKING

from localpath.experiments.article.text import write_up
from localpath.reporting.document import as_markdown
from localpath.reporting.results import Results
from localpath.study.jobs.harness import job
from localpath.support.files import write_text

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

NOTICE = "<!-- The target `snapshot` writes this from experiments/article/templates/. -->"

with job(snakemake):
    results = Results(snakemake.input, snakemake.params.dataset_labels)
    text = as_markdown(write_up(results, snakemake.params.config))
    write_text(snakemake.output.page, f"{text}\n{NOTICE}\n")
    for picture in snakemake.output.pictures:
        shutil.copyfile(results.files[f"pictures/{Path(picture).stem}"], picture)
