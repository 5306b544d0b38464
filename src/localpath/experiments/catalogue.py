"""The texts that the report and the page of results share: captions, and two introductions."""

from typing import NamedTuple


class Picture(NamedTuple):
    name: str
    caption: str


_SPREAD = "Bars show one standard deviation over the realisations."
_SLOPES = f"Lines are fitted to the larger half of the points. {_SPREAD}"

#: The paper's figures.
FIGURES = {
    "Fig. 1": Picture(
        "fig1_noise", f"Accuracy against noise, at the optimal parameters. {_SPREAD}"
    ),
    "Fig. 2": Picture(
        "fig2_density", f"Accuracy against degree, at the optimal parameters. {_SPREAD}"
    ),
    "Fig. 3": Picture(
        "fig3_traversal", "Step 2 counts the walks of length 2, and step 3 those of length 3."
    ),
    "Fig. 4": Picture("fig4_time_size", f"Time against the number of nodes. {_SLOPES}"),
    "Fig. 5": Picture("fig5_time_degree", f"Time against the degree. {_SLOPES}"),
}

#: Our figures, by title.
DIAGNOSTICS = {
    "Every AUC against the paper's": Picture(
        "agreement",
        "The AUC cells of Tables II and IV. Bars show one standard error of our mean.",
    ),
    "The AUC against ε and β": Picture(
        "parameters",
        "Mean AUC at each parameter. Each panel has its own scale. A star marks the optimum, and "
        "the dashed line is CN.",
    ),
    "The AUC against the weighting": Picture(
        "weighting",
        "Mean AUC, at the best ε or β for each point. A negative power favours weak ties, 0 "
        "ignores the weights, and a short half-life favours recent links.",
    ),
}

CONTROLS = Picture(
    "controls",
    "Mean AUC under each control, with one standard deviation. PA is the product of the two "
    "degrees. ε is chosen within each control. β stays at its optimum in Table II, as a "
    "fraction of 1/λ_max. The dotted line is guessing.",
)

WHY = Picture(
    "why",
    "The probe links by the distance between their ends in the training set. Bars show each "
    "group's share of the links, and markers its AUC against all the pairs with no link. 5+ "
    "includes ends that no path joins. The dotted line is guessing.",
)

REACH = (
    "Once a link is hidden, its two ends are some steps apart. CN reaches the link if they are "
    "two steps apart, LP if they are at most three, and Katz if any path joins them. A link beyond "
    "an index's reach scores zero. It then ties with most of the pairs that have no link, and a "
    "tie counts as half a win. So in a sparse network, an index's AUC is about the share of the "
    "probe links within its reach, plus half of the rest."
)

EQUIVALENCE = (
    "CN, LP and Katz take two nodes to be alike if they share neighbours, or are near. The paper "
    "asks whether regular equivalence would do better: two nodes are alike if their neighbours "
    "are alike. SimRank and LHN2 measure that. ACT is 1 over the time that a random walk takes to "
    "go from one node to the other and back."
)
