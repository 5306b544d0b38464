"""The page that asks whether the paper's conclusions hold on a collection of networks."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from localpath.errors import LocalpathError
from localpath.experiments.paper.claims.verdicts import COMPETITIVE_PERCENT
from localpath.experiments.paper.conclusions import LONG_DISTANCE
from localpath.experiments.paper.evidence import Conclusion, Evidence, Side, weigh
from localpath.experiments.paper.names import PAPER_INDICES, PAPER_SPECS
from localpath.experiments.survey.names import EQUIVALENCE_SPLITS
from localpath.network.rich_club import RICH_SHARE
from localpath.reporting.document import fill
from localpath.reporting.results import Results
from localpath.reporting.style import GREY, LineStyle, new_panels, nth_colour
from localpath.reporting.tables import Cell, PrintedTable, to_markdown
from localpath.statistics.across_networks import ALL, means_by_network, real_networks

#: LP beats CN if its AUC is higher by more than this.
MARGIN = 0.01
#: Many of the 550 networks are snapshots of this one, so the page also leaves them out.
_BOARDS = "Norwegian_Board_of_Directors"
#: What LP can do on a network, each with its heading in the table.
_OUTCOMES = {
    "beats CN": "Beats CN",
    "matches Katz": "Matches Katz",
    "both": "Both",
    "neither": "Neither",
}
_GLOBAL_INDICES = {"simrank": "SimRank", "lhn2": "LHN2", "act": "ACT"}
_PROPERTIES = ["group", "split", "nodes", "links", "clustering", "harmonic_distance"]

#: PA *does well* from this AUC on.
GOOD_AUC = 0.7
#: There is a *rich club* if the hubs have this many times the links that rewiring gives them.
CLUB_COEFFICIENT = 1.1
#: "Only" is read as on at least this share of the networks.
_NEARLY_ALL = 0.9
_CLUB_COLUMNS = ["pa", "pa_rewired", "rich_club"]


def survey_table(results: Results) -> pd.DataFrame:
    """A row for each network, with all that the page is made from."""
    aucs = _index_means(results, "auc").dropna()
    precisions = _index_means(results, "ap")
    if aucs.empty or precisions.dropna().empty:
        raise LocalpathError(
            "the survey needs cn, lp and katz with the metrics auc and ap, as in "
            "examples/icon550.yaml"
        )
    table = results["compare/networks"].set_index("dataset")[_PROPERTIES]
    table = table.join(aucs, how="inner")
    table = table.join(precisions, rsuffix="_ap")
    return table.join(results["compare/survey_trials"].set_index("dataset"))


def _index_means(results: Results, metric: str) -> pd.DataFrame:
    datasets = real_networks(results["compare/networks"])
    return means_by_network(results["compare/summary"], metric, datasets).reindex(
        columns=PAPER_SPECS
    )


def survey_page(results: Results, fixed_epsilon: float) -> str:
    """The page in Markdown."""
    table = _add_outcomes(survey_table(results))
    domains = _means({name or "other": members for name, members in table.groupby("group")})
    domains_equally = domains.mean().to_frame("Each domain counted equally").T
    rows = pd.concat(
        [
            domains,
            _means({"All": table}),
            domains_equally.assign(networks=len(table)),
            _means(_subsets_by_shape(table)),
            _means(_subsets_by_modes(table)),
        ]
    )

    ranks = results.where("compare/ranks", group=ALL).sort_values("mean_rank", kind="stable")
    tuned = table.dropna(subset="lp_best")
    with_better_sign = tuned[["lp_fixed", "lp_negated"]].max(axis=1)
    has_random_split = table["split"] == "random"
    return fill(
        Path(__file__).with_name("templates") / "survey.md",
        table=to_markdown(_summary_table(rows)),
        rows=rows.to_dict("index"),
        domains=domains.to_dict("index"),
        margin=MARGIN,
        percent=COMPETITIVE_PERCENT,
        long_distance=LONG_DISTANCE,
        flat_boards=table[~_has_triangles(table) & _is_board(table)],
        random_splits=int(has_random_split.sum()),
        random_boards=int((has_random_split & _is_board(table)).sum()),
        fixed=fixed_epsilon,
        fixed_losses=100 * (1 - tuned["lp_fixed"] / tuned["lp_best"]),
        signed_losses=100 * (1 - with_better_sign / tuned["lp_best"]),
        rich_club=judge_rich_club(table),
        good_auc=GOOD_AUC,
        club_coefficient=CLUB_COEFFICIENT,
        rich_share=RICH_SHARE,
        **_content_on_equivalence(results, table),
        order=ranks.groupby("metric")["index"].agg(list).to_dict(),
    )


def _content_on_equivalence(results: Results, table: pd.DataFrame) -> dict[str, Any]:
    """SimRank, LHN2 and ACT, against LP and Katz on the same few splits."""
    scores = results.where("compare/scores", metric="auc")
    scores = scores[scores["realisation"] <= EQUIVALENCE_SPLITS]
    rivals = scores.pivot_table("value", "dataset", "index")[["lp", "katz"]]
    aucs = rivals.join(table[["simrank", "lhn2", "act"]]).dropna()
    best_rival = aucs[["lp", "katz"]].max(axis=1)

    rows = []
    for column, label in _GLOBAL_INDICES.items():
        shares = [
            (aucs[column] > aucs["lp"] + MARGIN).mean(),
            (aucs[column] < aucs["lp"] - MARGIN).mean(),
            (aucs[column] > best_rival + MARGIN).mean(),
        ]
        cells = [Cell(f"{share:.0%}") for share in shares]
        rows.append([Cell(label), Cell(f"{aucs[column].mean():.3f}"), *cells])
    caption = (
        f"On {len(aucs)} networks, where LP's mean AUC is {aucs['lp'].mean():.3f} and Katz's is "
        f"{aucs['katz'].mean():.3f}."
    )
    header = ["Index", "Mean AUC", "Beats LP", "Loses to LP", "Beats both LP and Katz"]
    is_better = aucs[["simrank", "lhn2"]].max(axis=1) > best_rival + MARGIN
    return {
        "equivalence_table": to_markdown(PrintedTable(caption, header, rows)),
        "equivalence_wins": is_better.mean(),
        "equivalence_splits": int(scores["realisation"].max()),
    }


def _is_board(table: pd.DataFrame) -> pd.Series:
    return table.index.to_series().str.contains(_BOARDS)


def _has_triangles(table: pd.DataFrame) -> pd.Series:
    return table["clustering"] > 0


def _subsets_by_shape(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    is_board = _is_board(table)
    has_triangles = _has_triangles(table)
    subsets = {}
    if is_board.any():
        subsets["The board snapshots"] = table[is_board]
        subsets["All but the boards"] = table[~is_board]
    subsets["No triangles"] = table[~has_triangles]
    subsets["With triangles"] = table[has_triangles]

    clustered = table[has_triangles & ~is_board]
    if is_board.any():
        subsets["With triangles, no boards"] = clustered
    has_long_distances = clustered["harmonic_distance"] >= LONG_DISTANCE
    subsets["… of those, short distances"] = clustered[~has_long_distances]
    subsets["… of those, long distances"] = clustered[has_long_distances]
    return subsets


def _subsets_by_modes(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The two-colourable networks, which were run both with one mode and with two."""
    as_one_mode = table.dropna(subset=[f"{index}_two_mode" for index in PAPER_SPECS])
    if as_one_mode.empty:
        return {}
    two_mode_aucs = {index: as_one_mode[f"{index}_two_mode"] for index in PAPER_SPECS}
    as_two_modes = _add_outcomes(as_one_mode.assign(**two_mode_aucs))
    return {
        "Two-colourable, run as one mode": as_one_mode,
        "… run as two modes": as_two_modes,
        "All, with those as two modes": pd.concat([table.drop(as_one_mode.index), as_two_modes]),
    }


