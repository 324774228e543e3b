"""That under all allowed weights, at least so many of a row's rivals count.

For a best position, the rivals that are ahead count; for a worst one, those that are not. The
weights are a box of points w ≥ 0. Every point has a multiple in the box with some entry at the
box's top, and a multiple gives the same positions. So only such points need to be covered.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import compress
from typing import Any

from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import Row, bits, combine, halves, pack
from exactcone.checker.core.hitting import check_hitting_bound
from exactcone.checker.core.reading import require

Ends = list[int]


def slot_size(rows: Sequence[Row], ends: Ends) -> int:
    """Bytes enough for the product of any point with the difference of any two rows."""
    size = (max(map(bits, rows)) + bits(ends) + len(ends).bit_length()) // 8 + 1
    read.limit_bits(8 * size * len(rows) * len(ends))
    return size


class Rivals:
    """Some rows of a table, with each column packed into one integer, in slots of ``size`` bytes.

    ``ends`` are the box's low corner and then its high one. A set of rivals is an integer with the
    top bit of each one's slot set.
    """

    def __init__(self, members: list[int], rows: Sequence[Row], ends: Ends, size: int) -> None:
        self._members, self._rows, self._ends, self._size = members, rows, ends, size
        columns = list(zip(*(rows[i] for i in members), strict=True)) or [()] * (len(ends) // 2)
        self._packed = [pack(column, self._size) for column in columns]
        self._all = halves(len(members), self._size)
        self._ones = self._all >> 8 * self._size - 1

    def _listed(self, rivals: int) -> list[int]:
        slots = rivals.to_bytes(self._size * len(self._members), "little")
        return list(compress(self._members, slots[self._size - 1 :: self._size]))

    def _signed(self, own: Sequence[int], sign: int) -> list[int]:
        """Each column of sign·(rival − own): all the positive parts, then all the negative ones."""
        positive, negative = [], []
        for column, x in zip(self._packed, own, strict=True):
            difference = sign * (column - x * self._ones)
            flags = (difference + self._all) & self._all
            positive.append((difference + self._all) & (flags - (flags >> 8 * self._size - 1)))
            negative.append(difference - positive[-1])
        return positive + negative

    def check_count(self, tree: Any, row: int, ahead: bool, bound: int) -> None:
        """At every point, at least ``bound`` rivals are ahead of the row, or else are not."""
        own, sign, width = self._rows[row], 1 if ahead else -1, len(self._rows[row])
        signed, offset = self._signed(own, sign), self._all - ahead * self._ones
        low, high = self._ends[:width], self._ends[width:]
        sure, possible = (
            sum((x * part for x, part in zip(ends, signed, strict=True)), offset) & self._all
            for ends in (low + high, high + low)
        )
        # The closed form misses these where the box reaches down to the origin.
        beyond = self._all
        for part in signed[:width]:
            beyond &= part + self._all - self._ones
        sure |= beyond
        rest = Rivals(self._listed(possible & ~sure), self._rows, self._ends, self._size)
        rest._check_parts(tree, own, ahead, bound - sure.bit_count())

    def _check_parts(self, tree: Any, own: Sequence[int], ahead: bool, bound: int) -> None:
        signed = self._signed(own, 1 if ahead else -1)
        least, last = self._all - ahead * self._ones, [0] * len(signed)
        for leaf, ends in _leaves(tree, self._ends):
            for new, old, part in zip(ends, last, signed, strict=True):
                if new != old:
                    least += (new - old) * part
            sure, last = least & self._all, ends
            if leaf is None:
                require(sure.bit_count() >= bound, "too few rivals count on a part of the weights")
            else:
                rest = set(self._listed(self._all ^ sure))
                clause = partial(self._clause, rest, own, ahead, ends)
                check_hitting_bound(leaf, bound - sure.bit_count(), len(self._rows), clause)

    def _clause(
        self, rest: set[int], own: Sequence[int], ahead: bool, ends: Ends, witness: Any
    ) -> set[int]:
        """A sum of rivals that counts all over a part has a member that counts at each point."""
        multipliers, width = read.weights(witness, len(self._rows)), len(own)
        require(multipliers and multipliers.keys() <= rest, "a clause needs open rivals only")
        whole, sign = sum(multipliers.values()), 1 if ahead else -1
        sums = zip(combine(multipliers, self._rows, width), own, strict=True)
        total = [sign * (x - whole * mine) for x, mine in sums]
        least = sum(x * ends[k if x > 0 else width + k] for k, x in enumerate(total))
        require(least >= ahead or min(total) > 0, "a clause does not follow")
        return set(multipliers)


def _leaves(tree: Any, whole: Ends) -> Iterator[tuple[Any, Ends]]:
    """Each leaf with its part of the box. A branch is followed by its lower half."""
    pending, width, top = [whole], len(whole) // 2, whole[-1]
    for node in read.tree(tree):
        require(pending, "the tree of weights has a surplus node")
        ends = pending.pop()
        high = ends[width:]
        # Only one entry can be at the top here, so that one is.
        if high.count(top) == 1:
            ends = ends.copy()
            ends[high.index(top)] = top
        if type(node) is int:
            lower, upper, k = ends.copy(), ends.copy(), read.index(node, width)
            lower[width + k] = upper[k] = (ends[k] + high[k]) // 2
            pending += [upper, lower]
        else:
            yield node, ends
    require(not pending, "the tree of weights leaves a part open")
