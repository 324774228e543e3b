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

from exactcone.checker.formulas.limits import TIGHT_RATIO
from exactcone.documents.messages import refusal
from exactcone.exact.errors import InputError
from exactcone.exact.run import Run
from exactcone.formulas.evaluation import Evaluation
from exactcone.formulas.formula import Formula, from_below
from exactcone.formulas.intervals import ZERO, Cells, Interval, difference, fraction, meet
from exactcone.formulas.table import IndexTable

# The tight reading is believed if this share of the rows that put it to the test fit it. Two
# rounded terms give an exact sum in only three rows of four, and more terms in fewer.
EXACT_SHARE = Fraction(9, 10)
# There must be so many such rows, since fewer reach that share too often by chance.
LEAST_TIGHT_ROWS = 10
# Rounding twice or cutting digits off can double what rounding once explains.
SLIGHT_FACTOR = 2


class Miss(NamedTuple):
    """A row whose published value is outside the ``computed`` interval, by ``size`` from its
    middle. If it ``assumes_exact``, it misses only in the tight reading.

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

    An error of more than the ``resolution`` in one published value would have shown.
    ``tight_rows`` counts the rows that were tested in the tight reading too.
    """

    tested: int
    untested: Counter[str]
    resolution: Fraction | None
    misses: list[Miss]
    computed: Cells
    tight_rows: int = 0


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
        self._loosely, self._tightly = (
            partial(Evaluation, each, formulas, self.doubted, places=places)
            for each in (table, table.tight())
        )
        self.rounded = self._loosely()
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
        read = self.rounded.reads(formula.expression) | {formula.name}
        columns = [column for name, column in self.table.columns.items() if name in read]
        # A user who states a half unit has said that the values were rounded.
        is_open = not any(each.is_stated and any(each.half_units) for each in columns)
        if is_open and any(each.tight_half_units for each in columns):
            outcome = _with_tight(outcome, self._tightly(), formula, rows)
        if self.table.columns[formula.name].is_scale:
            outcome = replace(outcome, misses=[x._replace(slight=False) for x in outcome.misses])
        return replace(outcome, misses=self._explained(formula, outcome.misses))

    def _explained(self, formula: Formula, misses: list[Miss]) -> list[Miss]:
        """The misses, each with the first input whose own miss would account for it."""
        reads = self.rounded.reads(formula.expression)
        by_row = {miss.row: miss for miss in misses}
        for name in (name for name in self.doubted if name in reads):
            for tight in (False, True):
                rows = [
                    row
                    for row in self.doubted[name].intersection(by_row)
                    if by_row[row].assumes_exact == tight and not by_row[row].explained_by
                ]
                for row in self._mended(formula, name, rows, tight) if rows else ():
                    by_row[row] = by_row[row]._replace(explained_by=name)
        return list(by_row.values())

    def _mended(self, formula: Formula, name: str, rows: list[int], tight: bool) -> Set[int]:
        """Those of the rows that fit once the misfits of an input have their computed values."""
        evaluate = self._tightly if tight else self._loosely
        evaluation = evaluate()
        cells = evaluation.published(name)
        for source in (each for each in self.formulas if each.name == name):
            computed = evaluation.cells(source.expression)
            for row in self.doubted[name].intersection(source.rows(len(cells))):
                cells[row] = computed[row]
        mended = evaluate(replaced={name: cells})
        published, computed = mended.published(formula.name), mended.cells(formula.expression)
        return {row for row in rows if meet(published[row], computed[row])}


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


def _miss(row: int, published: Interval, computed: Interval) -> Miss:
    size = abs(published[0] + published[1] - computed[0] - computed[1]) / 2
    allowance = (published[1] - published[0] + computed[1] - computed[0]) / 2
    is_off_by_one = not allowance and size == 1 and published[0].q == 1
    return Miss(row, computed, size, size <= SLIGHT_FACTOR * allowance or is_off_by_one)


def _largest_first(misses: list[Miss]) -> list[Miss]:
    by_row = sorted(misses, key=attrgetter("row"))
    return sorted(by_row, key=attrgetter("size"), reverse=True)


def _with_tight(
    loose: Outcome, evaluation: Evaluation, formula: Formula, rows: Sequence[int]
) -> Outcome:
    """Add the misses of the tight reading, if the rows in which it allows much less bear it out.

    The published value's own loose half unit is left out of that comparison. Half a star is no
    allowance where the formula gives whole stars, and would make every row look like evidence.
    """
    published, computed = evaluation.published(formula.name), evaluation.cells(formula.expression)
    telling, tight_misses = 0, []
    for row in rows:
        p, wide, narrow = published[row], loose.computed[row], computed[row]
        if isinstance(p, str) or isinstance(wide, str) or isinstance(narrow, str):
            continue
        more, less = (p[1] - p[0] + x[1] - x[0] for x in (wide, narrow))
        if more and more >= TIGHT_RATIO * less:
            telling += 1
            tight_misses += [] if meet(p, narrow) else [_miss(row, p, narrow)]
    if telling < LEAST_TIGHT_ROWS or len(tight_misses) > (1 - EXACT_SHARE) * telling:
        return loose
    misses = {miss.row: miss for miss in loose.misses}
    for miss in tight_misses:
        known = misses.get(miss.row, miss._replace(assumes_exact=True))
        misses[miss.row] = known._replace(slight=miss.slight)
    return replace(loose, misses=_largest_first(list(misses.values())), tight_rows=telling)
