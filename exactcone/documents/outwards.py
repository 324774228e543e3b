"""Bounds as short decimals, rounded so that they stay true."""

from math import ceil, floor

from exactcone.documents.notation import amount
from exactcone.exact.digits import last_place
from exactcone.exact.numbers import Number


def at_most(x: Number) -> str:
    """An upper bound, to four significant digits.

    >>> from fractions import Fraction
    >>> at_most(Fraction(39, 8)), at_most(Fraction(271, 66)), at_most(0), at_most(10**30 + 1)
    ('4.875', '4.107', '0', '1.001e30')
    """
    unit = last_place(x, 4)
    return amount(ceil(x / unit) * unit)


def percent_at_most(share: Number) -> str:
    """An upper bound, to a tenth of a percent.

    >>> from fractions import Fraction
    >>> percent_at_most(Fraction(1, 3)), percent_at_most(0)
    ('33.4%', '0.0%')
    """
    return f"{ceil(1000 * share) / 10:.1f}%" if share < 1000 else f"{at_most(100 * share)}%"


def percent_at_least(share: Number) -> str:
    """A lower bound on a share from 0 to 1, to a tenth of a percent.

    >>> from fractions import Fraction
    >>> percent_at_least(Fraction(2, 3)), percent_at_least(1)
    ('66.6%', '100.0%')
    """
    return f"{floor(1000 * share) / 10:.1f}%"
