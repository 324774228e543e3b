"""Which found formulas are kept, and which of their misfits are named.

A found formula is a guess, and a row that misses a guess may be right. So a row is named only if
the formula is well borne out, and nothing but an error in the row accounts for its miss. Where the
two aims conflict, the innocent row is protected. benchmarks/error_rates.py measures both.

The results apply this to the facts in a checked certificate, which itself holds no policy.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence, Set
from fractions import Fraction
from functools import cached_property
from itertools import takewhile
from math import comb, isqrt
from operator import itemgetter
from statistics import median_low
from typing import Literal, NamedTuple

from flint import fmpq

from exactcone.exact.codes import CODES, codes_among
from exactcone.exact.digits import significant
from exactcone.exact.numbers import Number
from exactcone.exact.vectors import cleared
from exactcone.formulas.evaluation import Evaluation
from exactcone.formulas.expression import Constant, WeightedSum, in_language, nodes
from exactcone.formulas.formula import Formula
from exactcone.formulas.functions import Cells
from exactcone.formulas.intervals import ONE, ZERO, exact, fraction
from exactcone.formulas.misfits import EXACT_SHARE
from exactcone.formulas.residuals import Residual, reads_whole_column, residuals, thinned
from exactcone.formulas.shares import input_weights
from exactcone.formulas.table import IndexTable, RoundedColumn

# ---- Keeping a formula

# This share of the rows must follow it. The nearest sum to a curve meets about half by chance.
# If more than a few miss it, the others must also be quiet, as defined below.
FOLLOWING_SHARE = Fraction(2, 3)
# The column's range must be so many times the formula's resolution. Else an answer from 0 to 4
# "follows" from its own subtotal.
LEAST_LEVELS = 8
# A formula that is exact needs only so many different values. Two columns of yes and no can agree
# in nearly all rows and be no copies.
LEAST_EXACT_VALUES = 4
# The rows that follow must hold so many more bits than it takes to write the formula down, since
# enough digits fit any short column.
SPARE_BITS = 8

# ---- Naming a row

# To name rows takes so many more spare bits, beside those that say which rows they are.
NAMING_BITS = 20
# More than this share of the rows are no stray errors, and point to another formula. In a short
# table a quarter may be, up to three rows.
STRAY_SHARE, SHORT_SHARE, SHORT_COUNT = Fraction(1, 10), Fraction(1, 4), 3
# A publisher may have filled a gap with 0, or with a value that is outside the column's range by
# up to this share of the range.
GAP_MARGIN = Fraction(1, 4)
# A 0 stands apart if the column's other values are above this share of their greatest.
ZERO_APART = Fraction(1, 10)
# Rows just past a cap still follow the formula, and so hide where the cap is. A cap may leave so
# many allowances of a miss unexplained.
CAP_SLACK = 1
# The rows with some trait are excused if this share of them miss,
TRAIT_SHARE = Fraction(1, 2)
# or if the chance is below this that so many misfits share a trait in some column.
TRAIT_CHANCE = Fraction(1, 10)
# A column holds years, which may each have a method, if it has at most so many of these values.
MOST_GROUPS, _YEARS = 40, range(1800, 2200)
# The rows that follow are quiet if their mean squared miss is at most what rounding gives, plus so
# many of its standard errors. More shows that the formula is only close.
QUIET_ERRORS = 4
# Where the formula is only close, or incomplete, its largest misses may be the tail of the others.
# They are named only if they are so many times the next.
JUMP = 10
# Weights are a person's choice, and no mere fit, if their denominator is at most this.
PLAIN_DENOMINATOR = 200

# A formula is judged on a sample of so many rows.
SAMPLE = 400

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
    miss is ``slight``. ``as_counts`` says that whole numbers were taken to be exact.
    """

    total: int
    slight: Mapping[int, bool]
    as_counts: bool = False


def few(rows: int) -> int:
    """The most rows that can be stray errors."""
    return max(int(STRAY_SHARE * rows), min(int(SHORT_SHARE * rows), SHORT_COUNT), 1)


def is_kept(table: IndexTable, formula: Formula, found: Sequence[Residual]) -> bool:
    return _spare_bits(table, formula, found) >= SPARE_BITS


def _spare_bits(table: IndexTable, formula: Formula, found: Sequence[Residual]) -> int:
    """The evidence for a formula less its length. Rows with gaps need not follow it."""
    lacking = set[int]().union(*(table.columns[name].gaps for name in formula.inputs))
    complete = [each for each in found if each.row not in lacking]
    evidence = max(_evidence(table, formula, found), _evidence(table, formula, complete))
    return evidence - _length(formula, len(table.columns))


def _evidence(table: IndexTable, formula: Formula, found: Sequence[Residual]) -> int:
    """The bits of the column that the formula gives, beyond those that a constant would."""
    following = [each for each in found if each.follows]
    if not following or len(following) < FOLLOWING_SHARE * len(found):
        return 0
    if len(found) - len(following) > few(len(found)) and not _is_quiet(table, formula, found):
        return 0
    values = sorted(each.published for each in following)
    most = EXACT_SHARE * len(found)
    if sum(each.size <= each.own for each in found) >= most:
        resolution = 2 * median_low(each.own for each in following)
    else:
        resolution = 2 * median_low(each.allowance for each in following)
    levels = int((values[-1] - values[0]) / resolution) if resolution else len(values)
    if levels < LEAST_LEVELS:
        is_exact = sum(not each.size for each in found) >= most and len(formula.inputs) > 1
        if not is_exact or len(set(values)) < LEAST_EXACT_VALUES:
            return 0
        levels = len(set(values))
    alike = max(bisect_right(values, x + resolution / 2) - t for t, x in enumerate(values))
    if len(values) - alike <= len(found) - len(following):
        return 0
    # Rows that repeat one another, as the means of regions do, are evidence only once.
    columns = [table.columns[name].values.numerators for name in formula.inputs]
    different = len({tuple(column[each.row] for column in columns) for each in following})
    return min(len(values) - alike, different - 1) * (levels.bit_length() - 1)


