"""How often each metric falls while no score does."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from exactcone.documents.notation import counted, percent
from exactcone.reports.pictures import canvas
from exactcone.results.audit import Audit
from exactcone.results.metrics import ScoredMetrics

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def shares_picture(audit: Audit, scored: ScoredMetrics) -> canvas.Picture | None:
    if audit.improvement is None:
        return None
    falls, pairs = audit.improvement.falls, audit.improvement.pairs
    beyond = " by more than its tolerance" if audit.tolerance else ""
    if not (falls and pairs and any(falls.values())):
        return None
    shown = sorted(falls, key=lambda metric: -falls[metric])[: canvas.MOST_METRICS]
    labels, top = canvas.labels(shown), max(falls.values())

    def draw(axes: Axes) -> None:
        canvas.list_metrics(axes, labels)
        for y, metric in enumerate(shown):
            axes.barh(y, falls[metric] / top, 0.62, color=canvas.BLUE)
            share = percent(Fraction(falls[metric], pairs))
            axes.text(falls[metric] / top + 0.02, y, share, va="center")
        axes.set_xticks([])
        axes.set_xlim(0, 1.25)
        axes.axvline(0, color=canvas.GREY, linewidth=1.5)

    noun = "move" if scored.kind.one_way else "ordered pair"
    caption = (
        f"Of the {counted(pairs, noun)} in which no score falls, the share in which each metric "
        f"gets worse{beyond}."
    )
    if len(shown) < len(falls):
        caption += f" Shown: the first {len(shown)} of {len(falls):,} metrics."
    title = "How often each metric falls while no score does"
    return canvas.picture(title, caption, canvas.rows_height(labels), draw)
