"""Several tables of attributes as one: for other nodes, or with further columns."""

import numpy as np

from localpath.network.attributes import Attributes, Column
from localpath.reading.attributes.columns import to_attributes


def join_tables(tables: list[Attributes]) -> Attributes:
    from scipy.sparse import coo_array

    if len(tables) == 1:
        return tables[0]
    labels = sorted({label for table in tables for label in table.labels})
    row_of_label = dict(zip(labels, range(len(labels))))
    names = _name_columns(tables)
    columns = _join_columns(tables, names)
    entries = [(name, value) for name, own in columns.items() for value in own.categories or [""]]
    position_of = dict(zip(entries, range(len(entries))))

    values = coo_array((len(labels), len(entries))).tocsr()
    is_missing = {name: np.ones(len(labels), bool) for name in columns if columns[name].is_measured}
    for table, own_names in zip(tables, names):
        rows = np.array([row_of_label[label] for label in table.labels])
        positions = []
        for name, column in zip(own_names, table.columns):
            positions += [position_of[name, value] for value in column.categories or [""]]
            if column.is_measured:
                is_missing[name][rows] = False
        own = table.values[:-1].tocoo()
        values += coo_array((own.data, (rows[own.row], np.take(positions, own.col))), values.shape)

    gap_rows = [np.flatnonzero(mask) for mask in is_missing.values()]
    if gap_rows:
        gap_columns = np.repeat(
            [position_of[name, ""] for name in is_missing], list(map(len, gap_rows))
        )
        gaps = np.full(len(gap_columns), np.nan)
        values += coo_array((gaps, (np.concatenate(gap_rows), gap_columns)), values.shape)
    return to_attributes(labels, list(columns.values()), values)


def _name_columns(tables: list[Attributes]) -> list[list[str]]:
    """Tables of different nodes share a column that has the same heading and kind in both."""
    names = []
    earlier: dict[str, tuple[str, set[str]]] = {}
    for number, table in enumerate(tables, 1):
        labels = set(table.labels)
        own_names = []
        for name, kind, _ in table.columns:
            if name in earlier:
                earlier_kind, earlier_labels = earlier[name]
                has_heading = not name.startswith("column ")
                if has_heading and kind == earlier_kind and labels.isdisjoint(earlier_labels):
                    earlier[name] = (kind, earlier_labels | labels)
                else:
                    name = f"{name} of table {number}"
            earlier.setdefault(name, (kind, labels))
            own_names.append(name)
        names.append(own_names)
    return names


def _join_columns(tables: list[Attributes], names: list[list[str]]) -> dict[str, Column]:
    columns: dict[str, Column] = {}
    for table, own_names in zip(tables, names):
        for name, column in zip(own_names, table.columns):
            categories = {*column.categories, *columns.get(name, column).categories}
            columns[name] = Column(name, column.kind, tuple(sorted(categories)))
    return columns
