"""Numbers such as -999, which surveys and instruments write where they have no value."""

from collections.abc import Set
from fractions import Fraction

from exactcone.exact.numbers import Number

# 99 is too often a real value.
_WHOLE_CODES = ("-99", "-999", "-9999", "-99999", "-8888", "-7777", "999", "9999", "99999")
_DECIMAL_CODES = ("-99.9", "-99.99", "-999.9", "-999.99", "-9999.9")
CODES = {text: Fraction(text) for text in (*_WHOLE_CODES, *_DECIMAL_CODES)}
# A real value has others near it. A code is this many times as large as any other of its sign.
_CODE_STANDS_OUT = 5


def codes_among(values: Set[Number]) -> list[str]:
    """The codes among a column's distinct values, if nothing else comes near them.

    >>> codes_among({-999, 20, 70}), codes_among({-999, -400, 70})
    (['-999'], [])
    """
    others = values - set(CODES.values())
    lowest, highest = min(others, default=0), max(others, default=0)
    return [
        text
        for text, code in CODES.items()
        if code in values and abs(code) > _CODE_STANDS_OUT * (highest if code > 0 else -lowest)
    ]
