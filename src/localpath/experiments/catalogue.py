"""The one list of the workflow's targets and figures.

A new figure takes a function in its experiment's `figures.py`, an entry here, and a rule. The
report, the targets and the closing lines of `localpath reproduce` follow from the entry.
"""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

#: The places in the report. "paper" has the paper's own figures, and "more" those that we add.
Section = Literal["paper", "agreement", "why", "controls", "more", "compare", "robustness"]
#: What a study must have for a figure to show something. `planning/figures.py` tests each.
Need = Literal[
    "networks",
    "model",
    "timing",
    "the paper's networks",
    "several weightings",
    "several indices",
    "the paper's indices",
    "a swept parameter",
    "a varied model",
]
#: The model's points on the figure's axis, and the metrics, the leading one and the indices' labels
#: of `compare`.
Setting = Literal["points", "metrics", "metric", "labels"]


class Target(NamedTuple):
    description: str
    #: The patterns of its own files in results/. Any other file there belongs to `all`.
    results: tuple[str, ...] = ()


class Figure(NamedTuple):
    #: The name of its files in figures/.
    name: str
    #: "MODULE:FUNCTION", within `experiments`. It takes a `Results`, and returns the figure.
    function: str
    #: The files in results/ that it reads. To the function, any other is an empty table.
    results: tuple[str, ...]
    section: Section
    title: str
    caption: str
    needs: Need | None = None
    #: Further arguments of the function: fixed ones, and those that it takes from the config.
    arguments: Mapping[str, Any] = {}
    settings: tuple[Setting, ...] = ()

    @property
    def target(self) -> str:
        return self.section if self.section in TARGETS else "all"


TARGETS = {
    "all": Target("the figures, the tables and the report; it is the default"),
    "figures": Target("the paper's figures"),
    "tables": Target("the paper's tables"),
    "report": Target("the verdicts, and the page with all the results"),
    "article": Target("the report as a PDF", ("article.pdf", "tables/with_paper*")),
    "compare": Target("any indices against the baselines", ("compare/*",)),
    "robustness": Target(
        "the same with more links hidden, and with false links added",
        ("robustness.csv", "tables/robustness_*"),
    ),
    "equivalence": Target("SimRank, LHN2 and ACT on each dataset", ("equivalence.csv",)),
    "predictions": Target("the likeliest missing links of each dataset", ("predictions/*",)),
    "splits": Target("each dataset's splits as CSV files", ("splits/*",)),
}

#: The result files of `compare`, and what each holds.
COMPARISON_RESULTS = {
    "compare/scores.csv": "Each metric of each index, on each split of each network.",
    "compare/summary.csv": "The mean and the standard error of each metric, by network and index.",
    "compare/tests.csv": "Each index against the reference index, on each network.",
    "compare/timing.csv": "The time of one ranking, by network and index.",
    "compare/networks.csv": "The size, shape and status of each network.",
    "compare/ranks.csv": "The mean rank of each index over the networks.",
    "compare/pairs.csv": "Each index against each other one, over the networks.",
    "compare/curves.csv": "The points of the ROC and precision–recall curves.",
    "compare/parameters.csv": "The accuracy of each index at each value of its parameter.",
    "compare/indices.csv": "The label of each index.",
}
_COMPARED = tuple(COMPARISON_RESULTS)

_SPREAD = "Bars show one standard deviation over the realisations."
_SLOPES = f"Lines are fitted to the larger half of the points. {_SPREAD}"
_BANDS = "Bands show one standard deviation over the splits."

