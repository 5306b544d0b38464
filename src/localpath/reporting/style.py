"""The look of every figure."""

from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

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
_SETTINGS: Any = {
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "lines.linewidth": 1.1,
    "lines.markersize": 4.5,
    "errorbar.capsize": 2,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "pdf.fonttype": 42,
}


def canvas(width: float = 4.2, height: float = 3.2) -> Figure:
    mpl.rcParams.update(_SETTINGS)
    return Figure((width, height), layout="constrained")


def say_empty(axes: Axes, reason: str) -> None:
    axes.text(0.5, 0.5, reason, ha="center", va="center", color=GREY, transform=axes.transAxes)
    axes.set(xticks=[], yticks=[])


def save(figure: Figure, *paths: str | Path) -> None:
    """Write the figure with no date in it, so that the same data give the same file."""
    for path in paths:
        metadata = {"CreationDate": None} if Path(path).suffix == ".pdf" else None
        figure.savefig(path, dpi=200, metadata=metadata)
        figure.set_layout_engine("none")
