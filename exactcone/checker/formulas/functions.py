"""The functions of the formulas. Those of one row are defined here."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial, reduce
from itertools import compress
from math import gcd
from typing import Any

from exactcone.checker.formulas.definition import Definition, Parameter, keeps_order
from exactcone.checker.formulas.intervals import (
    DOUBTED,
    GAP,
    UNDEFINED,
    Cell,
    Grid,
    Interval,
    combination,
    difference,
    point,
    product,
    quotient,
    whole_power,
)
from exactcone.checker.formulas.limits import MAX_EXPONENT
from exactcone.checker.formulas.whole_columns import COLUMN_FUNCTIONS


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


def _scale(_: Grid, x: Interval, zero: Interval, one: Interval) -> Cell:
    share = quotient(difference(x, zero), difference(one, zero))
    if isinstance(share, str):
        return share
    low, high, d = share
    return min(max(low, 0), d), min(max(high, 0), d), d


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

    return Definition(since=4, least=2, of_row=compare)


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


FUNCTIONS = {
    "+": Definition(since=3, takes_more=True, with_weights=_sum),
    "sum": Definition(since=3, takes_more=True, with_weights=_sum, gaps="skip"),
    "mean": Definition(since=3, takes_more=True, with_weights=_sum, gaps="rescale"),
    "geomean": Definition(
        since=3, takes_more=True, with_weights=_geomean, gaps="rescale", is_geometric=True
    ),
    "min": Definition(since=3, takes_more=True, of_row=partial(_extreme, min), gaps="skip"),
    "max": Definition(since=3, takes_more=True, of_row=partial(_extreme, max), gaps="skip"),
    "band": Definition(since=3, least=2, takes_more=True, of_row=_band),
    "log": Definition(since=3, of_row=Grid.log, order=keeps_order),
    "exp": Definition(since=3, of_row=Grid.exp, order=keeps_order),
    "sqrt": Definition(
        since=3,
        of_row=lambda grid, x: grid.power_product([x], [1], 2),
        order=keeps_order,
        exponents=lambda: [Fraction(1, 2)],
    ),
    **COLUMN_FUNCTIONS,
    "*": Definition(
        since=3,
        least=2,
        of_row=lambda _, x, y: product(x, y),
        exponents=lambda *_: [1, 1],
        is_geometric=True,
    ),
    "/": Definition(
        since=3, least=2, of_row=lambda _, x, y: quotient(x, y), order=lambda divisor: divisor
    ),
    "^": Definition(
        since=3,
        least=2,
        parameter=Parameter(-MAX_EXPONENT, MAX_EXPONENT),
        of_row=_power,
        order=lambda p: p if p > 0 and p % 2 else 0,
        exponents=lambda p: [p] if p > 0 else [],
    ),
    "round": Definition(
        since=3,
        least=2,
        parameter=Parameter(-MAX_EXPONENT, MAX_EXPONENT, is_whole=True),
        of_row=_round,
        order=keeps_order,
    ),
    "fill": Definition(
        since=3, least=2, of_row=lambda _, x, value: value if x == GAP else x, gaps="own"
    ),
    "scale": Definition(since=3, least=3, of_row=_scale),
    "clip": Definition(since=4, least=3, of_row=_clip),
    "count": Definition(since=4, takes_more=True, of_row=_count, gaps="own"),
    "log10": Definition(since=4, of_row=_log10, order=keeps_order),
    "if": Definition(since=4, least=3, of_row=_if, gaps="own"),
    "and": Definition(since=4, least=2, of_row=partial(_extreme, min)),
    "or": Definition(since=4, least=2, of_row=partial(_extreme, max)),
    "<": _comparison(-1),
    "<=": _comparison(-1, 0),
    "=": _comparison(0),
    "!=": _comparison(-1, 1),
    ">=": _comparison(0, 1),
    ">": _comparison(1),
}
