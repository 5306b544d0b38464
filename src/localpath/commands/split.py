"""The command `split`: a network's splits as CSV files."""

from pathlib import Path
from typing import Any

from localpath.commands.inputs import input_files, load_splits
from localpath.errors import LocalpathError, error_context
from localpath.options.command import Options
from localpath.reading.load import source_name
from localpath.splits.export import export_splits


def split(source: Any, options: Options, folder: Path) -> int:
    """Write the splits, and return their number."""
    if len(options.protocol.conditions()) > 1:
        raise LocalpathError("probe_fraction and spurious need one value each here")
    ((_, splits),) = load_splits(source, options, validated=True)
    with error_context(source_name(source)):
        export_splits(splits, folder, input_files([source], options))
    return splits.count
