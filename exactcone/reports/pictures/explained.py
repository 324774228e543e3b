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
    labels, estimates = canvas.labels(shown), design.validation and design.validation.explained

    def draw(axes: Axes) -> None:
        canvas.list_metrics(axes, labels)
        for y, metric in enumerate(shown):
            axes.barh(y, float(shares[metric]), 0.62, color=canvas.BLUE)
            end = max(shares[metric], estimates[metric] if estimates else 0)
            axes.text(float(end) + 0.02, y, percent_at_least(shares[metric]), va="center")
            if estimates:
                axes.plot(float(estimates[metric]), y, "o", color="black", markerfacecolor="white")
        axes.axvline(float(asked), color=canvas.ORANGE, linewidth=1.5)
        axes.set_xticks([])
        axes.set_xlim(0, 1.2)

    line = "the least" if design.measure else f"the {share_in_words(asked)} that was asked for"
    caption = f"Each share is proven. The line marks {line}."
    if estimates:
        caption += " A dot marks the estimate on new rows, which is not proven."
    if len(shown) < len(shares):
        caption += f" Shown: the {len(shown)} least explained of {len(shares):,} metrics."
    title = "The share of each metric that is explained"
    return canvas.picture(title, caption, canvas.rows_height(labels), draw)
