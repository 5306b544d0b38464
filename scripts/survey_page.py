"""Write the page on the 550 networks."""

import shutil
from pathlib import Path
from typing import TYPE_CHECKING

from localpath.experiments.compare.gather import write_frame
from localpath.experiments.survey.page import survey_page, survey_table
from localpath.reporting.results import Results
from localpath.study.jobs.harness import job
from localpath.support.files import write_text

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    results = Results(snakemake.input)
    write_text(snakemake.output.page, survey_page(results, snakemake.params.fixed))
    write_frame(snakemake.output.table, survey_table(results).round(6).reset_index())
    for picture in snakemake.output.pictures:
        name = Path(picture).stem.replace("survey", "compare")
        shutil.copyfile(results.files[f"pictures/{name}"], picture)
