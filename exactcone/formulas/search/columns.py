"""The columns of a table as the search sees them: by position, with what is known of each."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from heapq import nlargest
from math import ceil
from random import Random
from statistics import mode

from flint import arb, fmpq

from exactcone.exact.fitting import CONSTANT, Regressions, regressions, tick_of
from exactcone.exact.numbers import Column
from exactcone.exact.run import Run
from exactcone.formulas.companions import AGREEING_SHARE, LEAST_NEIGHBOURS
from exactcone.formulas.residuals import thinned
from exactcone.formulas.table import IndexTable, RoundedColumn

# Columns are chosen on a sample of so many rows, and so many more for each column.
_SAMPLE_ROWS, _ROWS_A_COLUMN, _LARGEST_SAMPLE = 200, 6, 1500
# So many rows with a gap in each column judge a formula too, to tell the rules for gaps apart.
_ROWS_WITH_GAPS = 30
# The orders of two columns are compared on so many pairs of rows, and so many of the columns that
# agree best are a column's partners.
_PAIRS, _PARTNERS = 2000, 3
# A value is far out if it is beyond the first or last decile by so many times their distance.
_FAR_OUT = 4
# Logarithms keep so many binary places, which the 53 bits of a ball's middle still give.
_LOG_BITS = 44


class Columns:
    """``halves`` has each column's largest half unit."""

    def __init__(self, table: IndexTable, run: Run) -> None:
        self.table, self.run = table, run
        self.names = list(table.columns)
        self.values = [column.values for column in table.columns.values()]
        self.gaps = [column.gaps for column in table.columns.values()]
        self.halves = list(table.half_units.values())
        self.sample_size = min(_SAMPLE_ROWS + _ROWS_A_COLUMN * len(self.names), _LARGEST_SAMPLE)
        self.sample = thinned(range(table.height), self.sample_size)

    @cached_property
    def regressions(self) -> Regressions:
        return regressions(self.values, self.gaps, self.run)

    @cached_property
    def tight(self) -> IndexTable:
        return self.table.tight()

    @cached_property
    def judged(self) -> list[int]:
        """The rows on which all formulas are compared."""
        with_gaps = (thinned(sorted(rows), _ROWS_WITH_GAPS) for rows in self.gaps)
        return sorted(set(self.sample).union(*with_gaps))

    @cached_property
    def _moves(self) -> list[tuple[int, int, int]]:
        """For each column, as bits, the pairs of rows in which it rises, falls, and is present."""
        draw = Random(0)
        starts, ends = (draw.choices(self.sample, k=_PAIRS) for _ in range(2))
        pairs = list({(min(pair), max(pair)) for pair in zip(starts, ends, strict=True)})
        moves = []
        for column, gaps in zip(self.values, self.gaps, strict=True):
            x = column.numerators
            present = _mask(s not in gaps and t not in gaps for s, t in pairs)
            rises, falls = (
                _mask(x[s] < x[t] for s, t in pairs),
                _mask(x[s] > x[t] for s, t in pairs),
            )
            moves.append((rises & present, falls & present, present))
        return moves

    def partners(self, index: int, among: Iterable[int]) -> list[tuple[int, int]]:
        """The columns that move whenever this one does, with 1 if the same way and else -1."""
        rises, falls, _ = self._moves[index]
        shares = {}
        for j in among:
            up, down, present = self._moves[j]
            count = ((rises | falls) & present).bit_count()
            least = max(ceil(AGREEING_SHARE * count), LEAST_NEIGHBOURS)
            for sign, agreeing in (1, rises & up | falls & down), (-1, rises & down | falls & up):
                if agreeing.bit_count() >= least:
                    # Of columns that agree alike, the nearest is taken.
                    shares[j, sign] = Fraction(agreeing.bit_count(), count + 1), -abs(j - index)
        return nlargest(_PARTNERS, shares, key=shares.__getitem__)

    @cached_property
    def ticks(self) -> list[Fraction]:
        return list(map(tick_of, self.values))

    @cached_property
    def members(self) -> list[list[int]]:
        return self.table.members()

    @cached_property
    def distinct(self) -> list[int]:
        """How many values each column has. A gap counts as 0."""
        return [column.distinct for column in self.values]

    def present(self, j: int, rows: Iterable[int]) -> list[int]:
        return self.complete([j], rows)

    def complete(self, used: Iterable[int], rows: Iterable[int]) -> list[int]:
        lacking = set[int]().union(*(self.gaps[j] for j in used))
        return [row for row in rows if row not in lacking] if lacking else list(rows)

    def different(self, used: Iterable[int], rows: Sequence[int]) -> list[int]:
        """One of each set of rows that are the same in these columns."""
        columns = [self.values[j].numerators for j in used if j != CONSTANT]
        keys = zip(*([column[row] for row in rows] for column in columns), strict=True)
        return sorted(dict(zip(keys, rows, strict=False)).values())

    @cached_property
    def ordered(self) -> list[list[int]]:
        """Each column's numerators in the sample, ascending."""
        return [
            sorted(column.numerators[row] for row in self.present(j, self.sample)) or [0]
            for j, column in enumerate(self.values)
        ]

    @cached_property
    def usual(self) -> list[int]:
        """Each column's most frequent numerator in the sample. A gap counts as 0."""
        return [mode(column.numerators[row] for row in self.sample) for column in self.values]

    @cached_property
    def ranges(self) -> list[Fraction]:
        pairs = zip(self.ordered, self.values, strict=True)
        return [Fraction(values[-1] - values[0], column.denominator) for values, column in pairs]

    @cached_property
    def spreads(self) -> list[Fraction]:
        """The distance between a column's deciles, or else between its ends."""
        return [
            Fraction(_between_deciles(values) or values[-1] - values[0], column.denominator)
            for values, column in zip(self.ordered, self.values, strict=True)
        ]

    @cached_property
    def far_out(self) -> set[int]:
        """The rows of the sample with a value that would dominate a fit, as a mistyped one does."""
        rows: set[int] = set()
        for j, values in enumerate(self.ordered):
            if reach := _FAR_OUT * _between_deciles(values):
                low, high = _deciles(values)
                inside, column = range(low - reach, high + reach + 1), self.values[j].numerators
                rows.update(i for i in self.present(j, self.sample) if column[i] not in inside)
        return rows

    def on(self, rows: Sequence[int]) -> Columns:
        return Columns(self.table.on(rows, self.names), self.run)

    @cached_property
    def logarithms(self) -> Columns:
        """Those of the sample. A value that is not positive gives a gap."""
        sample = self.table.on(self.sample, self.names)
        columns = {name: _logarithms(column) for name, column in sample.columns.items()}
        return Columns(IndexTable(columns, sample.labels), self.run)


def _mask(flags: Iterable[bool]) -> int:
    return int("".join("01"[flag] for flag in flags), 2)


def _deciles(ordered: Sequence[int]) -> tuple[int, int]:
    return ordered[len(ordered) // 10], ordered[-1 - len(ordered) // 10]


def _between_deciles(ordered: Sequence[int]) -> int:
    low, high = _deciles(ordered)
    return high - low


def _logarithms(column: RoundedColumn) -> RoundedColumn:
    """Rounding moves a small value's logarithm most, so the half unit is the first decile's."""
    numerators, denominator = column.values.numerators, column.values.denominator
    gaps = column.gaps.union(row for row, x in enumerate(numerators) if x <= 0)
    positive = sorted(x for row, x in enumerate(numerators) if row not in gaps) or [1]
    logarithm = {
        x: int((arb(fmpq(x, denominator)).log() * 2**_LOG_BITS).mid().floor().unique_fmpz())
        for x in set(positive)
    }
    half = max(column.half_units) / Fraction(_deciles(positive)[0], denominator)
    values = Column([logarithm.get(x, 0) for x in numerators], 2**_LOG_BITS)
    return RoundedColumn(values, gaps, (half + Fraction(2, 2**_LOG_BITS),))
