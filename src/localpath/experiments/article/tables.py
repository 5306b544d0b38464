"""The tables of the text that describe a run: its datasets, and the parameters that it chose."""

from dataclasses import replace
from typing import Any

from localpath.errors import OK
from localpath.experiments.paper.optima import has_edge_optimum
from localpath.experiments.paper.published import published
from localpath.experiments.paper.samples import on_all_splits
from localpath.experiments.paper.tables import TABLES
from localpath.reporting.results import Results
from localpath.reporting.tables import EDGE_NOTE, Cell, PrintedTable, parameter_cell
from localpath.support.files import Row
from localpath.support.wording import join_words

#: The result file without which each of the paper's tables is left out.
_NEEDS = {
    "table1_topology": "topology",
    "table2_accuracy": "accuracy",
    "table3_time": "timing",
    "table4_higher_order": "accuracy",
}
_TUNED = {"LP": "ε of LP", "Katz": "β of Katz", "LP4": "ε of LP, n = 4"}


def paper_tables(results: Results) -> dict[str, PrintedTable]:
    """Those whose experiment was run, with the paper's values, by the name of their files."""
    records = results.where("topology").to_dict("records")
    added = [record["dataset"] for record in records if not _is_the_papers(results, record)]
    notes = []
    if 0 < len(added) < len(records):
        notes.append(f"The paper has no values for our addition, {join_words(added)}.")
    tables = {}
    for name, make_table in TABLES.items():
        if _NEEDS[name] in results.files:
            table = make_table(results, detailed=True).fit_to_page()
            tables[name] = replace(table, notes=[*table.notes, *notes])
    return tables


def _is_the_papers(results: Results, record: Row) -> bool:
    sha256 = published()["datasets"].get(results.key_of(record["dataset"]))
    return sha256 is not None and (record["status"] != OK or record["sha256"] == sha256)


def origin(entry: dict[str, Any]) -> str:
    """Where a dataset or a collection of the config comes from."""
    if entry.get("networkx"):
        return f"NetworkX's {entry['networkx']}"
    return str(entry.get("url") or entry.get("path") or "the model")


def datasets_table(results: Results, config: dict[str, Any]) -> PrintedTable:
    records = results["topology"].to_dict("records")
    the_papers = {record["dataset"] for record in records if _is_the_papers(results, record)}
    run = {*results["topology"]["dataset"], *results["compare/networks"]["dataset"]}
    rows = []
    for key, entry in config["datasets"].items():
        label = results.label_of(key)
        if label not in run:
            continue
        description = origin(entry).rpartition("/")[2]
        if label in the_papers:
            description = published()["descriptions"][key]
        elif the_papers:
            description = f"Our addition: {description}"
        rows.append([Cell(label), Cell(description), Cell(entry.get("credit", ""))])
    for name, entry in config["collections"].items():
        description = f"A collection: {origin(entry).rpartition('/')[2]}"
        rows.append([Cell(name), Cell(description), Cell(entry.get("credit", ""))])
    header = ["Network", "What it is", "Credit"]
    return PrintedTable("The networks of this run.", header, rows, is_prose=True)


def parameters_table(results: Results) -> PrintedTable:
    rows = []
    for dataset in results.where("accuracy")["dataset"].unique():
        optima = [_optimum_cell(results, dataset, index) for index in _TUNED]
        validated = [_validated_cell(results, dataset, index) for index in _TUNED]
        rows.append([Cell(dataset), *optima, *validated])
    caption = (
        "The optimal parameters on the splits of the first seed. The last three columns give the "
        "mean AUC when the parameter is chosen on validation links instead."
    )
    header = ["Network", *_TUNED.values(), "LP", "Katz", "LP, n = 4"]
    return PrintedTable(caption, header, rows, [EDGE_NOTE])


def _optimum_cell(results: Results, dataset: str, index: str) -> Cell:
    optima = results.values("accuracy", "parameter", dataset=dataset, index=index)
    if len(optima) == 0:
        return Cell("–")
    return parameter_cell(optima[0], is_at_edge=has_edge_optimum(results, index, dataset=dataset))


def _validated_cell(results: Results, dataset: str, index: str) -> Cell:
    aucs = on_all_splits(results, "validated_auc", dataset=dataset, index=index)
    if len(aucs) == 0:
        return Cell("–")
    return Cell(f"{aucs.mean():.3f}", aucs.mean())
