"""``--missing-value``: what the user says stands for a gap, and numbers that seem to."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from shlex import quote

from exactcone.documents.messages import Message, Option, join_messages
from exactcone.exact.codes import CODES, codes_among
from exactcone.exact.limits import MAX_TOTAL_BITS
from exactcone.exact.numbers import Number
from exactcone.formats.names import tidy
from exactcone.formats.tables.parsed_columns import ParsedColumn, read_cells
from exactcone.formats.tables.spellings import is_number

# No program pads a code with more zeros than this.
_MOST_PLACES = 20
# So many rows give a first impression of a column. Their number affects only the time.
_FIRST_ROWS = 10


class MissingValues:
    """The stated texts. Those that are numbers match by value, however a cell spells it."""

    def __init__(self, stated: Sequence[str] = ()) -> None:
        self.texts = frozenset(map(tidy, stated))
        self._numbers = {x for text in self.texts for x in _values(text)[:1]}

    def among(self, texts: Iterable[str]) -> set[str]:
        """The texts that match, in a column that is not read as numbers."""
        if not self._numbers:
            return set(self.texts.intersection(texts))
        return {t for t in set(texts) if t in self.texts or self._numbers.intersection(_values(t))}

    def applied(self, reading: ParsedColumn) -> ParsedColumn:
        """The column with gaps in place of the stated numbers."""
        if not (rows := {row for x in self._numbers for row in reading.rows_with(x)}):
            return reading
        digits = [0 if row in rows else digit for row, digit in enumerate(reading.digits)]
        return replace(reading, digits=digits, missing=sorted(rows.union(reading.missing)))


def _values(text: str) -> list[Number]:
    """What the text is worth with a decimal point, and with a decimal comma."""
    readings = [read_cells([text], mark) for mark in ".,"] if is_number(text) else []
    return [reading.values()[0] for reading in readings if not reading.faults]


def as_flags(texts: Iterable[str]) -> Message:
    """The options that make gaps of these texts.

    >>> as_flags(["x", "-999", "-x-"])
    '--missing-value x --missing-value -999 --missing-value=-x-'
    """
    return join_messages(" ", [Option("missing-value", quote(text)) for text in texts])


def likely_codes(reading: ParsedColumn) -> list[str]:
    """The numbers such as -999 in a column, if they lie far from all its other values."""
    head = reading.keep(range(min(len(reading.digits), _FIRST_ROWS)))
    if head.bits(common=False) > MAX_TOTAL_BITS:
        return []
    # A code that does not stand out from the first rows cannot stand out from all.
    possible = codes_among({*head.values(), *CODES.values()})
    spelled = {
        (_digits_of(code, reading.base, places), places)
        for places in reading.distinct_places
        if abs(places) <= _MOST_PLACES
        for code in possible
    }
    # Comparing digits rules out most columns, and is much quicker than working out their values.
    cells = zip(reading.digits, reading.places, strict=True)
    has_digits = not {digits for digits, _ in spelled}.isdisjoint(reading.digits)
    if not reading.divisors and (not has_digits or spelled.isdisjoint(cells)):
        return []
    if reading.bits(common=False) > MAX_TOTAL_BITS:
        return []
    return codes_among(set(reading.values()))


@cache
def _digits_of(code: str, base: int, places: int) -> int:
    return int(CODES[code] * Fraction(base) ** places)