def _length(formula: Formula, width: int) -> int:
    """About the bits that it takes to choose the formula's inputs and to write its numbers."""

    def bits(numbers: Sequence[Number]) -> int:
        whole, denominator = cleared(numbers if len(set(numbers)) > 1 else numbers[:1])
        return sum(_leading(x).bit_length() for x in whole) + (denominator - 1).bit_length()

    length = comb(width, len(formula.inputs)).bit_length()
    for node in nodes(formula.expression):
        if isinstance(node, Constant):
            length += bits([node.value])
        elif isinstance(node, WeightedSum):
            length += bits(node.weights) + bits([node.constant])
        else:
            length += bits(getattr(node, "weights", ()))
    return length


def _leading(x: int) -> int:
    """A whole number without its trailing zeros."""
    while x and not x % 10:
        x //= 10
    return x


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
        unpublished = table.columns[formula.name].gaps
        self._rows = [row for row in formula.rows(table.height) if row not in unpublished]
        self.excused: dict[int, Excuse] = {}

    @property
    def left(self) -> list[int]:
        return [row for row in self._misfits.slight if row not in self.excused]

    @cached_property
    def _sample(self) -> list[Residual]:
        if not reads_whole_column(self._formula):
            return residuals(self._table, self._formula, thinned(self._rows, SAMPLE))
        rows = set(self._rows)
        found = residuals(self._table, self._formula, range(self._table.height), self._doubted)
        return [each for each in found if each.row in rows]

    def _residuals(self, rows: list[int], replaced: dict[str, Cells]) -> dict[int, Residual]:
        exactly = self._misfits.as_counts
        found = residuals(self._table, self._formula, rows, as_written=exactly, replaced=replaced)
        return {each.row: each for each in found}

    def _cells(self, rows: list[int]) -> dict[str, Cells]:
        part = self._table.on(rows, self._formula.inputs)
        evaluation = Evaluation(part, as_written=self._misfits.as_counts)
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
        shared = Counter(each.published for each in plain.values())
        for own in plain.values():
            value = fraction(own.published)
            is_likely = shared[own.published] > 1 or value == significant(value, 1)
            if is_likely and own.published == ends[own.computed > own.published]:
                capped.add(own.row)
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
        if len(left) > few(len(self._rows)) or self._misfits.total > len(self._misfits.slight):
            return dict.fromkeys(left, Excuse("too_many"))
        missing = sum(not each.follows for each in sample if each.row not in self.excused)
        needed = SPARE_BITS + NAMING_BITS + comb(len(sample), missing).bit_length()
        is_sure = (
            (len(self._formula.inputs) == 1) == reads_whole_column(self._formula)
            and len({each.published for each in sample}) >= LEAST_LEVELS
            and _spare_bits(self._table, self._formula, sample) >= needed
        )
        return dict.fromkeys(() if is_sure else left, Excuse("too_little_evidence"))

    def tail(self) -> dict[int, Excuse]:
        """Those that may be the largest of the misses that a nearly right formula has anyway."""
        others = [row for row, each in self.excused.items() if each.reason not in ("gaps", "code")]
        is_quiet = _is_quiet(self._table, self._formula, self._sample)
        if is_quiet and not others and not self._has_fudge():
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


def is_plain(weights: Collection[Number]) -> bool:
    return len(set(weights)) <= 1 or cleared(list(weights))[1] <= PLAIN_DENOMINATOR


def _is_quiet(table: IndexTable, formula: Formula, found: Sequence[Residual]) -> bool:
    """An error that is uniform within ±h has the mean square h²/3."""
    weights = input_weights(formula.expression) or dict.fromkeys(formula.inputs, 1)
    slacks = [max(w, -w) * max(table.columns[x].half_units) for x, w in weights.items()]
    # Independent errors partly cancel: their sum has this share of the largest one's square.
    share = exact(Fraction(sum(x * x for x in slacks)) / (sum(slacks) ** 2 or 1))
    following = [each for each in found if each.follows]
    observed = sum((3 * each.size**2 for each in following), ZERO)
    expected = sum((r.own**2 + share * (r.allowance - r.own) ** 2 for r in following), ZERO)
    # Fitted weights take up one row's worth of the misses each.
    if not is_plain(weights.values()):
        expected *= fmpq(len(following) - len(weights), len(following))
    return bool(observed <= expected * (1 + fmpq(QUIET_ERRORS, isqrt(len(following)))))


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
        if name not in formula.inputs:
            yield Excuse("gaps", name), [row for row in rows if row in column.gaps]
        values = column.values.numerators
        counts = Counter(map(values.__getitem__, rows))
        ((usual, count),) = counts.most_common(1)
        if is_year(column):
            for members in by_value(values, rows):
                yield Excuse("group", name), members
        elif 2 * count > len(rows):
            yield Excuse("rare_column", name), [row for row in rows if values[row] != usual]


def is_year(column: RoundedColumn) -> bool:
    values, scale = column.values.numerators, column.values.denominator
    are_years = all(not x % scale and x // scale in _YEARS for x in values)
    return are_years and len(set(values)) <= MOST_GROUPS
