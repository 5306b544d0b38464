"""A fit in one file: NumPy's archive of plain arrays, one of which holds a description as JSON.

Opening it runs no code from it. A later release must open every version of it.
"""

import json
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from localpath.commands.fitting import Fitted
from localpath.errors import LocalpathError, error_context
from localpath.learning.auto import GROUPS, SingleIndex, single_indices
from localpath.learning.learnt import Learnt
from localpath.learning.regression import Regression
from localpath.network.graph import Network
from localpath.network.packing import pack_network, unpack_network
from localpath.options.command import Options
from localpath.prediction.fit import Fit
from localpath.reading.load import Loaded
from localpath.registry import is_built_in, parse_spec
from localpath.scoring.index import Context, Learning
from localpath.support.files import atomic_write, check_is_no_input

VERSION = 1
_FORMAT = "localpath predictor"
#: What a file that is damaged, or that another program wrote, may cause.
_FAULTS = (
    *(zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, MemoryError),
    *(ValueError, TypeError, KeyError, IndexError, AttributeError, OverflowError),
)


def save(fitted: Fitted, path: Path) -> None:
    fit = fitted.fit
    check_is_no_input(path, fitted.inputs)
    if fit.spec.index.is_own:
        raise LocalpathError(
            f"{fitted.heading} is a method of your own, and a saved predictor holds no code. Keep "
            "its scores instead, or call localpath.fit again."
        )
    network, arrays = pack_network(fit.network)
    options = asdict(fitted.options.reading) | asdict(fitted.options.budget)
    description = {
        "format": _FORMAT,
        "version": VERSION,
        "index": fitted.heading,
        "options": options | {"seed": fit.context.seed, "split": fit.context.split},
        "header": fitted.loaded.header,
        "is_table": fitted.loaded.is_table,
        "network": network,
        "learnt": _pack_learning(fit.learnt()) if fit.learnt else None,
    }
    text = json.dumps(description, default=lambda number: number.item())  # NumPy's own numbers.
    arrays["description"] = np.frombuffer(text.encode(), np.uint8)
    with atomic_write(path) as temporary, temporary.open("wb") as file:
        np.savez_compressed(file, **arrays)


def load(path: Path) -> Fitted:
    with error_context(path):
        try:
            with path.open("rb") as file, np.load(file, allow_pickle=False) as arrays:
                return _unpack(arrays, path)
        except LocalpathError:
            raise
        except _FAULTS:
            raise LocalpathError("it is no saved predictor, or is cut short or damaged") from None
        except OSError as error:
            raise LocalpathError(f"cannot be read: {error.strerror or error}") from None


def _unpack(arrays: Mapping[str, Any], path: Path) -> Fitted:
    description = json.loads(arrays["description"].tobytes())
    if description["format"] != _FORMAT:
        raise ValueError
    if description["version"] > VERSION:
        raise LocalpathError(
            f"a later localpath saved it, in version {description['version']} of the format. This "
            f"one reads up to version {VERSION}, so upgrade it."
        )
    heading = description["index"]
    if not is_built_in(heading):  # Any other SPEC would have a file of code run.
        raise ValueError

    options = Options.from_mapping(description["options"])
    context = Context.from_options(options)
    network = unpack_network(description["network"], arrays)
    fit = Fit(network, parse_spec(heading, context), context)
    if fit.learnt:
        learnt = _unpack_learning(description["learnt"], network)
        fit.learnt = lambda: learnt
    header = tuple(description["header"])
    loaded = Loaded(network, [], is_table=description["is_table"], header=header)
    return Fitted(fit, heading, loaded, options, str(path), [])


def _pack_learning(learnt: Learning) -> dict[str, Any]:
    if isinstance(learnt, SingleIndex):
        return {"single_index": learnt.spec.index.name}
    assert isinstance(learnt, Learnt)
    return {
        "groups": [group.name for group in learnt.groups],
        "seed": learnt.seed,
        "regression": _pack_regression(learnt.regression),
        "shares": learnt.shares,
        "of_newcomers": learnt.of_newcomers and _pack_regression(learnt.of_newcomers),
    }


def _unpack_learning(packed: Mapping[str, Any], network: Network) -> Learning:
    if "single_index" in packed:
        specs = {spec.index.name: spec for spec in single_indices(network)}
        return SingleIndex(specs[packed["single_index"]])
    groups = {group.name: group for group in GROUPS}
    return Learnt(
        [groups[name] for name in packed["groups"]],
        int(packed["seed"]),
        _unpack_regression(packed["regression"]),
        dict(packed["shares"]),
        packed["of_newcomers"] and _unpack_regression(packed["of_newcomers"]),
    )


def _pack_regression(regression: Regression) -> dict[str, Any]:
    return {name: np.asarray(values).tolist() for name, values in regression._asdict().items()}


def _unpack_regression(packed: Mapping[str, Any]) -> Regression:
    knees, centres, slopes = (np.array(packed[name], float) for name in Regression._fields[1:4])
    features = np.array(packed["features"], int)
    return Regression(features, knees, centres, slopes, float(packed["constant"]))
