"""Testing formulas against their columns: the rows that no unrounded values could explain."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence, Set
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from operator import attrgetter
from typing import NamedTuple

from flint import fmpq

from exactcone.documents.messages import refusal
from exactcone.exact.errors import InputError
from exactcone.exact.run import Run
from exactcone.formulas.evaluation import Evaluation
from exactcone.formulas.expression import Call, Constant, Expression, Name, as_weighted_sum
from exactcone.formulas.formula import Formula, from_below
from exactcone.formulas.intervals import ZERO, Cell, Cells, Interval, difference, fraction
from exactcone.formulas.table import IndexTable

# A sum of whole numbers that is exact in this share of its rows looks like a sum of counts. Two
# rounded terms give an exact sum in only three rows of four, and more terms in fewer.
EXACT_SHARE = Fraction(9, 10)
# Rounding twice or cutting digits off can double what rounding once explains.
SLIGHT_FACTOR = 2


class Miss(NamedTuple):
    """A row whose published value is outside the ``computed`` interval, by ``size`` from its
    middle. If it ``assumes_exact``, it misses only if no value was rounded.

    ``explained_by`` is an input that misses too, and whose computed value would make this one fit.
    """

    row: int
    computed: Interval
    size: fmpq
    slight: bool
    assumes_exact: bool = False
    explained_by: str | None = None


@dataclass(frozen=True)
class Outcome:
    """One formula against its column. ``misses`` has the largest first, and ``computed`` has
    the formula's range in each row of the table.

    An error of more than the ``resolution`` in one published value would have shown. With
    ``as_counts``, the rows were also tested as if no value were rounded.
    """

    tested: int
    untested: Counter[str]
    resolution: Fraction | None
    misses: list[Miss]
    computed: Cells
    as_counts: bool = False


class Recomputed:
    """Formulas on a table. ``outcomes`` has each one's test, or None where its name is computed."""

    def __init__(
        self,
        table: IndexTable,
        formulas: Sequence[Formula],
        places: int | None = None,
        run: Run | None = None,
    ) -> None:
        self.table, self.formulas = table, formulas
        self.doubted: dict[str, set[int]] = {}
        self._evaluation = partial(Evaluation, table, formulas, self.doubted, places=places)
        self.rounded = self._evaluation()
        found = {}
        for done, formula in enumerate(from_below(formulas)):
            if run:
                run.tick()
                run.report("testing formulas", done, len(formulas))
            if formula.name in table.columns:
                try:
                    found[id(formula)] = outcome = self._test(formula)
                except InputError as error:
                    raise refusal("the formula for {!r}: {}", formula.name, error) from None
                self.doubted.setdefault(formula.name, set()).update(m.row for m in outcome.misses)
        self.outcomes = [found.get(id(formula)) for formula in formulas]

    def _test(self, formula: Formula) -> Outcome:
        rows = formula.rows(self.table.height)
        outcome = compare(self.rounded, formula, rows)
        if outcome.tested and _adds_counts(formula, self.table):
            exactly = compare(self._evaluation(as_written=True), formula, rows)
            if len(exactly.misses) <= (1 - EXACT_SHARE) * outcome.tested:
                outcome = _with_counts(outcome, exactly)
        return replace(outcome, misses=self._explained(formula, outcome.misses))

    def _explained(self, formula: Formula, misses: list[Miss]) -> list[Miss]:
        """The misses, each with the first input whose own miss would account for it."""
        reads = self.rounded.reads(formula.expression)
        by_row = {miss.row: miss for miss in misses}
        for name in (name for name in self.doubted if name in reads):
            for as_written in (False, True):
                rows = [
                    row
                    for row in self.doubted[name].intersection(by_row)
                    if by_row[row].assumes_exact == as_written and not by_row[row].explained_by
                ]
                for row in self._mended(formula, name, rows, as_written) if rows else ():
                    by_row[row] = by_row[row]._replace(explained_by=name)
        return list(by_row.values())

    def _mended(self, formula: Formula, name: str, rows: list[int], as_written: bool) -> Set[int]:
        """Those of the rows that fit once the misfits of an input have their computed values."""
        evaluation = self._evaluation(as_written=as_written)
        cells = evaluation.published(name)
        for source in (each for each in self.formulas if each.name == name):
            computed = evaluation.cells(source.expression)
            for row in self.doubted[name].intersection(source.rows(len(cells))):
                cells[row] = computed[row]
        mended = self._evaluation(as_written=as_written, replaced={name: cells})
        published, computed = mended.published(formula.name), mended.cells(formula.expression)
        return {row for row in rows if _meet(published[row], computed[row])}


