"""The look of every figure."""

import io
import logging
import re
import tempfile
from collections.abc import Iterable
from logging.handlers import BufferingHandler
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from localpath.errors import LocalpathError, located
from localpath.files import replacing
from localpath.reading.encoding import normalise

#: The colour-blind-safe palette of Okabe and Ito.
BLUE, VERMILION, GREEN, PURPLE, ORANGE = "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00"
GREY = "#666666"
#: The paper draws CN as circles, LP as triangles and Katz as squares.
SERIES: dict[str, dict[str, Any]] = {
    "CN": {"color": BLUE, "marker": "o"},
    "LP": {"color": VERMILION, "marker": "^"},
    "Katz": {"color": GREEN, "marker": "s"},
    "LP*": {"color": ORANGE, "marker": "v"},
    "LP4": {"color": PURPLE, "marker": "D"},
}


_UNDATED: dict[str, Any] = {".pdf": {"CreationDate": None}, ".svg": {"Date": None}}


def use_style(own: str | None = None) -> None:
    """Take our style sheet, and the user's own over it."""
    matplotlib.style.use(["default", Path(__file__).with_name("localpath.mplstyle")])
    if own is None:
        return
    # Matplotlib merely logs a line that it cannot use.
    complaints, log = BufferingHandler(10**6), logging.getLogger("matplotlib")
    complaints.setLevel(logging.WARNING)
    log.addHandler(complaints)
    try:
        with tempfile.TemporaryDirectory() as folder, located(own):
            (copy := Path(folder, "style")).write_bytes(normalise(Path(own).read_bytes())[0])
            matplotlib.style.use(copy)
    finally:
        log.removeHandler(complaints)
    for record in complaints.buffer:
        cause = record.getMessage().strip().splitlines()[0]
        raise LocalpathError(f"{own}: {re.sub(r' in file .*?,', ',', cause)}")


def canvas(width: float = 4.2, height: float = 3.2) -> Figure:
    return Figure((width, height), layout="constrained")


def say_empty(axes: Axes, reason: str) -> None:
    axes.text(0.5, 0.5, reason, ha="center", va="center", color=GREY, transform=axes.transAxes)
    axes.set(xticks=[], yticks=[])


def save(figure: Figure, name: str, outputs: Iterable[str | Path]) -> None:
    """Write it to each output with this name, undated, so that the same data give the same file."""
    drawn: dict[str, io.BytesIO] = {}
    for path in (path for path in map(Path, outputs) if path.stem == name):
        if path.suffix not in drawn:
            # In memory first, because the PDF writer hides a full disk behind an error of its own.
            drawn[path.suffix] = buffer = io.BytesIO()
            figure.savefig(buffer, format=path.suffix[1:], metadata=_UNDATED.get(path.suffix))
        with replacing(path) as partial:
            partial.write_bytes(drawn[path.suffix].getvalue())
        figure.set_layout_engine("none")