def _add_outcomes(table: pd.DataFrame) -> pd.DataFrame:
    """Add a column of True and False for each of the outcomes."""
    lowest_match = table["katz"] * (1 - COMPETITIVE_PERCENT / 100)
    beats_cn = table["lp"] - table["cn"] > MARGIN
    matches_katz = table["lp"] > lowest_match
    table = table.copy()
    table["beats CN"] = beats_cn
    table["matches Katz"] = matches_katz
    table["both"] = beats_cn & matches_katz
    table["neither"] = ~beats_cn & ~matches_katz
    table["cn_matches"] = table["cn"] > lowest_match
    return table


def _means(subsets: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """A row for each subset that is not empty. The mean of an outcome is its share."""
    means = {}
    for name, subset in subsets.items():
        if not subset.empty:
            means[name] = subset.mean(numeric_only=True).to_dict() | {"networks": len(subset)}
    return pd.DataFrame.from_dict(means, orient="index")


def _summary_table(means: pd.DataFrame) -> PrintedTable:
    rows = []
    for name, record in means.to_dict("index").items():
        row = [Cell(str(name)), Cell(f"{record['networks']:.0f}")]
        row += [Cell(f"{record[index]:.3f}") for index in PAPER_SPECS]
        row += [Cell(f"{record[outcome]:.0%}") for outcome in _OUTCOMES]
        rows.append(row)
    caption = "Mean AUCs, and the share of the networks on which LP does each thing."
    return PrintedTable(caption, ["", "Networks", *PAPER_INDICES, *_OUTCOMES.values()], rows)


def judge_rich_club(table: pd.DataFrame) -> Conclusion:
    """`table` has a row for each network, as survey.csv has."""
    return weigh("PA does well only where there is a rich club", *_evidence_on_rich_clubs(table))


def _evidence_on_rich_clubs(table: pd.DataFrame) -> Iterator[Evidence]:
    table = table[_CLUB_COLUMNS].dropna()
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
    table = results["compare/survey_trials"][_CLUB_COLUMNS].dropna()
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