def compare(evaluation: Evaluation, formula: Formula, rows: Sequence[int]) -> Outcome:
    published, computed = evaluation.published(formula.name), evaluation.cells(formula.expression)
    untested: Counter[str] = Counter()
    misses, widest = [], ZERO
    for row in rows:
        p, c = published[row], computed[row]
        if isinstance(p, str) or isinstance(c, str):
            untested["unpublished" if p == "gap" else str(c)] += 1
            continue
        # The difference holds 0 just if the two meet, and is as wide as both together.
        low, high = difference(p, c)
        if low.p > 0 or high.p < 0:
            misses.append(_miss(row, p, c))
        if (width := high - low) != widest and width > widest:
            widest = width
    tested = len(rows) - untested.total()
    resolution = fraction(widest) if tested else None
    return Outcome(tested, untested, resolution, _largest_first(misses), computed)


def _meet(x: Cell, y: Cell) -> bool:
    return not (isinstance(x, str) or isinstance(y, str)) and x[0] <= y[1] and y[0] <= x[1]


def _miss(row: int, published: Interval, computed: Interval) -> Miss:
    size = abs(published[0] + published[1] - computed[0] - computed[1]) / 2
    allowance = (published[1] - published[0] + computed[1] - computed[0]) / 2
    is_off_by_one = not allowance and size == 1 and published[0].q == 1
    return Miss(row, computed, size, size <= SLIGHT_FACTOR * allowance or is_off_by_one)


def _largest_first(misses: list[Miss]) -> list[Miss]:
    by_row = sorted(misses, key=attrgetter("row"))
    return sorted(by_row, key=attrgetter("size"), reverse=True)


def _with_counts(rounded: Outcome, exactly: Outcome) -> Outcome:
    """Among counts, only the exact test says which misses are slight."""
    proven = {miss.row: miss for miss in rounded.misses}
    misses = [
        proven[miss.row]._replace(slight=miss.slight)
        if miss.row in proven
        else miss._replace(assumes_exact=True)
        for miss in exactly.misses
    ]
    return replace(rounded, misses=_largest_first(misses), as_counts=True)


def _adds_counts(formula: Formula, table: IndexTable) -> bool:
    """Whether it adds and subtracts whole numbers, which the user has not said to be rounded."""
    if not (_is_plain(formula.expression) and table.columns.keys() >= set(formula.inputs)):
        return False
    columns = [table.columns[name] for name in (formula.name, *formula.inputs)]
    rounded = [column for column in columns if any(column.half_units)]
    if not rounded or any(column.is_stated for column in rounded):
        return False
    rows = formula.rows(table.height)
    return not any(
        each.values.numerators[row] % each.values.denominator for each in columns for row in rows
    )


def _is_plain(expression: Expression) -> bool:
    if linear := as_weighted_sum(expression):
        signs_only = linear.gaps != "rescale" and set(linear.weights) <= {1, -1}
        return signs_only and linear.constant.denominator == 1 and all(map(_is_plain, linear.terms))
    match expression:
        case Constant(value):
            return value.denominator == 1
        case Call(_, arguments) if expression.definition.only_fills_gaps:
            return all(map(_is_plain, arguments))
    return isinstance(expression, Name)
