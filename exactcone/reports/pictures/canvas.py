"""Drawing with matplotlib into SVG that can stand inside a page, the same on every run."""

from __future__ import annotations

import io
import re
import threading
import warnings
from collections.abc import Callable, Sequence
from math import nan
from textwrap import wrap
from typing import TYPE_CHECKING, Any, NamedTuple
from unicodedata import east_asian_width

from exactcone.documents.blocks import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

BLUE, ORANGE, GREY, INK = "#2b6cb0", "#c2410c", "#9aa5b1", "#1f2933"
PALE_BLUE, PALE_ORANGE = "#c9dcf0", "#f8dfd0"
MOST_METRICS = 25

Spot = tuple[float, float]

_STYLE: dict[str, Any] = {
    "svg.fonttype": "none",
    "text.parse_math": False,
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    "text.color": INK,
    "axes.edgecolor": GREY,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
}
# matplotlib takes these settings only from its shared parameters, which are restored after use.
_SETTINGS = threading.Lock()


class Picture(NamedTuple):
    title: str
    caption: str
    svg: str


def picture(title: str, caption: str, height: float, draw: Callable[[Axes], None]) -> Picture:
    """``height`` is in inches, of a width of six."""
    import matplotlib.style
    from matplotlib.figure import Figure

    # The salt keeps the ids of two pictures on one page apart.
    style = _STYLE | {"svg.hashsalt": title}
    with _SETTINGS, matplotlib.style.context(style, after_reset=True), warnings.catch_warnings():
        # The browser sets the text, from its own fonts.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure = Figure(figsize=(6, height), layout="constrained")
        draw(figure.add_subplot())
        written = io.StringIO()
        unsigned = dict.fromkeys(("Date", "Creator", "Format", "Type"))
        figure.savefig(written, format="svg", metadata=unsigned)
    svg = written.getvalue()
    svg = re.sub(r'<g id="[^"]*"', "<g", svg[svg.index("<svg") :])
    return Picture(title, caption, re.sub(r"\s*\n\s*", " ", svg).strip())


def label(text: str, width: int = 32, lines: int = 2) -> str:
    """A name on a few short lines. Long names tend to differ at their ends, so the middle is cut.

    >>> label("the first, the second and the third", 24, 1)
    'the first, … the third'
    """
    text = printable(text)
    # East Asian characters take about twice the room.
    width = width * 3 // 5 if any(east_asian_width(c) in "WF" for c in text) else width
    room = width * lines
    while len(parts := wrap(text if len(text) <= room else _cut(text, room), width)) > lines:
        room -= 1
    return "\n".join(parts)


def labels(names: Sequence[str], width: int = 32, lines: int = 2) -> list[str]:
    """Where cutting would make two names alike, each loses the opening words that it shares.

    >>> labels(["share of all men in the whole town", "share of all cats in the whole town"], 20, 1)
    ['… men in … town', '… cats … town']
    """
    plain = [label(name, width, lines) for name in names]
    found = []
    for name, short in zip(names, plain, strict=True):
        alike = [other for other, same in zip(names, plain, strict=True) if same == short]
        shared = next((t for t, c in enumerate(zip(*alike, strict=False)) if len(set(c)) > 1), 0)
        rest = name[name.rfind(" ", 0, shared) + 1 :]
        found.append(short if rest == name else label(f"… {rest}", width, lines))
    return found


def _cut(text: str, room: int) -> str:
    half = (room - 3) // 2
    start, end = text[: half + 1].rpartition(" ")[0], text[-half - 1 :].partition(" ")[2]
    return f"{start or text[:half]} … {end or text[-half:]}"


def list_metrics(axes: Axes, names: list[str]) -> None:
    """One metric a row, from the top."""
    axes.set_yticks(range(len(names)), names)
    axes.set_ylim(len(names) - 0.4, -0.6)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)


def rows_height(names: list[str]) -> float:
    tall = len(names) <= 8 or any("\n" in each for each in names)
    return 0.4 + len(names) * (0.36 if tall else 0.2)


def dots(axes: Axes, spots: list[Spot], colour: str, size: int) -> None:
    """As one path of round strokes, which is a third of the size of as many markers."""
    xs = [each for a, _ in spots for each in (a, a + 1e-4, nan)]
    ys = [each for _, b in spots for each in (b, b, nan)]
    (line,) = axes.plot(xs, ys, color=colour, linewidth=size, solid_capstyle="round", snap=False)
    line.get_path().should_simplify = False