#: Within a section of the report, they come in this order.
FIGURES = [
    Figure(
        "fig1_noise",
        "paper.figures:accuracy_figure",
        results=("model_accuracy.csv",),
        section="paper",
        title="Fig. 1",
        caption=f"Accuracy against noise, at the optimal parameters. {_SPREAD}",
        needs="model",
        arguments={"axis": "noise"},
        settings=("points",),
    ),
    Figure(
        "fig2_density",
        "paper.figures:accuracy_figure",
        results=("model_accuracy.csv",),
        section="paper",
        title="Fig. 2",
        caption=f"Accuracy against degree, at the optimal parameters. {_SPREAD}",
        needs="model",
        arguments={"axis": "degree"},
        settings=("points",),
    ),
    Figure(
        "fig3_traversal",
        "paper.traversal_figure:traversal_figure",
        results=("traversal.json",),
        section="paper",
        title="Fig. 3",
        caption="Step 2 counts the walks of length 2, and step 3 those of length 3.",
        needs="timing",
    ),
    Figure(
        "fig4_time_size",
        "paper.figures:time_figure",
        results=("timing_nodes.csv",),
        section="paper",
        title="Fig. 4",
        caption=f"Time against the number of nodes. {_SLOPES}",
        needs="timing",
        arguments={"axis": "nodes"},
    ),
    Figure(
        "fig5_time_degree",
        "paper.figures:time_figure",
        results=("timing_degree.csv",),
        section="paper",
        title="Fig. 5",
        caption=f"Time against the degree. {_SLOPES}",
        needs="timing",
        arguments={"axis": "degree"},
    ),
    Figure(
        "agreement",
        "paper.figures:agreement_figure",
        results=("claims.csv",),
        section="agreement",
        title="Every AUC against the paper's",
        caption="The AUC cells of Tables II and IV. A bar shows the gap that the sampling error of "
        "both means and the paper's rounding allow, at the 99% level. So a cell differs if its bar "
        "misses zero.",
        needs="the paper's networks",
    ),
    Figure(
        "why",
        "why.figures:why_figure",
        results=("groups.csv",),
        section="why",
        title="The probe links by distance, and the AUC of CN, LP and Katz on each group",
        caption="The probe links by the distance between their ends in the training set. Bars show "
        "each group's share of the links, and markers its AUC against all the pairs with no link. "
        "5+ includes ends that no path joins. The dotted line is guessing.",
        needs="networks",
    ),
    Figure(
        "parameters",
        "paper.figures:parameters_figure",
        results=("sweeps.csv", "accuracy.csv"),
        section="more",
        title="The AUC against ε and β",
        caption="Mean AUC at each parameter. Each panel has its own scale. A star marks the "
        "optimum, and the dashed line is CN.",
        needs="networks",
    ),
    Figure(
        "controls",
        "paper.figures:controls_figure",
        results=("controls.csv",),
        section="controls",
        title="The AUC under each control",
        caption="Mean AUC under each control, with one standard deviation. PA is the product of "
        "the two degrees. ε is chosen within each control. β stays at its optimum in Table II, as "
        "a fraction of 1/λ_max. The dotted line is guessing.",
        needs="networks",
    ),
    Figure(
        "weighting",
        "paper.figures:paper_weighting_figure",
        results=("sweeps.csv",),
        section="more",
        title="The AUC against the weighting",
        caption="Mean AUC, at the best ε or β for each point. A negative power favours weak ties, "
        "0 ignores the weights, and a short half-life favours recent links.",
        needs="several weightings",
    ),
    Figure(
        "compare_differences",
        "compare.figures:differences_figure",
        results=_COMPARED,
        section="compare",
        title="Which indices differ",
        caption="The indices in order of mean rank, which is in brackets, 1 being the best. A "
        "filled square marks each pair that Wilcoxon's test cannot tell apart, with Holm's "
        "correction, at p < 0.05.",
        needs="several indices",
        settings=("metrics",),
    ),
    Figure(
        "compare_model",
        "compare.figures:model_figure",
        results=_COMPARED,
        section="compare",
        title="Accuracy on the model",
        caption="Accuracy against each value of the model that a collection varies. Bars show one "
        "standard deviation over the members with that value.",
        needs="a varied model",
        settings=("metric",),
    ),
    Figure(
        "compare_gains",
        "compare.figures:gains_figure",
        results=_COMPARED,
        section="compare",
        title="Where LP gains",
        caption="How much LP gains over CN and over Katz. Each point is a network.",
        needs="the paper's indices",
        settings=("metric",),
    ),
    Figure(
        "compare_ranks",
        "compare.figures:ranks_figure",
        results=_COMPARED,
        section="compare",
        title="Mean ranks",
        caption="Each index's rank by its mean on a network, 1 being the best.",
        needs="several indices",
        settings=("metrics",),
    ),
    Figure(
        "compare_parameters",
        "compare.figures:sweeps_figure",
        results=_COMPARED,
        section="compare",
        title="Accuracy against the parameter",
        caption="Each index's accuracy against its parameter, on the links that choose it. Each "
        "line is a network.",
        needs="a swept parameter",
    ),
    Figure(
        "compare_time",
        "compare.figures:time_figure",
        results=_COMPARED,
        section="compare",
        title="Accuracy against time",
        caption="Mean accuracy against the geometric mean of the time to score and rank every "
        "pair once.",
        settings=("metrics",),
    ),
    Figure(
        "compare_curves",
        "compare.figures:compared_curves_figure",
        results=_COMPARED,
        section="compare",
        title="Curves",
        caption="ROC and precision–recall curves of the first split, at 50 levels of recall. The "
        "tables give means over all the splits. Each curve has the parameter of its own metric, "
        "the AUC or average precision.",
    ),
    Figure(
        "robustness_probe_fraction",
        "robustness.figures:robustness_figure",
        results=("robustness.csv",),
        section="robustness",
        title="Fewer links",
        caption=f"Accuracy as more of the links are hidden. {_BANDS}",
        arguments={"sweep": "probe_fraction"},
        settings=("labels",),
    ),
    Figure(
        "robustness_spurious",
        "robustness.figures:robustness_figure",
        results=("robustness.csv",),
        section="robustness",
        title="False links",
        caption="Accuracy as random false links are added to the training set. They are neither "
        f"probe links nor negatives. {_BANDS}",
        arguments={"sweep": "spurious"},
        settings=("labels",),
    ),
]
