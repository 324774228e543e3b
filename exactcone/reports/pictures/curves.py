"""What more scores buy: a smaller worst fall, or a larger share explained."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import isnan, nan
from typing import TYPE_CHECKING, Any

from exactcone.documents.outwards import at_most, percent_at_least, percent_at_most
from exactcone.reports.pictures import canvas
from exactcone.results.design import Design
from exactcone.results.design_best import is_best
from exactcone.results.explaining import least_explained
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.new_rows import least_on_new_rows

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def curve_picture(designs: Sequence[Design], scored: ScoredMetrics) -> canvas.Picture:
    if designs[0].explained:
        shares = [least_explained(design)[0] for design in designs]
        label = "share explained of the least-explained metric"
        draw = _lines(designs, shares, Fraction(1), percent_at_least, label)
        caption = "Each point is a design that is proven to explain at least this of every metric."
        title = "More scores against larger shares"
    else:
        spreads = scored.ranges
        falls = [scored.worst_fall(design.max_drop or {})[0] for design in designs]
        estimates = [least_on_new_rows(design)[0] for design in designs if design.validation]
        top = max([*falls, *estimates]) or Fraction(1)
        top = max(top, Fraction(1)) if spreads and 2 * top > 1 else top
        label = "worst fall" + (", as a share of its metric's range" if spreads else "")
        draw = _lines(designs, falls, top, percent_at_most if spreads else at_most, label)
        caption = "Each point is a design with a proven bound on every fall."
        title = "More scores against smaller falls"
    return canvas.picture(title, f"{caption} {_others(designs)}", 3.4, draw)


def _others(designs: Sequence[Design]) -> str:
    if all(map(is_best, designs)):
        return "It lies on the bound that no other design of its size and kind can beat."
    if any(design.bound is not None for design in designs):
        return "Another design of its size and kind may do better, but cannot pass the bound."
    return "Another design of the same size may do better."


def _lines(
    designs: Sequence[Design],
    values: Sequence[Fraction],
    top: Fraction,
    written: Callable[[Fraction], str],
    label: str,
) -> Callable[[Axes], None]:
    sizes, heights = [design.k for design in designs], [float(value / top) for value in values]
    bounds = [nan if each.bound is None else float(each.bound / top) for each in designs]
    estimates = [float(least_on_new_rows(x)[0] / top) if x.validation else nan for x in designs]
    # A number stands on the side of its point that the line does not take.
    shift, side = (4, "left") if heights[0] >= heights[-1] else (-2, "right")

    def draw(axes: Axes) -> None:
        from matplotlib.ticker import MaxNLocator

        size = 5 if len(sizes) < 30 else 3
        axes.plot(sizes, heights, "o-", color=canvas.BLUE, markersize=size, label="proven")
        if not all(map(isnan, bounds)):
            style: dict[str, Any] = {"color": canvas.ORANGE, "markersize": 2.5 * size, "zorder": 1}
            axes.plot(sizes, bounds, "_--", label="bound for any design", **style)
        if not all(map(isnan, estimates)):
            axes.plot(sizes, estimates, ".:", color="black", label="estimate on new rows")
        if len(axes.lines) > 1:
            axes.legend(frameon=False)
        if len(sizes) <= 8:
            for k, height, value in zip(sizes, heights, values, strict=True):
                spot = (k, height)
                axes.annotate(written(value), spot, (shift, 5), textcoords="offset points", ha=side)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.set_yticks([0, 0.5, 1], [written(top * t / 2) for t in range(3)])
        axes.set_ylim(-0.04, 1.12)
        axes.margins(x=0.12)
        axes.grid(axis="y", color=canvas.GREY, alpha=0.3)
        axes.set_xlabel("number of scores")
        axes.set_ylabel(label)

    return draw
