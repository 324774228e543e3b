"""A column of cells read as numbers, before any row is dropped or any power multiplied out."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from math import lcm, log2
from operator import mul

from exactcone.checker.core.reading import shared
from exactcone.documents.messages import Message
from exactcone.exact.errors import InputError
from exactcone.exact.limits import MAX_TOTAL_BITS
from exactcone.exact.numbers import LONG_COLUMN, Column, Number, excerpt
from exactcone.formats.tables.spellings import is_missing, is_number, spell

UNCALCULATED = "=(formula)"
# From so many rows on, it pays to look for equal values.
_VERY_LONG = 20_000
_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)


@dataclass(frozen=True)
class ParsedColumn:
    """Row i holds ``digits[i] / base**places[i] / divisors.get(i, 1)``.

    Rows in ``missing`` or ``faults`` hold 0. ``faults`` gives the cause where it is not simply
    text. ``mark`` is the decimal mark that the cells were read with.
    """

    digits: Sequence[int]
    places: Sequence[int]
    divisors: dict[int, int] = field(default_factory=dict)
    missing: Sequence[int] = ()
    faults: dict[int, str | None] = field(default_factory=dict)
    units: frozenset[str] = frozenset()
    base: int = 10
    mark: str = "."

    @property
    def count(self) -> int:
        """How many cells are numbers or were plainly meant to be."""
        return len(self.digits) - len(self.missing) - self.texts

    @cached_property
    def texts(self) -> int:
        """How many cells are text."""
        return sum(cause is None for cause in self.faults.values())

    @property
    def is_numeric(self) -> bool:
        """Whether there are numbers, and no more text than numbers."""
        return self.count >= max(1, self.texts)

    def keep(self, rows: Sequence[int]) -> ParsedColumn:
        """The reading of just these rows."""
        missing, divisors, faults = set(self.missing), self.divisors, self.faults
        moved = list(enumerate(rows)) if missing or divisors or faults else []
        return replace(
            self,
            digits=[self.digits[i] for i in rows],
            places=[self.places[i] for i in rows],
            divisors={new: divisors[i] for new, i in moved if i in divisors} if divisors else {},
            missing=[new for new, i in moved if i in missing],
            faults={new: faults[i] for new, i in moved if i in faults} if faults else {},
        )

    def rows_with(self, number: Number) -> list[int]:
        """The rows that hold this number."""
        scaled = {places: number * Fraction(self.base) ** places for places in set(self.places)}
        wanted = {places: x.numerator if x.denominator == 1 else x for places, x in scaled.items()}
        absent = {*self.missing, *self.faults}
        return [
            row
            for row, (digits, places) in enumerate(zip(self.digits, self.places, strict=True))
            if digits == wanted[places] * self.divisors.get(row, 1) and row not in absent
        ]

    def bits(self, *, common: bool) -> float:
        """About the size of ``column()`` if ``common``, else of ``values()``."""
        size = self._size
        if not common:
            return size + sum(map(abs, self.places)) * log2(self.base)
        shifts = len(self.places) * max(0, *self.distinct_places) - sum(self.places)
        return size + shifts * log2(self.base) + len(self.places) * log2(self._divisor())

    @cached_property
    def _size(self) -> int:
        return sum(map(int.bit_length, self.digits))

    @cached_property
    def distinct_places(self) -> frozenset[int]:
        return frozenset(self.places)

    def _divisor(self) -> int:
        common = 1
        for each in set(self.divisors.values()):
            common = lcm(common, each)
            # Callers refuse such a column by its bits, so there is no need to finish.
            if common.bit_length() * len(self.digits) > 2 * MAX_TOTAL_BITS:
                break
        return common

    def column(self) -> Column:
        """The numbers over one denominator. Ask ``bits`` first whether they fit."""
        return self._column

    @cached_property
    def _column(self) -> Column:
        distinct = self.distinct_places
        top = max(0, *distinct)
        numerators = self.digits
        if distinct != {top}:
            powers = {places: self.base ** (top - places) for places in distinct}
            numerators = list(map(mul, numerators, map(powers.__getitem__, self.places)))
        divisor = self._divisor()
        if divisor > 1:
            numerators = [
                p * (divisor // self.divisors.get(i, 1)) for i, p in enumerate(numerators)
            ]
        return Column(tuple(numerators), self.base**top * divisor)

    def values(self) -> Sequence[Number]:
        """Each number in lowest terms, as an ``int`` where it is one."""
        if not self.divisors and not any(self.places):
            return self.digits
        powers = {places: self.base ** abs(places) for places in set(self.places)}
        values: list[Number] = []
        for i, (p, places) in enumerate(zip(self.digits, self.places, strict=True)):
            q = self.divisors.get(i, 1)
            p, q = (p, q * powers[places]) if places > 0 else (p * powers[places], q)
            values.append(Fraction(p, q) if p % q else p // q)
        return values


def check_bits(where: str, readings: Sequence[ParsedColumn], *, common: bool) -> None:
    """Refuse numbers that together need too much memory, before they are multiplied out."""
    total = 0.0
    for reading in readings:
        total += reading.bits(common=common)
        if total > MAX_TOTAL_BITS:
            raise InputError(
                f"{where}: the numbers are too long to hold exactly"
                f" (over {MAX_TOTAL_BITS // 2**23} MiB)"
            )


def read_cells(cells: Sequence[str], mark: str) -> ParsedColumn:
    """The cells as numbers, with ``mark`` as the decimal mark.

    >>> reading = read_cells(["1,5", "NA", "20%", "x"], ",")
    >>> reading.values(), reading.missing, reading.faults
    ([Fraction(3, 2), 0, Fraction(1, 5), 0], [1], {3: None})
    """
    joined = "\n".join(cells)
    if joined.count("\n") != len(cells) - 1:
        joined = "\n".join(cell.replace("\n", "\r") for cell in cells)
    # A long column has few shapes, such as 00.0, and each needs to be looked at only once.
    shapes = joined.encode(errors="surrogatepass").translate(_ZEROS).split(b"\n")
    is_plain = re.compile(rf" *+[-+]?+0{{1,300}}+(?:[{mark}](0{{0,300}}+))?+".encode()).fullmatch
    known = {each: (len(m[1] or b"") if (m := is_plain(each)) else -1) for each in set(shapes)}
    decimals = set(known.values())
    places = (
        [*decimals] * len(cells) if len(decimals) == 1 else list(map(known.__getitem__, shapes))
    )
    if -1 not in decimals:
        long = len(cells) >= LONG_COLUMN and max(map(len, known)) <= 18
        return ParsedColumn(_integers(joined.replace(mark, ""), with_numpy=long), places, mark=mark)
    bare = joined.replace(mark, "").split("\n")
    odd = [i for i, count in enumerate(places) if count < 0]
    for i in odd:
        bare[i], places[i] = "0", 0
    digits = list(map(int, bare))
    units = {""} if any(digits) else set()
    divisors: dict[int, int] = {}
    missing: list[int] = []
    faults: dict[int, str | None] = {}
    for i in odd:
        cell = cells[i]
        try:
            number = spell(cell, mark) if cell else None
        except InputError as error:
            faults[i] = str(error)
            continue
        if number:
            digits[i], places[i], divisor, unit = number
            if divisor != 1:
                divisors[i] = divisor
            if number.digits:
                units.add(unit)
        elif is_missing(cell):
            missing.append(i)
        else:
            faults[i] = _cause(cell, mark)
    return ParsedColumn(digits, places, divisors, missing, faults, frozenset(units), mark=mark)


def _integers(lines: str, *, with_numpy: bool) -> list[int]:
    """The integer on each line. numpy is faster, but slow to import and holds only 18 digits."""
    if not with_numpy:
        return list(map(int, lines.split("\n")))
    import numpy as np

    values = np.fromstring(lines, np.int64, sep="\n")
    if len(values) >= _VERY_LONG:
        # Equal values share one object, which saves much of a long table's memory.
        distinct, places = np.unique(values, return_inverse=True)
        if 2 * len(distinct) <= len(values):
            values = np.array(list(shared(distinct.tolist())), object)[places]
    integers: list[int] = values.tolist()
    return integers


def _cause(cell: str, mark: str) -> str | None:
    """Why a cell that was meant as a number is none; None for ordinary text."""
    text = cell.strip()
    if text == UNCALCULATED:
        return (
            "the formula has no saved value; open the workbook in a spreadsheet program,"
            " let it calculate and save it again"
        )
    if text.startswith("#") and re.fullmatch(r"#[A-Z/0]+[!?]|###+", text):
        return f"the cell holds the spreadsheet error {text[:20]}"
    if text.lstrip("+-−").lower() in ("inf", "infinity", "∞"):
        return f"{excerpt(text)} is not a finite number"
    if ("," in text or "." in text) and is_number(cell):
        return Message(
            "{} is not a number when {!r} is the decimal mark (see {--decimal})",
            excerpt(text),
            mark,
        )
    return None
