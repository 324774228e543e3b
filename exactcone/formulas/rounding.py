"""Half units: how far rounding may have moved the values of a column, judged by their digits."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import count
from math import comb, gcd, prod
from typing import NamedTuple

from exactcone.exact.numbers import Column, Number
from exactcone.exact.precision import SAMPLE, STRAY_SHARE, finest_digit
from exactcone.formulas.table import IndexTable, RoundedColumn

# A block with fewer distinct values cannot outvote one stray digit, so it is never taken to be
# finer than its whole column.
_ENOUGH_VALUES = 16
# People round to 2, 5, 10, 20, 25, 50, 100 and so on times a digit.
_ROUND_FACTORS = (2, Fraction(5, 2), 5, 10)
# A tenth of all values end in 0. If the chance of as many as a column has is below this, some of
# its rows were rounded to fewer digits. One column in so many is tested too leniently for that.
MIXED_CHANCE = Fraction(1, 10_000)
# Where significant digits account for the zeros of large values, the small ones must show some too.
SMALL_MIXED_CHANCE = Fraction(1, 20)
# A mean of ratings is a fraction with a denominator of at most this.
_MOST_PARTS = 20
# With fewer significant digits, every column of small counts and a 120 would look rounded to them.
LEAST_SIGNIFICANT_DIGITS = 3
# A pattern in the last digits is beyond doubt if its chance is at most this. Only then are as few
# as two significant digits taken.
SURE_CHANCE = Fraction(1, 1000)
# A scale without declared levels has at most so many values, as one from 0 to 10 has.
MOST_SCALE_VALUES = 11


def index_table(
    columns: Mapping[str, tuple[Column, frozenset[int]]],
    labels: Sequence[str],
    *,
    by: str | None = None,
    groups: Sequence[str] = (),
    origins: Sequence[Hashable] = (),
    stated: Mapping[str, Number] | None = None,
    levels: Mapping[str, tuple[str, ...]] | None = None,
) -> IndexTable:
    """The table of these values and gaps. Half units are ``stated``, or else inferred for the
    rows of each group and origin. Rows have one origin if they share their file and formulas.
    The columns of declared ``levels`` are exact.
    """
    same = [""] * len(labels)
    members: dict[Hashable, list[int]] = {}
    keys = list(zip(groups or same, origins or same, strict=True))
    for row, key in enumerate(keys):
        members.setdefault(key, []).append(row)
    block_of = {key: block for block, key in enumerate(members)}
    blocks = tuple(map(block_of.__getitem__, keys)) if len(members) > 1 else ()
    rounded = {}
    for name, (values, gaps) in columns.items():
        if levels and name in levels:
            column = RoundedColumn(values, gaps, (0,) * len(members), levels=levels[name])
        elif stated and name in stated:
            column = RoundedColumn(values, gaps, (stated[name],) * len(members), is_stated=True)
        else:
            column = _inferred(values, gaps, list(members.values()))
        is_scale = bool(column.levels) or _is_scale(values, gaps)
        rounded[name] = replace(column, is_scale=is_scale)
    return IndexTable(rounded, tuple(labels), by, tuple(groups), blocks)


def _is_scale(column: Column, gaps: frozenset[int]) -> bool:
    numerators, denominator = set(), column.denominator
    for x in (x for row, x in enumerate(column.numerators) if row not in gaps):
        numerators.add(x)
        if x % denominator or len(numerators) > MOST_SCALE_VALUES:
            return False
    if len(numerators) < 2:
        return False
    return max(numerators) - min(numerators) == (len(numerators) - 1) * denominator


class _Rounding(NamedTuple):
    """How some values were rounded: to a ``step``, which is a multiple of their finest ``digit``.

    If they have only so many ``significant`` digits, the large ones were rounded by more, but by no
    more than the ``widest`` step. ``tight`` is the step in the tight reading. There is none if the
    digits leave no doubt that some values were rounded by more than others.
    """

    digit: Fraction
    step: Fraction
    tight: Fraction | None
    significant: int = 0
    widest: Fraction = Fraction(0)

    def step_at(self, value: Fraction) -> Fraction:
        length, used = _digits(abs(round(value / self.digit)) or 1)
        if used > self.significant:
            return self.step
        own: Fraction = self.digit * 10 ** max(length - self.significant, 0)
        return max(self.step, min(own, self.widest))


def _inferred(column: Column, gaps: frozenset[int], blocks: list[list[int]]) -> RoundedColumn:
    def present(rows: Sequence[int]) -> Column:
        if len(rows) == len(column) > 0 and not gaps:
            return column
        values = [column.numerators[row] for row in rows if row not in gaps]
        return Column(values or [0], column.denominator)

    whole = _rounding(present(range(len(column))))
    loose, tight, cells = [], [], dict[int, Fraction]()
    for rows in blocks:
        values, ways = present(rows), [whole]
        if len(blocks) > 1 and any(values.numerators):
            is_enough = values.distinct >= _ENOUGH_VALUES
            ways = [_rounding(values), *([] if is_enough else ways)]
        loose.append(max(max(way.step, way.widest) for way in ways) / 2)
        tight.append(max(loose[-1] if way.tight is None else way.tight / 2 for way in ways))
        if any(way.widest for way in ways):
            halves = {
                x: max(way.step_at(Fraction(x, column.denominator)) for way in ways) / 2
                for x in {0, *values.numerators}
            }
            cells.update((row, halves[column.numerators[row]]) for row in rows)
    own: tuple[Fraction, ...] = ()
    if cells:
        by_block = {row: half for rows, half in zip(blocks, loose, strict=True) for row in rows}
        own = tuple(cells.get(row, by_block[row]) for row in range(len(column)))
    return RoundedColumn(column, gaps, tuple(loose), own, () if tight == loose else tuple(tight))


def _rounding(column: Column) -> _Rounding:
    """The step is the coarsest to which any fair part of the values seems to be rounded.

    One value besides zero, as in a column of yes and no, shows no step.

    >>> [str(_rounding(Column(x)).step) for x in ([15, 40, 85], [20, 70], [0, 100], [3, 10])]
    ['5', '10', '1', '1']
    """
    digit, values = finest_digit(column, by_cell=True), column.levels()
    tight = digit if any(x % column.denominator for x in values) else Fraction(0)

    def in_digits(some: list[int]) -> set[int]:
        return {abs(round(Fraction(x, column.denominator) / digit)) for x in some} - {0}

    if len(multiples := in_digits(_sample(values))) < 2:
        return _Rounding(digit, digit, tight)
    common = _common_step(multiples)
    significant, widest, is_sure = _significant(
        in_digits(sorted(values, key=abs)[-SAMPLE:]), common
    )
    mixed = _mixed_step(multiples, MIXED_CHANCE)
    if significant:
        small = {x for x in multiples if x < 10**significant}
        mixed = min(mixed, _mixed_step(small, SMALL_MIXED_CHANCE))
    if mixed > 1 and _are_fractions(multiples, mixed):
        mixed = 1
    step = max(common, mixed)
    return _Rounding(
        digit,
        digit * step,
        None if is_sure or mixed > common else tight,
        significant,
        digit * (widest if widest > step else 0),
    )


def _sample(values: list[int]) -> list[int]:
    """The last, and others at a stride that meets every last digit of consecutive numbers."""
    stride = next(each for each in count(len(values) // SAMPLE + 1) if gcd(each, 10) == 1)
    return values[::-stride]


def _common_step(numbers: set[int]) -> int:
    """The largest round step of which all but strays are multiples."""
    most_strays = STRAY_SHARE * len(numbers)
    best = 1
    for power in (10**exponent for exponent in count()):
        steps = [int(power * factor) for factor in _ROUND_FACTORS if power * factor % 1 == 0]
        fitting = [step for step in steps if sum(x % step != 0 for x in numbers) <= most_strays]
        best = max([best, *fitting])
        # A multiple of 25 is none of 10, so one more power of ten is always tried.
        if 2 * best < 10 * power:
            break
    return best


def _mixed_step(numbers: set[int], chance: Fraction) -> int:
    """The power of ten to which more of the numbers are rounded than ``chance`` explains."""
    whole = step = 1
    while shorter := {x // (10 * step) for x in numbers if not x % (10 * step)}:
        n, step = len(numbers), 10 * step
        if len(shorter) <= STRAY_SHARE * n:
            break
        ways = sum(comb(n, k) * (step - 1) ** (n - k) for k in range(len(shorter), n + 1))
        if ways < chance * step**n:
            whole, step, numbers = whole * step, 1, shorter
    return whole


def _are_fractions(numbers: set[int], unit: int) -> bool:
    """Whether they are halves, thirds or the like of the unit, and so often whole by nature.

    >>> _are_fractions({100, 133, 167, 200, 233}, 100), _are_fractions({100, 133, 158, 200}, 100)
    (True, False)
    """
    parts = [x % unit for x in numbers if x % unit]
    for q in range(2, _MOST_PARTS + 1):
        near = sum(2 * min(x * q % unit, -x * q % unit) <= q for x in parts)
        if near >= (1 - STRAY_SHARE) * len(parts) and Fraction(q, unit) ** near <= SURE_CHANCE:
            return True
    return False


def _significant(numbers: set[int], step: int) -> tuple[int, int, bool]:
    """The fewest significant digits that all but strays have, the step of the largest number, and
    whether that is beyond doubt. It must round some number by more than the ``step`` does.

    >>> _significant({57, 357, 567, 1040}, 1), _significant({357, 1041, 1050}, 1)
    ((3, 10, False), (0, 0, False))
    """
    *smaller, largest = sorted(numbers)
    # A round 100 belongs with the values below it.
    top = _digits(max(largest - 1, 1))[0]
    lengths = [(min(length, top), used) for length, used in map(_digits, [*smaller, largest])]
    for digits in range(LEAST_SIGNIFICANT_DIGITS - 1, top):
        long = [(length, used) for length, used in lengths if 10 ** (length - digits) > step]
        steps = [10 ** (length - digits) for length, used in long if used <= digits]
        if not steps or len(long) - len(steps) > STRAY_SHARE * len(long):
            continue
        # So lone a value is more likely mistyped, and must not excuse itself.
        if len(steps) == 1 and smaller and top > lengths[-2][0] + 1:
            continue
        is_sure = prod(Fraction(step, each) for each in steps) <= SURE_CHANCE
        if digits >= LEAST_SIGNIFICANT_DIGITS or is_sure:
            return digits, max(steps), is_sure
    return 0, 0, False


def _digits(x: int) -> tuple[int, int]:
    """How many digits a positive number has, with and without its trailing zeros."""
    length = next(n for n in count(1) if x < 10**n)
    return length, length - next(n for n in count() if x % 10 ** (n + 1))
