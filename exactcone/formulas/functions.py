"""The functions of the formulas. Those of one row are defined here."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import partial
from itertools import compress, pairwise

from flint import fmpq

from exactcone.checker.formulas.limits import MAX_EXPONENT
from exactcone.exact.numbers import Vector
from exactcone.formulas.definition import (
    DOWN,
    EITHER,
    UP,
    Definition,
    Parameter,
    Signs,
    keeps_order,
    rising,
)
from exactcone.formulas.intervals import (
    ONE,
    ZERO,
    Cell,
    Grid,
    Interval,
    difference,
    exact,
    first_lack,
    fraction,
    product,
    quotient,
    whole_power,
)
from exactcone.formulas.whole_columns import COLUMN_FUNCTIONS, scale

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
    shift = fmpq(10) ** int(digits[0])
    return (x[0] * shift - _HALF).ceil() / shift, (x[1] * shift + _HALF).floor() / shift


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

    def slopes(x: Cell, y: Cell) -> list[Signs]:
        answers = ["<=>"[way + 1] in COMPARISONS[sign] for way in sorted({0, *_signs(x, y)})]
        steps = {after - before for before, after in pairwise(answers) if after != before}
        return [steps, times(DOWN, steps)]

    return Definition(f"x {sign} y", least=2, most=2, of_row=compare, slopes=slopes)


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


def hull(ranges: Iterable[Interval]) -> Interval:
    """The least interval that holds them all."""
    lows, highs = zip(*ranges, strict=True)
    return min(lows), max(highs)


def _among_arguments(_: Vector, ranges: Sequence[Interval]) -> Interval:
    return hull(ranges)


def _sum_bounds(weights: Vector, ranges: Sequence[Interval]) -> Interval:
    """A term that is a gap counts as 0."""
    terms = [(ZERO, w * x[0], w * x[1]) for w, x in zip(map(exact, weights), ranges, strict=True)]
    return sum(map(min, terms), ZERO), sum(map(max, terms), ZERO)


def _signs(x: Cell, less: Cell = (ZERO, ZERO)) -> Signs:
    """The signs of the numbers in a range, or in the difference of two."""
    if isinstance(x, str) or isinstance(less, str):
        return EITHER
    return {sign for sign, may_be in ((-1, x[0] < less[1]), (1, x[1] > less[0])) if may_be}


def times(first: Signs, second: Signs) -> Signs:
    return {s * t for s in first for t in second}


def _is_not_positive(x: Interval) -> bool:
    return x[1] <= 0


def _has_negative(*values: Interval) -> bool:
    return any(high < 0 for _, high in values)


def _is_zero(x: Interval) -> bool:
    return x == (ZERO, ZERO)


def _power_is_outside(x: Interval, exponent: Interval) -> bool:
    p = exponent[0]
    return (p.q > 1 and _has_negative(x)) or (p < 0 and _is_zero(x))


def _quotient_slopes(x: Cell, y: Cell) -> list[Signs]:
    return [_signs(y), EITHER if _signs(y) == EITHER else times(DOWN, _signs(x))]


def _power_slopes(x: Cell, exponent: Interval) -> list[Signs]:
    """A negative base has no power but a whole one, and an odd negative power jumps at 0."""
    p, slope = fraction(exponent[0]), _signs(exponent)
    if p % 2 == 0:
        slope = times(slope, _signs(x))
    elif p < 0 and p % 2 == 1 and _signs(x) == EITHER:
        slope = EITHER
    return [slope, set()]


def _scale_slopes(_: Cell, low: Cell, high: Cell) -> list[Signs]:
    way = _signs(high, low)
    return [way, times(DOWN, way), times(DOWN, way)]


_rising = partial(Definition, slopes=rising)
# A function that passes over gaps, and lies between its least and its greatest argument.
_of_list = partial(_rising, most=None, bounds=_among_arguments)

FUNCTIONS = {
    "*": Definition(
        "x * y",
        least=2,
        most=2,
        of_row=lambda _, x, y: product(x, y),
        slopes=lambda x, y: [_signs(y), _signs(x)],
        noun="product",
        exponents=lambda *_: (1, 1),
        is_geometric=True,
    ),
    "/": Definition(
        "x / y",
        least=2,
        most=2,
        of_row=lambda _, x, y: quotient(x, y),
        slopes=_quotient_slopes,
        is_outside=lambda _, y: _is_zero(y),
        order=lambda divisor: divisor,
    ),
    "^": Definition(
        "x ^ number",
        least=2,
        most=2,
        parameter=Parameter("an exponent", -MAX_EXPONENT, MAX_EXPONENT),
        of_row=_power,
        slopes=_power_slopes,
        is_outside=_power_is_outside,
        order=lambda p: p if p > 0 and p % 2 else 0,
        exponents=lambda p: (p,) if p > 0 else (),
    ),
    "sum": _rising(
        "sum(x, y: weight, ...)",
        most=None,
        is_linear=True,
        gaps="skip",
        bounds=_sum_bounds,
        gap_words="the sum counts the gap as 0",
    ),
    "mean": _of_list(
        "mean(x, y: weight, ...)",
        other_names=("average", "avg"),
        is_linear=True,
        gaps="rescale",
        gap_words=_SHARED_WEIGHT,
    ),
    "geomean": _of_list(
        "geomean(x, y: weight, ...)",
        other_names=("gmean",),
        with_weights=_geomean,
        is_outside=_has_negative,
        gaps="rescale",
        gap_words=_SHARED_WEIGHT,
        noun="geometric mean",
        is_geometric=True,
    ),
    "min": _of_list(
        "min(x, y, ...)",
        of_row=partial(_extreme, min),
        gaps="skip",
        gap_words=_AMONG_THE_OTHERS,
        noun="minimum",
    ),
    "max": _of_list(
        "max(x, y, ...)",
        of_row=partial(_extreme, max),
        gaps="skip",
        gap_words=_AMONG_THE_OTHERS,
        noun="maximum",
    ),
    "log": _rising(
        "log(x)",
        other_names=("ln",),
        of_row=Grid.log,
        is_outside=_is_not_positive,
        order=keeps_order,
    ),
    "exp": _rising("exp(x)", of_row=Grid.exp, order=keeps_order),
    "sqrt": _rising(
        "sqrt(x)",
        of_row=lambda grid, x: _power(grid, x, (_HALF, _HALF)),
        order=keeps_order,
        is_outside=_has_negative,
        exponents=lambda: (Fraction(1, 2),),
    ),
    "round": _rising(
        "round(x, digits)",
        least=2,
        most=2,
        parameter=Parameter("the digits", -MAX_EXPONENT, MAX_EXPONENT, is_whole=True, default=0),
        of_row=_round,
        order=keeps_order,
    ),
    "scale": Definition(
        "scale(x, low, high)",
        least=3,
        most=3,
        of_row=scale,
        is_outside=lambda _, zero, one: _is_zero(difference(one, zero)),
        slopes=_scale_slopes,
    ),
    "fill": _rising(
        "fill(x, value)",
        least=2,
        most=2,
        of_row=lambda _, x, value: value if x == "gap" else x,
        gaps="own",
        gap_words="fill puts its second value in the gap's place",
        bounds=_among_arguments,
        only_fills_gaps=True,
    ),
    "band": Definition(
        "band(x, cut, ...)",
        least=2,
        most=None,
        of_row=_band,
        slopes=lambda _, *cuts: [UP, *[DOWN] * len(cuts)],
    ),
    "clip": _rising(
        "clip(x, low, high)", least=3, most=3, other_names=("clamp", "cap"), of_row=_clip
    ),
    "count": Definition(
        "count(x, y, ...)",
        most=None,
        of_row=_count,
        gaps="own",
        gap_words="count leaves it out",
        slopes=lambda *ranges: [set()] * len(ranges),
        bounds=lambda _, ranges: (ZERO, fmpq(len(ranges))),
    ),
    "log10": _rising("log10(x)", of_row=_log10, is_outside=_is_not_positive, order=keeps_order),
    "if": Definition(
        "if(condition, x, y)",
        least=3,
        most=3,
        other_names=("ifelse", "iif"),
        of_row=_if,
        gaps="own",
        gap_words="if gives a gap where its condition or the chosen value has one",
        noun="rule",
        slopes=lambda condition, x, y: [times(_signs(condition), _signs(x, y)), UP, UP],
        chooses=True,
    ),
    "and": _rising("x and y", least=2, most=2, of_row=partial(_extreme, min)),
    "or": _rising("x or y", least=2, most=2, of_row=partial(_extreme, max)),
    **{sign: _comparison(sign) for sign in COMPARISONS},
    **COLUMN_FUNCTIONS,
}
