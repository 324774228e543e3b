"""The finest digit that a column really carries, which is often not the last one printed."""

from collections.abc import Set
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction

from exactcone.exact.numbers import Column

# The significant digits that are left of a binary float after ordinary arithmetic.
_DOUBLE, _SINGLE = 12, 6
# So many values show a column's digits.
SAMPLE = 200
# A digit that only this share of the distinct values uses may be a slip, and does not count.
STRAY_SHARE = Fraction(1, 8)


def finest_digit(
    column: Column, gaps: Set[int] = frozenset(), *, by_cell: bool = False
) -> Fraction:
    """The power of ten to which the values appear to be rounded.

    Trailing zeros carry nothing, nor do the last digits of a binary float, nor does a digit that
    only a stray value uses. Zeros before the decimal point do count. Where values have a few
    significant digits, it is that of the largest, unless the caller sees to those ``by_cell``.

    >>> def digit(*texts): return str(finest_digit(Column.of(list(map(Fraction, texts)))))
    >>> digit("1.500", "2.300"), digit("20", "30"), digit("6.300000000000001", "8.799999999999999")
    ('1/10', '1', '1/10')
    >>> digit("0.123456", "123.456"), digit("7.804200172424316", "7.586400032043457")
    ('1/1000', '1/10000')
    """
    if gaps:
        present = [x for i, x in enumerate(column.numerators) if i not in gaps]
        column = Column(present or [0], column.denominator)
    sample = {*column.numerators[:: len(column) // SAMPLE + 1], *column.ends} - {0}
    sizes, q, context = sorted(set(map(abs, sample))), column.denominator, _context(15)
    # Whole numbers that are shorter than any float have lost no digit to one.
    if not sizes or (q == 1 and sizes[-1] < 10**_SINGLE):
        return Fraction(1)
    values = [context.normalize(context.divide(x, q)) for x in sizes]
    parts = list(map(Decimal.as_tuple, values))
    longest = written = max(len(part.digits) for part in parts)
    exact = (Fraction(x, q) for x in sizes)
    if longest >= 8 and any(x % q for x in sizes) and all(map(_is_single, exact, values)):
        longest = _SINGLE
    # A round 100 belongs with the values below it.
    top = values[-1].adjusted() - (values[-1].as_tuple().digits == (1,))
    context = _context(min(longest, _DOUBLE))
    if written > context.prec:
        parts = [context.normalize(value).as_tuple() for value in values]
    places = sorted(int(part.exponent) for part in parts)
    place = min(places[int(STRAY_SHARE * len(places))], 0)
    # Values that are rounded to significant digits are coarsest where they are largest.
    coarsest = top + 1 - context.prec
    are_short = coarsest <= 0 and sum(value.adjusted() == top for value in values) > 2
    if longest >= _SINGLE or (are_short and not by_cell):
        place = max(place, coarsest)
    return Fraction(10) ** place


def _context(digits: int) -> Context:
    return Context(digits, ROUND_HALF_EVEN, MIN_EMIN, MAX_EMAX)


def _is_single(x: Fraction, shown: Decimal) -> bool:
    """Whether a positive number is a float of 24 bits, as far as its digits go."""
    step = Fraction(2) ** (x.numerator.bit_length() - x.denominator.bit_length() - 24)
    step *= 2 if x >= step * 2**24 else 1
    return abs(x - round(x / step) * step) <= Fraction(10) ** int(shown.as_tuple().exponent) / 2
