"""Products of vectors and matrices, on Python's integers."""

import struct
from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm
from operator import floordiv, mul
from typing import Any, TypeVar

from exactcone.checker.core import reading as read
from exactcone.checker.core.reading import Rationals, limit_bits

Row = tuple[int, ...]
# The bytes of a machine word. Numbers that fit into one are the quickest to pack.
_WORD = 8
# In a shorter column, looking for values that repeat costs more than it saves.
_LONG_COLUMN = 10_000
Integers = TypeVar("Integers", bound=Sequence[int])


def dot(u: Rationals, v: Rationals) -> Fraction | int:
    return sum(a * b for a, b in zip(u, v, strict=True) if a and b)


def integer_dot(u: Sequence[int], v: Iterable[int]) -> int:
    """Quicker than ``dot``, but the caller must know that the lengths agree."""
    return sum(map(mul, u, v))


def negated(vector: Sequence[int]) -> Row:
    return tuple(-x for x in vector)


def common(numerators: list[int], denominators: list[int]) -> tuple[list[int], int]:
    """The numerators over the least common denominator, and that denominator."""
    scale = 1
    for each in (distinct := set(denominators)):
        scale = lcm(scale, each)
        limit_bits(scale.bit_length() * len(numerators))
    if scale == 1:
        return numerators, 1
    factor_of = {q: scale // q for q in distinct}
    return [p * factor_of[q] for p, q in zip(numerators, denominators, strict=True)], scale


def cleared(vector: Rationals) -> tuple[list[int], int]:
    return common([x.numerator for x in vector], [x.denominator for x in vector])


def coprime(vector: Sequence[int]) -> Row:
    divisor = gcd(*vector)
    return tuple(vector) if divisor <= 1 else tuple(x // divisor for x in vector)


def primitive(vector: Rationals) -> Row:
    """The positive multiple whose entries are coprime integers; zero stays zero."""
    return primitive_quotients([x.numerator for x in vector], [x.denominator for x in vector])


def primitive_quotients(numerators: list[int], denominators: list[int]) -> Row:
    """``primitive`` for a vector that is given as numerators and denominators.

    Once each entry is in lowest terms, clearing the denominators brings no common factor. So the
    greatest common divisor is taken first, while the numbers are still short.
    """
    if max(denominators, default=1) == 1:
        return coprime(numerators)
    shared = list(map(gcd, numerators, denominators))
    tops, bottoms = (list(map(floordiv, each, shared)) for each in (numerators, denominators))
    return tuple(common(list(coprime(tops)), bottoms)[0])


def combine(weights: Mapping[int, int], rows: Sequence[Sequence[int]], width: int) -> list[int]:
    """The sum of the weighted rows."""
    if not weights:
        return [0] * width
    factors = list(weights.values())
    chosen = [rows[i] for i in weights]
    return [sum(map(mul, factors, column)) for column in zip(*chosen, strict=True)]


def mixture(weights: Iterable[tuple[Fraction | int, Rationals]], width: int) -> Rationals:
    """The sum of rational multiples of rational vectors."""
    total: list[Fraction | int] = [0] * width
    for weight, vector in weights:
        terms = [weight * x if x else 0 for x in vector]
        total = [t + x if t and x else t or x for t, x in zip(total, terms, strict=True)]
    return total


def bits(numbers: Iterable[int]) -> int:
    return max(map(int.bit_length, numbers), default=0)


def collect(vectors: Iterable[Integers]) -> list[Integers]:
    """The vectors as a list, refused as soon as they outgrow the limit on a matrix."""
    kept, size = [], 0
    for vector in vectors:
        size += len(vector) * bits(vector)
        limit_bits(size)
        kept.append(vector)
    return kept


def read_rows(value: Any, width: int) -> list[Row]:
    """The rows of a rational matrix, each made primitive."""
    return collect(primitive_quotients(*read.quotients(row, width)) for row in read.items(value))


def read_distinct(texts: Collection[Any]) -> tuple[dict[Any, int], int]:
    """The numerator of each of some different rationals, and their common denominator."""
    listed = list(texts)
    numerators, denominator = common(*read.quotients(listed))
    return dict(zip(listed, read.shared(numerators), strict=True)), denominator


def read_column(texts: Sequence[Any]) -> tuple[list[int], int]:
    """Rationals as numerators over one denominator. Values that repeat much are read once."""
    if len(texts) > _LONG_COLUMN and 2 * len(distinct := read.distinct(texts)) <= len(texts):
        numerator_of, denominator = read_distinct(distinct)
        limit_bits(len(texts) * bits([denominator, *numerator_of.values()]))
        return list(map(numerator_of.__getitem__, texts)), denominator
    return common(*read.quotients(list(texts)))


def pack(numbers: Sequence[int], size: int) -> int:
    """Σ numbers[i]·256^(size·i), where each number is less than 256^size / 2 in magnitude.

    Such an integer determines its numbers, and adding or scaling it adds or scales them all.
    """
    tops = halves(len(numbers), size)
    # The other way takes a step for each byte of a slot, and this one for each number.
    if size > _WORD or len(numbers) <= size:
        half = 1 << (8 * size - 1)
        raised = b"".join([(x + half).to_bytes(size, "little") for x in numbers])
        return int.from_bytes(raised, "little") - tops
    words, slots = struct.pack(f"<{len(numbers)}q", *numbers), bytearray(size * len(numbers))
    for byte in range(size):
        slots[byte::size] = words[byte::_WORD]
    # In two's complement, to flip a slot's top bit is to add half of its range.
    return (int.from_bytes(slots, "little") ^ tops) - tops


@lru_cache(maxsize=1)
def halves(length: int, size: int) -> int:
    """The integer with the top bit set in each of ``length`` slots of ``size`` bytes."""
    return int.from_bytes((bytes(size - 1) + b"\x80") * length, "little")


class Columns:
    """An integer matrix that multiplies a vector with one long multiplication a column."""

    def __init__(self, columns: Sequence[Sequence[int]], height: int) -> None:
        self.columns, self.height = columns, height
        self.longest = max(map(bits, columns), default=0)
        self._bits = self.longest + len(columns).bit_length()
        self._size = 0
        self._packed: dict[int, int] = {}

    @classmethod
    def of_rows(cls, rows: Sequence[Sequence[int]], width: int) -> "Columns":
        return cls([[row[j] for row in rows] for j in range(width)], len(rows))

    def _slots(self, vector: Sequence[int]) -> bytes:
        """The product's entries, each raised by half the range of its slot."""
        size = (self._bits + bits(vector)) // 8 + 1
        if not size <= self._size <= 2 * size:
            self._size, self._packed = size, {}
        limit_bits(8 * self._size * self.height * len(vector))
        total = halves(self.height, self._size)
        for j, factor in enumerate(vector):
            if factor:
                if j not in self._packed:
                    self._packed[j] = pack(self.columns[j], self._size)
                total += factor * self._packed[j]
        return total.to_bytes(self._size * self.height, "little")

    def times(self, vector: Sequence[int]) -> list[int]:
        slots = self._slots(vector)
        size, half = self._size, 1 << (8 * self._size - 1)
        starts = range(0, len(slots), size)
        return [int.from_bytes(slots[i : i + size], "little") - half for i in starts]

    def negatives(self, vector: Sequence[int]) -> bytes:
        """For each row, 1 if its product with the vector is negative, else 0."""
        slots = self._slots(vector)
        return slots[self._size - 1 :: self._size].translate(b"\1" * 128 + b"\0" * 128)
