"""The functions that look at one row at a time, on columns of cells."""

from collections.abc import Callable, Iterable, Sequence, Set
from fractions import Fraction
from functools import lru_cache
from itertools import compress
from operator import add, mul

from flint import fmpq

from exactcone.exact.numbers import Vector
from exactcone.exact.vectors import cleared
from exactcone.formulas.expression import WeightedSum
from exactcone.formulas.intervals import (
    ONE,
    ZERO,
    Cell,
    Grid,
    Interval,
    Lack,
    difference,
    exact,
    fraction,
    product,
    quotient,
    whole_power,
)
from exactcone.formulas.table import RoundedColumn

Cells = list[Cell]
Function = Callable[[list[Cells], Vector, Grid], Cells]
OfPresent = Callable[[tuple[int, ...], list[Interval]], Cell]

# Of several reasons for which the arguments lack a value, the result has the first.
_PRECEDENCE: tuple[Lack, ...] = ("undefined", "doubted", "gap")
_HALF = fmpq(1, 2)


def weighted_sum(formula: WeightedSum, terms: Iterable[Cells], height: int) -> Cells:
    lows, highs = [ZERO] * height, [ZERO] * height
    gaps: list[Set[int]] = []
    lacks: dict[int, Lack] = {}
    for weight, cells in zip(map(exact, formula.weights), terms, strict=True):
        absent = {row: cell for row, cell in enumerate(cells) if isinstance(cell, str)}
        gaps.append({row for row, lack in absent.items() if lack == "gap"})
        for row in absent.keys() - gaps[-1]:
            lacks[row] = min(absent[row], lacks.get(row, absent[row]), key=_PRECEDENCE.index)
        known = [(ZERO, ZERO) if isinstance(cell, str) else cell for cell in cells]
        least, most = (0, 1) if weight >= 0 else (1, 0)
        lows = list(map(add, lows, [weight * x[least] for x in known]))
        highs = list(map(add, highs, [weight * x[most] for x in known]))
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
    rows = zip(*(column.values.numerators for column in columns), strict=True)
    centres = (sum(map(mul, integers, row)) for row in rows)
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


def _lack(cells: Sequence[Cell]) -> Lack | None:
    lacks = [cell for cell in cells if isinstance(cell, str)]
    return min(lacks, key=_PRECEDENCE.index) if lacks else None


def _of_all(function: Callable[..., Cell]) -> Function:
    """A function of the grid and one interval an argument. A gap in any argument gives a gap."""
    return lambda arguments, _, grid: [
        _lack(row) or function(grid, *row) for row in zip(*arguments, strict=True)
    ]


def _of_present(arguments: list[Cells], function: OfPresent) -> Cells:
    """A function of the positions of the arguments that a row has, and of their intervals."""
    every = tuple(range(len(arguments)))
    result: Cells = []
    for row in zip(*arguments, strict=True):
        present = [cell for cell in row if not isinstance(cell, str)]
        if len(present) == len(row):
            result.append(function(every, present))
        elif (lack := _lack(row) or "gap") == "gap" and present:
            result.append(function(tuple(j for j in every if row[j] != "gap"), present))
        else:
            result.append(lack)
    return result


def _extreme(choose: Callable[[Iterable[fmpq]], fmpq]) -> Function:
    def of(_: tuple[int, ...], present: list[Interval]) -> Cell:
        lows, highs = zip(*present, strict=True)
        return choose(lows), choose(highs)

    return lambda arguments, *_: _of_present(arguments, of)


def _geomean(arguments: list[Cells], weights: Vector, grid: Grid) -> Cells:
    @lru_cache(maxsize=1024)
    def function_for(positions: tuple[int, ...]) -> Callable[[Iterable[Interval]], Cell]:
        if not (whole := sum(weights[j] for j in positions)):
            return lambda _: "gap"
        counted = [weights[j] > 0 for j in positions]
        power = grid.power_product([Fraction(weights[j], whole) for j in positions if weights[j]])
        return lambda present: power(compress(present, counted))

    return _of_present(arguments, lambda positions, present: function_for(positions)(present))


def _power(grid: Grid, x: Interval, exponent: Interval) -> Cell:
    p = fraction(exponent[0])
    if p.denominator == 1:
        power: Cell = whole_power(x, abs(p.numerator))
    else:
        power = grid.power_product([abs(p)])([x])
    return power if p >= 0 or isinstance(power, str) else quotient((ONE, ONE), power)


def _round(_: Grid, x: Interval, digits: Interval) -> Cell:
    """At a tie, either neighbour."""
    scale = fmpq(10) ** int(digits[0])
    return (x[0] * scale - _HALF).ceil() / scale, (x[1] * scale + _HALF).floor() / scale


def _scale(_: Grid, x: Interval, low: Interval, high: Interval) -> Cell:
    share = quotient(difference(x, low), difference(high, low))
    if isinstance(share, str):
        return share
    return min(max(share[0], ZERO), ONE), min(max(share[1], ZERO), ONE)


def _band(_: Grid, x: Interval, *cuts: Interval) -> Cell:
    surely = sum(x[0] >= high for _, high in cuts)
    possibly = sum(x[1] >= low for low, _ in cuts)
    return fmpq(1 + surely), fmpq(1 + possibly)


def _fill(arguments: list[Cells], *_: object) -> Cells:
    return [value if x == "gap" else x for x, value in zip(*arguments, strict=True)]


ROW_FUNCTIONS: dict[str, Function] = {
    "*": _of_all(lambda _, x, y: product(x, y)),
    "/": _of_all(lambda _, x, y: quotient(x, y)),
    "^": _of_all(_power),
    "geomean": _geomean,
    "min": _extreme(min),
    "max": _extreme(max),
    "log": _of_all(Grid.log),
    "exp": _of_all(Grid.exp),
    "sqrt": _of_all(lambda grid, x: _power(grid, x, (_HALF, _HALF))),
    "round": _of_all(_round),
    "scale": _of_all(_scale),
    "fill": _fill,
    "band": _of_all(_band),
}
