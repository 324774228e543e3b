"""Half units: how far rounding may have moved the values of a column, judged by their digits."""

from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from itertools import count

from exactcone.exact.numbers import Column, Number, Vector
from exactcone.exact.precision import SAMPLE, STRAY_SHARE, finest_digit
from exactcone.formulas.table import IndexTable, RoundedColumn

# A block with fewer distinct values cannot outvote one stray digit, so it is never taken to be
# finer than its whole column.
_ENOUGH_VALUES = 16
# People round to 2, 5, 10, 20, 25, 50, 100 and so on times a digit.
_ROUND_FACTORS = (2, Fraction(5, 2), 5, 10)


def index_table(
    columns: Mapping[str, tuple[Column, frozenset[int]]],
    labels: Sequence[str],
    *,
    by: str | None = None,
    groups: Sequence[str] = (),
    files: Sequence[Hashable] = (),
    stated: Mapping[str, Number] | None = None,
) -> IndexTable:
    """The table of these values and gaps. Half units are ``stated``, or else inferred for the
    rows of each group and file.
    """
    same = [""] * len(labels)
    members: dict[Hashable, list[int]] = {}
    keys = list(zip(groups or same, files or same, strict=True))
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
    """The finest digit of some values, or a coarser step of which all but strays are multiples.

    One value besides zero, as in a column of yes and no, shows no step.

    >>> [str(rounding_step(Column(each))) for each in ([15, 40, 85], [20, 70], [0, 100], [3, 10])]
    ['5', '10', '1', '1']
    """
    digit = finest_digit(column)
    distinct = sorted(set(column.numerators))
    sample = distinct[:: len(distinct) // SAMPLE + 1]
    multiples = {round(Fraction(x, column.denominator) / digit) for x in sample} - {0}
    if len(multiples) < 2:
        return digit
    most_strays = STRAY_SHARE * len(multiples)
    best = 1
    for power in (10**exponent for exponent in count()):
        steps = [int(power * factor) for factor in _ROUND_FACTORS if power * factor % 1 == 0]
        fitting = [step for step in steps if sum(x % step != 0 for x in multiples) <= most_strays]
        best = max([best, *fitting])
        # A multiple of 25 is none of 10, so one more power of ten is always tried.
        if 2 * best < 10 * power:
            break
    return digit * best
