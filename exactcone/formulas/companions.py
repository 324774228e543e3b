"""Columns that only accompany a score: its own ranks, and the ends of an interval around it."""

from fractions import Fraction
from itertools import pairwise

from exactcone.formulas.expression import Call, Expression, Name, WeightedSum
from exactcone.formulas.formula import Formula
from exactcone.formulas.policy import LEAST_LEVELS
from exactcone.formulas.table import IndexTable, RoundedColumn

# The score's own rank agrees with it between this share of neighbours at least, even with a few
# slips. The rank of anything that is merely correlated with the score does in little over half.
AGREEING_SHARE = Fraction(9, 10)
# Fewer neighbours agree too often by chance.
LEAST_NEIGHBOURS = 4
# In fewer rows, one of two inputs of a mean is too often the greater in all by chance.
LEAST_INTERVAL_ROWS = 12
# The ends of an interval are at most so many columns apart, as when the score is between them.
_APART = 2


def rank_formula(table: IndexTable, column: str, score: str) -> Formula | None:
    """``column = rank(score)`` or its reverse, if the two are in one order within each group.

    Only the order counts, so the ranks may be among more rows than the table has.
    """
    ranks, scores = table.columns[column], table.columns[score]
    steps = []
    for members in table.members():
        rows = (row for row in members if row not in ranks.gaps and row not in scores.gaps)
        points = sorted((scores.values.numerators[i], ranks.values.numerators[i]) for i in rows)
        # Among equal scores any order is right, so one row stands for them all.
        one_each = dict(points).values()
        steps += [later - earlier for earlier, later in pairwise(one_each)]
    if len(steps) < LEAST_NEIGHBOURS:
        return None
    argument: Expression
    if sum(step < 0 for step in steps) >= AGREEING_SHARE * len(steps):
        argument = Name(score)
    elif sum(step > 0 for step in steps) >= AGREEING_SHARE * len(steps):
        argument = WeightedSum((Name(score),), (-1,))
    else:
        return None
    return Formula(column, Call("rank", (argument,)))


def interval_around(table: IndexTable, score: str) -> tuple[str, ...]:
    """A lower and an upper column of which the score is the midpoint in every row, or none."""
    names, own = [name for name in table.columns if name != score], table.columns[score]

    def is_midpoint(low: RoundedColumn, high: RoundedColumn) -> bool:
        seen = []
        allowance = sum(max(each.half_units) for each in (low, own, own, high))
        for row in range(table.height):
            if any(row in column.gaps for column in (low, own, high)):
                continue
            a, x, b = (column.values[row] for column in (low, own, high))
            if not (a < b and a <= x <= b):
                return False
            if abs(a + b - 2 * x) > allowance:
                return False
            seen.append(x)
        return len(seen) >= LEAST_INTERVAL_ROWS and max(seen) - min(seen) > LEAST_LEVELS * allowance

    for t, first in enumerate(names):
        for second in names[t + 1 : t + 1 + _APART]:
            for low, high in (first, second), (second, first):
                if is_midpoint(table.columns[low], table.columns[high]):
                    return low, high
    return ()
