"""A table's rows in two of its metrics: their Pareto front, and the rows that refute a score."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from math import ceil, floor, log10
from typing import TYPE_CHECKING

from exactcone.documents.notation import amount
from exactcone.reports.pictures import canvas
from exactcone.results.audit import Audit
from exactcone.results.claims.promises import Pair
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.result import fractions

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_DOTS = 1500
_INKS = {"improvement": ("orange", canvas.ORANGE), "optimality": ("black", canvas.INK)}


class _Axis:
    """One metric, mapped exactly onto 0 (its worst value) to 1 (its best)."""

    def __init__(self, scored: ScoredMetrics, j: int) -> None:
        self._sign = scored.signs[j]
        self.title = scored.names[j]
        self.values = [self._sign * x for x in fractions([point[j] for point in scored.points])]
        self._low = min(self.values)
        self._span = max(self.values) - self._low or Fraction(1)
        self.places = list(map(self._place, self.values))

    def _place(self, value: Fraction) -> float:
        return float((value - self._low) / self._span)

    def caption(self, width: int) -> str:
        return canvas.label(self.title, width) + ("\n(lower is better)" if self._sign < 0 else "")

    def ticks(self) -> tuple[list[float], list[str]]:
        power = floor(log10(self._span.numerator) - log10(self._span.denominator)) - 1
        steps = (m * Fraction(10) ** power for m in (2, 5, 10, 20))
        step = next(each for each in steps if self._span <= 6 * each)
        first, last = ceil(self._low / step), floor((self._low + self._span) / step)
        marks = [t * step for t in range(first, last + 1)]
        texts = [amount(self._sign * mark) for mark in marks]
        if any(len(text) > 10 or "≈" in text for text in texts):
            return [0, 1], ["worst", "best"]
        return list(map(self._place, marks)), texts


def front_rows(xs: list[Fraction], ys: list[Fraction]) -> list[int]:
    """One row for each point that no other beats in both lists, from right to left."""
    front: list[int] = []
    for i in sorted(range(len(xs)), key=lambda i: (xs[i], ys[i]), reverse=True):
        if not front or ys[i] > ys[front[-1]]:
            front.append(i)
    return front


def _telling(scored: ScoredMetrics, pair: Pair | None) -> list[int]:
    """The two metrics that show the pair best: the greatest loss, and the greatest gain."""
    if pair is None or len(scored.names) == 2:
        return [0, 1]
    sample = scored.points[:: len(scored.points) // 200 + 1]
    rows = [scored.points[pair.from_row], scored.points[pair.to_row], *sample]
    columns = zip(scored.signs, map(fractions, map(list, zip(*rows, strict=True))), strict=True)
    gains = [sign * (c[1] - c[0]) / (max(c) - min(c) or 1) for sign, c in columns]
    order = sorted(range(len(gains)), key=gains.__getitem__)
    return [order[0] if gains[order[0]] < 0 else order[-2], order[-1]]


def front_picture(audit: Audit, scored: ScoredMetrics) -> canvas.Picture | None:
    promises = (("improvement", audit.improvement), ("optimality", audit.optimality))
    failures = [
        (objective, p.counterexample.rows)
        for objective, p in promises
        if p and p.counterexample and p.counterexample.rows
    ]
    width = len(scored.names)
    # Among groups or moves, and with gaps, the table has no one front.
    plain = not (scored.problem.get("groups") or scored.kind.one_way or scored.incomplete)
    if not (scored.kind.compares_rows and plain) or width < 2 or (width > 2 and not failures):
        return None
    x, y = (_Axis(scored, j) for j in _telling(scored, failures[0][1] if failures else None))
    front = front_rows(x.values, y.values)
    beaten = [p.from_row for p in (audit.optimality and audit.optimality.dominated) or ()]

    def spots(rows: Iterable[int]) -> list[canvas.Spot]:
        listed = [(x.places[i], y.places[i]) for i in rows]
        if len(listed) <= _MOST_DOTS:
            return listed
        return list({(round(a * 55), round(b * 35)): (a, b) for a, b in listed}.values())

    def draw(axes: Axes) -> None:
        size = 5 if len(x.places) < 100 else 3
        canvas.dots(axes, spots(range(len(x.places))), canvas.GREY, size)
        axes.plot([], [], "o", color=canvas.GREY, markersize=5, label="a row")
        steps = list(zip(*spots(front), strict=True))
        axes.plot(*steps, color=canvas.BLUE, drawstyle="steps-post", linewidth=1)
        canvas.dots(axes, spots(front), canvas.BLUE, size + 1)
        axes.plot([], [], "o-", color=canvas.BLUE, markersize=5, label="unbeaten in these two")
        if beaten:
            canvas.dots(axes, spots(beaten), canvas.INK, size + 1)
            axes.plot(
                [], [], "o", color=canvas.INK, markersize=5, label="best by score, yet beaten"
            )
        named: set[canvas.Spot] = set()
        for objective, pair in failures:
            start, end = spots([pair.from_row, pair.to_row])
            _arrow(axes, pair, start, end, _INKS[objective][1], named)
            named |= {start, end}
        axes.set_xticks(*x.ticks())
        axes.set_yticks(*y.ticks())
        axes.set_xlabel(x.caption(60))
        axes.set_ylabel(y.caption(36))
        axes.set(xlim=(-0.05, 1.05), ylim=(-0.13, 1.13))
        axes.legend(
            loc="lower left",
            bbox_to_anchor=(0, 1),
            ncols=3,
            columnspacing=1,
            handletextpad=0.3,
            handlelength=1.4,
        )

    caption = "Better is up and to the right."
    for objective, _ in failures:
        caption += f" The {_INKS[objective][0]} arrow is the counterexample to {objective}."
    if width > 2:
        caption += f" These are 2 of {width:,} metrics: a row behind the front may lead in another."
    if len(x.places) > _MOST_DOTS:
        caption += " Rows that lie close together share a dot."
    return canvas.picture("The rows and their Pareto front", caption, 3.7, draw)


def _arrow(
    axes: Axes, pair: Pair, start: canvas.Spot, end: canvas.Spot, ink: str, named: set[canvas.Spot]
) -> None:
    style = {"arrowstyle": "-|>", "color": ink, "shrinkA": 5, "shrinkB": 5, "lw": 1.6}
    axes.annotate("", end, start, arrowprops=style)
    box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 1}
    rising = end[1] >= start[1]
    for text, (a, b), above in ((pair.from_name, start, not rising), (pair.to_name, end, rising)):
        if (a, b) in named:
            continue
        axes.plot([a], [b], "o", color=ink, markersize=9, fillstyle="none", mew=1.6)
        axes.annotate(
            canvas.label(text, 34, 1),
            (a, b),
            (0, 8 if above else -8),
            textcoords="offset points",
            ha="left" if a < 0.3 else "right" if a > 0.7 else "center",
            va="bottom" if above else "top",
            color=ink,
            weight="bold",
            bbox=box,
        )
