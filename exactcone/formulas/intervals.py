"""Closed intervals of FLINT's rationals, and their arithmetic.

The four operations are exact. Roots, logarithms and exponentials are rounded outwards to the next
multiples of 10^-places, which the checker finds by other means.
"""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from math import lcm
from typing import Literal, NamedTuple

from flint import arb, ctx, fmpq, fmpz

from exactcone.checker.formulas.limits import (
    MAX_BITS,
    MAX_EXP,
    MAX_RADICAND_BITS,
    MAX_ROOT,
    MAX_VALUE_BITS,
)
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Number

Interval = tuple[fmpq, fmpq]
# Why a cell has no value: its inputs have a gap, it is undefined (as log 0 is), or it is doubted.
# A rank or another function of a whole column is doubted in a row whose input is a misfit.
Lack = Literal["gap", "undefined", "doubted"]
Cell = Interval | Lack
Cells = list[Cell]

ZERO, ONE = fmpq(0), fmpq(1)


def exact(value: Number) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def first_lack(cells: Sequence[Cell]) -> Lack:
    """Why a function of these cells has no value, given that one of them has none."""
    return "undefined" if "undefined" in cells else "doubted" if "doubted" in cells else "gap"


def meet(x: Cell, y: Cell) -> bool:
    """Whether both cells have values and their intervals share a point."""
    return not (isinstance(x, str) or isinstance(y, str)) and x[0] <= y[1] and y[0] <= x[1]


def difference(x: Interval, y: Interval) -> Interval:
    return x[0] - y[1], x[1] - y[0]


def product(x: Interval, y: Interval) -> Interval:
    corners = [a * b for a in x for b in y]
    return _bounded(min(corners), max(corners))


def quotient(x: Interval, y: Interval) -> Cell:
    if y[0] <= 0 <= y[1]:
        return "undefined"
    return product(x, (1 / y[1], 1 / y[0]))


def whole_power(x: Interval, exponent: int) -> Interval:
    """x to a power of at least 0. Every number to the power 0 is 1."""
    _limit_product(_power_bits([x], [exponent]))
    low, high = sorted(end**exponent for end in x)
    if exponent and exponent % 2 == 0 and x[0] < 0 < x[1]:
        low = ZERO
    return _bounded(low, high)


def _bits(numbers: Iterable[fmpq]) -> int:
    """The length of the longest numerator or denominator."""
    return max(map(fmpq.height_bits, numbers), default=0)


def limit_values(numbers: Iterable[fmpq]) -> None:
    """Refuse a value that has grown too long to go on computing with."""
    if _bits(numbers) > MAX_VALUE_BITS:
        raise InputError(f"its exact values grow to more than {MAX_VALUE_BITS:,} bits")


def _limit_product(size: int, most: int = MAX_BITS) -> None:
    if size > most:
        raise InputError(f"its products or powers give numbers of more than {most:,} bits")


def _bounded(low: fmpq, high: fmpq) -> Interval:
    _limit_product(max(low.height_bits(), high.height_bits()))
    return low, high


def _power_bits(bases: Iterable[Interval], powers: Iterable[int]) -> int:
    """About the bits of Π base^power, without computing it. For one base it is a lower bound."""
    return sum((_bits(x) - 1) * power for x, power in zip(bases, powers, strict=True))


class Grid(NamedTuple):
    """The multiples of 10^-places."""

    places: int
    scale: fmpz

    @classmethod
    def of(cls, places: int) -> "Grid":
        return cls(places, fmpz(10) ** places)

    def outwards(self, x: Interval) -> Interval:
        low, high = (x[0] * self.scale).floor(), (x[1] * self.scale).ceil()
        return fmpq(low, self.scale), fmpq(high, self.scale)

    def root(self, x: Interval, degree: int) -> Interval:
        """The root of an interval that holds no negative number."""
        stretch = self.scale**degree
        low = (x[0] * stretch).floor().root(degree)
        top = (x[1] * stretch).ceil()
        high = (top - 1).root(degree) + 1 if top else top
        return fmpq(low, self.scale), fmpq(high, self.scale)

    def log(self, x: Interval) -> Cell:
        return self._log(x) if x[0] > 0 else "undefined"

    def _log(self, x: Interval) -> Interval:
        return self._increasing(arb.log, x, rational_at=(ONE, ZERO))

    def exp(self, x: Interval) -> Cell:
        if x[1] > MAX_EXP:
            return "undefined"
        # Smaller arguments are raised to this, since all give less than one step of the grid.
        least = fmpq(-3 * self.places - 1)
        bounded = max(x[0], least), max(x[1], least)
        return self._increasing(arb.exp, bounded, rational_at=(ZERO, ONE))

    def _increasing(
        self, function: Callable[[arb], arb], x: Interval, rational_at: tuple[fmpq, fmpq]
    ) -> Interval:
        """Apply an increasing function, and round outwards.

        ``rational_at`` is the one rational point at which its value is rational, with that value.
        At any other it is off the grid, so enough precision shows between which steps it lies.
        """
        point, value = rational_at
        low = value if x[0] == point else fmpq(self._floor(function, x[0]), self.scale)
        high = value if x[1] == point else fmpq(self._floor(function, x[1]) + 1, self.scale)
        return low, high

    def _floor(self, function: Callable[[arb], arb], x: fmpq) -> fmpz:
        bits = 4 * self.places + 40
        while True:
            with ctx.workprec(bits):
                floor: fmpz | None = (function(arb(x)) * self.scale).floor().unique_fmpz()
            if floor is not None:
                return floor
            bits *= 2

    def power_product(self, exponents: Sequence[Fraction]) -> Callable[[Iterable[Interval]], Cell]:
        """The function Π xⱼ^pⱼ for these positive exponents. No xⱼ may be negative."""
        degree = lcm(*(p.denominator for p in exponents))
        powers = [int(p * degree) for p in exponents]
        grows = sum(powers) > degree

        def of(factors: Iterable[Interval]) -> Cell:
            bases = []
            for low, high in factors:
                if low.p < 0 and high.p < 0:
                    return "undefined"
                bases.append((ZERO if low.p < 0 else low, high))
            if degree > MAX_ROOT:
                return self._by_logarithms(bases, exponents)
            _limit_product(_power_bits(bases, powers), MAX_BITS if grows else MAX_RADICAND_BITS)
            low = high = ONE
            for (a, b), power in zip(bases, powers, strict=True):
                low *= a**power
                high *= b**power
            return self.root(_bounded(low, high) if grows else (low, high), degree)

        return of

    def _by_logarithms(self, bases: list[Interval], exponents: Sequence[Fraction]) -> Cell:
        if not all(high for _, high in bases):
            return ZERO, ZERO
        logarithms = [self._log((low or high, high)) for low, high in bases]
        low, high = (
            sum((exact(p) * x for p, x in zip(exponents, ends, strict=True)), ZERO)
            for ends in zip(*logarithms, strict=True)
        )
        result = self.exp((low, high))
        if isinstance(result, str) or all(low for low, _ in bases):
            return result
        return ZERO, result[1]
