"""Our AUCs against the paper's."""

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from localpath.paper.claims.verdicts import DIFFERS, NOT_RUN
from localpath.reporting.results import Results
from localpath.reporting.series import PAPER_INDICES, LineStyle, paper_style, without_line
from localpath.reporting.style import GREY, new_panels, say_empty
from localpath.statistics.estimates import standard_error


def agreement_figure(results: Results) -> Figure:
    """First our AUC against the paper's, and then their difference by network."""
    claims = results["claims"]
    claims = claims[claims["quantity"].isin(PAPER_INDICES) & (claims["verdict"] != NOT_RUN)]
    claims = claims.drop_duplicates(["dataset", "quantity"])  # Tables II and IV both print LP.
    figure, (left, right) = new_panels(2, columns=2, height=3.4)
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
        hollow: LineStyle = paper_style(index) | {"markerfacecolor": "none"}
        left.errorbar(paper_auc, aucs.mean(), error, **hollow)

        x = datasets.index(claim["dataset"]) + _offset(index)
        gap = aucs.mean() - paper_auc
        right.errorbar(x, gap, error, **paper_style(index))
        if claim["verdict"] == DIFFERS:
            right.annotate("differs", (x, gap), (6, 0), textcoords="offset points", va="center")

    handles = [
        Line2D([], [], label=name, **without_line(paper_style(name))) for name in PAPER_INDICES
    ]
    left.axline((0.9, 0.9), slope=1, color=GREY, linewidth=0.8, zorder=0)
    left.set(xlabel="AUC in the paper", ylabel="Our AUC")
    left.legend(handles=handles)
    right.axhline(0, color=GREY, linewidth=0.8, zorder=0)
    right.set_xticks(range(len(datasets)), datasets)
    right.set_ylabel("Ours − the paper's")
    return figure


def _offset(index: str) -> float:
    """Sets the indices of one network side by side, around its tick."""
    middle = (len(PAPER_INDICES) - 1) / 2
    return 0.14 * (PAPER_INDICES.index(index) - middle)
