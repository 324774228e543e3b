"""The share of each metric that a design explains."""

from __future__ import annotations

from typing import TYPE_CHECKING

from exactcone.documents.outwards import percent_at_least
from exactcone.reports.pictures import canvas
from exactcone.results.design import Design
from exactcone.results.design_promises import share_in_words

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def explained_picture(design: Design) -> canvas.Picture | None:
    shares, asked = design.explained, design.explain
    if shares is None or asked is None or min(shares.values()) == 1:
        return None
    shown = sorted(shares, key=shares.__getitem__)[: canvas.MOST_METRICS]
    labels = canvas.labels(shown)

    def draw(axes: Axes) -> None:
        canvas.list_metrics(axes, labels)
        for y, metric in enumerate(shown):
            axes.barh(y, float(shares[metric]), 0.62, color=canvas.BLUE)
            axes.text(
                float(shares[metric]) + 0.02, y, percent_at_least(shares[metric]), va="center"
            )
        axes.axvline(float(asked), color=canvas.ORANGE, linewidth=1.5)
        axes.set_xticks([])
        axes.set_xlim(0, 1.2)

    caption = (
        f"Each share is proven. The line marks the {share_in_words(asked)} that was asked for."
    )
    if len(shown) < len(shares):
        caption += f" Shown: the {len(shown)} least explained of {len(shares):,} metrics."
    title = "The share of each metric that is explained"
    return canvas.picture(title, caption, canvas.rows_height(labels), draw)
