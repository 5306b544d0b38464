"""Our AUCs against the paper's."""

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from localpath.reporting.results import Results
from localpath.reporting.style import GREY, SERIES, new_figure, say_empty
from localpath.statistics.estimates import standard_error


def agreement_figure(results: Results) -> Figure:
    claims = results["claims"]
    cells = claims[claims["quantity"].isin(list(SERIES)) & (claims["verdict"] != "not run")]
    cells = cells.drop_duplicates(["dataset", "quantity"])
    figure = new_figure(7.4, 3.4)
    direct, residual = figure.subplots(1, 2, width_ratios=[1, 1.25])
    if cells.empty:
        for axes in (direct, residual):
            say_empty(axes, "none of the paper's\nnetworks was run")
        return figure
    names = list(cells["dataset"].unique())
    for cell in cells.itertuples():
        aucs = results.values("realisations", "auc", dataset=cell.dataset, index=cell.quantity)
        paper, error, look = float(cell.paper), standard_error(aucs), SERIES[cell.quantity]
        place = names.index(cell.dataset) + 0.14 * (list(SERIES).index(cell.quantity) - 2)
        direct.errorbar(paper, aucs.mean(), error, markerfacecolor="none", **look)
        residual.errorbar(place, aucs.mean() - paper, error, **look)
        if cell.verdict == "differs":
            at = (place, aucs.mean() - paper)
            residual.annotate("differs", at, (6, 0), textcoords="offset points", va="center")
    direct.axline((0.9, 0.9), slope=1, color=GREY, linewidth=0.8, zorder=0)
    direct.set(xlabel="AUC in the paper", ylabel="Our AUC")
    direct.legend(handles=[Line2D([], [], linestyle="", label=k, **v) for k, v in SERIES.items()])
    residual.axhline(0, color=GREY, linewidth=0.8, zorder=0)
    residual.set_xticks(range(len(names)), names)
    residual.set_ylabel("Ours − the paper's")
    return figure
