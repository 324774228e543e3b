"""Sets of a table's rows as the bits of an integer, and narrowing them by conditions."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from math import isqrt

from exactcone.checker.scores.conditions import Condition, SortedColumn


class RowSets:
    """Each row has a bit, and the rows that are highest in the ``guides`` have the lowest bits.

    Which bit a row has affects only the time. The rows that are above another in many columns are
    mostly high ones, so their set is a short integer.
    """

    def __init__(self, height: int, guides: Sequence[SortedColumn] = ()) -> None:
        self.every, self._height, self._guides = (1 << height) - 1, height, guides
        # A rank, and the height too, has two digits in this base.
        self._base = 2 * isqrt(height) + 1
        self._high: dict[SortedColumn, list[int]] = {}
        self._low: dict[SortedColumn, list[int]] = {}

    @cached_property
    def places(self) -> Sequence[int]:
        """For each row, the place of its bit."""
        ranks = zip(*(column.ranks for column in self._guides), strict=True)
        return SortedColumn([-sum(row) for row in ranks] or [0] * self._height).positions

    def of(self, rows: Iterable[int]) -> int:
        """The set of some different rows."""
        return sum(1 << self.places[row] for row in rows)

    @cached_property
    def _in_bytes(self) -> tuple[list[int], list[int]]:
        """For each row, the byte that holds its bit, and the value of that bit there."""
        return [place >> 3 for place in self.places], [1 << (place & 7) for place in self.places]

    def _at_least(self, digits: Sequence[int], count: int) -> list[int]:
        """For each of the first ``count`` digits, the set of rows whose own is at least that."""
        equal = [bytearray(self._height // 8 + 1) for _ in range(count)]
        for digit, byte, bit in zip(digits, *self._in_bytes, strict=True):
            equal[digit][byte] |= bit
        found = [0]
        for octets in reversed(equal):
            rows = int.from_bytes(octets, "little")
            found.append(found[-1] | rows if rows else found[-1])
        return found[:0:-1]

    def _by_high_digit(self, column: SortedColumn) -> list[int]:
        if column not in self._high:
            digits = [rank // self._base for rank in column.ranks]
            self._high[column] = self._at_least(digits, self._height // self._base + 2)
        return self._high[column]

    def _by_low_digit(self, column: SortedColumn) -> list[int]:
        if column not in self._low:
            digits = [rank % self._base for rank in column.ranks]
            self._low[column] = self._at_least(digits, self._base)
        return self._low[column]

    def narrowing(self, conditions: Sequence[Condition]) -> Callable[[int, int], int]:
        """A function of a set and a row: those in the set to which its pairs meet the conditions.

        It compares the high digits first, and of those the hardest to reach, as often no row is
        left after a few.
        """
        base, lowest = self._base, [each.lowest for each in conditions]
        by_high_digit = [self._by_high_digit(each.column) for each in conditions]

        def narrow(ends: int, start: int) -> int:
            least = [ranks[start] for ranks in lowest]
            hardest = sorted(range(len(least)), key=least.__getitem__, reverse=True)
            for j in hardest:
                if not (ends := ends & by_high_digit[j][least[j] // base]):
                    return 0
            for j in hardest:
                high, low = divmod(least[j], base)
                # A row with a higher high digit has reached the rank whatever its low digit is.
                if low and (beyond := ends & by_high_digit[j][high + 1]) != ends:
                    ends = beyond | ends & self._by_low_digit(conditions[j].column)[low]
            return ends

        return narrow
