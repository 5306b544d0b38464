"""The indices that the config's `compare` names."""

from collections import Counter
from typing import Any

from localpath.indices.local_path import with_both_signs
from localpath.indices.user.outside import PREFIX
from localpath.registry import parse_spec, user_file


def compared_indices(config: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """The `spec` and `grid` of each index that `compare` runs, by its name in the tables."""
    baselines = {spec: spec for spec in config["compare"]["baselines"]}
    indices = {}
    for name, entry in (baselines | config["compare"]["indices"]).items():
        if isinstance(entry, str):
            entry = {"spec": entry}
        indices[name] = {"grid": _grid_in_config(entry["spec"].casefold(), config)} | entry
        indices[name].pop("label", None)  # A new one must run no experiment again.
    return indices


def display_names(config: dict[str, Any]) -> dict[str, str]:
    """What the tables and figures call each index."""
    labels = {spec: _label_of_baseline(spec) for spec in config["compare"]["baselines"]}
    for name, entry in config["compare"]["indices"].items():
        labels[name] = name if isinstance(entry, str) else entry.get("label", name)
    # Two names that would look the same, such as those of `lp` and `lp3`, stay as they are.
    counts = Counter(labels.values())
    return {name: label if counts[label] == 1 else name for name, label in labels.items()}


def sweeps_a_parameter(entry: dict[str, Any]) -> bool:
    """Whether the index tries several values. The user's file is not run to find out."""
    if user_file(entry["spec"]):
        values = entry["spec"].partition(".py:")[2].partition(":")[2]
        return "," in values if values else len(entry["grid"] or ()) > 1
    return len(parse_spec(entry["spec"]).with_grid(entry["grid"]).grid()) > 1


def _label_of_baseline(text: str) -> str:
    """Such as "CN", or "LP (ε = 0.01)"."""
    if user_file(text) or text.startswith(PREFIX):
        return text
    spec = parse_spec(text)
    if not (spec.values and spec.index.parameter):
        return spec.index.label
    values = ", ".join(f"{value:g}" for value in spec.values)
    return f"{spec.index.label} ({spec.index.parameter.symbol} = {values})"


def _grid_in_config(spec: str, config: dict[str, Any]) -> list[float] | None:
    if spec.rstrip("0123456789") == "lp":
        return with_both_signs(config["epsilon"])
    if spec == "katz":
        return config["beta"]
    return None
