"""Which misfits of a found formula are named, and why the others are not, by the ``policy``."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence, Set
from fractions import Fraction
from functools import cached_property
from itertools import takewhile
from math import comb
from operator import itemgetter
from statistics import median_low
from typing import Literal, NamedTuple

from flint import fmpq

from exactcone.exact.codes import CODES, codes_among
from exactcone.formulas.evaluation import Evaluation
from exactcone.formulas.expression import Constant, WeightedSum, in_language
from exactcone.formulas.formula import Formula
from exactcone.formulas.intervals import ONE, ZERO, Cells, exact
from exactcone.formulas.policy import (
    CAP_SLACK,
    GAP_MARGIN,
    JUMP,
    LEAST_LEVELS,
    NAMING_BITS,
    SAMPLE,
    SPARE_BITS,
    TRAIT_CHANCE,
    TRAIT_SHARE,
    ZERO_APART,
    is_plain,
    is_quiet,
    is_year,
    most_strays,
    spare_bits,
)
from exactcone.formulas.residuals import Residual, reads_whole_column, residuals, thinned
from exactcone.formulas.shares import input_weights
from exactcone.formulas.table import IndexTable, RoundedColumn

Reason = Literal[
    "gaps",
    "code",
    "cap",
    "rare_column",
    "group",
    "order",
    "slight",
    "too_many",
    "too_little_evidence",
]


class Excuse(NamedTuple):
    """Why a misfit is not named, and the column that this is about, if it is one."""

    reason: Reason
    column: str | None = None


class Misfits(NamedTuple):
    """What a certificate proves of a formula: how many rows miss it, and which, with whether each
    miss is ``slight``. ``as_counts`` says that the tight reading was tested too.
    """

    total: int
    slight: Mapping[int, bool]
    as_counts: bool = False


def excuses(
    table: IndexTable,
    formula: Formula,
    misfits: Misfits,
    doubted: Mapping[str, Set[int]] | None = None,
) -> dict[int, Excuse]:
    """The misfits of a found formula that are not named, each with the reason. The others are.

    ``doubted`` has for each column the rows in which it misses its own formula.
    """
    rows = misfits.slight.keys()
    if not rows or not table.columns.keys() >= set(formula.inputs):
        return dict.fromkeys(rows, Excuse("too_little_evidence"))
    case = _Case(table, formula, misfits, doubted)
    if reads_whole_column(formula):
        rules = [case.slight, case.in_order, case.unproven]
    else:
        rules = [
            case.gaps,
            case.codes,
            case.zeros,
            case.slight,
            case.traits,
            case.caps,
            case.unproven,
            case.tail,
        ]
    for rule in [*rules, case.slight]:
        if case.left:
            case.excused |= rule()
    return case.excused


class _Case:
    """A formula's misfits. Each rule excuses some of those that are ``left``."""

    def __init__(
        self,
        table: IndexTable,
        formula: Formula,
        misfits: Misfits,
        doubted: Mapping[str, Set[int]] | None,
    ) -> None:
        self._table, self._formula, self._misfits = table, formula, misfits
        self._doubted = doubted
        self._reading = table.tight() if misfits.as_counts else table
        unpublished = table.columns[formula.name].gaps
        self._rows = [row for row in formula.rows(table.height) if row not in unpublished]
        self.excused: dict[int, Excuse] = {}

    @property
    def left(self) -> list[int]:
        return [row for row in self._misfits.slight if row not in self.excused]

    @cached_property
    def _sample(self) -> list[Residual]:
        if not reads_whole_column(self._formula):
            return residuals(self._reading, self._formula, thinned(self._rows, SAMPLE))
        rows = set(self._rows)
        found = residuals(self._table, self._formula, range(self._table.height), self._doubted)
        return [each for each in found if each.row in rows]

    def _residuals(self, rows: list[int], replaced: dict[str, Cells]) -> dict[int, Residual]:
        found = residuals(self._reading, self._formula, rows, replaced=replaced)
        return {each.row: each for each in found}

    def _cells(self, rows: list[int]) -> dict[str, Cells]:
        part = self._reading.on(rows, self._formula.inputs)
        evaluation = Evaluation(part)
        return {name: evaluation.published(name) for name in part.columns}

    def slight(self) -> dict[int, Excuse]:
        """Slight misses are named only beside a real one."""
        all_slight = all(self._misfits.slight[row] for row in self.left)
        return dict.fromkeys(self.left if all_slight else (), Excuse("slight"))

    def gaps(self) -> dict[int, Excuse]:
        """The rows that would follow if their gaps had been filled with plausible values."""
        columns = {name: self._table.columns[name] for name in self._formula.inputs}
        rows = [row for row in self.left if any(row in each.gaps for each in columns.values())]
        cells = self._cells(rows)
        for name, column in columns.items():
            if not column.gaps.isdisjoint(rows):
                low, high = _range(column, range(self._table.height))
                margin = exact(GAP_MARGIN) * (high - low)
                fills = min(low - margin, ZERO), max(high + margin, ZERO)
                cells[name] = [fills if cell == "gap" else cell for cell in cells[name]]
        filled = self._residuals(rows, cells)
        return {row: Excuse("gaps") for row in rows if row not in filled or filled[row].follows}

    def codes(self) -> dict[int, Excuse]:
        """The rows that hold a number such as -999, which probably stands for a gap."""
        excused: dict[int, Excuse] = {}
        known = set(CODES.values())
        for name in (self._formula.name, *self._formula.inputs):
            column = self._table.columns[name].values
            if rows := [row for row in self.left if column[row] in known]:
                values = {Fraction(x, column.denominator) for x in set(column.numerators)}
                codes = {CODES[text] for text in codes_among(values)}
                excused |= {row: Excuse("code", name) for row in rows if column[row] in codes}
        return excused

    def zeros(self) -> dict[int, Excuse]:
        """The rows with a 0 that stands apart from its column, and may mean "not reported"."""
        excused: dict[int, Excuse] = {}
        for name in self._formula.inputs:
            column = self._table.columns[name]
            values = column.values.numerators
            if rows := [row for row in self.left if not values[row] and row not in column.gaps]:
                others = set(values) - {0}
                step = 2 * max(column.half_units) * column.values.denominator
                if others and min(others) > max(ZERO_APART * max(others), LEAST_LEVELS * step):
                    excused |= dict.fromkeys(rows, Excuse("code", name))
        return excused

    def traits(self) -> dict[int, Excuse]:
        """The rows that share a trait which the other rows mostly lack."""
        left, found = set(self.left), []
        rows = [row for row in self._rows if row not in self.excused]
        for excuse, having in _traits(self._table, self._formula, rows):
            shared = len(left.intersection(having))
            chance = comb(len(left), shared) * Fraction(len(having), len(rows)) ** shared
            is_rare = shared > 1 and chance * len(self._table.columns) < TRAIT_CHANCE
            if is_rare or shared >= TRAIT_SHARE * len(having) > 0:
                found.append((-chance, dict.fromkeys(left.intersection(having), excuse)))
        return {
            row: excuse
            for _, excused in sorted(found, key=itemgetter(0))
            for row, excuse in excused.items()
        }

    def caps(self) -> dict[int, Excuse]:
        """The rows that would follow if an input, or the result, had been cut off somewhere beyond
        the values of the rows that follow.
        """
        rows, plain = self.left, self._residuals(self.left, {})
        capped = self._past_a_cap(plain, is_lone=len(self._misfits.slight) == 1)
        ends = _range(self._table.columns[self._formula.name], self._rows)
        capped.update(i for i, x in plain.items() if x.published == ends[x.computed > x.published])
        return {row: Excuse("cap") for row in rows if row in capped}

    def _past_a_cap(self, plain: Mapping[int, Residual], *, is_lone: bool) -> set[int]:
        """Floors are rarer than caps, so a lone misfit is put down only to a floor at 0."""
        rows, beyond = list(plain), set()
        following = [row for row in self._rows if row not in self._misfits.slight]
        cells = self._cells(rows)
        for name, column in cells.items():
            low, high = _range(self._table.columns[name], following)
            low = min(low, ZERO) if is_lone else low
            for t, cell in enumerate(column):
                if not isinstance(cell, str) and (cell[0] > high or cell[1] < low):
                    column[t] = min(cell[0], high), max(cell[1], low)
                    beyond.add(rows[t])
        return {
            row
            for row, capped in self._residuals(rows, cells).items()
            if row in beyond and capped.size - capped.allowance <= CAP_SLACK * plain[row].allowance
        }

    def in_order(self) -> dict[int, Excuse]:
        """Ranks that are in the right order among those that follow. Rows that the publisher had
        and the table lacks would explain them.
        """
        groups, left = self._table.groups or [""] * self._table.height, set(self.left)
        if not (following := [each for each in self._sample if each.follows]):
            return {}
        return {
            one.row: Excuse("order")
            for one in self._sample
            if one.row in left
            and not any(
                groups[other.row] == groups[one.row]
                and (other.published - one.published) * (other.computed - one.computed) < 0
                for other in following
            )
        }

    def unproven(self) -> dict[int, Excuse]:
        """All, if they are many, or if the formula is not sure enough to be held against a row.

        Any column is nearly some function of one other. An order leaves weights open, so the ranks
        of an unpublished sum are not sure either.
        """
        left, sample = self.left, self._sample
        if len(left) > most_strays(len(self._rows)) or self._misfits.total > len(
            self._misfits.slight
        ):
            return dict.fromkeys(left, Excuse("too_many"))
        is_sure = (
            (len(self._formula.inputs) == 1) == reads_whole_column(self._formula)
            and len({each.published for each in sample}) >= LEAST_LEVELS
            and spare_bits(self._reading, self._formula, sample) >= SPARE_BITS + NAMING_BITS
        )
        return dict.fromkeys(() if is_sure else left, Excuse("too_little_evidence"))

    def tail(self) -> dict[int, Excuse]:
        """Those that may be the largest of the misses that a nearly right formula has anyway."""
        others = [row for row, each in self.excused.items() if each.reason not in ("gaps", "code")]
        quiet = is_quiet(self._reading, self._formula, self._sample)
        if quiet and not others and not self._has_fudge():
            # Fitted weights are a little off, which is enough for a slight miss.
            slight = [row for row in self.left if self._misfits.slight[row]]
            weights = input_weights(self._formula.expression).values()
            return dict.fromkeys(() if is_plain(weights) else slight, Excuse("slight"))
        found = self._residuals([*self.left, *others], {}).values()
        ratios = {each.row: each.size / (each.allowance or ONE) for each in found}
        order = sorted(ratios, key=ratios.__getitem__, reverse=True)
        nexts = [*map(ratios.__getitem__, order[1:]), ONE]
        jumps = [t for t, row in enumerate(order) if ratios[row] >= JUMP * nexts[t]]
        named = order[: max(jumps, default=-1) + 1]
        named = list(takewhile(lambda row: row not in others, named))
        return {row: Excuse("too_little_evidence") for row in self.left if row not in named}

    def _has_fudge(self) -> bool:
        """A constant too small for anyone to have chosen it takes up the bend of a curve."""
        total = in_language(self._formula.expression)
        last = total.terms[-1] if isinstance(total, WeightedSum) else None
        allowance = median_low(each.allowance for each in self._sample)
        return isinstance(last, Constant) and abs(exact(last.value)) < JUMP * allowance


