"""Published against computed scores, with the rows that miss their formula by name."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from exactcone.documents.notation import counted
from exactcone.formulas.intervals import fraction
from exactcone.formulas.residuals import reads_whole_column, residuals
from exactcone.reports.pictures import canvas
from exactcone.results.audit import Audit
from exactcone.results.formulas.findings import findings
from exactcone.results.formulas.index import CheckedIndex, TestedFormula
from exactcone.results.formulas.sum_as_index import sum_as_index

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_DOTS, _MOST_MARKS, _MOST_NAMES = 1200, 300, 5
_LARGEST = Fraction(10) ** 100


class _Dot(NamedTuple):
    row: int
    name: str
    published: Fraction
    computed: Fraction


def formula_picture(audit: Audit) -> canvas.Picture | None:
    """For the formulas that were found for the score, or else for its weighted sum."""
    index, tests, total = audit._audited.index, audit._audited.score_tests, audit.formula
    if total is None or total.is_untested:
        return None
    if not (index and tests):
        index = sum_as_index(total, total.parts if len(total.parts) > 1 else [total])
        tests = list(index.tests)
    source, step = index.source, total.rows // _MOST_DOTS + 1
    layers = _layers(index, tests, step)
    marked = [
        _Dot(misfit.row, misfit.name, misfit.published, misfit.published - misfit.difference)
        for test, misfit in findings(index)
        if test in tests
    ][:_MOST_MARKS]
    drawn = [*marked, *(row for _, _, rows in layers for row in rows)]
    if not drawn:
        return None
    low, high = min(row.published for row in drawn), max(row.published for row in drawn)
    sizes = [abs(x) for row in drawn for x in (row.published, row.computed)]
    if not max(sizes) / 10**12 < high - low or not 1 / _LARGEST < max(sizes) < _LARGEST:
        return None
    # A poor formula can put some rows so far out that the others would share one dot.
    reach = (high - low) / 2
    near = {row.row for row in drawn if low - reach <= row.computed <= high + reach}
    inside = near | {row.row for row in marked} if 2 * len(near) > len(drawn) else None

    def spots(rows: Sequence[_Dot]) -> tuple[list[float], list[float]]:
        kept = [row for row in rows if inside is None or row.row in inside]
        return [float(row.computed) for row in kept], [float(row.published) for row in kept]

    def draw(axes: Axes) -> None:
        ends = [float(low), float(high)]
        axes.plot(ends, ends, color=canvas.GREY, linewidth=1, label="published = computed")
        size = 5 if total.rows < 100 else 2.5
        for title, colour, rows in layers:
            axes.plot(*spots(rows), "o", color=colour, markersize=size, mew=0, label=title)
        if marked:
            axes.plot(*spots(marked), "o", color=canvas.ORANGE, markersize=6, label="to look at")
        axes.margins(0.06)
        _name(axes, marked[:_MOST_NAMES])
        axes.set_xlabel(f"computed by the {source} formula")
        axes.set_ylabel(f"{canvas.label(total.column.title, 30, 1)}, as published")
        axes.legend(
            loc="lower left", bbox_to_anchor=(0, 1), ncols=3, columnspacing=1, handletextpad=0.3
        )

    caption = "Each dot is a row. One that follows the formula lies on the line."
    if len(tests) > 1:
        caption += " Each row is set against the formula of its own part of the table."
    if step > 1:
        caption += f" One row in {step:,} is drawn."
    if inside is not None and (outside := len({row.row for row in drawn} - inside)):
        caption += f" Too far out to be drawn: {counted(outside, 'row')}."
    return canvas.picture("Published against computed scores", caption, 3.7, draw)


def _layers(
    index: CheckedIndex, tests: Sequence[TestedFormula], step: int
) -> list[tuple[str, str, list[_Dot]]]:
    """The rows of the first formula and those of any others, each with its words and its colour."""

    def dots(test: TestedFormula) -> list[_Dot]:
        table, formula = index.table, test.formula
        rows = formula.rows(table.height)[::step]
        tested = residuals(
            table, formula, range(table.height) if reads_whole_column(formula) else rows
        )
        drawn = set(rows)
        return [
            _Dot(x.row, table.labels[x.row], fraction(x.published), fraction(x.computed))
            for x in tested
            if x.row in drawn
        ]

    first, *others = tests
    layers = [(canvas.label(first.where or "a row", 24, 1), canvas.BLUE, dots(first))]
    if others:
        title = others[0].where if len(others) == 1 else None
        rest = [dot for test in others for dot in dots(test)]
        layers.append((canvas.label(title or "other formulas", 24, 1), canvas.INK, rest))
    return layers


def _name(axes: Axes, rows: Sequence[_Dot]) -> None:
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
