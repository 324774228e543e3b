"""Rounded logarithms, under which equal products stay equal."""

from fractions import Fraction
from functools import lru_cache

from flint import arb, ctx, fmpz

from exactcone.exact.numbers import Number

# Each logarithm is within 10^-DIGITS of the true one: far finer than any published value.
DIGITS = 9
# Longer integers could take long to factor. A fraction then has at most 128 factors, and with
# three more places their errors add up to less than a tenth of what is allowed.
_FACTORED_BITS = 64
_SCALE = 10 ** (DIGITS + 3)


def logarithm(value: Number) -> Fraction:
    """Of a positive number. It is the sum of those of the prime factors, so that ties survive.

    >>> logarithm(2) + logarithm(6) == logarithm(3) + logarithm(4), float(logarithm(2))
    (True, 0.69314718056)
    """
    return Fraction(_of_integer(value.numerator) - _of_integer(value.denominator), _SCALE)


def _of_integer(n: int) -> int:
    if n.bit_length() > _FACTORED_BITS:
        return _rounded(n)
    return sum(power * _rounded(int(prime)) for prime, power in fmpz(n).factor())


@lru_cache(maxsize=2**12)
def _rounded(n: int) -> int:
    with ctx.workprec(128):
        return int((arb(n).log() * _SCALE + 0.5).mid().floor().unique_fmpz())
