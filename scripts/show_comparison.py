"""Draw the comparison's plots."""

from pathlib import Path
from typing import TYPE_CHECKING

from localpath.pipeline.jobs.harness import job
from localpath.reporting.across_network_plots import differences_figure, gains_figure
from localpath.reporting.comparison_plots import ranks_figure, time_figure
from localpath.reporting.curve_plots import curves_figure
from localpath.reporting.model_plots import model_figure
from localpath.reporting.results import Results
from localpath.reporting.style import save, use_style
from localpath.statistics.across_networks import real

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    use_style(snakemake.params.style["path"])
    results, metrics = Results(snakemake.input), snakemake.params.metrics
    curves, names = results["compare/curves"], real(results["compare/networks"])
    save(
        curves_figure(curves[curves["dataset"].isin(names)]),
        "compare_curves",
        snakemake.output.figures,
    )
    save(differences_figure(results, metrics), "compare_differences", snakemake.output.figures)
    leading = "auc" if "auc" in metrics else metrics[0]
    save(gains_figure(results, leading), "compare_gains", snakemake.output.figures)
    if any(Path(path).stem == "compare_model" for path in snakemake.output.figures):
        save(model_figure(results, leading), "compare_model", snakemake.output.figures)
    save(ranks_figure(results, metrics), "compare_ranks", snakemake.output.figures)
    save(time_figure(results, metrics), "compare_time", snakemake.output.figures)
