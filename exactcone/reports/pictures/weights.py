"""The weights of a score."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from exactcone.documents.notation import coefficient, rough
from exactcone.reports.pictures import canvas
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.result import Fractions

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_SCORES = 6


def weights_picture(
    weights: Sequence[Fractions], titles: Sequence[str], scored: ScoredMetrics
) -> canvas.Picture | None:
    """None where each of many scores is one metric, which a list says better."""
    width, mixed = len(scored.names), any(sum(map(bool, row)) > 1 for row in weights)
    if not any(map(any, weights)) or (not mixed and len(weights) > min(_MOST_SCORES, width - 1)):
        return None
    rows = weights[:_MOST_SCORES]
    shares = [[w / (max(map(abs, row)) or 1) for w in row] for row in rows]
    heaviest = sorted(range(width), key=lambda j: -max(abs(row[j]) for row in shares))
    shown = sorted(heaviest[: canvas.MOST_METRICS])
    labels = canvas.labels([scored.names[j] for j in shown])

    def draw(axes: Axes) -> None:
        canvas.list_metrics(axes, labels)
        size = 9 if len(rows) < 4 else 7.5
        for t, (row, share) in enumerate(zip(rows, shares, strict=True)):
            for y, j in enumerate(shown):
                against = row[j] * scored.signs[j] < 0
                if row[j]:
                    colour = canvas.PALE_ORANGE if against else canvas.PALE_BLUE
                    axes.barh(y, 0.92 * float(abs(share[j])), 0.8, t, color=colour)
                ink = canvas.ORANGE if against else canvas.INK if row[j] else canvas.GREY
                axes.text(t + len(rows) / 80, y, _number(row[j]), va="center", color=ink, size=size)
            axes.axvline(t, color=canvas.GREY, linewidth=0.8)
        axes.set_xticks(range(len(rows)), titles[: len(rows)], ha="left", weight="bold")
        axes.tick_params(labeltop=True, labelbottom=False)
        axes.set_xlim(-0.02, len(rows))

    caption = "Weights apply to each metric's own units, so a long bar need not mean influence."
    if any(row[j] * scored.signs[j] < 0 for row in rows for j in shown):
        caption += " An orange weight lowers the score as its metric gets better."
    if len(shown) < width:
        caption += f" Shown: the {len(shown)} heaviest of {width:,} metrics."
    if len(rows) < len(weights):
        caption += f" Shown: the first {len(rows)} of {len(weights):,} scores."
    return canvas.picture("The weights", caption, canvas.rows_height(labels), draw)


def _number(weight: Fraction) -> str:
    return text if len(text := coefficient(weight)) <= 6 else rough(weight)
