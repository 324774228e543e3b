"""Rationals from text and from Python's number types, and back to text."""

from __future__ import annotations

import numbers
import re
import struct
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from math import gcd, isqrt, lcm
from sys import intern
from typing import Any

from exactcone.exact.errors import InputError
from exactcone.exact.limits import MAX_DIGITS, MAX_EXPONENT, MAX_TOTAL_BITS

Number = int | Fraction
Vector = tuple[Number, ...]
Matrix = tuple[Vector, ...]

_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?")
_MAX_BITS = (MAX_DIGITS + MAX_EXPONENT) * 10 // 3


def excerpt(text: str) -> str:
    """The text in quotes, cut short enough for an error message."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def parse(text: str) -> Fraction:
    """The number that an integer, a decimal or a quotient of two such shows.

    >>> parse("0.1"), parse("-1/3"), parse("2.5e-3")
    (Fraction(1, 10), Fraction(-1, 3), Fraction(1, 400))
    """
    top, slash, bottom = text.partition("/")
    value = _parse_decimal(top.strip(), text)
    if not slash:
        return value
    divisor = _parse_decimal(bottom.strip(), text)
    if not divisor:
        raise InputError(f"{excerpt(text)} divides by zero")
    return value / divisor


def _parse_decimal(part: str, text: str) -> Fraction:
    match = _DECIMAL.fullmatch(part)
    if not match:
        raise InputError(f"{excerpt(text)} is not a number")
    sign, whole, decimals, exponent = match.groups("")
    if len(whole) + len(decimals) > MAX_DIGITS:
        raise InputError(f"{excerpt(text)} has more than {MAX_DIGITS:,} digits")
    power = Decimal(exponent or 0)
    if power.copy_abs() > MAX_EXPONENT:
        raise InputError(f"{excerpt(text)} has an exponent beyond ±{MAX_EXPONENT:,}")
    # Decimal is exempt from Python's cap on the digits that int() reads.
    digits = int(Decimal(sign + whole + decimals))
    shift = int(power) - len(decimals)
    return Fraction(digits * 10**shift) if shift >= 0 else Fraction(digits, 10**-shift)


def rational(value: Any, *, shortest: bool = False) -> Number:
    """The exact value of a Python, numpy, sympy or mpmath number, or of a number's text.

    A binary float means its exact binary value, or with ``shortest`` the decimal that it prints as.

    >>> rational(0.1) == Fraction(1, 10), rational(0.1, shortest=True)
    (False, Fraction(1, 10))
    """
    if isinstance(value, str | Decimal):
        return parse(str(value))
    if isinstance(value, numbers.Integral):
        return _bounded(int(value))
    if isinstance(value, numbers.Rational):
        return Fraction(_bounded(int(value.numerator)), _bounded(int(value.denominator)))
    if hasattr(value, "_mpf_"):
        sign, mantissa, exponent, _ = value._mpf_
        if shortest or (not mantissa and exponent):
            return parse(str(value))
        if abs(exponent) > _MAX_BITS:
            raise InputError(f"a number has an exponent beyond ±{MAX_EXPONENT:,}")
        return _bounded(int(-mantissa if sign else mantissa)) * Fraction(2) ** int(exponent)
    if hasattr(value, "as_integer_ratio"):
        try:
            return parse(str(value)) if shortest else Fraction(*value.as_integer_ratio())
        except (ValueError, OverflowError):
            raise InputError(f"{value} is not a finite number") from None
    raise InputError(f"{excerpt(str(value))} is not a rational number")


def _bounded(integer: int) -> int:
    if integer.bit_length() > _MAX_BITS:
        raise InputError(f"a number has more than {MAX_DIGITS:,} digits")
    return integer


def square_root(value: Number) -> Fraction | None:
    """The square root, if it is rational."""
    root = Fraction(isqrt(value.numerator), isqrt(value.denominator))
    return root if root * root == value else None


def show(value: Number) -> str:
    """The number as ``p`` or ``p/q``, however many digits it has.

    >>> show(Fraction(-3, 4)), len(show(10**5000))
    ('-3/4', 5001)
    """
    try:
        return str(value)
    except ValueError:
        top = str(Decimal(value.numerator))
        return top if value.denominator == 1 else f"{top}/{Decimal(value.denominator)}"


def show_all(values: Sequence[Number]) -> list[str]:
    """Each number as ``show`` gives it."""
    try:
        return list(map(str, values))
    except ValueError:
        return list(map(show, values))


def show_over(numerators: Sequence[int], q: int) -> list[str]:
    """Each of these over the positive denominator q, as ``show`` gives it.

    >>> show_over([2, 4, -1], 4)
    ['1/2', '1', '-1/4']
    """
    if q == 1:
        return show_all(numerators)
    try:
        return [str(p // q) if (g := gcd(p, q)) == q else f"{p // g}/{q // g}" for p in numerators]
    except ValueError:
        return [show(Fraction(p, q)) for p in numerators]


# From so many rows on, numpy repays the time that its import takes.
LONG_COLUMN = 3_000
# In a shorter column of whole numbers, looking for values that repeat costs more than it saves.
_REPEATING_COLUMN = 10_000
# A machine word holds a sign and a magnitude of so many bits.
WORD_BITS = 63


@dataclass(frozen=True)
class Column:
    """Rationals over one positive denominator, so that large tables are compared as integers."""

    numerators: Sequence[int]
    denominator: int = 1

    @classmethod
    def of(cls, values: Sequence[Number]) -> Column:
        """The column that holds these values.

        >>> Column.of([Fraction(1, 2), Fraction(1, 3)])
        Column(numerators=(3, 2), denominator=6)
        """
        denominator = 1
        for each in {value.denominator for value in values}:
            denominator = lcm(denominator, each)
            if denominator.bit_length() * len(values) > MAX_TOTAL_BITS:
                raise InputError("the numbers are too long to hold over one common denominator")
        numerators = tuple(v.numerator * (denominator // v.denominator) for v in values)
        return cls(numerators, denominator)

    def __len__(self) -> int:
        return len(self.numerators)

    def __getitem__(self, row: int) -> Fraction:
        return Fraction(self.numerators[row], self.denominator)

    @property
    def is_long(self) -> bool:
        return len(self) >= LONG_COLUMN

    @cached_property
    def array(self) -> Any:
        """The numerators in numpy: as machine words if all fit, and else as Python's integers."""
        import numpy as np

        try:
            return np.frombuffer(struct.pack(f"{len(self)}q", *self.numerators), np.int64)
        except struct.error:
            return np.array(self.numerators, object)

    @cached_property
    def ranked(self) -> tuple[Any, Any]:
        """In numpy: the different numerators, ascending, and the place of each row's among them."""
        import numpy as np

        levels, ranks = np.unique(self.array, return_inverse=True)
        return levels, ranks.astype(np.int32)

    def levels(self) -> list[int]:
        """The different numerators, ascending."""
        return self.ranked[0].tolist() if self.is_long else sorted(set(self.numerators))

    @cached_property
    def distinct(self) -> int:
        """How many different values it has."""
        if not self.is_long:
            return len(set(self.numerators))
        import numpy as np

        ascending = np.sort(self.array)
        return 1 + int(np.count_nonzero(ascending[1:] != ascending[:-1]))

    @cached_property
    def ends(self) -> tuple[int, int]:
        """The lowest numerator and the highest."""
        if self.is_long:
            return int(self.array.min()), int(self.array.max())
        return min(self.numerators, default=0), max(self.numerators, default=0)

    @property
    def bits(self) -> int:
        """The length of the longest numerator."""
        return max(map(int.bit_length, self.ends))

    def texts(self) -> list[str]:
        """Each value as ``show`` gives it. Where values repeat, they share one text, which saves
        much of a long table's memory.
        """
        return list(self._texts)

    @cached_property
    def _texts(self) -> list[str]:
        if self.denominator == 1 and len(self) <= _REPEATING_COLUMN:
            return self._written()
        if 2 * self.distinct > len(self):
            return self._written()
        levels = self.levels()
        texts = list(map(intern, Column(levels, self.denominator)._written()))
        if self.is_long:
            import numpy as np

            return list(np.array(texts, object)[self.ranked[1]].tolist())
        return list(map(dict(zip(levels, texts, strict=True)).__getitem__, self.numerators))

    def _written(self) -> list[str]:
        q = self.denominator
        if q == 1 or not self.is_long or max(self.bits, q.bit_length()) > WORD_BITS:
            return show_over(self.numerators, q)
        import numpy as np

        shared = np.gcd(self.array, q)
        divisors, tops = shared.tolist(), (self.array // shared).tolist()
        # One pattern for the whole column is quicker to fill than one for each value.
        pattern_of = {each: f"%d/{q // each} " for each in set(divisors)} | {q: "%d "}
        return ("".join(map(pattern_of.__getitem__, divisors)) % tuple(tops)).split()
