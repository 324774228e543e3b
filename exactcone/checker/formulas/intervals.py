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
from exactcone.checker.formulas.limits import (
    MAX_BITS,
    MAX_EXP,
    MAX_RADICAND_BITS,
    MAX_ROOT,
    MAX_VALUE_BITS,
)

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


def combination(
    terms: Iterable[tuple[int, Interval]], divisor: int = 1, common: Callable[[int, int], int] = lcm
) -> Interval:
    """Σ weight·x, over a positive divisor. ``common`` gives the denominator of two terms."""
    low, high, denominator = 0, 0, 1
    for weight, (a, b, d) in terms:
        if d != denominator:
            shared = common(denominator, d)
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


def bits(x: Interval) -> int:
    """The length of the longest of its three numbers."""
    return max(x[1], -x[0], x[2]).bit_length()


def _limited(low: int, high: int, denominator: int) -> Interval:
    _limit_product(bits((low, high, denominator)))
    return low, high, denominator


def _limit_product(size: int) -> None:
    read.limit(size, MAX_BITS, "bits in a product")


def _power_bits(bases: Iterable[Interval], powers: Iterable[int]) -> int:
    """About the bits of Π base^power, without computing it. For one base it is a lower bound."""
    return sum((bits(x) - 1) * power for x, power in zip(bases, powers, strict=True))


def product(x: Interval, y: Interval) -> Interval:
    corners = x[0] * y[0], x[0] * y[1], x[1] * y[0], x[1] * y[1]
    return _limited(min(corners), max(corners), x[2] * y[2])


def quotient(x: Interval, y: Interval) -> Cell:
    low, high, d = y
    return UNDEFINED if low <= 0 <= high else product(x, (d * low, d * high, low * high))


def whole_power(x: Interval, exponent: int) -> Interval:
    _limit_product(_power_bits([x], [exponent]))
    low, high, d = x
    candidates = [low**exponent, high**exponent, *([0**exponent] if low < 0 < high else [])]
    return _limited(min(candidates), max(candidates), d**exponent)


def integer_root(n: int, degree: int) -> int:
    """The root of n ≥ 0, rounded down, by Newton's method.

    A float only proposes the start. One step from any positive start lands on or above the answer,
    and each further step descends to it.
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
    """The multiples of 10^-places. With ``limits_values``, a value that is too long is refused."""

    def __init__(self, places: int, limits_values: bool = False) -> None:
        self.places, self._limits_values = places, limits_values
        self.scale: int = 10**places
        # The high end of one cell is often the low end of another.
        self._floor = lru_cache(maxsize=2**16)(self._find_floor)

    def limit(self, size: int) -> None:
        if self._limits_values:
            read.limit(size, MAX_VALUE_BITS, "bits in a value")

    def common_denominator(self, first: int, second: int) -> int:
        shared = lcm(first, second)
        self.limit(shared.bit_length())
        return shared

    def outwards(self, x: Interval) -> Interval:
        low, high, d = x
        return low * self.scale // d, -(-high * self.scale // d), self.scale

    def root(self, x: Interval, degree: int) -> Interval:
        """The root of an interval that holds no negative number."""
        low, high, d = x
        stretch = self.scale**degree
        top = -(-high * stretch // d)
        above = integer_root(top - 1, degree) + 1 if top else 0
        return integer_root(low * stretch // d, degree), above, self.scale

    def log(self, x: Interval) -> Cell:
        return self._log(x) if x[0] > 0 else UNDEFINED

    def _log(self, x: Interval) -> Interval:
        """The logarithm of a positive interval. It is irrational, except at 1."""
        low, high, d = x
        above = 0 if high == d else self._log_floor(high, d) + 1
        return self._log_floor(low, d), above, self.scale

    def _log_floor(self, n: int, d: int) -> int:
        # Within half a step of 1 the sign settles it. ``decimal`` would need every digit of n.
        if 2 * abs(n - d) * self.scale < d:
            return -1 if n < d else 0
        return self._floor(Context.ln, n, d)

    def exp(self, x: Interval) -> Cell:
        """The exponential, which is irrational except at 0.

        Arguments below ``least`` are raised to it, since all give less than one step of the grid.
        """
        low, high, d = x
        if high > MAX_EXP * d:
            return UNDEFINED
        least = -(3 * self.places + 1) * d
        below = self._floor(Context.exp, max(low, least), d) if low else self.scale
        above = self._floor(Context.exp, max(high, least), d) + 1 if high else self.scale
        return below, above, self.scale

    def _find_floor(self, function: Callable[[Context, Decimal], Decimal], n: int, d: int) -> int:
        """⌊scale·f(n/d)⌋ for an increasing f with an irrational value there.

        ``decimal`` rounds ln and exp correctly, so the neighbours of a result enclose the truth.
        """
        digits = self.places + 8
        while True:
            down, up = _contexts(digits)
            start, stop = down.divide(n, d), up.divide(n, d)
            value = function(down, start)
            low = down.next_minus(value)
            high = up.next_plus(value if start == stop else function(up, stop))
            floors = {
                int(down.to_integral_value(down.scaleb(end, self.places))) for end in (low, high)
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
        bases = [(max(low, 0), high, d) for low, high, d in bases]
        size = _power_bits(bases, powers)
        if grows := sum(powers) > degree:
            _limit_product(size)
        elif self._limits_values:
            read.limit(size, MAX_RADICAND_BITS, "bits in a product")
        low = high = denominator = 1
        for (a, b, d), power in zip(bases, powers, strict=True):
            low *= a**power
            high *= b**power
            denominator *= d**power
        if grows:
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
