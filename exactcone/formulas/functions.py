"""The functions of the formulas. Those of one row are defined here."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial
from itertools import compress

from flint import fmpq

from exactcone.checker.formulas.limits import MAX_EXPONENT
from exactcone.exact.numbers import Vector
from exactcone.formulas.definition import Definition, Parameter, keeps_order
from exactcone.formulas.intervals import (
    ONE,
    ZERO,
    Cell,
    Grid,
    Interval,
    difference,
    first_lack,
    fraction,
    product,
    quotient,
    whole_power,
)
from exactcone.formulas.whole_columns import COLUMN_FUNCTIONS

_HALF = fmpq(1, 2)
# For each comparison, the ways in which two numbers satisfy it.
COMPARISONS = {"<": "<", "<=": "<=", "=": "=", "!=": "<>", ">=": ">=", ">": ">"}
# The words that join comparisons, the loosest first.
CONNECTIVES = ("or", "and")
_SHARED_WEIGHT = "the other inputs share the gap's weight"
_AMONG_THE_OTHERS = "min and max pass over the gap, so min(x, 2) is 2 (clip(x, low, high) keeps it)"


def _extreme(choose: Callable[[Iterable[fmpq]], fmpq], _: Grid, *values: Interval) -> Cell:
    lows, highs = zip(*values, strict=True)
    return choose(lows), choose(highs)


def _geomean(grid: Grid, weights: Vector) -> Callable[..., Cell]:
    whole = sum(weights)
    counted = [weight > 0 for weight in weights]
    power = grid.power_product([Fraction(weight, whole) for weight in weights if weight])
    return lambda *values: power(compress(values, counted))


def _power(grid: Grid, x: Interval, exponent: Interval) -> Cell:
    p = fraction(exponent[0])
    if p.denominator == 1:
        power: Cell = whole_power(x, abs(p.numerator))
    else:
        power = grid.power_product([abs(p)])([x])
    return power if p >= 0 or isinstance(power, str) else quotient((ONE, ONE), power)


def _round(_: Grid, x: Interval, digits: Interval) -> Cell:
    """Round both ends. At a tie, the result holds both neighbours."""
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


def _clip(_: Grid, x: Interval, low: Interval, high: Interval) -> Cell:
    return min(max(x[0], low[0]), high[0]), min(max(x[1], low[1]), high[1])


def _count(_: Grid, *cells: Cell) -> Cell:
    lack, present = first_lack(cells), fmpq(sum(cell != "gap" for cell in cells))
    return (present, present) if lack == "gap" else lack


def _log10(grid: Grid, x: Interval) -> Cell:
    above, below = grid.log(x), grid.log((fmpq(10), fmpq(10)))
    if isinstance(above, str) or isinstance(below, str):
        return "undefined"
    return quotient(above, below)


def _comparison(sign: str) -> Definition:
    """It is 1 where it holds, 0 where it does not, and runs from 0 to 1 if that is open."""

    def compare(_: Grid, x: Interval, y: Interval) -> Cell:
        low, high = difference(x, y)
        possible = {"<": low < 0, "=": low <= 0 <= high, ">": high > 0}
        answers = [each in COMPARISONS[sign] for each, may_be in possible.items() if may_be]
        return ONE if all(answers) else ZERO, ONE if any(answers) else ZERO

    return Definition(f"x {sign} y", least=2, most=2, of_row=compare)


def _if(_: Grid, condition: Cell, then: Cell, otherwise: Cell) -> Cell:
    """Where the condition is open, the result holds both branches."""
    if isinstance(condition, str):
        return condition
    if condition == (ZERO, ZERO):
        return otherwise
    if not condition[0] <= 0 <= condition[1] or then == otherwise:
        return then
    if isinstance(then, str) or isinstance(otherwise, str):
        return "undefined"
    return min(then[0], otherwise[0]), max(then[1], otherwise[1])


FUNCTIONS = {
    "*": Definition(
        "x * y",
        least=2,
        most=2,
        of_row=lambda _, x, y: product(x, y),
        noun="product",
        exponents=lambda *_: (1, 1),
        is_geometric=True,
    ),
    "/": Definition(
        "x / y",
        least=2,
        most=2,
        of_row=lambda _, x, y: quotient(x, y),
        order=lambda divisor: divisor,
    ),
    "^": Definition(
        "x ^ number",
        least=2,
        most=2,
        parameter=Parameter("an exponent", -MAX_EXPONENT, MAX_EXPONENT),
        of_row=_power,
        order=lambda p: p if p > 0 and p % 2 else 0,
        exponents=lambda p: (p,) if p > 0 else (),
    ),
    "sum": Definition(
        "sum(x, y: weight, ...)",
        most=None,
        is_linear=True,
        gaps="skip",
        gap_words="the sum counts the gap as 0",
    ),
    "mean": Definition(
        "mean(x, y: weight, ...)",
        most=None,
        other_names=("average", "avg"),
        is_linear=True,
        gaps="rescale",
        gap_words=_SHARED_WEIGHT,
    ),
    "geomean": Definition(
        "geomean(x, y: weight, ...)",
        most=None,
        other_names=("gmean",),
        with_weights=_geomean,
        gaps="rescale",
        gap_words=_SHARED_WEIGHT,
        noun="geometric mean",
        is_geometric=True,
    ),
    "min": Definition(
        "min(x, y, ...)",
        most=None,
        of_row=partial(_extreme, min),
        gaps="skip",
        gap_words=_AMONG_THE_OTHERS,
        noun="minimum",
    ),
    "max": Definition(
        "max(x, y, ...)",
        most=None,
        of_row=partial(_extreme, max),
        gaps="skip",
        gap_words=_AMONG_THE_OTHERS,
        noun="maximum",
    ),
    "log": Definition("log(x)", other_names=("ln",), of_row=Grid.log, order=keeps_order),
    "exp": Definition("exp(x)", of_row=Grid.exp, order=keeps_order),
    "sqrt": Definition(
        "sqrt(x)",
        of_row=lambda grid, x: _power(grid, x, (_HALF, _HALF)),
        order=keeps_order,
        exponents=lambda: (Fraction(1, 2),),
    ),
    "round": Definition(
        "round(x, digits)",
        least=2,
        most=2,
        parameter=Parameter("the digits", -MAX_EXPONENT, MAX_EXPONENT, is_whole=True, default=0),
        of_row=_round,
        order=keeps_order,
    ),
    "scale": Definition("scale(x, low, high)", least=3, most=3, of_row=_scale),
    "fill": Definition(
        "fill(x, value)",
        least=2,
        most=2,
        of_row=lambda _, x, value: value if x == "gap" else x,
        gaps="own",
        gap_words="fill puts its second value in the gap's place",
        only_fills_gaps=True,
    ),
    "band": Definition("band(x, cut, ...)", least=2, most=None, of_row=_band),
    "clip": Definition(
        "clip(x, low, high)", least=3, most=3, other_names=("clamp", "cap"), of_row=_clip
    ),
    "count": Definition(
        "count(x, y, ...)", most=None, of_row=_count, gaps="own", gap_words="count leaves it out"
    ),
    "log10": Definition("log10(x)", of_row=_log10, order=keeps_order),
    "if": Definition(
        "if(condition, x, y)",
        least=3,
        most=3,
        other_names=("ifelse", "iif"),
        of_row=_if,
        gaps="own",
        gap_words="if gives a gap where its condition or the chosen value has one",
        noun="rule",
    ),
    "and": Definition("x and y", least=2, most=2, of_row=partial(_extreme, min)),
    "or": Definition("x or y", least=2, most=2, of_row=partial(_extreme, max)),
    **{sign: _comparison(sign) for sign in COMPARISONS},
    **COLUMN_FUNCTIONS,
}
