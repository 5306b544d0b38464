"""A *long* table has a row for each attribute of each node: the node, a feature and its value."""

import re

import numpy as np

from localpath.errors import LocalpathError
from localpath.reading.attributes.cell_lists import to_cell
from localpath.reading.attributes.columns import NodeMatrix, NodeTable
from localpath.reading.attributes.id_column import ROW_NUMBERS, Nodes
from localpath.reading.numbers import to_floats
from localpath.reading.tables.table import is_missing, is_number

_FEATURE_HEADING = re.compile(
    r"(?i)(feat(ure)?|attr(ibute)?|variable|property|key|tag|keyword|word|term|token)"
    r"([ _]?(id|idx|index|name))?"
)
#: Without such a heading, it takes so many rows for a node. Fewer repeats are slips.
_ROWS_A_NODE = 1.5
#: Numbers that fill less than this share of the cells are counts, and the other cells are zeros.
_SPARSE_SHARE = 0.5
_MAX_COLUMNS_OF_TEXT = 1000


def read_long_table(
    name: str, columns: list[list[str]], nodes: Nodes
) -> NodeTable | NodeMatrix | None:
    """None if it is no long table. With no column of values, the features are tags."""
    columns = [cells for cells in columns if cells[0] not in (ROW_NUMBERS, "")]
    if len(columns) not in (2, 3):
        return None
    id_heading, feature_heading = columns[0][0], columns[1][0]
    has_header = id_heading not in nodes.labels and id_heading not in columns[0][1:]
    ids, features, *values = (cells[has_header:] for cells in columns)
    labels = sorted(set(ids))
    n_matched = len(nodes.labels & set(labels))
    if len(labels) == len(ids) or 2 * n_matched < min(len(labels), len(nodes.labels)):
        return None
    if len(ids) == len(nodes.labels) and not nodes.are_headed(id_heading):
        return None  # It has a row for each node, and its first column only repeats a few numbers.
    if any(len(nodes.labels & set(cells)) > len(labels) for cells in values):
        return None  # The ids are in the last column.
    if not (has_header and _FEATURE_HEADING.fullmatch(feature_heading)):
        # A list of links looks the same, and would hand the hidden links to the index.
        may_be_links = 2 * len(nodes.labels & set(features)) > len(set(features))
        both_repeat = len(ids) >= _ROWS_A_NODE * max(len(labels), len(set(features)))
        if may_be_links or not both_repeat or 2 * n_matched < len(nodes.labels):
            return None

    labels = [label for label in labels if label in nodes.labels or not is_missing(label)]
    description = f"{name}, with a row for each node and feature"
    id_heading = id_heading if has_header else ""
    if not values:
        tags: dict[str, set[str]] = {label: set() for label in ids}
        for label, feature in zip(ids, features):
            tags[label].update([] if is_missing(feature) else [feature])
        title = feature_heading if has_header else "tags"
        cells = {title: [to_cell(tags[label]) for label in labels]}
        return NodeTable(labels, cells, [title], description, id_heading)
    return _widen(labels, ids, features, values[0], description)._replace(id_heading=id_heading)


def _widen(
    labels: list[str], ids: list[str], features: list[str], values: list[str], description: str
) -> NodeTable | NodeMatrix:
    from scipy.sparse import coo_array

    names = sorted(set(features), key=lambda name: (len(name), name))
    row_of = dict(zip(labels, range(len(labels))))
    column_of = dict(zip(names, range(len(names))))
    value_at: dict[tuple[int, int], str] = {}
    for label, feature, value in zip(ids, features, values):
        if label not in row_of:
            continue
        if value_at.setdefault((row_of[label], column_of[feature]), value) != value:
            raise LocalpathError(
                f"the node {label!r} has two values for {feature!r}. Give each node one row, or "
                "one for each feature."
            )

    shape = (len(labels), len(names))
    is_sparse = len(value_at) < _SPARSE_SHARE * shape[0] * shape[1]
    if is_sparse and all(is_number(value) or is_missing(value) for value in set(values)):
        places = np.array(list(value_at)).T
        matrix = coo_array((to_floats(list(value_at.values())), tuple(places)), shape)
        return NodeMatrix(labels, matrix, names, description)
    if len(names) > _MAX_COLUMNS_OF_TEXT and is_sparse:
        raise LocalpathError(f"it has {len(names):,} features, so their values must be numbers")
    cells = {name: [""] * len(labels) for name in names}
    for (row, column), value in value_at.items():
        cells[names[column]][row] = value
    return NodeTable(labels, cells, names, description)
