"""The look of every figure."""

import io
import logging
import math
import re
import tempfile
from collections.abc import Iterable
from logging.handlers import BufferingHandler
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator

from localpath.errors import LocalpathError, error_context
from localpath.files import atomic_write
from localpath.reading.encoding import to_utf8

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

#: As in localpath.mplstyle.
_FONT_SIZE = 9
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
        with tempfile.TemporaryDirectory() as folder, error_context(own):
            (copy := Path(folder, "style")).write_bytes(to_utf8(Path(own).read_bytes())[0])
            matplotlib.style.use(copy)
    finally:
        log.removeHandler(complaints)
    for record in complaints.buffer:
        cause = record.getMessage().strip().splitlines()[0]
        raise LocalpathError(f"{own}: {re.sub(r' in file .*?,', ',', cause)}")


def text_scale() -> float:
    """How many times larger than ours the style sheet makes the text."""
    return max(1, matplotlib.rcParams["font.size"] / _FONT_SIZE)


def canvas(width: float = 4.2, height: float = 3.2) -> Figure:
    """It grows with the text, but more slowly, so that the text still comes out larger."""
    growth = text_scale() ** 0.5
    return Figure((width * growth, height * growth), layout="constrained")


def looks(indices: Iterable[str]) -> dict[str, dict[str, Any]]:
    """A colour and a kind of line for each index. The paper's keep their colours."""
    colours = [BLUE, VERMILION, GREEN, PURPLE, ORANGE, "#56B4E9", "#333333"]
    free = [(colour, line) for line in ("-", "--", ":", "-.") for colour in colours]
    papers = {name.casefold(): (own["color"], "-") for name, own in SERIES.items()}
    chosen = {}
    for name in sorted(
        names := list(indices), key=lambda name: name.casefold().partition(":")[0] not in papers
    ):
        wanted = papers.get(name.casefold().partition(":")[0])
        chosen[name] = (
            free.pop(free.index(wanted) if wanted in free else 0) if free else (GREY, "-")
        )
    return {name: dict(zip(("color", "linestyle"), chosen[name])) for name in names}


def legend_above(figure: Figure, styles: dict[str, dict[str, Any]]) -> None:
    lines = [Line2D([], [], **style) for style in styles.values()]
    across = max(
        1, int(11 * figure.get_figwidth() / text_scale() / (5 + max(map(len, styles), default=0)))
    )
    for text in figure.legend(lines, styles, loc="outside upper center", ncols=across).get_texts():
        text.set_parse_math(False)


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
        with atomic_write(path) as partial:
            partial.write_bytes(drawn[path.suffix].getvalue())
        figure.set_layout_engine("none")


def panels_of(count: int, across: int, height: float) -> tuple[Figure, list[Axes]]:
    """Larger text gets fewer panels in a row."""
    across = min(across, count, max(2, round(across / text_scale())))
    down = math.ceil(count / across)
    figure = canvas(7.4 if across > 1 else 4.2, height * down)
    return figure, [figure.add_subplot(down, across, place + 1) for place in range(count)]


def plain_log_axis(axes: Axes) -> None:
    """A logarithmic x axis whose ticks are ordinary numbers."""
    axes.set_xscale("log")
    low, high = axes.get_xlim()
    roomy = high < 300 * low and (high < 10**4 or high < 30 * low)
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if roomy else (1,)))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.minorticks_off()
