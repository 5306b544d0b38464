"""The tables of `compare`."""

import pandas as pd

from localpath.evaluation.metrics import metric
from localpath.reporting.results import Results
from localpath.reporting.tabular import Cell, Table, bold_best, reasons

SIGNIFICANCE = 0.05


def metric_table(results: Results, name: str) -> Table:
    runs = results["compare/timing"]
    datasets, indices = list(runs["dataset"].unique()), list(runs["index"].unique())
    keys = ["dataset", "index"]
    means = results.where("compare/summary", metric=name).set_index(keys)
    tests = results.where("compare/tests", metric=name).set_index(keys)
    statuses = runs.set_index(keys)["status"]

    def cell(key: tuple[str, str]) -> Cell:
        if key not in means.index:
            return Cell(statuses[key].partition(":")[0])
        mean, error = means.loc[key, ["mean", "se"]]
        text = f"{mean:.3f}" + (f" ± {error:.3f}" if pd.notna(error) else "")
        if key in tests.index and tests.loc[key, "p_holm"] < SIGNIFICANCE:
            text += " ↑" if tests.loc[key, "difference"] > 0 else " ↓"
        return Cell(text, float(mean))

    columns = [bold_best([cell((dataset, index)) for index in indices]) for dataset in datasets]
    notes = [
        f"↑ and ↓: above or below {reference} in a paired test that allows for the overlap of the "
        f"splits, with Holm's correction over this table, at p < {SIGNIFICANCE}."
        for reference in tests["reference"].unique()
    ]
    return Table(
        f"{metric(name).label}: mean ± standard error over the realisations. The best is in bold.",
        ["Index", *datasets],
        [[Cell(index), *cells] for index, cells in zip(indices, zip(*columns))],
        notes + reasons(runs, indices),
    )
