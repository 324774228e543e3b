"""One column as a function of one other: a copy, a score between goalposts, or a band."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

from exactcone.exact.digits import last_place
from exactcone.exact.fitting import CONSTANT, Weights
from exactcone.exact.numbers import Number
from exactcone.formulas.expression import Call, Constant, Expression, Name, WeightedSum
from exactcone.formulas.search.columns import Columns
from exactcone.formulas.search.selection import Target, extended, select
from exactcone.formulas.search.sums import written
from exactcone.formulas.search.weights import MOST_DIGITS, best_weights, within_chance

# Goalposts that cut no value off are believed only if they have at most so many digits.
_ROUND = 3


def lines(columns: Columns, index: int, source: int) -> Iterator[Expression]:
    """The straight line through the rows between the column's ends, with and without goalposts."""
    target, values = Target(columns, index), columns.values[index]
    sample, name = columns.complete([index, source], columns.judged), Name(columns.names[source])
    if all(values[row] == columns.values[source][row] for row in sample):
        yield name
        return
    rows, own = columns.complete([index, source], range(len(values))), values.numerators
    ends = min(own[row] for row in rows), max(own[row] for row in rows)
    inner, sample = ([row for row in each if own[row] not in ends] for each in (rows, sample))
    if not (sample and (selection := select(target, sample, [source], signed=True, most=1))):
        return
    selection = extended(target, selection, inner, ())
    if not (line := best_weights(target, selection, inner)).get(source):
        return
    yield written((name,), (line[source],), line.get(CONSTANT, 0))
    least, most = (Fraction(end, values.denominator) for end in ends)
    is_clipped = len(target.missing(line, rows)) > len(target.missing(line, inner))
    # A score need not reach both 0 and 100 for its goalposts to stand there.
    full = last_place(most - (most - least) / 10**6, 0)
    for bottom, top in dict.fromkeys([(Fraction(0), full), (least, most)]):
        options = _goalposts(target, source, line, selection.rows, (bottom, top))
        for posts in islice(filter(None, islice(options, None if is_clipped else _ROUND)), 1):
            yield written((Call("scale", (name, *map(Constant, posts))),), (top - bottom,), bottom)


def _goalposts(
    target: Target, source: int, line: Weights, rows: list[int], ends: tuple[Fraction, Fraction]
) -> Iterator[list[Fraction] | None]:
    """Where the line reaches these ends, to ever more digits. None if that makes it fit worse."""
    (bottom, top), exact = ends, [(end - line.get(CONSTANT, 0)) / line[source] for end in ends]
    most_missing = len(target.missing(line, rows))
    most_squared = within_chance(target.squared(line, rows), len(rows), len(line))
    for digits in range(1, MOST_DIGITS):
        place = last_place(exact[1] - exact[0], digits)
        low, high = posts = [round(each / place) * place for each in exact]
        slope = (top - bottom) / (high - low) if high != low else 0
        short = {source: slope, CONSTANT: bottom - slope * low}
        is_near = target.squared(short, rows) <= most_squared
        yield posts if is_near and len(target.missing(short, rows)) <= most_missing else None


def band(columns: Columns, index: int, source: int, sign: int) -> Expression:
    """A scale as the bands of a column, with which it rises or, if ``sign`` is -1, falls."""
    levels, values = columns.values[index], columns.values[source]
    rows = columns.complete([index, source], range(columns.table.height))
    points = [
        (sign * levels.numerators[i] // levels.denominator, values.numerators[i]) for i in rows
    ]
    least, most = min(points)[0], max(points)[0]
    cuts = []
    for level in range(least + 1, most + 1):
        below = sorted(x for own, x in points if own < level)
        above = sorted(x for own, x in points if own >= level)
        low, high = (Fraction(x, values.denominator) for x in _boundary(below, above))
        cuts.append(Constant(_plainest(low, high)))
    call = Call("band", (Name(columns.names[source]), *cuts))
    if sign < 0:
        return WeightedSum((Constant(1 - least), call), (1, -1))
    return written((call,), (1,), least - 1)


def _boundary(below: list[int], above: list[int]) -> tuple[int, int]:
    """The last value under the best cut, and the first that reaches it.

    They are equal if rounding has put rows of both sides there.
    """

    def wrong(cut: int) -> tuple[int, int]:
        lost = bisect_left(above, cut)
        return len(below) - bisect_right(below, cut) + lost, lost - bisect_left(below, cut)

    high = min(dict.fromkeys(above), key=wrong)
    return below[t - 1] if (t := bisect_right(below, high)) else high, high


def _plainest(low: Fraction, high: Fraction) -> Number:
    """The number with the fewest digits that is above ``low`` and at most ``high``."""
    places = (last_place(max(high, -low), digits) for digits in range(MOST_DIGITS))
    options = (high // step * step for place in places for step in (place, place / 2))
    return next((each for each in options if each > low), high)
