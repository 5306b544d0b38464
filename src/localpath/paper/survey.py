"""The page that asks whether the paper's conclusion holds on the 550 networks."""

from pathlib import Path

import pandas as pd

from localpath.errors import LocalpathError
from localpath.reporting.page import render
from localpath.reporting.results import Results
from localpath.reporting.tabular import Cell, PrintedTable, markdown
from localpath.statistics.across_networks import ALL, real, wide

#: A difference in AUC smaller than this counts as none.
MARGIN = 0.01
_BOARDS = "Norwegian_Board_of_Directors"
_SHARES = ["beats CN", "matches Katz", "both", "neither"]


def survey_page(results: Results) -> str:
    facts = results["compare/networks"].set_index("dataset")
    aucs, precisions = (
        wide(results["compare/summary"], name, real(results["compare/networks"]))
        .reindex(columns=["cn", "lp", "katz"])
        .dropna()
        for name in ("auc", "ap")
    )
    if aucs.empty or precisions.empty or not facts.index.str.contains(_BOARDS).any():
        raise LocalpathError("the survey needs the config examples/icon550.yaml")
    facts = facts.loc[aucs.index]
    beats, matches = aucs["lp"] - aucs["cn"] > MARGIN, aucs["katz"] - aucs["lp"] <= MARGIN
    table = aucs.assign(**dict(zip(_SHARES, (beats, matches, beats & matches, ~beats & ~matches))))
    table = table.join(precisions, rsuffix="_ap").astype(float)
    boards, flat = facts.index.str.contains(_BOARDS), facts["clustering"].fillna(0) == 0
    far = facts["harmonic_distance"] >= 5
    subsets = {group: facts["group"] == group for group in sorted(facts["group"].unique())}
    subsets |= {
        "All": facts["group"].notna(),
        "The board snapshots": boards,
        "All but the boards": ~boards,
        "No triangles": flat,
        "With triangles": ~flat,
        "With triangles, no boards": ~flat & ~boards,
        "… of those, mean distance under 5": ~flat & ~boards & ~far,
        "… of those, 5 or more": ~flat & ~boards & far,
    }
    rows = pd.DataFrame({name: table[own].mean() for name, own in subsets.items()}).T
    rows["networks"] = [own.sum() for own in subsets.values()]
    groups = facts["group"].nunique()
    equal = (
        rows.iloc[:groups]
        .mean()
        .to_frame("Each domain counted equally")
        .T.assign(networks=len(table))
    )
    rows = pd.concat([rows.iloc[: groups + 1], equal, rows.iloc[groups + 1 :]])
    ranks = results.where("compare/ranks", group=ALL).sort_values("mean_rank", kind="stable")
    return render(
        Path(__file__).with_name("templates") / "survey.md",
        results,
        table=markdown(_table(rows)),
        rows=rows.to_dict("index"),
        domains=rows.iloc[:groups].to_dict("index"),
        margin=MARGIN,
        flat_boards=int((flat & boards).sum()),
        random_splits=int((facts["split"] == "random").sum()),
        random_boards=int((facts["split"] == "random")[boards].sum()),
        flat_aucs=table[flat & boards].mean(),
        order={name: own["index"].tolist() for name, own in ranks.groupby("metric")},
    )


def _table(rows: pd.DataFrame) -> PrintedTable:
    def cells(row: dict[str, float]) -> list[str]:
        means = [f"{row[index]:.3f}" for index in ("cn", "lp", "katz")]
        return [f"{row['networks']:.0f}", *means, *(f"{row[key]:.0%}" for key in _SHARES)]

    return PrintedTable(
        "Mean AUCs, and the share of the networks on which LP does each thing.",
        ["", "Networks", "CN", "LP", "Katz", *(key[0].upper() + key[1:] for key in _SHARES)],
        [[*map(Cell, [str(name), *cells(row)])] for name, row in rows.to_dict("index").items()],
    )
