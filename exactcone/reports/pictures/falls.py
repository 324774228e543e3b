"""How far metrics can fall: each for one score, and the worst against the number of scores."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from math import sqrt
from typing import TYPE_CHECKING

from exactcone.documents.notation import percent, rough
from exactcone.reports.pictures import canvas
from exactcone.results.claims.improvement import Fall, SquareRoot, Unbounded
from exactcone.results.metrics import ScoredMetrics

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ENDLESS = 1.15


def falls_picture(
    falls: Mapping[str, Fall], tolerance: Mapping[str, Fraction] | None, scored: ScoredMetrics
) -> canvas.Picture | None:
    if all(fall == 0 for fall in falls.values()):
        return None
    spreads = scored.ranges
    units = dict(zip(scored.names, spreads or [Fraction(1)] * len(falls), strict=True))
    # Squares, since a fall on the ball is known by its square.
    squares = {m: _square(fall) for m, fall in falls.items() if not isinstance(fall, Unbounded)}
    shares = {m: square / (units[m] ** 2 or 1) for m, square in squares.items()}
    top = max(shares.values(), default=0) or 1
    lengths = {m: sqrt(shares[m] / top) if m in shares else _ENDLESS for m in falls}
    shown = sorted(falls, key=lambda m: -lengths[m])[: canvas.MOST_METRICS]
    labels = canvas.labels(shown)

    def draw(axes: Axes) -> None:
        canvas.list_metrics(axes, labels)
        for y, metric in enumerate(shown):
            fall, length = falls[metric], lengths[metric]
            if isinstance(fall, Unbounded):
                axes.barh(
                    y,
                    length,
                    0.62,
                    color=canvas.PALE_ORANGE,
                    hatch="//",
                    edgecolor=canvas.ORANGE,
                    linewidth=0,
                )
                axes.plot([length + 0.02], [y], ">", color=canvas.ORANGE, markersize=9)
                length, text = length + 0.05, "unbounded"
            else:
                allowed = tolerance is not None and squares[metric] <= tolerance[metric] ** 2
                axes.barh(y, length, 0.62, color=canvas.BLUE if allowed else canvas.ORANGE)
                text = f"√({rough(fall.square)})" if isinstance(fall, SquareRoot) else rough(fall)
                if spreads and isinstance(fall, Fraction) and fall and units[metric]:
                    text += f" ({percent(fall / units[metric])})"
            axes.text(length + 0.02, y, text, va="center")
        axes.set_xticks([])
        axes.set_xlim(0, 1.65)
        axes.axvline(0, color=canvas.GREY, linewidth=1.5)

    caption = "While no score falls, no metric gets worse by more than this, in its own units."
    if scored.incomplete:
        caption = "The largest falls seen while no score falls, in each metric's own units. "
        caption += "A gap may hide a larger one."
    caption += " The bars compare the falls as shares of each metric's range." if spreads else ""
    caption += " Blue is within the tolerance." if tolerance else ""
    if len(shown) < len(falls):
        caption += f" Shown: the worst {len(shown)} of {len(falls):,} metrics."
    return canvas.picture(
        "The worst fall of each metric", caption, canvas.rows_height(labels), draw
    )


def _square(fall: Fraction | SquareRoot) -> Fraction:
    return fall.square if isinstance(fall, SquareRoot) else fall * fall