def _range(column: RoundedColumn, rows: Sequence[int]) -> tuple[fmpq, fmpq]:
    values = [column.values.numerators[row] for row in rows if row not in column.gaps] or [0]
    return fmpq(min(values), column.values.denominator), fmpq(
        max(values), column.values.denominator
    )


def _traits(
    table: IndexTable, formula: Formula, rows: Sequence[int]
) -> Iterator[tuple[Excuse, list[int]]]:
    """Sets of rows for which a publisher may have a rule of their own."""

    def by_value(values: Sequence[object], among: Sequence[int]) -> list[list[int]]:
        members: dict[object, list[int]] = {}
        for row in among:
            members.setdefault(values[row], []).append(row)
        return list(members.values())

    for members in by_value(table.groups, rows) if table.groups else ():
        yield Excuse("group", table.by), members
    for name, column in table.columns.items():
        if name == formula.name:
            continue
        values = column.values.numerators
        counts = Counter(map(values.__getitem__, rows))
        ((usual, count),) = counts.most_common(1)
        if is_year(column):
            for members in by_value(values, rows):
                yield Excuse("group", name), members
        elif 2 * count > len(rows):
            unusual = [row for row in rows if values[row] != usual and row not in column.gaps]
            yield Excuse("rare_column", name), unusual
