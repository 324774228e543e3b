"""What more scores buy: a smaller worst fall, or a larger share explained."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from exactcone.documents.outwards import at_most, percent_at_least, percent_at_most
from exactcone.reports.pictures import canvas
from exactcone.results.design import Design
from exactcone.results.designs import worst_share
from exactcone.results.explaining import least_explained
from exactcone.results.metrics import ScoredMetrics, ranges

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_OTHERS = " Another design of the same size may do better."


def curve_picture(designs: Sequence[Design], scored: ScoredMetrics) -> canvas.Picture:
    sizes = [design.k for design in designs]
    if designs[0].explained:
        shares = [least_explained(design)[0] for design in designs]
        label = "share explained of the least-explained metric"
        draw = _line(sizes, shares, Fraction(1), percent_at_least, label)
        caption = "Each point is a design that is proven to explain at least this of every metric."
        return canvas.picture("More scores against larger shares", caption + _OTHERS, 3.4, draw)
    spreads = ranges(scored)
    falls = [worst_share(design, spreads)[0] for design in designs]
    top = max(falls) or Fraction(1)
    top = max(top, Fraction(1)) if spreads and 2 * top > 1 else top
    label = "worst fall" + (", as a share of its metric's range" if spreads else "")
    draw = _line(sizes, falls, top, percent_at_most if spreads else at_most, label)
    caption = "Each point is a design with a proven bound on every fall."
    return canvas.picture("More scores against smaller falls", caption + _OTHERS, 3.4, draw)


def _line(
    sizes: Sequence[int],
    values: Sequence[Fraction],
    top: Fraction,
    written: Callable[[Fraction], str],
    label: str,
) -> Callable[[Axes], None]:
    heights = [float(value / top) for value in values]
    # A number stands on the side of its point that the line does not take.
    shift, side = (4, "left") if heights[0] >= heights[-1] else (-2, "right")

    def draw(axes: Axes) -> None:
        from matplotlib.ticker import MaxNLocator

        axes.plot(sizes, heights, "o-", color=canvas.BLUE, markersize=5 if len(sizes) < 30 else 3)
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
