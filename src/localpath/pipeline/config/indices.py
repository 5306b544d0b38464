"""The indices that the config's `compare` names."""

from typing import Any

from localpath.indices.local_path import with_both_signs


def compared_indices(config: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """The `spec` and `grid` of each index that `compare` runs, by its name in the tables."""
    baselines = {spec: spec for spec in config["compare"]["baselines"]}
    indices = {}
    for name, entry in (baselines | config["compare"]["indices"]).items():
        if isinstance(entry, str):
            entry = {"spec": entry}
        indices[name] = {"grid": _grid_in_config(entry["spec"].casefold(), config)} | entry
    return indices


def _grid_in_config(spec: str, config: dict[str, Any]) -> list[float] | None:
    if spec.rstrip("0123456789") == "lp":
        return with_both_signs(config["epsilon"])
    if spec == "katz":
        return config["beta"]
    return None
