"""Which metrics pay, and how many rows lie near each cut."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from exactcone.documents.notation import rough
from exactcone.reports.pictures import canvas
from exactcone.results.incentives_view import NEAR_WORDS, RatingView

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Bar = tuple[str, Fraction, str]


def incentives_pictures(view: RatingView) -> Iterator[canvas.Picture | None]:
    result, pay = view.result, view.by_pay
    if view.problem["scale"]:
        bars: list[Bar] = [(x, Fraction(result.lifted[x]), f"{result.lifted[x]:,}") for x in pay]
        effect = "The rows that reach a better level"
    else:
        bars = [(x, gain, rough(gain)) for x in pay if (gain := result.gains[x]) is not None]
        effect = "The median gain in the score"
    caption = f"{effect} if one metric alone improves by its standard deviation."
    yield _bars("Which metrics pay", caption, bars, canvas.BLUE)
    if view.has_levels:
        yield _near_cuts(view)
    counts = Counter({x: rows for x, rows in result.withholding.items() if rows})
    bars = [(x, Fraction(rows), f"{rows:,}") for x, rows in counts.most_common()]
    caption = f"The rows that would reach {view.goal} if this one value were missing."
    yield _bars("Where it would pay not to report", caption, bars, canvas.ORANGE)


def _bars(title: str, caption: str, bars: Sequence[Bar], colour: str) -> canvas.Picture | None:
    shown = bars[: canvas.MOST_METRICS]
    if not (top := max((abs(size) for _, size, _ in shown), default=Fraction(0))):
        return None
    labels = canvas.labels([name for name, _, _ in shown])

    def draw(axes: Axes) -> None:
        canvas.list_metrics(axes, labels)
        lengths = [float(size / top) for _, size, _ in shown]
        for y, (length, (_, _, text)) in enumerate(zip(lengths, shown, strict=True)):
            axes.barh(y, length, 0.62, color=colour)
            axes.text(max(length, 0) + 0.02, y, text, va="center")
        axes.set_xticks([])
        axes.set_xlim(min(0, *lengths), 1.35)
        axes.axvline(0, color=canvas.GREY, linewidth=1.5)

    if len(shown) < len(bars):
        caption += f" Shown: the first {len(shown)} of {len(bars):,}."
    return canvas.picture(title, caption, canvas.rows_height(labels), draw)


def _near_cuts(view: RatingView) -> canvas.Picture | None:
    """For each cut, the rows on its worse side that are near it, and those on its better side."""
    rows = [row for row in view.rows if row.level is not None]
    at = Counter(row.level or 0 for row in rows)
    rising = Counter(row.level for row in rows if view.is_near_better(row))
    falling = Counter(row.level for row in rows if view.is_near_worse(row))
    best_first = sorted(at, reverse=view.sign(view.result.score) > 0)
    levels = best_first[: canvas.MOST_METRICS]
    labels = canvas.labels([f"{view.level(level)} ({at[level]:,} rows)" for level in levels])
    top = max([1, *rising.values(), *falling.values()])

    def draw(axes: Axes) -> None:
        canvas.list_metrics(axes, labels)
        for counts, shift, colour, words in (
            (rising, -0.2, canvas.BLUE, "near a better level"),
            (falling, 0.2, canvas.ORANGE, "near a worse level"),
        ):
            for y, level in enumerate(levels):
                if count := counts[level]:
                    axes.barh(y + shift, count / top, 0.34, color=colour)
                    axes.text(count / top + 0.02, y + shift, f"{count:,} {words}", va="center")
        for y in range(1, len(levels)):
            axes.axhline(y - 0.5, color=canvas.GREY, linewidth=1, linestyle="--")
        axes.set_xticks([])
        axes.set_xlim(0, 1.8)

    caption = (
        "The best level is at the top, and the dashed lines are the cuts. A row is near another "
        f"level if one metric alone can take it there by moving {NEAR_WORDS}."
    )
    return canvas.picture(
        "How many rows lie near each cut", caption, 0.4 + 0.55 * len(levels), draw
    )
