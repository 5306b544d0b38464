"""What the user is told about a table of attributes: what became of each column, and any doubts."""

import re
from collections.abc import Set

import numpy as np

from localpath.errors import spell_option
from localpath.network.attributes import FEW_COLUMNS, KINDS, NUMBERS, Attributes
from localpath.reading.attributes.columns import Encoded
from localpath.reading.checks.misreadings import near_duplicate_warnings

#: What Gephi, Cytoscape, igraph and NetworkX compute from the links.
_FROM_THE_LINKS = re.compile(
    r"(?i)degree$|page_?rank|modularity|betweenness|closeness|centrality|cluster|eccentricity"
    r"|communit|louvain|leiden|infomap|partition|component|coreness|triangles|eigenvector|layout"
    r"|node2vec|deepwalk|(^|[\W_])(module|k.?core|core.?number|hub|authority|deg)($|[\W_])"
)
#: A layout has at least two of these, as numbers.
_COORDINATE = re.compile(
    r"(?i)((.*[\W_]|pos|coord)?[xyz](pos|[\W_].*\D)?|_?(pos|position|coords?) \d)"
)
#: So few different whole numbers may be codes. So may more, if each is shared by so many nodes.
_FEW_CODES = 12
_NODES_A_CODE = 10
_MAX_COLUMNS_HINTED = 50


def describe_columns(encoded: Encoded) -> list[str]:
    groups: dict[str, list[str]] = {f"as {kind}": [] for kind in KINDS}
    for column in encoded.attributes.columns:
        groups[f"as {column.kind}"].append(column.name)
    for name, reason in encoded.left_out.items():
        groups.setdefault(f"left out, since it {reason}", []).append(name)
    return [f"{title}: {_list_names(names)}" for title, names in groups.items() if names]


def _list_names(names: list[str]) -> str:
    return f"{len(names)} columns" if len(names) > FEW_COLUMNS else ", ".join(names)


def id_warnings(attributes: Attributes, nodes: Set[str], unlinked: list[str]) -> list[str]:
    """An id that is no node may be a node with no link, or one that is spelled another way."""
    without_a_row = sorted(nodes - attributes.row_of_label.keys())
    if not (without_a_row and unlinked):
        return []
    warnings = near_duplicate_warnings([*without_a_row, *unlinked], len(without_a_row))
    if 2 * len(without_a_row) > len(nodes) and 2 * len(unlinked) > len(attributes.labels):
        warnings.append(
            f"check the reading: few of the ids are nodes. {unlinked[0]!r} is none, and the node "
            f"{without_a_row[0]!r} has no row."
        )
    return warnings


def leak_warnings(attributes: Attributes) -> list[str]:
    columns = attributes.columns
    names = [name for name, _, _ in columns if _FROM_THE_LINKS.search(name)]
    coordinates = [
        name for name, kind, _ in columns if kind == NUMBERS and _COORDINATE.fullmatch(name)
    ]
    if 2 <= len(coordinates) <= FEW_COLUMNS:
        names += [name for name in coordinates if name not in names]
    if not names:
        return []
    return [
        f"if {_list_names(names)} came from the links, as a layout or a community does, they leak "
        "the hidden links into an evaluation. Choose other columns with "
        f"{spell_option('attribute_columns', 'A,B')}."
    ]


def code_warnings(attributes: Attributes) -> list[str]:
    """Whole numbers may be amounts, or may stand for groups. Only the user knows."""
    positions = np.cumsum([0, *(column.width for column in attributes.columns)])
    numeric = [
        (column.name, position)
        for column, position in zip(attributes.columns, positions)
        if column.kind == NUMBERS
    ]
    if len(numeric) > _MAX_COLUMNS_HINTED:
        return []
    values = attributes.values[:, [position for _, position in numeric]].toarray()
    names = [
        name for (name, _), own in zip(numeric, values.T) if _may_be_codes(own[~np.isnan(own)])
    ]
    if not names:
        return []
    words = ",".join(name.removeprefix("column ") for name in names[:FEW_COLUMNS])
    return [
        f"the few different whole numbers in {_list_names(names)} were taken as amounts. If they "
        f"stand for groups, set {spell_option('categories', words)}."
    ]


def _may_be_codes(values: np.ndarray) -> bool:
    distinct = np.unique(values)
    if len(distinct) < 3 or (distinct != distinct.round()).any() or 2 * len(distinct) > len(values):
        return False
    counts_from_one = distinct[0] in (0, 1) and distinct[-1] < 1.25 * len(distinct)
    are_shared = _NODES_A_CODE * len(distinct) <= len(values)
    return len(distinct) <= _FEW_CODES or bool(counts_from_one and are_shared)
