"""Whether a column holds the ranks of a score."""

from fractions import Fraction
from itertools import pairwise

from exactcone.formulas.expression import Call, Expression, Name, WeightedSum
from exactcone.formulas.formula import Formula
from exactcone.formulas.table import IndexTable

# The score's own rank agrees with it between this share of neighbours at least, even with a few
# slips. The rank of anything that is merely correlated with the score does in little over half.
AGREEING_SHARE = Fraction(9, 10)
# Fewer neighbours agree too often by chance.
LEAST_NEIGHBOURS = 4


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
