"""The result files, read on demand."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from localpath.arrays import Array
from localpath.files import read_json

_TEXT_COLUMNS = {
    *("dataset", "index", "reference", "metric", "status", "sha256", "notes", "hardware"),
    *("place", "quantity", "paper", "ours", "verdict", "note"),
    *("group", "control", "split", "other", "same_as", "kind", "cause", "conclusion", "evidence"),
    "about",
}
_KEY_COLUMNS = ("nodes", "degree", "noise", "realisation", "parameter", "milliseconds", "bytes")
_WORDS = {"": float("nan"), "True": True, "False": False}


def read_table(path: str | Path) -> pd.DataFrame:
    """Read a result file. Names stay text, even NA or 007, and floats keep every digit."""
    columns = {}
    for name, cells in pd.read_csv(path, dtype=str, keep_default_na=False).items():
        numbers = name not in _TEXT_COLUMNS
        codes, distinct = cells.factorize()
        values = [*map(_number if numbers else _text, distinct.tolist())]
        kind = None if values else float if numbers else str
        columns[name] = pd.Series(values, dtype=kind).take(codes).reset_index(drop=True)
    return pd.DataFrame(columns)


def by_setting(sweeps: pd.DataFrame) -> pd.DataFrame:
    """With weights, each training set scales the grid. The first one's values stand for all."""
    place = sweeps.groupby(["dataset", "index", "realisation"]).cumcount()
    settings = sweeps.groupby(["dataset", "index", place.to_numpy()])
    return sweeps.assign(parameter=settings["parameter"].transform("first"))


def _text(cell: str) -> str:
    return cell[1:] if cell[:2] in ("'=", "'+", "'-", "'@") else cell


def _number(cell: str) -> float:
    return _WORDS[cell] if cell in _WORDS else int(cell) if cell.isdecimal() else float(cell)


class Results:
    """`results["accuracy"]` is results/accuracy.csv.

    Only the given files are read. Any other is taken as empty, whatever an earlier run has left.
    """

    def __init__(self, paths: Iterable[str | Path]) -> None:
        names = {Path(path).with_suffix("").as_posix(): Path(path) for path in paths}
        self.files = {name.rpartition("results/")[2]: path for name, path in names.items()}
        self._read: dict[str, pd.DataFrame] = {}

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._read:
            self._read[name] = read_table(self.files[name]) if name in self.files else _empty()
        return self._read[name]

    def json(self, name: str) -> Any:
        return read_json(self.files[name]) if name in self.files else None

    def where(self, name: str, **wanted: Any) -> pd.DataFrame:
        """The rows that hold a result and have these values."""
        rows = self[name]
        if "status" in rows:
            rows = rows[rows["status"] == "ok"]
        for column, value in wanted.items():
            rows = rows[rows[column] == value]
        return rows

    def values(self, name: str, column: str, **wanted: Any) -> Array:
        """One column of those rows. It is empty if the experiment did not run."""
        return self.where(name, **wanted).reindex(columns=[column])[column].dropna().to_numpy()


def _empty() -> pd.DataFrame:
    kinds = dict.fromkeys(_TEXT_COLUMNS, str) | dict.fromkeys(_KEY_COLUMNS, float)
    return pd.DataFrame({name: pd.Series(dtype=kind) for name, kind in kinds.items()})
