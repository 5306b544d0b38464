"""The look of every figure: its style sheet, size, panels and legend, and each index's line."""

import io
import itertools
import logging
import math
import re
import tempfile
import textwrap
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from logging.handlers import BufferingHandler
from pathlib import Path
from typing import Any

import matplotlib
import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator

from localpath.errors import LocalpathError, error_context, warn_once
from localpath.support.encoding import spell_for_xml, to_utf8
from localpath.support.files import atomic_write

CHARCOAL = "#333333"
GREY = "#666666"
LIGHT_GREY = "#BBBBBB"

#: The widths of a figure, in inches.
COLUMN_WIDTH = 4.2
PAGE_WIDTH = 7.4

#: As in figures.mplstyle.
_USUAL_HEIGHT = 3.2
_FONT_SIZE = 9
#: A legend has room for this many characters in an inch; an entry's line takes up a few.
_CHARACTERS_PER_INCH = 11
_CHARACTERS_PER_HANDLE = 5
_MISSING_GLYPH = re.compile(r"Glyph \d+ .*missing from|Matplotlib currently does not support")
_METADATA_WITHOUT_DATE: dict[str, Any] = {".pdf": {"CreationDate": None}, ".svg": {"Date": None}}

#: Keyword arguments for a Matplotlib line, such as its colour and marker.
LineStyle = dict[str, Any]

#: These take the first places of the cycle, in every figure.
STYLED_INDICES = ("CN", "LP", "Katz", "LP4", "LP*")
#: For a cycle that has none. The paper draws CN as circles, LP as triangles and Katz as squares.
_MARKERS = "o^sDvPX<>*phdx+1"
_DASHES = ("-", "--", ":", "-.")


def use_style(user_sheet: str | None = None) -> None:
    """Apply our style sheet, and the user's over it."""
    matplotlib.style.use(["default", Path(__file__).parents[1] / "figures.mplstyle"])
    if user_sheet is not None:
        _use_user_sheet(user_sheet)


def _use_user_sheet(path: str) -> None:
    # Matplotlib only logs a line that it cannot use, so we listen to its log.
    complaints = BufferingHandler(capacity=10**6)
    complaints.setLevel(logging.WARNING)
    log = logging.getLogger("matplotlib")
    log.addHandler(complaints)
    try:
        with tempfile.TemporaryDirectory() as folder, error_context(path):
            # Matplotlib reads UTF-8 alone, and the user's editor may have written something else.
            content, _ = to_utf8(Path(path).read_bytes())
            copy = Path(folder, "style")
            copy.write_bytes(content)
            matplotlib.style.use(copy)
    finally:
        log.removeHandler(complaints)

    if complaints.buffer:
        first_line = complaints.buffer[0].getMessage().strip().splitlines()[0]
        cause = re.sub(r" in file .*?,", ",", first_line)  # It names the temporary copy.
        raise LocalpathError(f"{path}: {cause}")


def text_scale() -> float:
    """How many times larger than ours the style sheet makes the text."""
    return max(1, matplotlib.rcParams["font.size"] / _FONT_SIZE)


def _sheet_size() -> tuple[float, float] | None:
    """The `figure.figsize` of the user's style sheet, if it sets one."""
    width, height = matplotlib.rcParams["figure.figsize"]
    return None if (width, height) == (COLUMN_WIDTH, _USUAL_HEIGHT) else (width, height)


def new_figure(width: float = COLUMN_WIDTH, height: float = _USUAL_HEIGHT) -> Figure:
    """A style sheet's size is that of a figure with one panel. The others get its width.

    Without one, a figure grows with the text, but more slowly, so that the text comes out larger.
    """
    sheet_size = _sheet_size()
    if sheet_size:
        size = (sheet_size[0], sheet_size[1] * height / _USUAL_HEIGHT)
    else:
        growth = text_scale() ** 0.5
        size = (width * growth, height * growth)
    return Figure(size, layout="constrained")


def relative_room() -> float:
    """How much text fits across a wide figure, compared with our own style."""
    sheet_size = _sheet_size()
    if sheet_size is None:
        return 1 / text_scale()
    return sheet_size[0] / PAGE_WIDTH * _FONT_SIZE / matplotlib.rcParams["font.size"]


def new_panels(count: int, columns: int, height: float) -> tuple[Figure, list[Axes]]:
    """A figure with `count` panels, at most `columns` in a row, and fewer if there is less room."""
    least_columns = 1 if _sheet_size() else 2
    columns = min(columns, count, max(least_columns, round(columns * relative_room())))
    rows = math.ceil(count / columns)
    if count == 1:
        height = max(height, _USUAL_HEIGHT)
    figure = new_figure(PAGE_WIDTH if columns > 1 else COLUMN_WIDTH, height * rows)
    panels = [figure.add_subplot(rows, columns, number) for number in range(1, count + 1)]
    return figure, panels


def is_in_first_column(axes: Axes) -> bool:
    place = axes.get_subplotspec()
    return place is not None and place.is_first_col()


def _characters_across(inches: float) -> float:
    return _CHARACTERS_PER_INCH * inches * _FONT_SIZE / matplotlib.rcParams["font.size"]


