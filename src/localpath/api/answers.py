"""The commands' results as data frames, for the functions and for a `Predictor` alike."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from localpath.errors import warn

if TYPE_CHECKING:
    from pandas import DataFrame

    from localpath.commands.fitting import Fitted


def list_links(
    fitted: "Fitted", node: object, targets: Any, plot: Any, out: Any, node_objects: bool
) -> "DataFrame":
    from localpath.commands.predict import predict

    if node is None:
        nodes = None
    elif isinstance(node, tuple):  # A tuple is one node, as in NetworkX's lattices.
        nodes = [node]
    else:
        nodes = to_list(node)
    as_objects = _wants_objects(fitted, node_objects)
    forecast = predict(fitted, nodes=nodes, targets=targets, plot=plot, out=out)
    frame = to_frame(forecast.columns(as_objects=as_objects))
    if forecast.hits is not None:
        frame.attrs["hits"] = tuple(forecast.hits)
        frame.attrs["missing"] = forecast.missing
    return frame


def score_pairs(indices: Sequence["Fitted"], pairs: Any, node_objects: bool) -> "DataFrame":
    from localpath.commands.score import score

    return to_frame(score(indices, pairs, as_objects=_wants_objects(indices[0], node_objects)))


def explain_score(fitted: "Fitted", top: int, pair: Any, plot: Any) -> "DataFrame":
    from localpath.commands.explain import explain

    if pair is None:
        table, _ = explain(fitted, pair=None, plot=plot)
        return to_frame(table)[:top]
    table, features = explain(fitted.asked({"top": top}), pair=pair, plot=plot)
    frame = to_frame(table).astype({"length": "Int64", "contribution": float})
    if features:
        frame.attrs["features"] = features
    return frame


def _wants_objects(fitted: "Fitted", node_objects: bool) -> bool:
    """The user is told if text would not find the nodes again."""
    objects = fitted.fit.network.objects
    if not node_objects and objects is not None:
        example = next((node for node in objects if not isinstance(node, str)), None)
        if example is not None:
            warn(
                f"the nodes come back as text, so {example!r:.40} is {str(example)!r:.40}. For "
                "your own nodes, set `node_objects=True`."
            )
    return node_objects


def to_list(value: Any) -> list[Any]:
    """One value, or several. Some fitted methods can be iterated over, and are still one."""
    if isinstance(value, str) or hasattr(value, "fit") or not hasattr(value, "__iter__"):
        return [value]
    return list(value)


def to_frame(table: list[dict[str, Any]] | dict[str, Any]) -> "DataFrame":
    """From rows, or from columns."""
    from pandas import DataFrame

    if isinstance(table, list):
        return DataFrame(table)
    columns = {}
    for name, values in table.items():
        # As a list, text gets pandas' usual type, and nodes that are numbers become numbers.
        columns[name] = values.tolist() if values.dtype.kind in "TO" else values
    return DataFrame(columns)
