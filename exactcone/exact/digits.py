"""Rationals cut to a few significant decimal digits."""

from fractions import Fraction
from math import floor, log10

from exactcone.exact.numbers import Number


def last_place(x: Number, digits: int) -> Fraction:
    """The power of ten that the last of so many significant digits counts; 1 for zero."""
    if not x:
        return Fraction(1)
    return Fraction(10) ** (floor(log10(abs(x.numerator)) - log10(x.denominator)) + 1 - digits)


def significant(x: Number, digits: int) -> Fraction:
    """
    >>> str(significant(Fraction(-2000, 3), 2))
    '-670'
    """
    unit = last_place(x, digits)
    return round(x / unit) * unit
