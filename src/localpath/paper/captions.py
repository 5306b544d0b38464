"""The figures of the report, each with the name of its files and its caption."""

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
        "Mean AUC at each parameter. Each panel has its own scale, and a star marks the optimum.",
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
