"""What `predict`, `score` and `explain` share: an index that is fitted to the user's network."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, NamedTuple

from localpath.commands.inputs import (
    has_no_rows,
    input_files,
    load_excluded,
    load_to_predict,
    parse_specs,
)
from localpath.errors import LocalpathError, error_context, report, warn
from localpath.network.building import apply_weighting
from localpath.network.graph import Network
from localpath.options.budget import Budget
from localpath.options.command import Options, RunOptions
from localpath.options.declarations import from_mapping
from localpath.prediction.fit import Fit
from localpath.prediction.forecast import Forecast, forecast
from localpath.prediction.query import Query
from localpath.reading.attributes.unlinked import add_unlinked_to_sides
from localpath.reading.given.new_links import add_links
from localpath.reading.given.node_lists import list_labels, read_node, read_nodes
from localpath.reading.labels import NewNode
from localpath.reading.load import Loaded, source_name
from localpath.scoring.index import Context
from localpath.support.wording import count_of


class Fitted(NamedTuple):
    """A fit, with what a question needs in order to read its own input and to name its answer."""

    fit: Fit
    #: The index as the user gave it: a SPEC, or the name of a function.
    heading: str
    #: How the network was read, and its name in a message.
    loaded: Loaded
    options: Options
    place: str
    #: The files that no output may replace.
    inputs: list[Path]

    def describe(self) -> str:
        network = self.fit.network
        kinds = {
            "directed": network.directed,
            "weighted": network.is_weighted,
            "two-mode": network.is_two_mode,
            "with times": network.times is not None,
            "with attributes": network.attributes is not None,
        }
        size = f"{count_of(network.size, 'node')} and {count_of(len(network.links), 'link')}"
        return ", ".join([f"{self.heading} on {size}", *filter(kinds.get, kinds)])

    def asked(self, keywords: Mapping[str, Any]) -> "Fitted":
        """With the options of one question."""
        run = from_mapping(RunOptions, keywords)
        budget = from_mapping(Budget, asdict(self.options.budget) | dict(keywords))
        return self._replace(options=replace(self.options, run=run, budget=budget))

    def on(self, network: Network) -> "Fitted":
        return self._replace(fit=self.fit.on(network), loaded=self.loaded._replace(network=network))

    def with_unlinked(self, nodes: Sequence[NewNode]) -> "Fitted":
        """With those of these nodes that only the attributes of a two-mode network have."""
        network = add_unlinked_to_sides(self.fit.network, nodes)
        return self.on(network) if network.size > self.fit.network.size else self


def fit_each(source: Any, options: Options, indices: Sequence[Any]) -> list[Fitted]:
    specs = parse_specs(indices, options)
    weighting = options.single_weighting
    loaded = load_to_predict(source, options)
    place = source_name(source)
    with error_context(place):
        loaded = loaded._replace(network=apply_weighting(loaded.network, weighting))
    context = Context.from_options(options)
    inputs = input_files([source], options, indices)
    return [
        Fitted(Fit(loaded.network, spec, context), heading, loaded, options, place, inputs)
        for heading, spec in specs.items()
    ]


def fit_index(source: Any, options: Options, index: Any) -> Fitted:
    (fitted,) = fit_each(source, options, [index])
    return fitted


def train(fitted: Fitted) -> None:
    """Do now what every question will need. A formula needs only its parameter checked."""
    fit = fitted.fit
    with error_context(fitted.place):
        fit.spec.single_parameter(fit.network)
        if fit.spec.index.is_fitted:
            fit.check_cost(fitted.options.budget, n_pairs=1)
            assert fit.scores


def with_links(fitted: Fitted, links: Any) -> Fitted:
    if has_no_rows(links):
        return fitted
    with error_context(source_name(links, "links")):
        network = add_links(links, fitted.loaded, fitted.options.reading)
    larger = fitted.on(network)
    if fitted.fit.spec.index.is_opaque:
        _keep_scores(fitted, larger.fit)
    return larger


def _keep_scores(fitted: Fitted, larger: Fit) -> None:
    """A method of the user's knows the nodes by their numbers, and the links by its `fit` alone."""
    network = fitted.fit.network
    if larger.network.size > network.size:
        new = set(larger.network.labels.tolist()).difference(network.labels.tolist())
        example = f", such as {min(new)!r}" if new else ""
        raise LocalpathError(
            f"{fitted.heading} cannot score new nodes{example}, unless it is fitted again. Call "
            "localpath.fit on the larger network."
        )
    larger.scores = fitted.fit.scores
    warn(f"{fitted.heading} is not fitted again, so the new links only drop out of its lists")


def list_links(fitted: Fitted, nodes: Any = None, targets: Any = None) -> Forecast:
    run = fitted.options.run
    run.check_side(has_nodes=nodes is not None)
    on_the_right = run.side == "right"
    with error_context(fitted.place):
        labels = list_labels(nodes, fitted.fit.network)
        fitted = fitted.with_unlinked([NewNode(label, on_the_right) for _, label in labels])
        if labels:
            first = read_node(labels[0][1], fitted.fit.network, second_side=on_the_right)
            on_the_right = first >= fitted.fit.network.left_size > 0
    with error_context(source_name(targets, "targets")):
        # Where the two sides share labels, a target is on the other side than the sources.
        target_labels = list_labels(targets, fitted.fit.network)
        fitted = fitted.with_unlinked([NewNode(own, not on_the_right) for _, own in target_labels])
        network = fitted.fit.network
        target_nodes = read_nodes(target_labels, network, second_side=not on_the_right)
    with error_context(fitted.place):
        source_nodes = read_nodes(labels, network, second_side=run.side == "right")
        if run.side and labels and network.is_two_mode and on_the_right != (run.side == "right"):
            raise LocalpathError(f"the node {labels[0][1]!r} is not on the {run.side} side")

    excluded = load_excluded(fitted.loaded, fitted.options)
    query = Query.from_options(run, source_nodes, target_nodes, excluded)
    with error_context(fitted.place):
        budget = fitted.options.budget
        result = forecast(fitted.fit, query, budget, chance=run.chance, missing=run.missing)
    report(result.notes)
    return result
