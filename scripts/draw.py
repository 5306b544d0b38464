"""Draw some figures from the result files. The rule names the function that draws each."""

from pkgutil import resolve_name
from typing import TYPE_CHECKING

from localpath.reporting.results import Results
from localpath.reporting.style import save_figure, use_style
from localpath.study.jobs.harness import job
from localpath.study.jobs.job_logs import is_new_in_this_run

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake) as log:
    log.addFilter(is_new_in_this_run)
    use_style(snakemake.params.style["path"])
    for name, drawing in snakemake.params.drawings.items():
        results = Results(snakemake.input, drawing.get("dataset_labels"))
        draw = resolve_name(drawing["function"])
        save_figure(draw(results, **drawing["arguments"]), name, snakemake.output)
