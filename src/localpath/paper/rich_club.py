"""The paper's remark that PA does well only where there is a rich club, on a collection."""

from collections.abc import Iterator

import pandas as pd
from matplotlib.figure import Figure

from localpath.paper.evidence import Conclusion, Evidence, Side, weigh
from localpath.reporting.results import Results
from localpath.reporting.series import LineStyle, nth_colour
from localpath.reporting.style import GREY, new_panels

#: PA *does well* from this AUC on.
GOOD_AUC = 0.7
#: There is a *rich club* if the hubs have this many times the links that rewiring gives them.
CLUB_COEFFICIENT = 1.1
#: "Only" is read as on at least this share of the networks.
_NEARLY_ALL = 0.9
_COLUMNS = ["pa", "pa_rewired", "rich_club"]


def judge_rich_club(table: pd.DataFrame) -> Conclusion:
    """`table` has a row for each network, as survey.csv has."""
    return weigh("PA does well only where there is a rich club", *_evidence(table))


def _evidence(table: pd.DataFrame) -> Iterator[Evidence]:
    table = table[_COLUMNS].dropna()
    good = table[table["pa"] >= GOOD_AUC]
    if good.empty:
        yield Evidence(Side.NEITHER, "PA does well on none of these networks.")
        return
    n_clubs = int((good["rich_club"] >= CLUB_COEFFICIENT).sum())
    counts = f"PA does well on {len(good)} of {len(table)} networks, and {n_clubs} of those"
    share = n_clubs / len(good)
    yield Evidence.for_if(share > 0.5, f"{counts} ({share:.0%}) have a rich club.")
    if 0.5 < share < _NEARLY_ALL:
        yield Evidence(Side.AGAINST, f"The other {len(good) - n_clubs} have none.")
    yield Evidence(
        Side.NEITHER,
        f"Its mean AUC on them is {good['pa'].mean():.3f}, and {good['pa_rewired'].mean():.3f} "
        "after rewiring, which leaves the degrees and no club.",
    )
    correlations = table.assign(lead=table["pa"] - table["pa_rewired"]).corr("spearman")
    if correlations.notna().all(axis=None):
        yield Evidence(
            Side.NEITHER,
            "Over all the networks, the rank correlation of PA's AUC is "
            f"{correlations['pa']['pa_rewired']:.2f} with its AUC after rewiring, and "
            f"{correlations['pa']['rich_club']:.2f} with the coefficient. That of its lead over "
            f"the rewired twin with the coefficient is {correlations['lead']['rich_club']:.2f}.",
        )


def rich_club_figure(results: Results) -> Figure:
    """PA's AUC against the coefficient, and against its AUC after rewiring."""
    table = results["compare/survey_trials"][_COLUMNS].dropna()
    figure, (club_axes, control_axes) = new_panels(2, columns=2, height=3.2)
    dots = {
        "marker": "o",
        "markersize": 2.6,
        "linestyle": "",
        "color": nth_colour(0),
        "alpha": 0.6,
        "mfc": nth_colour(0),
        "mew": 0,
    }
    guide: LineStyle = {"color": GREY, "linewidth": 0.8, "linestyle": ":", "zorder": 0}

    club_axes.plot("rich_club", "pa", data=table, **dots)
    club_axes.axvline(CLUB_COEFFICIENT, **guide)
    club_axes.axhline(GOOD_AUC, **guide)
    club_axes.set(xlabel="Normalised rich-club coefficient", ylabel="AUC of PA")

    control_axes.plot("pa_rewired", "pa", data=table, **dots)
    control_axes.axline((0.5, 0.5), slope=1, **guide)
    control_axes.set(xlabel="AUC of PA after rewiring", ylabel="AUC of PA")
    return figure
