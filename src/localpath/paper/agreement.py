"""Our AUCs against the paper's."""

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from localpath.paper.claims.verdicts import DIFFERS, NOT_RUN
from localpath.reporting.results import Results
from localpath.reporting.style import GREY, PAGE_WIDTH, SERIES, new_figure, say_empty
from localpath.statistics.estimates import standard_error


def agreement_figure(results: Results) -> Figure:
    """On the left our AUC against the paper's, and on the right their difference by network."""
    claims = results["claims"]
    claims = claims[claims["quantity"].isin(list(SERIES)) & (claims["verdict"] != NOT_RUN)]
    claims = claims.drop_duplicates(["dataset", "quantity"])  # Tables II and IV both print LP.
    figure = new_figure(PAGE_WIDTH, 3.4)
    left, right = figure.subplots(1, 2, width_ratios=[1, 1.25])
    if claims.empty:
        for axes in (left, right):
            say_empty(axes, "none of the paper's\nnetworks was run")
        return figure

    datasets = list(claims["dataset"].unique())
    for claim in claims.to_dict("records"):
        index = claim["quantity"]
        aucs = results.values("realisations", "auc", dataset=claim["dataset"], index=index)
        paper_auc = float(claim["paper"])
        error = standard_error(aucs)
        left.errorbar(paper_auc, aucs.mean(), error, markerfacecolor="none", **SERIES[index])

        x = datasets.index(claim["dataset"]) + _offset(index)
        gap = aucs.mean() - paper_auc
        right.errorbar(x, gap, error, **SERIES[index])
        if claim["verdict"] == DIFFERS:
            right.annotate("differs", (x, gap), (6, 0), textcoords="offset points", va="center")

    handles = [Line2D([], [], linestyle="", label=name, **style) for name, style in SERIES.items()]
    left.axline((0.9, 0.9), slope=1, color=GREY, linewidth=0.8, zorder=0)
    left.set(xlabel="AUC in the paper", ylabel="Our AUC")
    left.legend(handles=handles)
    right.axhline(0, color=GREY, linewidth=0.8, zorder=0)
    right.set_xticks(range(len(datasets)), datasets)
    right.set_ylabel("Ours − the paper's")
    return figure


def _offset(index: str) -> float:
    """Sets the indices of one network side by side, around its tick."""
    middle = (len(SERIES) - 1) / 2
    return 0.14 * (list(SERIES).index(index) - middle)
