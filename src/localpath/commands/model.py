"""The command `model`: one network of the paper's model."""

from typing import Any

from localpath.network.model import DIMENSIONS, grow_network, node_vectors
from localpath.options.model import Model
from localpath.support.arrays import Columns
from localpath.support.files import check_output, write_rows


def model(options: Model, *, vectors: Any) -> Columns:
    """The links. `vectors` names a file for the nodes' hidden numbers."""
    path = check_output(vectors, (".csv",), [])
    source, target = grow_network(options).links.T
    if path:
        header = ["node", *(f"v{count}" for count in range(1, DIMENSIONS + 1))]
        rows = [[node, *vector] for node, vector in enumerate(node_vectors(options).tolist())]
        write_rows(path, header, rows)
    return {"source": source, "target": target}
