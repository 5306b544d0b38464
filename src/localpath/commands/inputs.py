"""What a command starts from: its network, its indices and its files.

The user is told how the network was read.
"""

import logging
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from localpath.errors import LocalpathError, error_context, report
from localpath.indices.user.outside import existing_score_files
from localpath.network.graph import Network
from localpath.network.pairs import simplify_pairs
from localpath.options.command import Options
from localpath.options.protocol import Condition
from localpath.reading.attributes.matching import add_attributes
from localpath.reading.attributes.unlinked import add_unlinked_nodes
from localpath.reading.given.pairs import find_unseen_nodes, read_pairs
from localpath.reading.given.predefined import read_predefined
from localpath.reading.load import Loaded, is_path, load, source_name
from localpath.registry import parse_spec, user_file
from localpath.scoring.index import Context, Spec
from localpath.splits.realisations import Splits, split_each_way
from localpath.support.arrays import Array
from localpath.support.files import PICTURES, check_output
from localpath.support.wording import count_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

log = logging.getLogger(__name__)


def load_to_describe(source: Any, options: Options) -> Network:
    loaded = _load(source, options, giant=options.reading.component != "all")
    return _with_attributes(loaded.network, loaded, options)


def load_to_predict(source: Any, options: Options) -> Loaded:
    """Every node is kept, even one that only the attributes have, unless the giant is asked for."""
    giant = options.reading.component == "giant"
    loaded = _load(source, options, giant=giant)
    network = _with_attributes(loaded.network, loaded, options)
    return loaded._replace(network=network if giant else add_unlinked_nodes(network))


def has_no_rows(source: Any) -> bool:
    """For pairs in memory. In the first round of some work, there may be none yet."""
    if isinstance(source, list | tuple | set):
        return not source
    return bool(getattr(source, "shape", (1,))[:1] == (0,))


def load_excluded(loaded: Loaded, options: Options) -> Array | None:
    """The absent pairs among those that are to be kept off a list."""
    source = options.run.exclude
    if source is None or has_no_rows(source):
        return None
    network = loaded.network
    name = source_name(source, "exclude")
    with error_context(name):
        file = read_pairs(source, loaded, replace(options.reading, zeros="keep"))
    pairs = file.look_up(network)
    is_known = (pairs >= 0).all(axis=1)
    unknown = list(find_unseen_nodes(network, [file]))
    if unknown:
        log.warning(
            "%s: it names %s that the network lacks, such as %r, in %s",
            name,
            count_of(len(unknown), "unknown node"),
            unknown[0].label,
            count_of(int((~is_known).sum()), "pair"),
        )
    pairs = simplify_pairs(pairs[is_known], network.directed)
    return pairs[network.are_absent(pairs)]


def load_splits(
    source: Any, options: Options, *, validated: bool
) -> list[tuple[Condition, Splits]]:
    loaded = _load(source, options, giant=options.splits_the_giant)
    network, predefined = read_predefined(loaded, options)
    network = _with_attributes(network, loaded, options)
    with error_context(source_name(source)):
        return split_each_way(network, options.protocol, predefined, validated=validated)


def _load(source: Any, options: Options, *, giant: bool) -> Loaded:
    loaded = load(source, options.reading, giant)
    if loaded.is_table and not _is_plain_frame(source, options):
        log.warning("%s: %s", source_name(source), loaded.summary)
    report(loaded.notes, source_name(source))
    return loaded


def _is_plain_frame(source: Any, options: Options) -> bool:
    """Whether the account of its reading would only restate the call."""
    return not is_path(source) and (bool(options.reading.columns) or source.shape[1:] == (2,))


def _with_attributes(network: Network, loaded: Loaded, options: Options) -> Network:
    network, notes = add_attributes(network, loaded, options)
    report(notes)
    return network


def input_files(
    sources: Sequence[Any], options: Options, indices: Sequence[Any] = ()
) -> list[Path]:
    """The files that a command reads, which none of its outputs may replace."""
    inputs = [*sources, *options.pairs.by_role.values()]
    inputs += [*options.nodes.sources, options.run.exclude]
    for text in indices:
        if isinstance(text, str):
            inputs += [user_file(text), *existing_score_files(text, options.protocol.realisations)]
    return [Path(source).expanduser() for source in inputs if is_path(source)]


def check_plot(plot: Any, inputs: Sequence[Path]) -> "Path | Axes | None":
    """Where a picture is to go, if one is asked for."""
    if hasattr(plot, "transAxes"):
        return plot
    if plot is not None and not is_path(plot):
        raise LocalpathError(f"plot must be a path or one Matplotlib Axes, not {plot!r:.60}")
    return check_output(plot, PICTURES, inputs)


def parse_specs(indices: Sequence[Any], options: Options) -> dict[str, Spec]:
    """By their headings: the SPEC as it was typed, or the name of the function.

    A heading that is taken already gets a number, as in pandas.
    """
    if not len(indices):
        raise LocalpathError("give at least one index")
    specs = {}
    uses = Counter(["source", "target"])
    for index in indices:
        spec = parse_spec(index, Context.from_options(options))
        name = index if isinstance(index, str) else spec.index.name
        heading = f"{name}.{uses[name]}" if uses[name] else name
        specs[heading] = spec
        uses[name] += 1
    return specs
