"""The page that asks whether the paper's conclusions hold on a collection of networks."""

from pathlib import Path

import pandas as pd

from localpath.errors import LocalpathError
from localpath.paper.claims.verdicts import COMPETITIVE_PERCENT
from localpath.paper.conclusions import LONG_DISTANCE
from localpath.reporting.page import render
from localpath.reporting.results import Results
from localpath.reporting.tabular import Cell, PrintedTable, markdown
from localpath.statistics.across_networks import ALL, means_by_network, real_networks

#: LP beats CN if its AUC is higher by more than this.
MARGIN = 0.01
_BOARDS = "Norwegian_Board_of_Directors"
_INDICES = ["cn", "lp", "katz"]
_SHARES = ["beats CN", "matches Katz", "both", "neither"]
_FACTS = ["group", "split", "nodes", "links", "clustering", "harmonic_distance"]


def survey_table(results: Results) -> pd.DataFrame:
    """A row for each network, with all that the page is made from."""
    networks = results["compare/networks"]
    aucs, precisions = (
        means_by_network(results["compare/summary"], name, real_networks(networks)).reindex(
            columns=_INDICES
        )
        for name in ("auc", "ap")
    )
    if aucs.dropna().empty or precisions.dropna().empty:
        raise LocalpathError(
            "the survey needs cn, lp and katz with the metrics auc and ap, as in "
            "examples/icon550.yaml"
        )
    table = networks.set_index("dataset")[_FACTS].join(aucs.dropna(), how="inner")
    table = table.join(precisions, rsuffix="_ap")
    return table.join(results["compare/survey_trials"].set_index("dataset"))


def survey_page(results: Results, fixed: float) -> str:
    table = _judged(survey_table(results))
    boards = table.index.str.contains(_BOARDS)
    flat, far = table["clustering"].fillna(0) == 0, table["harmonic_distance"] >= LONG_DISTANCE
    domains = _means({name or "other": own for name, own in table.groupby("group")})
    equal = domains.mean().to_frame("Each domain counted equally").T.assign(networks=len(table))
    subsets = {"No triangles": table[flat], "With triangles": table[~flat]}
    if boards.any():
        subsets = {
            "The board snapshots": table[boards],
            "All but the boards": table[~boards],
        } | subsets
        subsets["With triangles, no boards"] = table[~flat & ~boards]
    subsets["… of those, short distances"] = table[~flat & ~boards & ~far]
    subsets["… of those, long distances"] = table[~flat & ~boards & far]
    colourable = table.dropna(subset=[f"{index}_two_mode" for index in _INDICES])
    two_mode = colourable.assign(**{index: colourable[f"{index}_two_mode"] for index in _INDICES})
    subsets["Two-colourable, run as one mode"] = colourable
    subsets["… run as two modes"] = _judged(two_mode)
    subsets["All, with those as two modes"] = pd.concat(
        [table.drop(colourable.index), _judged(two_mode)] if len(colourable) else [colourable]
    )
    rows = pd.concat([domains, _means({"All": table}), equal, _means(subsets)])
    ranks = results.where("compare/ranks", group=ALL).sort_values("mean_rank", kind="stable")
    tried = table.dropna(subset="lp_best")
    sign_tuned = tried[["lp_fixed", "lp_negated"]].max(axis=1)
    return render(
        Path(__file__).with_name("templates") / "survey.md",
        results,
        table=markdown(_printed(rows)),
        rows=rows.to_dict("index"),
        domains=domains.to_dict("index"),
        margin=MARGIN,
        percent=COMPETITIVE_PERCENT,
        long_distance=LONG_DISTANCE,
        flat_boards=table[flat & boards],
        random_splits=int((table["split"] == "random").sum()),
        random_boards=int((table["split"] == "random")[boards].sum()),
        fixed=fixed,
        fixed_losses=100 * (1 - tried["lp_fixed"] / tried["lp_best"]),
        signed_losses=100 * (1 - sign_tuned / tried["lp_best"]),
        order={name: own["index"].tolist() for name, own in ranks.groupby("metric")},
    )


def _judged(table: pd.DataFrame) -> pd.DataFrame:
    least = table["katz"] * (1 - COMPETITIVE_PERCENT / 100)
    beats, matches = table["lp"] - table["cn"] > MARGIN, table["lp"] > least
    shares = dict(zip(_SHARES, (beats, matches, beats & matches, ~beats & ~matches)))
    return table.assign(**shares, cn_matches=table["cn"] > least)


def _means(subsets: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """A row for each subset that is not empty."""
    means = {
        name: own.mean(numeric_only=True).to_dict() | {"networks": len(own)}
        for name, own in subsets.items()
        if len(own)
    }
    return pd.DataFrame.from_dict(means, orient="index")


def _printed(rows: pd.DataFrame) -> PrintedTable:
    def cells(row: dict[str, float]) -> list[str]:
        means = [f"{row[index]:.3f}" for index in _INDICES]
        return [f"{row['networks']:.0f}", *means, *(f"{row[key]:.0%}" for key in _SHARES)]

    return PrintedTable(
        "Mean AUCs, and the share of the networks on which LP does each thing.",
        ["", "Networks", "CN", "LP", "Katz", *(key[0].upper() + key[1:] for key in _SHARES)],
        [[*map(Cell, [str(name), *cells(row)])] for name, row in rows.to_dict("index").items()],
    )
