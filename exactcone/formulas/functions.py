"""The functions that look at one row at a time, on columns of cells."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from operator import add

from flint import fmpq

from exactcone.exact.numbers import Vector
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

Cells = list[Cell]
Function = Callable[[list[Cells], Vector, Grid], Cells]

# Of several reasons for which the arguments lack a value, the result has the first.
_PRECEDENCE: tuple[Lack, ...] = ("undefined", "doubted", "gap")
_HALF = fmpq(1, 2)


def weighted_sum(formula: WeightedSum, terms: Iterable[Cells], height: int) -> Cells:
    lows, highs = [ZERO] * height, [ZERO] * height
    gaps: list[set[int]] = []
    lacks: dict[int, Lack] = {}
    for weight, cells in zip(map(exact, formula.weights), terms, strict=True):
        absent = {row: cell for row, cell in enumerate(cells) if isinstance(cell, str)}
        gaps.append({row for row, lack in absent.items() if lack == "gap"})
        for row, lack in absent.items():
            if lack != "gap" or formula.gaps == "spread":
                lacks[row] = min(lack, lacks.get(row, lack), key=_PRECEDENCE.index)
        known = [(ZERO, ZERO) if isinstance(cell, str) else cell for cell in cells]
        least, most = (0, 1) if weight >= 0 else (1, 0)
        lows = list(map(add, lows, [weight * x[least] for x in known]))
        highs = list(map(add, highs, [weight * x[most] for x in known]))
    for row in set.intersection(*gaps):
        lacks.setdefault(row, "gap")
    for row, factor in formula.rescaling(gaps).items() if formula.gaps == "rescale" else ():
        if factor is None:
            lacks.setdefault(row, "gap")
        else:
            lows[row] *= exact(factor)
            highs[row] *= exact(factor)
    if constant := exact(formula.constant):
        lows, highs = ([x + constant for x in ends] for ends in (lows, highs))
    result: Cells = list(zip(lows, highs, strict=True))
    for row, lack in lacks.items():
        result[row] = lack
    return result


def _lack(cells: Sequence[Cell]) -> Lack | None:
    lacks = [cell for cell in cells if isinstance(cell, str)]
    return min(lacks, key=_PRECEDENCE.index) if lacks else None


def _of_all(function: Callable[..., Cell]) -> Function:
    """A function of the grid and one interval an argument. A gap in any argument gives a gap."""
    return lambda arguments, _, grid: [
        _lack(row) or function(grid, *row) for row in zip(*arguments, strict=True)
    ]


def _of_present(arguments: list[Cells], function: Callable[[dict[int, Interval]], Cell]) -> Cells:
    """A function of those arguments that a row has, by their position."""
    result: Cells = []
    for row in zip(*arguments, strict=True):
        present = {j: cell for j, cell in enumerate(row) if not isinstance(cell, str)}
        lack = _lack(row) if len(present) < len(row) else None
        result.append(function(present) if present and lack in (None, "gap") else lack or "gap")
    return result


def _extreme(choose: Callable[[Iterable[fmpq]], fmpq]) -> Function:
    def of(present: dict[int, Interval]) -> Cell:
        lows, highs = zip(*present.values(), strict=True)
        return choose(lows), choose(highs)

    return lambda arguments, *_: _of_present(arguments, of)


def _geomean(arguments: list[Cells], weights: Vector, grid: Grid) -> Cells:
    @lru_cache(maxsize=1024)
    def function_for(positions: tuple[int, ...]) -> Callable[[Iterable[Interval]], Cell]:
        whole = sum(weights[j] for j in positions)
        return grid.power_product([Fraction(weights[j], whole) for j in positions])

    def of(present: dict[int, Interval]) -> Cell:
        positions = tuple(j for j in present if weights[j])
        return function_for(positions)(present[j] for j in positions) if positions else "gap"

    return _of_present(arguments, of)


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
