"""Where each of some vectors is tight on some rows, given that none may be negative on any."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import compress, groupby, islice
from math import isqrt
from operator import mul, sub

from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import Columns, Row, bits, halves, pack
from exactcone.checker.core.reading import require

_TOP_BIT_CLEAR = b"\1" * 128 + b"\0" * 128
_BATCH = 512


def tight_sets(vectors: Sequence[Row], rows: Sequence[Row], width: int) -> list[list[int]]:
    """For each vector, the rows with which its product is zero, in no particular order."""
    tight: list[list[int]] = [[] for _ in vectors]
    bounds, entries = _bounds(vectors, width), 0
    for block, near in _blocks(vectors, rows, width):
        # A slot holds any product of a vector with a row, and any entry of a vector.
        largest: int = sum(map(mul, bounds, _bounds([rows[t] for t in block], width)))
        size = largest.bit_length() // 8 + 1
        # The vectors are packed and the rows multiply them, as the rows' numbers are the shorter.
        while batch := list(islice(near, _BATCH)):
            length, own = size * len(batch), [tight[i] for i in batch]
            read.limit_bits(8 * length * width)
            packed = [pack(each, size) for each in zip(*(vectors[i] for i in batch), strict=True)]
            tops = halves(len(batch), size)
            ones = tops >> (8 * size - 1)
            for t in block:
                # A slot's top bit is set if its product is at least 0; less one, if it is above 0.
                slots = sum(map(mul, filter(None, rows[t]), compress(packed, rows[t])), tops)
                require(slots & tops == tops, "a row of the result is not valid")
                lowered = (slots - ones).to_bytes(length, "little")[size - 1 :: size]
                if 1 in (zeros := lowered.translate(_TOP_BIT_CLEAR)):
                    entries += zeros.count(1)
                    read.limit_entries(entries)
                    for places in compress(own, zeros):
                        places.append(t)
    return tight


def _bounds(rows: Sequence[Row], width: int) -> list[int]:
    """For each column, a positive number that no entry exceeds in magnitude."""
    return [max(max(column), -min(column)) for column in zip([1] * width, *rows, strict=True)]


def _blocks(
    vectors: Sequence[Row], rows: Sequence[Row], width: int
) -> Iterator[tuple[list[int], Iterator[int]]]:
    """Groups of rows, each with all the vectors that are not known to be positive throughout it.

    In few dimensions most vectors are positive on the whole of a box around nearby rows.
    """
    most, everyone = max(8 << width, isqrt(len(rows))), range(len(vectors))
    # Only two boxes would each be nearly as large as the whole.
    if min(len(rows), len(vectors)) <= 2 * most:
        yield list(range(len(rows))), iter(everyone)
        return
    # A positive multiple of each row lies between these floors and the floors plus one.
    shift = bits(row[0] for row in rows) + 2
    read.limit_bits(shift * width * len(rows))
    floors = [[(x << shift) // (abs(row[0]) or 1) for x in row] for row in rows]
    columns = list(zip(*vectors, strict=True))
    positive = [[x if x > 0 else 0 for x in column] for column in columns]
    negative = [[x if x < 0 else 0 for x in column] for column in columns]
    least = Columns([*positive, *negative, [-1] * len(vectors)], len(vectors))
    pending = [list(range(len(rows)))]
    while pending:
        block = pending.pop()
        sides = list(zip(*(floors[t] for t in block), strict=True))
        low, high = list(map(min, sides)), [max(side) + 1 for side in sides]
        if len(block) <= most:
            yield block, compress(everyone, least.negatives([*low, *high, 1]))
        else:
            extents = list(map(sub, high, low))
            widest = sides[extents.index(max(extents))]
            block = [t for _, t in sorted(zip(widest, block, strict=True))]
            pending += [block[: len(block) // 2], block[len(block) // 2 :]]


def check_incomparable(sets: list[list[int]]) -> None:
    """No set lies within another. Among sets of one size, that only means that they differ."""
    fault = "a row of the result is not shown to be irredundant"
    require(len(set(map(tuple, map(sorted, sets)))) == len(sets), fault)
    # For each member, a bit for each larger set that holds it.
    holding: dict[int, int] = defaultdict(int)
    larger: list[list[int]] = []
    count = 0
    for _, group in groupby(sorted(sets, key=len, reverse=True), len):
        for t, mask in _holders(larger).items():
            holding[t] |= mask << count
        count += len(larger)
        larger = list(group)
        everything = (1 << count) - 1
        for members in larger:
            around = everything
            for t in members:
                if not (around := around & holding[t]):
                    break
            require(not around, fault)


def _holders(sets: list[list[int]]) -> dict[int, int]:
    """For each member of the sets, a bit for each set that holds it."""
    octets: dict[int, bytearray] = defaultdict(lambda: bytearray(len(sets) // 8 + 1))
    for i, members in enumerate(sets):
        bit = 1 << i % 8
        for t in members:
            octets[t][i // 8] |= bit
    return {t: int.from_bytes(each, "little") for t, each in octets.items()}
