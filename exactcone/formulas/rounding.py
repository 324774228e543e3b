"""Half units: how far rounding may have moved the values of a column, judged by their digits."""

from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from itertools import count
from math import comb, gcd

from exactcone.exact.numbers import Column, Number, Vector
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
# With fewer significant digits, every column of small counts and a 120 would look rounded to them.
LEAST_SIGNIFICANT_DIGITS = 3


def index_table(
    columns: Mapping[str, tuple[Column, frozenset[int]]],
    labels: Sequence[str],
    *,
    by: str | None = None,
    groups: Sequence[str] = (),
    origins: Sequence[Hashable] = (),
    stated: Mapping[str, Number] | None = None,
) -> IndexTable:
    """The table of these values and gaps. Half units are ``stated``, or else inferred for the
    rows of each group and origin. Rows have one origin if they share their file and formulas.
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
        if stated and name in stated:
            rounded[name] = RoundedColumn(values, gaps, (stated[name],) * len(members), True)
        else:
            halves = _half_units(values, gaps, list(members.values()))
            rounded[name] = RoundedColumn(values, gaps, halves)
    return IndexTable(rounded, tuple(labels), by, tuple(groups), blocks)


def _half_units(column: Column, gaps: frozenset[int], blocks: list[list[int]]) -> Vector:
    def present(rows: Sequence[int]) -> Column:
        values = [column.numerators[row] for row in rows if row not in gaps]
        return Column(values, column.denominator)

    everything = present(range(len(column)))
    whole = rounding_step(everything) if everything else Fraction(1)
    if len(blocks) == 1:
        return (whole / 2,)
    steps = []
    for values in map(present, blocks):
        if not any(values.numerators):
            steps.append(whole)
        elif len(set(values.numerators)) < _ENOUGH_VALUES:
            steps.append(max(whole, rounding_step(values)))
        else:
            steps.append(rounding_step(values))
    return tuple(step / 2 for step in steps)


def rounding_step(column: Column) -> Fraction:
    """The coarsest step to which any fair part of some values seems to be rounded.

    One value besides zero, as in a column of yes and no, shows no step.

    >>> [str(rounding_step(Column(each))) for each in ([15, 40, 85], [20, 70], [0, 100], [3, 10])]
    ['5', '10', '1', '1']
    """
    digit = finest_digit(column)
    sample = _sample(sorted(set(column.numerators)))
    multiples = {abs(round(Fraction(x, column.denominator) / digit)) for x in sample} - {0}
    if len(multiples) < 2:
        return digit
    return digit * max(
        _common_step(multiples), _mixed_step(multiples), _significant_step(multiples)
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


def _mixed_step(numbers: set[int]) -> int:
    """The power of ten to which more of the numbers are rounded than chance explains."""
    whole = step = 1
    while shorter := {x // (10 * step) for x in numbers if not x % (10 * step)}:
        n, step = len(numbers), 10 * step
        if len(shorter) <= STRAY_SHARE * n:
            break
        ways = sum(comb(n, k) * (step - 1) ** (n - k) for k in range(len(shorter), n + 1))
        if ways < MIXED_CHANCE * step**n:
            whole, step, numbers = whole * step, 1, shorter
    return whole


def _significant_step(numbers: set[int]) -> int:
    """The step of the largest, if the numbers seem to be rounded to significant digits.

    >>> _significant_step({357, 567, 1040}), _significant_step({57, 357, 567, 1040})
    (10, 1)
    """
    second, largest = sorted(numbers)[-2:]
    if _digits(largest)[0] > _digits(second)[0] + 1:
        # So lone a value is more likely mistyped, and must not excuse itself.
        numbers = numbers - {largest}
    lengths = [_digits(x) for x in numbers]
    most = max(significant for _, significant in lengths)
    # A round 100 belongs with the values below it.
    widest = max(_digits(max(x - 1, 1))[0] for x in numbers)
    # A value that is written out in full, with fewer digits, shows a fixed number of decimals.
    has_short = any(length < most for length, _ in lengths)
    return 1 if most < LEAST_SIGNIFICANT_DIGITS or has_short else int(10 ** max(widest - most, 0))


def _digits(x: int) -> tuple[int, int]:
    """How many digits a positive number has, with and without its trailing zeros."""
    length = next(n for n in count(1) if x < 10**n)
    return length, length - next(n for n in count() if x % 10 ** (n + 1))
