"""Closed intervals of rationals, and their arithmetic.

An interval is (low, high, denominator). The four operations are exact. Roots, logarithms and
exponentials are rounded outwards to the next multiples of 10^-places.
"""

from collections.abc import Callable, Iterable, Sequence
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from functools import lru_cache
from math import isqrt, lcm, log2

from exactcone.checker.core import reading as read
from exactcone.checker.formulas.limits import MAX_BITS, MAX_EXP, MAX_ROOT

Interval = tuple[int, int, int]
# A cell without a value says why.
Cell = Interval | str
GAP, UNDEFINED, DOUBTED = "gap", "undefined", "doubted"


def point(value: Fraction | int) -> Interval:
    return value.numerator, value.numerator, value.denominator


def between(low: Fraction | int, high: Fraction | int) -> Interval:
    denominator = lcm(low.denominator, high.denominator)
    return int(low * denominator), int(high * denominator), denominator


def ends(x: Interval) -> tuple[Fraction, Fraction]:
    return Fraction(x[0], x[2]), Fraction(x[1], x[2])


def meet(x: Interval, y: Interval) -> bool:
    return x[0] * y[2] <= y[1] * x[2] and y[0] * x[2] <= x[1] * y[2]


def combination(terms: Iterable[tuple[int, Interval]], divisor: int = 1) -> Interval:
    """Σ weight·x, over a positive divisor."""
    low, high, denominator = 0, 0, 1
    for weight, (a, b, d) in terms:
        if d != denominator:
            shared = lcm(denominator, d)
            low *= shared // denominator
            high *= shared // denominator
            weight *= shared // d
            denominator = shared
        if weight < 0:
            a, b = b, a
        low += weight * a
        high += weight * b
    return low, high, denominator * divisor


def difference(x: Interval, y: Interval) -> Interval:
    return combination(((1, x), (-1, y)))


def _limited(low: int, high: int, denominator: int) -> Interval:
    read.limit(max(high, -low, denominator).bit_length(), MAX_BITS, "bits in a product")
    return low, high, denominator


def product(x: Interval, y: Interval) -> Interval:
    corners = x[0] * y[0], x[0] * y[1], x[1] * y[0], x[1] * y[1]
    return _limited(min(corners), max(corners), x[2] * y[2])


def quotient(x: Interval, y: Interval) -> Cell:
    low, high, d = y
    return UNDEFINED if low <= 0 <= high else product(x, (d * low, d * high, low * high))


def whole_power(x: Interval, exponent: int) -> Interval:
    low, high, d = x
    candidates = [low**exponent, high**exponent, *([0**exponent] if low < 0 < high else [])]
    return _limited(min(candidates), max(candidates), d**exponent)


def integer_root(n: int, degree: int) -> int:
    """The root of n ≥ 0, rounded down. A float proposes where Newton's method starts: from any
    positive start a step lands on or above the answer, and from above it falls.
    """
    if degree == 2 or n < 2:
        return isqrt(n)
    bits = log2(n) / degree
    shift = max(int(bits) - 50, 0)
    root = int(2 ** (bits - shift) + 1) << shift
    while True:
        root = ((degree - 1) * root + n // root ** (degree - 1)) // degree
        if root**degree <= n:
            return int(root)


@lru_cache(maxsize=32)
def _contexts(digits: int) -> tuple[Context, Context]:
    down, up = (Context(digits, way, MIN_EMIN, MAX_EMAX) for way in (ROUND_FLOOR, ROUND_CEILING))
    return down, up


class Grid:
    """The multiples of 10^-places."""

    def __init__(self, places: int) -> None:
        self._places = places
        self.scale: int = 10**places
        # The high end of one cell is often the low end of another.
        self._floor = lru_cache(maxsize=2**16)(self._find_floor)

    def outwards(self, x: Interval) -> Interval:
        low, high, d = x
        return low * self.scale // d, -(-high * self.scale // d), self.scale

    def root(self, x: Interval, degree: int) -> Interval:
        """Of an interval that holds no negative number."""
        low, high, d = x
        stretch = self.scale**degree
        top = -(-high * stretch // d)
        above = integer_root(top - 1, degree) + 1 if top else 0
        return integer_root(low * stretch // d, degree), above, self.scale

    def log(self, x: Interval) -> Cell:
        return self._log(x) if x[0] > 0 else UNDEFINED

    def _log(self, x: Interval) -> Interval:
        """Only log 1 is rational."""
        low, high, d = x
        below = 0 if low == d else self._floor(Context.ln, low, d)
        above = 0 if high == d else self._floor(Context.ln, high, d) + 1
        return below, above, self.scale

    def exp(self, x: Interval) -> Cell:
        """Only exp 0 is rational. Below ``least``, the result is under one step of the grid."""
        low, high, d = x
        if high > MAX_EXP * d:
            return UNDEFINED
        least = -(3 * self._places + 1) * d
        below = self._floor(Context.exp, max(low, least), d) if low else self.scale
        above = self._floor(Context.exp, max(high, least), d) + 1 if high else self.scale
        return below, above, self.scale

    def _find_floor(self, function: Callable[[Context, Decimal], Decimal], n: int, d: int) -> int:
        """⌊scale·f(n/d)⌋ for an increasing f with an irrational value there.

        ``decimal`` rounds ln and exp correctly, so the neighbours of a result enclose the truth.
        """
        digits = self._places + 8
        while True:
            down, up = _contexts(digits)
            start, stop = down.divide(n, d), up.divide(n, d)
            value = function(down, start)
            low = down.next_minus(value)
            high = up.next_plus(value if start == stop else function(up, stop))
            floors = {
                int(down.to_integral_value(down.scaleb(end, self._places))) for end in (low, high)
            }
            if len(floors) == 1:
                return floors.pop()
            digits *= 2

    def power_product(self, bases: Sequence[Interval], powers: Sequence[int], degree: int) -> Cell:
        """Π base^(power/degree), for positive powers that share no factor with the degree."""
        if min([high for _, high, _ in bases]) < 0:
            return UNDEFINED
        if degree > MAX_ROOT:
            return self._by_logarithms(bases, powers, degree)
        low = high = denominator = 1
        for (a, b, d), power in zip(bases, powers, strict=True):
            low *= max(a, 0) ** power
            high *= b**power
            denominator *= d**power
        if sum(powers) > degree:
            _limited(low, high, denominator)
        return self.root((low, high, denominator), degree)

    def _by_logarithms(self, bases: Sequence[Interval], powers: Sequence[int], degree: int) -> Cell:
        if not all(high for _, high, _ in bases):
            return 0, 0, 1
        logarithms = [self._log((low if low > 0 else high, high, d)) for low, high, d in bases]
        result = self.exp(combination(zip(powers, logarithms, strict=True), degree))
        if isinstance(result, str) or all(low > 0 for low, _, _ in bases):
            return result
        return 0, result[1], result[2]
