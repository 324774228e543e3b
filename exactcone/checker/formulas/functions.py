"""The functions of one row, on the intervals of arguments that all have a value."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from itertools import compress
from math import gcd, lcm
from typing import Any

from exactcone.checker.formulas.intervals import (
    Cell,
    Grid,
    Interval,
    combination,
    difference,
    product,
    quotient,
    whole_power,
)


def of_row(function: str, weights: list[int], divisor: int, grid: Grid) -> Callable[[Any], Cell]:
    """The function of a row's intervals. Their weights are ``weights`` over ``divisor``."""
    if function in ("+", "sum", "mean"):
        divisor = sum(weights) if function == "mean" else divisor
        return lambda row: combination(zip(weights, row, strict=True), divisor)
    if function == "geomean":
        shared = gcd(*weights)
        powers = [weight // shared for weight in weights if weight]
        return lambda row: grid.power_product(list(compress(row, weights)), powers, sum(powers))
    if function in ("min", "max"):
        return partial(_extreme, min if function == "min" else max)
    return lambda row: _OF_FIXED_ARGUMENTS[function](grid, *row)


def _extreme(choose: Callable[[list[int]], int], values: Sequence[Interval]) -> Interval:
    shared = lcm(*(d for _, _, d in values))
    lows = [low * (shared // d) for low, _, d in values]
    highs = [high * (shared // d) for _, high, d in values]
    return choose(lows), choose(highs), shared


def _power(grid: Grid, x: Interval, exponent: Interval) -> Cell:
    p, q = Fraction(exponent[0], exponent[2]).as_integer_ratio()
    power = whole_power(x, abs(p)) if q == 1 else grid.power_product([x], [abs(p)], q)
    return power if p >= 0 or isinstance(power, str) else quotient((1, 1, 1), power)


def _round(_: Grid, x: Interval, digits: Interval) -> Cell:
    """At a tie, either neighbour."""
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


_OF_FIXED_ARGUMENTS: dict[str, Callable[..., Cell]] = {
    "*": lambda _, x, y: product(x, y),
    "/": lambda _, x, y: quotient(x, y),
    "^": _power,
    "log": Grid.log,
    "exp": Grid.exp,
    "sqrt": lambda grid, x: grid.power_product([x], [1], 2),
    "round": _round,
    "scale": _scale,
    "band": _band,
}
