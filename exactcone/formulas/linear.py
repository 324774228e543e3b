"""The intervals of a weighted sum, for all rows at once."""

from collections.abc import Iterable, Sequence, Set
from fractions import Fraction
from operator import add

from flint import fmpq

from exactcone.exact.columns import Rows
from exactcone.exact.vectors import cleared
from exactcone.formulas.expression import WeightedSum
from exactcone.formulas.intervals import (
    ZERO,
    Cells,
    Interval,
    Lack,
    exact,
    first_lack,
    limit_values,
)
from exactcone.formulas.table import RoundedColumn


def weighted_sum(formula: WeightedSum, terms: Iterable[Cells], height: int) -> Cells:
    """The sum's cells, from those of its terms."""
    lows, highs = [ZERO] * height, [ZERO] * height
    gaps: list[Set[int]] = []
    lacks: dict[int, Lack] = {}
    for weight, cells in zip(map(exact, formula.weights), terms, strict=True):
        absent = {row: cell for row, cell in enumerate(cells) if isinstance(cell, str)}
        gaps.append({row for row, lack in absent.items() if lack == "gap"})
        for row in absent.keys() - gaps[-1]:
            lacks[row] = first_lack([absent[row], lacks.get(row, "gap")])
        known = [(ZERO, ZERO) if isinstance(cell, str) else cell for cell in cells]
        least, most = (0, 1) if weight >= 0 else (1, 0)
        lows = list(map(add, lows, [weight * x[least] for x in known]))
        highs = list(map(add, highs, [weight * x[most] for x in known]))
        # Each term can bring a new denominator, so one long sum grows as a chain of sums does.
        limit_values(lows + highs)
    return _with_gaps(formula, list(zip(lows, highs, strict=True)), gaps, lacks)


def sum_of_columns(
    formula: WeightedSum, columns: Sequence[RoundedColumn], blocks: Sequence[int]
) -> Cells:
    """The same for terms that are plain columns. Integers add up several times faster."""
    weights = list(zip(formula.weights, columns, strict=True))
    factors = [Fraction(weight, column.values.denominator) for weight, column in weights]
    slacks = [max(w, -w) * half for w, column in weights for half in column.half_units]
    integers, scale = cleared([*factors, *slacks])
    count = len(columns[0].half_units)
    slack_of = [integers[t : t + count] for t in range(len(columns), len(integers), count)]
    by_block = list(map(sum, zip(*slack_of, strict=True)))
    radii = [by_block[block] for block in blocks]
    for column, slack in zip(columns, slack_of, strict=True):
        for row in column.gaps:
            radii[row] -= slack[blocks[row]]
    centres = Rows([column.values for column in columns]).times(integers[: len(columns)])
    sums = [(fmpq(c - r, scale), fmpq(c + r, scale)) for c, r in zip(centres, radii, strict=True)]
    return _with_gaps(formula, sums, [column.gaps for column in columns], {})


def _with_gaps(
    formula: WeightedSum, sums: list[Interval], gaps: list[Set[int]], lacks: dict[int, Lack]
) -> Cells:
    """The formula's values, from the sums of the terms that each row has."""
    lacking = set[int]().union(*gaps)
    if formula.gaps != "spread":
        lacking.intersection_update(*gaps)
    for row, factor in formula.rescaling(gaps).items() if formula.gaps == "rescale" else ():
        if factor is None:
            lacking.add(row)
        else:
            sums[row] = sums[row][0] * exact(factor), sums[row][1] * exact(factor)
    if constant := exact(formula.constant):
        sums = [(low + constant, high + constant) for low, high in sums]
    result: Cells = list(sums)
    for row in lacking.union(lacks):
        result[row] = lacks.get(row, "gap")
    return result
