"""Each row's range of positions, in order of position."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import nan
from typing import TYPE_CHECKING, Any

from exactcone.reports.pictures import canvas
from exactcone.results.positions import Positions
from exactcone.results.positions_words import asked, called, in_order, own_name
from exactcone.results.ranges import Range

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ALL_NAMED, _TOP, _MOST_GROUPS = 40, 20, 6
# Light enough for a dark mark to stand out on it.
_BLUE = "#7fb0e0"


def ranges_pictures(found: Positions) -> Iterator[canvas.Picture]:
    """A few groups get a picture each. Too many rows to name get an overview, and their top."""
    groups: dict[str | None, list[Range]] = {}
    for row in found.rows:
        groups.setdefault(row.group, []).append(row)
    if len(groups) > _MOST_GROUPS:
        groups = {None: list(found.rows)}
    for group, members in groups.items():
        rows, where = in_order(members), "" if group is None else f": {canvas.label(group, 40, 1)}"
        names = [called(row) if group is None else own_name(row) for row in rows[:_ALL_NAMED]]
        if len(rows) <= _ALL_NAMED:
            yield _named(f"The range of each row{where}", rows, names)
        else:
            yield _overview(f"The ranges of all {len(rows):,} rows{asked(found)}{where}", rows)
            yield _named(f"The top {_TOP}{asked(found)}{where}", rows[:_TOP], names[:_TOP])


def _caption(rows: Sequence[Range], mark: str) -> str:
    words = f"Blue runs from a row's best position to its worst, and the {mark} is its position "
    words += "under the stated weights."
    if all(row.exact for row in rows):
        return f"{words} No allowed weights go further."
    return f"{words} Orange is not settled: some weights may reach it, but none go beyond it."


def _bars(axes: Axes, rows: Sequence[Range], width: float, *, upright: bool) -> None:
    """Each colour as one path. A bar covers its end positions whole, so that none vanishes."""
    unsettled = [
        (t, low, high)
        for t, row in enumerate(rows)
        for low, high in ((row.best_bound, row.best - 1), (row.worst + 1, row.worst_bound))
        if low <= high
    ]
    attained = [(t, row.best, row.worst) for t, row in enumerate(rows)]
    for spans, colour in (unsettled, canvas.ORANGE), (attained, _BLUE):
        across = [x for t, _, _ in spans for x in (t + 1, t + 1, nan)]
        along = [y for _, low, high in spans for y in (low - 0.5, high + 0.5, nan)]
        spots = (across, along) if upright else (along, across)
        (line,) = axes.plot(*spots, color=colour, lw=width, solid_capstyle="butt", snap=False)
        line.get_path().should_simplify = False


def _from_one(axis: Any, rows: Sequence[Range]) -> tuple[float, float]:
    """Whole positions as ticks, and the limits of the axis."""
    from matplotlib.ticker import MaxNLocator

    low, high = min(row.best_bound for row in rows), max(row.worst_bound for row in rows)
    steps = MaxNLocator(8, integer=True, steps=[1, 2, 5, 10]).tick_values(low, high + 1)
    ticks = sorted({max(int(t), 1) for t in steps if low <= max(t, 1) <= high} or {low})
    axis.set_ticks(ticks, [f"{t:,}" for t in ticks])
    margin = 0.6 + (high - low) / 100
    return low - margin, high + margin


def _named(title: str, rows: Sequence[Range], names: Sequence[str]) -> canvas.Picture:
    labels = canvas.labels(names, 36, 1)

    def draw(axes: Axes) -> None:
        _bars(axes, rows, 9, upright=False)
        canvas.dots(axes, [(row.position, t) for t, row in enumerate(rows, 1)], canvas.INK, 5)
        axes.set_yticks(range(1, len(rows) + 1), labels)
        axes.set_ylim(len(rows) + 0.6, 0.4)
        axes.set_xlim(*_from_one(axes.xaxis, rows))
        axes.set_xlabel("position")
        axes.tick_params(length=0)
        axes.spines[:].set_visible(False)
        axes.grid(axis="x", color=canvas.GREY, alpha=0.3)

    return canvas.picture(title, _caption(rows, "dot"), 0.7 + 0.18 * len(rows), draw)


def _overview(title: str, rows: Sequence[Range]) -> canvas.Picture:
    def draw(axes: Axes) -> None:
        _bars(axes, rows, max(280 / len(rows), 0.4), upright=True)
        places = [row.position for row in rows]
        axes.plot(range(1, len(rows) + 1), places, color=canvas.INK, linewidth=1.2)
        axes.set_ylim(*reversed(_from_one(axes.yaxis, rows)))
        axes.set_xticks([])
        axes.margins(x=0.01)
        axes.set_xlabel("one bar for each row, in order of position")
        axes.set_ylabel("position")
        axes.grid(axis="y", color=canvas.GREY, alpha=0.3)

    return canvas.picture(title, _caption(rows, "dark line"), 0.7 + 0.18 * _TOP, draw)