def add_note_below(figure: Figure, note: str) -> None:
    width = int(1.35 * _characters_across(figure.get_figwidth()))  # Its text is small.
    figure.supxlabel(textwrap.fill(note, width), size="small", color=GREY, parse_math=False)


def add_legend_above(figure: Figure, styles: dict[str, LineStyle]) -> None:
    """Add one legend for all the panels, in as many columns as fit."""
    longest_name = max(map(len, styles), default=0)
    characters_across = _characters_across(figure.get_figwidth())
    columns = max(1, int(characters_across / (_CHARACTERS_PER_HANDLE + longest_name)))

    lines = [Line2D([], [], **style) for style in styles.values()]
    legend = figure.legend(lines, styles, loc="outside upper center", ncols=columns)
    for text in legend.get_texts():
        text.set_parse_math(False)


def add_legend_inside(axes: Axes, styles: dict[str, LineStyle], **placement: Any) -> None:
    """For Axes of the user's, whose figure is not ours to arrange."""
    lines = [Line2D([], [], **style) for style in styles.values()]
    for text in axes.legend(lines, styles, **placement).get_texts():
        text.set_parse_math(False)


def name_panel(axes: Axes, name: str) -> None:
    """Put the name of a dataset above its panel. A dollar sign in it starts no formula."""
    axes.set_title(name, loc="left", weight="bold", parse_math=False)


def say_empty(axes: Axes, reason: str) -> None:
    """Write in a panel why it has nothing to show."""
    axes.text(0.5, 0.5, reason, ha="center", va="center", color=GREY, transform=axes.transAxes)
    axes.set(xticks=[], yticks=[])


def use_log_x_axis(axes: Axes) -> None:
    """Make the x axis logarithmic, with ordinary numbers as its ticks."""
    axes.set_xscale("log")
    low, high = axes.get_xlim()
    # Ticks at 2 and 5 need room, and long numbers need more of it.
    widest_span = 300 if high < 10**4 else 30
    multiples = (1, 2, 5) if high < widest_span * low else (1,)
    axes.xaxis.set_major_locator(LogLocator(subs=multiples))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.minorticks_off()


def tick_at_points(axes: Axes, values: Iterable[float], spec: str = "g") -> None:
    """On a logarithmic x axis, label the points themselves, from the last down, as room allows."""
    low, high = sorted(axes.get_xlim())
    inches = axes.get_position().width * axes.figure.bbox.width / axes.figure.dpi
    decades_a_character = math.log10(high / low) / _characters_across(inches)
    labels: dict[float, str] = {}
    for value in sorted(set(values), reverse=True):
        label = format(value, spec)
        if not labels or math.log10(min(labels) / value) > decades_a_character * len(label):
            labels[value] = label
    axes.set_xticks(list(labels), list(labels.values()))
    axes.minorticks_off()


def draw_to_file(draw: Callable[[], Figure], path: Path) -> None:
    """For a command or a function. The caller's own plots keep their style."""
    with matplotlib.rc_context():
        use_style()
        save_figure(draw(), path.stem, [path])


def save_figure(figure: Figure, name: str, outputs: Iterable[str | Path]) -> None:
    """Write it to each output with this name, undated, so that the same data give the same file."""
    images: dict[str, bytes] = {}
    for path in map(Path, outputs):
        if path.stem != name:
            continue
        if path.suffix not in images:
            images[path.suffix] = _render(figure, path.suffix)
        with atomic_write(path) as temporary:
            temporary.write_bytes(images[path.suffix])
        # The first drawing has placed everything. The other formats keep that layout.
        figure.set_layout_engine("none")


def _render(figure: Figure, suffix: str) -> bytes:
    # In memory, because the PDF writer hides a full disk behind an error of its own.
    buffer = io.BytesIO()
    metadata = _METADATA_WITHOUT_DATE.get(suffix)
    with _plain_font_warning():
        figure.savefig(buffer, format=suffix.removeprefix("."), metadata=metadata)
    if suffix == ".svg":  # Matplotlib copies each text into it, even one that XML cannot hold.
        return spell_for_xml(buffer.getvalue().decode()).encode()
    return buffer.getvalue()


@contextmanager
def _plain_font_warning() -> Iterator[None]:
    """Matplotlib warns of each missing character, at each drawing, and with a line of our code."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", _MISSING_GLYPH.pattern)
        yield
    for warning in caught:
        if _MISSING_GLYPH.match(str(warning.message)):
            warn_once(
                "the font lacks some characters of the names, which show as boxes in the figures. "
                "A study's style sheet can name another, as in `font.family: Noto Sans JP`."
            )
        else:
            warnings.warn_explicit(
                warning.message, warning.category, warning.filename, warning.lineno
            )


def fix_layout(figure: Any) -> None:
    """Place the axes now, for a figure that must know where they are."""
    with _plain_font_warning():
        figure.draw_without_rendering()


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
    return nth_style(STYLED_INDICES.index(index))


def without_line(style: LineStyle) -> LineStyle:
    return style | {"linestyle": ""}


def line_styles(names: Iterable[str]) -> dict[str, LineStyle]:
    """A style for each name. The paper's indices keep theirs, and no other index takes those.

    >>> line_styles(["ra", "cn"])["cn"] == paper_style("CN")
    True
    """
    names = list(names)
    paper_names = [name.casefold() for name in STYLED_INDICES]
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
