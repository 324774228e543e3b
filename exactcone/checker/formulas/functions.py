"""The functions of the formulas. Those of one row are defined here."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial, reduce
from itertools import compress, pairwise
from math import gcd
from typing import Any

from exactcone.checker.core.arithmetic import cleared
from exactcone.checker.core.reading import Rationals
from exactcone.checker.formulas.definition import (
    DOWN,
    EITHER,
    UP,
    Definition,
    Parameter,
    Signs,
    keeps_order,
    rising,
)
from exactcone.checker.formulas.intervals import (
    DOUBTED,
    GAP,
    UNDEFINED,
    Cell,
    Grid,
    Interval,
    between,
    combination,
    difference,
    ends,
    point,
    product,
    quotient,
    whole_power,
)
from exactcone.checker.formulas.limits import MAX_EXPONENT
from exactcone.checker.formulas.whole_columns import COLUMN_FUNCTIONS, scale


def _sum(grid: Grid, weights: list[int], divisor: int) -> Callable[[Any], Cell]:
    return lambda row: combination(zip(weights, row, strict=True), divisor, grid.common_denominator)


def _geomean(grid: Grid, weights: list[int], _: int) -> Callable[[Any], Cell]:
    shared = gcd(*weights)
    powers = [weight // shared for weight in weights if weight]
    return lambda row: grid.power_product(list(compress(row, weights)), powers, sum(powers))


def _extreme(choose: Callable[[list[int]], int], grid: Grid, *values: Interval) -> Interval:
    shared = reduce(grid.common_denominator, {d for _, _, d in values})
    lows = [low * (shared // d) for low, _, d in values]
    highs = [high * (shared // d) for _, high, d in values]
    return choose(lows), choose(highs), shared


def _power(grid: Grid, x: Interval, exponent: Interval) -> Cell:
    p, q = Fraction(exponent[0], exponent[2]).as_integer_ratio()
    power = whole_power(x, abs(p)) if q == 1 else grid.power_product([x], [abs(p)], q)
    return power if p >= 0 or isinstance(power, str) else quotient((1, 1, 1), power)


def _round(_: Grid, x: Interval, digits: Interval) -> Cell:
    """Round both ends. At a tie, the result holds both neighbours."""
    up, down = (10 ** max(sign * digits[0] // digits[2], 0) for sign in (1, -1))
    low, high, d = x[0] * up, x[1] * up, x[2] * down
    return -((d - 2 * low) // (2 * d)) * down, (2 * high + d) // (2 * d) * down, up


def _band(_: Grid, x: Interval, *cuts: Interval) -> Cell:
    margins = [difference(x, cut) for cut in cuts]
    surely = sum(low >= 0 for low, _, _ in margins)
    possibly = sum(high >= 0 for _, high, _ in margins)
    return 1 + surely, 1 + possibly, 1


def _clip(grid: Grid, x: Interval, low: Interval, high: Interval) -> Interval:
    return _extreme(min, grid, _extreme(max, grid, x, low), high)


def _count(_: Grid, *cells: Cell) -> Cell:
    present = point(len(cells) - cells.count(GAP))
    return next((lack for lack in (UNDEFINED, DOUBTED) if lack in cells), present)


def _log10(grid: Grid, x: Interval) -> Cell:
    above, below = grid.log(x), grid.log(point(10))
    return UNDEFINED if isinstance(above, str) or isinstance(below, str) else quotient(above, below)


def _comparison(*signs: int) -> Definition:
    """It is 1 where x − y has one of these signs, and else 0."""

    def compare(_: Grid, x: Interval, y: Interval) -> Interval:
        low, high, _d = difference(x, y)
        possible = range((low > 0) - (low < 0), (high > 0) - (high < 0) + 1)
        answers = [int(sign in signs) for sign in possible]
        return min(answers), max(answers), 1

    def slopes(x: Cell, y: Cell) -> list[Signs]:
        answers = [sign in signs for sign in sorted({0, *_signs(x, y)})]
        steps = {after - before for before, after in pairwise(answers) if after != before}
        return [steps, times(DOWN, steps)]

    return Definition(since=4, least=2, of_row=compare, slopes=slopes)


def _if(grid: Grid, condition: Cell, then: Cell, otherwise: Cell) -> Cell:
    if isinstance(condition, str):
        return condition
    low, high, _ = condition
    if low == high == 0:
        return otherwise
    if not low <= 0 <= high or then == otherwise:
        return then
    if isinstance(then, str) or isinstance(otherwise, str):
        return UNDEFINED
    least, most = (_extreme(end, grid, then, otherwise) for end in (min, max))
    return least[0], most[1], least[2]


def hull(ranges: Sequence[Interval]) -> Interval:
    """The least interval that holds them all."""
    lows, highs = zip(*map(ends, ranges), strict=True)
    return between(min(lows), max(highs))


def _among_arguments(_: Rationals, ranges: Sequence[Interval]) -> Interval:
    return hull(ranges)


def _sum_bounds(weights: Rationals, ranges: Sequence[Interval]) -> Interval:
    """A term that is a gap counts as 0."""
    numerators, divisor = cleared(weights)
    return combination(zip(numerators, (hull([x, point(0)]) for x in ranges), strict=True), divisor)


def _signs(x: Cell, less: Cell = (0, 0, 1)) -> Signs:
    """The signs of the numbers in a range, or in the difference of two."""
    if isinstance(x, str) or isinstance(less, str):
        return EITHER
    low, high, _ = difference(x, less)
    return {sign for sign, end in ((-1, low), (1, high)) if sign * end > 0}


def times(first: Signs, second: Signs) -> Signs:
    return {s * t for s in first for t in second}


def _quotient_slopes(x: Cell, y: Cell) -> list[Signs]:
    return [_signs(y), EITHER if _signs(y) == EITHER else times(DOWN, _signs(x))]


def _power_slopes(x: Cell, exponent: Interval) -> list[Signs]:
    """A negative base has no power but a whole one, and an odd negative power jumps at 0."""
    p, slope = Fraction(exponent[0], exponent[2]), _signs(exponent)
    if p % 2 == 0:
        slope = times(slope, _signs(x))
    elif p < 0 and p % 2 == 1 and _signs(x) == EITHER:
        slope = EITHER
    return [slope, set()]


def _scale_slopes(_: Cell, zero: Cell, one: Cell) -> list[Signs]:
    way = _signs(one, zero)
    return [way, times(DOWN, way), times(DOWN, way)]


def _is_not_positive(x: Interval) -> bool:
    return x[1] <= 0


def _has_negative(*values: Interval) -> bool:
    return any(x[1] < 0 for x in values)


def _is_zero(x: Interval) -> bool:
    return x[0] == x[1] == 0


def _power_is_outside(x: Interval, exponent: Interval) -> bool:
    is_root = exponent[0] % exponent[2] != 0
    return (is_root and _has_negative(x)) or (_has_negative(exponent) and _is_zero(x))


def _of_list(**fields: Any) -> Definition:
    """A function that passes over gaps, and lies between the least and the greatest argument."""
    return Definition(since=3, takes_more=True, slopes=rising, bounds=_among_arguments, **fields)


FUNCTIONS = {
    "+": Definition(since=3, takes_more=True, with_weights=_sum, slopes=rising),
    "sum": Definition(
        since=3, takes_more=True, with_weights=_sum, gaps="skip", slopes=rising, bounds=_sum_bounds
    ),
    "mean": _of_list(with_weights=_sum, gaps="rescale"),
    "geomean": _of_list(
        with_weights=_geomean, is_outside=_has_negative, gaps="rescale", is_geometric=True
    ),
    "min": _of_list(of_row=partial(_extreme, min), gaps="skip"),
    "max": _of_list(of_row=partial(_extreme, max), gaps="skip"),
    "band": Definition(
        since=3,
        least=2,
        takes_more=True,
        of_row=_band,
        slopes=lambda _, *cuts: [UP, *[DOWN] * len(cuts)],
    ),
    "log": Definition(
        since=3, of_row=Grid.log, is_outside=_is_not_positive, order=keeps_order, slopes=rising
    ),
    "exp": Definition(since=3, of_row=Grid.exp, order=keeps_order, slopes=rising),
    "sqrt": Definition(
        since=3,
        of_row=lambda grid, x: grid.power_product([x], [1], 2),
        slopes=rising,
        order=keeps_order,
        is_outside=_has_negative,
        exponents=lambda: [Fraction(1, 2)],
    ),
    **COLUMN_FUNCTIONS,
    "*": Definition(
        since=3,
        least=2,
        of_row=lambda _, x, y: product(x, y),
        slopes=lambda x, y: [_signs(y), _signs(x)],
        exponents=lambda *_: [1, 1],
        is_geometric=True,
    ),
    "/": Definition(
        since=3,
        least=2,
        of_row=lambda _, x, y: quotient(x, y),
        slopes=_quotient_slopes,
        is_outside=lambda _, y: _is_zero(y),
        order=lambda divisor: divisor,
    ),
    "^": Definition(
        since=3,
        least=2,
        parameter=Parameter(-MAX_EXPONENT, MAX_EXPONENT),
        of_row=_power,
        slopes=_power_slopes,
        is_outside=_power_is_outside,
        order=lambda p: p if p > 0 and p % 2 else 0,
        exponents=lambda p: [p] if p > 0 else [],
    ),
    "round": Definition(
        since=3,
        least=2,
        parameter=Parameter(-MAX_EXPONENT, MAX_EXPONENT, is_whole=True),
        of_row=_round,
        slopes=rising,
        order=keeps_order,
    ),
    "fill": Definition(
        since=3,
        least=2,
        of_row=lambda _, x, value: value if x == GAP else x,
        gaps="own",
        slopes=rising,
        bounds=_among_arguments,
    ),
    "scale": Definition(
        since=3,
        least=3,
        of_row=scale,
        is_outside=lambda _, zero, one: _is_zero(difference(one, zero)),
        slopes=_scale_slopes,
    ),
    "clip": Definition(since=4, least=3, of_row=_clip, slopes=rising),
    "count": Definition(
        since=4,
        takes_more=True,
        of_row=_count,
        gaps="own",
        slopes=lambda *ranges: [set()] * len(ranges),
        bounds=lambda _, ranges: (0, len(ranges), 1),
    ),
    "log10": Definition(
        since=4, of_row=_log10, is_outside=_is_not_positive, order=keeps_order, slopes=rising
    ),
    "if": Definition(
        since=4,
        least=3,
        of_row=_if,
        gaps="own",
        slopes=lambda condition, x, y: [times(_signs(condition), _signs(x, y)), UP, UP],
        chooses=True,
    ),
    "and": Definition(since=4, least=2, of_row=partial(_extreme, min), slopes=rising),
    "or": Definition(since=4, least=2, of_row=partial(_extreme, max), slopes=rising),
    "<": _comparison(-1),
    "<=": _comparison(-1, 0),
    "=": _comparison(0),
    "!=": _comparison(-1, 1),
    ">=": _comparison(0, 1),
    ">": _comparison(1),
}
