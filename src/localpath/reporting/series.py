"""The colour, dashes and marker of each index. They follow the style sheet's `axes.prop_cycle`."""

import itertools
from collections.abc import Iterable
from typing import Any

import matplotlib
from matplotlib.cbook import normalize_kwargs
from matplotlib.lines import Line2D

#: Keyword arguments for a Matplotlib line, such as its colour and marker.
LineStyle = dict[str, Any]

#: These take the first places of the cycle, in every figure.
PAPER_INDICES = ("CN", "LP", "Katz", "LP4", "LP*")
#: For a cycle that has none. The paper draws CN as circles, LP as triangles and Katz as squares.
_MARKERS = "o^sDvPX<>*phdx+1"
_DASHES = ("-", "--", ":", "-.")


def nth_style(number: int) -> LineStyle:
    """Each time that the cycle begins again, the dashes change, so that no two lines are alike."""
    cycle = list(matplotlib.rcParams["axes.prop_cycle"])
    lap, position = divmod(number, len(cycle))
    style = {"color": "black", "linestyle": "-", "marker": _MARKERS[number % len(_MARKERS)]}
    style |= normalize_kwargs(cycle[position], Line2D)
    if lap:
        first_dashes = _DASHES.index(style["linestyle"]) if style["linestyle"] in _DASHES else 0
        style["linestyle"] = _DASHES[(first_dashes + lap) % len(_DASHES)]
        style["marker"] = _MARKERS[number % len(_MARKERS)]
    return style


def nth_colour(number: int) -> Any:
    return nth_style(number)["color"]


def paper_style(index: str) -> LineStyle:
    return nth_style(PAPER_INDICES.index(index))


def without_line(style: LineStyle) -> LineStyle:
    return style | {"linestyle": ""}


def line_styles(names: Iterable[str]) -> dict[str, LineStyle]:
    """A style for each name. The paper's indices keep theirs, and no other index takes those.

    >>> line_styles(["ra", "cn"])["cn"] == paper_style("CN")
    True
    """
    names = list(names)
    paper_names = [name.casefold() for name in PAPER_INDICES]
    numbers: dict[str, int] = {}
    for name in names:
        key = name.casefold().partition(":")[0]
        if key in paper_names and paper_names.index(key) not in numbers.values():
            numbers[name] = paper_names.index(key)
    unused = (number for number in itertools.count() if number not in numbers.values())
    for name in names:
        if name not in numbers:
            numbers[name] = next(unused)
    return {name: nth_style(numbers[name]) for name in names}
