"""The result files, read on demand."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from localpath.errors import OK
from localpath.support.arrays import Array
from localpath.support.files import read_json, unescape_formula
from localpath.support.wording import REWIRED

#: These columns hold text in every result file. All others hold numbers.
_TEXT_COLUMNS = {
    "about",
    "as_published",
    "by",
    "cause",
    "conclusion",
    "control",
    "dataset",
    "evidence",
    "explanation",
    "group",
    "hardware",
    "index",
    "kind",
    "label",
    "measured_on",
    "metric",
    "note",
    "notes",
    "other",
    "ours",
    "paper",
    "place",
    "quantity",
    "reference",
    "same_as",
    "sha256",
    "split",
    "status",
    "sweep",
    "symbol",
    "verdict",
}
#: The numeric columns by which rows are selected, and which an empty table must therefore have.
_KEY_COLUMNS = ("nodes", "degree", "noise", "realisation", "parameter", "milliseconds", "bytes")


class Results:
    """The tables of a run: `results["accuracy"]` is results/accuracy.csv.

    Only the given files are read. Any other is taken as empty, whatever an earlier run has left.
    For what is shown, `dataset_labels` puts a dataset's label in the place of its key.
    """

    def __init__(
        self, paths: Iterable[str | Path], dataset_labels: Mapping[str, str] | None = None
    ) -> None:
        self.dataset_labels = dict(dataset_labels or {})
        self.files: dict[str, Path] = {}
        for path in map(Path, paths):
            name = path.with_suffix("").as_posix().rpartition("results/")[2]
            self.files[name] = path
        self._tables: dict[str, pd.DataFrame] = {}
        self._columns: dict[tuple[str, str], Array] = {}

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._tables:
            if name in self.files:
                self._tables[name] = self._label_datasets(read_table(self.files[name]))
            else:
                self._tables[name] = _empty_table()
        return self._tables[name]

    def _label_datasets(self, table: pd.DataFrame) -> pd.DataFrame:
        if not self.dataset_labels or "dataset" not in table:
            return table
        controls = {key + REWIRED: label + REWIRED for key, label in self.dataset_labels.items()}
        return table.replace({"dataset": controls | self.dataset_labels})

    def label_of(self, key: str) -> str:
        return self.dataset_labels.get(key, key)

    def key_of(self, dataset: str) -> str:
        """The key in the config of the dataset that a table calls so."""
        keys = {label: key for key, label in self.dataset_labels.items()}
        return keys.get(dataset, dataset)

    def labels(self) -> dict[str, str]:
        """The display name of each index of `compare`. An earlier release stored none."""
        rows = self["compare/indices"]
        return dict(zip(rows["index"], rows["label"]))

    def with_labels(self) -> "Results":
        """The same results, with the display names in place of the indices' own."""
        renamed = Results(self.files.values(), self.dataset_labels)
        for name in self.files:
            if name.startswith("compare/") and name not in ("compare/indices", "compare/scores"):
                columns = [column for column in ("index", "other") if column in self[name]]
                renamed._tables[name] = self[name].replace(dict.fromkeys(columns, self.labels()))
        return renamed

    def json(self, name: str) -> Any:
        """The content of a JSON result, or None if it is not among the files."""
        if name not in self.files:
            return None
        return read_json(self.files[name])

    def where(self, name: str, **conditions: Any) -> pd.DataFrame:
        """The rows that hold a result, and have the given value in each given column."""
        return self[name][self._select(name, conditions)]

    def values(self, name: str, column: str, **conditions: Any) -> Array:
        """One column of those rows. It is empty if the experiment did not run."""
        if column not in self[name]:
            return np.empty(0)
        values = self._column(name, column)[self._select(name, conditions)]
        return values[pd.notna(values)]

    def _select(self, name: str, conditions: dict[str, Any]) -> Array:
        """In NumPy, since the verdicts ask thousands of times, and pandas is slow to begin."""
        if "status" in self[name]:
            conditions = conditions | {"status": OK}
        is_selected = np.ones(len(self[name]), bool)
        for column, value in conditions.items():
            is_selected &= self._column(name, column) == value
        return is_selected

    def _column(self, name: str, column: str) -> Array:
        if (name, column) not in self._columns:
            self._columns[name, column] = self[name][column].to_numpy()
        return self._columns[name, column]


def read_table(path: str | Path) -> pd.DataFrame:
    """Read a result file. Names stay text, even NA or 007, and floats keep every digit."""
    table = pd.read_csv(path, dtype=str, keep_default_na=False)
    columns = {}
    for name, cells in table.items():
        columns[name] = _parse_column(cells, is_text=name in _TEXT_COLUMNS)
    return pd.DataFrame(columns)


def align_grids(sweeps: pd.DataFrame) -> pd.DataFrame:
    """Give the nth point of a grid the same parameter in every realisation.

    With weights, each training set scales the grid. The first one's values stand for all.
    """
    position = sweeps.groupby(["dataset", "index", "realisation"]).cumcount()
    grid_points = sweeps.groupby(["dataset", "index", position.to_numpy()])
    return sweeps.assign(parameter=grid_points["parameter"].transform("first"))


def _parse_column(cells: pd.Series, *, is_text: bool) -> pd.Series:
    if cells.empty:
        return pd.Series([], dtype=str if is_text else float)
    # A long column has few distinct cells, so each of them is parsed once.
    codes, distinct_cells = cells.factorize()
    parse = unescape_formula if is_text else _parse_number
    values = pd.Series([parse(cell) for cell in distinct_cells.tolist()])
    return values.take(codes).reset_index(drop=True)


def _parse_number(cell: str) -> float:
    if cell == "":
        return float("nan")
    if cell in ("True", "False"):
        return cell == "True"
    if cell.isdecimal():
        return int(cell)
    return float(cell)


def _empty_table() -> pd.DataFrame:
    text_columns = {name: pd.Series(dtype=str) for name in _TEXT_COLUMNS}
    key_columns = {name: pd.Series(dtype=float) for name in _KEY_COLUMNS}
    return pd.DataFrame(text_columns | key_columns)
