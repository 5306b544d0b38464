"""The indices that the config's `compare` names."""

from collections import Counter
from typing import Any, NamedTuple, TypedDict

from localpath.errors import error_context
from localpath.indices.local_path import with_both_signs
from localpath.indices.user.outside import PREFIX
from localpath.options.budget import Budget
from localpath.options.protocol import Protocol
from localpath.registry import parse_spec, user_file
from localpath.scoring.index import Context, Spec
from localpath.support.locations import slug
from localpath.support.usage import note_file


class IndexEntry(TypedDict):
    """One index of `compare`. It has no label, since a new one must run no experiment again."""

    #: Its name in the tables.
    name: str
    spec: str
    grid: list[float] | None
    #: The files that the user's own index reads.
    inputs: list[str]


class Comparison(NamedTuple):
    """What a job of `compare` or of `robustness` compares, and how."""

    indices: list[IndexEntry]
    metrics: list[str]
    #: The links on which a parameter is chosen: "validation" or "probe".
    tune: str
    budget: Budget

    @property
    def is_validated(self) -> bool:
        return self.tune == "validation"

    def specs(self, dataset: str, protocol: Protocol) -> dict[str, Spec]:
        """The indices by name, for this dataset."""
        context = Context.from_protocol(protocol, self.budget)
        specs = {}
        for entry in self.indices:
            for path in entry["inputs"]:
                note_file(path)
            with error_context(entry["name"]):
                spec = parse_spec(spec_for_dataset(entry, dataset), context)
                specs[entry["name"]] = spec.with_grid(entry["grid"])
        return specs


def spec_for_dataset(entry: IndexEntry, dataset: str) -> str:
    return entry["spec"].replace("{dataset}", slug(dataset))


def files_of_index(spec: str, inputs: list[str]) -> list[str]:
    """The user's Python file, if the SPEC names one, and the files that it reads."""
    path = user_file(spec)
    return [str(path), *inputs] if path else inputs


def leading_metric(config: dict[str, Any]) -> str:
    """The one that is shown where there is room for only one."""
    metrics = config["compare"]["metrics"]
    return "auc" if "auc" in metrics else metrics[0]


def compared_indices(config: dict[str, Any]) -> dict[str, IndexEntry]:
    """Each index that `compare` runs, by its name."""
    baselines = {spec: spec for spec in config["compare"]["baselines"]}
    indices = {}
    for name, entry in (baselines | config["compare"]["indices"]).items():
        if isinstance(entry, str):
            entry = {"spec": entry}
        grid = entry.get("grid", _grid_in_config(entry["spec"].casefold(), config))
        inputs = entry.get("inputs", [])
        indices[name] = IndexEntry(name=name, spec=entry["spec"], grid=grid, inputs=inputs)
    return indices


def display_names(config: dict[str, Any]) -> dict[str, str]:
    """What the tables and figures call each index."""
    labels = {spec: _label_of_baseline(spec) for spec in config["compare"]["baselines"]}
    for name, entry in config["compare"]["indices"].items():
        labels[name] = name if isinstance(entry, str) else entry.get("label", name)
    # Two names that would look the same, such as those of `lp` and `lp3`, stay as they are.
    counts = Counter(labels.values())
    return {name: label if counts[label] == 1 else name for name, label in labels.items()}


def sweeps_a_parameter(entry: IndexEntry) -> bool:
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
