"""Published against computed scores, with the rows that miss their formula by name."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from exactcone.documents.notation import counted
from exactcone.formulas.expression import WeightedSum
from exactcone.reports.pictures import canvas
from exactcone.results.audit import Audit
from exactcone.results.claims.formula_types import Formula, FormulaFit, Misfit
from exactcone.results.claims.formula_words import part_names
from exactcone.results.metrics import ScoredMetrics

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_DOTS, _MOST_MARKS, _MOST_NAMES = 1200, 300, 5
_LARGEST = Fraction(10) ** 100


def formula_picture(audit: Audit, scored: ScoredMetrics) -> canvas.Picture | None:
    found = audit.formula
    if found is None or found.is_untested:
        return None
    # Weights that nothing follows mean even less once they are rescaled for gaps.
    complete = [i for i, point in enumerate(scored.points) if None not in point]
    is_guess = found.source == "recovered" and not (found.is_followed or found.parts)
    chosen = complete if is_guess and len(complete) > 2 * len(found.weights) else range(found.rows)
    step = len(chosen) // _MOST_DOTS + 1
    formula = WeightedSum.of(scored.names, found.weights, found.constant)
    layers = [
        (title, colour, [found.column.compared(i, formula) for i in rows])
        for title, colour, rows in _layers(found, chosen, step)
    ]
    fits: Sequence[FormulaFit] = found.parts if len(found.parts) > 1 else [found]
    slips = [
        row for fit in fits for row in (fit.misfits if fit.has_slips else [fit.standout]) if row
    ]
    slips.sort(key=lambda row: -abs(row.published - row.computed))
    marked = slips[:_MOST_MARKS]
    drawn = [*marked, *(row for _, _, rows in layers for row in rows)]
    low, high = min(row.published for row in drawn), max(row.published for row in drawn)
    sizes = [abs(x) for row in drawn for x in (row.published, row.computed)]
    if not max(sizes) / 10**12 < high - low or not 1 / _LARGEST < max(sizes) < _LARGEST:
        return None
    # A poor formula can put some rows so far out that the others would share one dot.
    reach = (high - low) / 2
    near = {row.row for row in drawn if low - reach <= row.computed <= high + reach}
    inside = near | {row.row for row in marked} if 2 * len(near) > len(drawn) else None

    def spots(rows: Sequence[Misfit]) -> tuple[list[float], list[float]]:
        kept = [row for row in rows if inside is None or row.row in inside]
        return [float(row.computed) for row in kept], [float(row.published) for row in kept]

    def draw(axes: Axes) -> None:
        ends = [float(low), float(high)]
        axes.plot(ends, ends, color=canvas.GREY, linewidth=1, label="published = computed")
        size = 5 if found.rows < 100 else 2.5
        for title, colour, rows in layers:
            axes.plot(*spots(rows), "o", color=colour, markersize=size, mew=0, label=title)
        if marked:
            axes.plot(*spots(marked), "o", color=canvas.ORANGE, markersize=6, label="to look at")
        axes.margins(0.06)
        _name(axes, marked[:_MOST_NAMES])
        axes.set_xlabel(f"computed by the {found.source} formula")
        axes.set_ylabel(f"{canvas.label(found.column.title, 30, 1)}, as published")
        axes.legend(
            loc="lower left", bbox_to_anchor=(0, 1), ncols=3, columnspacing=1, handletextpad=0.3
        )

    caption = "Each dot is a row. One that follows the formula lies on the line."
    if len(fits) > 1:
        caption += " The formula is that of the blue rows"
        caption += ", but a row to look at is set against its own." if marked else "."
    if len(chosen) < found.rows:
        caption += " Rows with gaps are left out."
    if step > 1:
        caption += f" One row in {step:,} is drawn."
    if inside is not None and (outside := len({row.row for row in drawn} - inside)):
        caption += f" Too far out to be drawn: {counted(outside, 'row')}."
    return canvas.picture("Published against computed scores", caption, 3.7, draw)


def _layers(found: Formula, rows: Sequence[int], step: int) -> list[tuple[str, str, Sequence[int]]]:
    """The rows to draw, each layer with its words and its colour."""
    if len(found.parts) < 2:
        return [("a row", canvas.BLUE, rows[::step])]
    first, second, *more = part_names(found)
    others = sorted(i for part in found.parts[1:] for i in part.members)
    return [
        (canvas.label(first or "part 1", 24, 1), canvas.BLUE, found.parts[0].members[::step]),
        (
            canvas.label("other parts" if more else second or "part 2", 24, 1),
            canvas.INK,
            others[::step],
        ),
    ]


def _name(axes: Axes, rows: Sequence[Misfit]) -> None:
    """Names stand in the two empty corners, each with a line to its dot."""
    above = sorted((r for r in rows if r.published > r.computed), key=lambda r: -r.published)
    below = sorted((r for r in rows if r.published <= r.computed), key=lambda r: r.published)
    for side, x, y, step, align in (
        (above, 0.03, 0.95, -0.07, "left"),
        (below, 0.98, 0.05, 0.07, "right"),
    ):
        for t, row in enumerate(side):
            axes.annotate(
                canvas.label(row.name, 30, 1),
                (float(row.computed), float(row.published)),
                (x, y + t * step),
                textcoords="axes fraction",
                ha=align,
                va="center",
                color=canvas.ORANGE,
                weight="bold",
                arrowprops={
                    "arrowstyle": "-",
                    "color": canvas.ORANGE,
                    "lw": 0.6,
                    "relpos": (float(align == "left"), 0.5),
                },
            )
