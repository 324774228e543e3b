"""The rows of a group as rivals: who is ahead at a point, and who counts all over a box.

For a best position, the rivals that are ahead count; for a worst one, those that are not. Each
column is packed into one long integer, so that one operation serves all rivals at once.
"""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import compress
from operator import mul
from typing import NamedTuple

from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import Row, bits, halves


def positions_by(scores: Sequence[int], groups: list[list[int]]) -> dict[int, int]:
    """Each row's position: 1 plus the number of rows of its group with a higher score."""
    found: dict[int, int] = {}
    for members in groups:
        ranked = sorted(scores[i] for i in members)
        found |= {i: 1 + len(ranked) - bisect_right(ranked, scores[i]) for i in members}
    return found


class Slots:
    """Some rows, with each column packed as Σ entry_i·256^(size·i).

    ``cells`` has for each column the ``size`` bytes of every entry, raised by half their range.
    A set of rivals is an integer with the top bit of each one's slot set; ``all`` has them all.
    """

    def __init__(self, members: list[int], cells: Sequence[dict[int, bytes]], size: int) -> None:
        self.members, self._size = members, size
        self.all = halves(len(members), size)
        self.ones = self.all >> 8 * size - 1
        packed = (b"".join(map(column.__getitem__, members)) for column in cells)
        self.columns = [int.from_bytes(each, "little") - self.all for each in packed]

    def listed(self, rivals: int) -> list[int]:
        slots = rivals.to_bytes(self._size * len(self.members), "little")
        return list(compress(self.members, slots[self._size - 1 :: self._size]))

    def at_least(self, numbers: int, least: int) -> int:
        """The set of those whose number is ``least`` or more."""
        return (numbers + (self.all - least * self.ones)) & self.all

    def positive_parts(self, numbers: int) -> int:
        """The numbers, with 0 for each negative one."""
        raised = numbers + self.all
        flags = raised & self.all
        return raised & (flags - (flags >> 8 * self._size - 1))


class Sure(NamedTuple):
    """The set of rivals that are ``sure`` to count on the whole box, and those that are open."""

    slots: Slots
    sure: int
    open: int


class Rivals:
    """The ``members`` of a group, among the table's ``rows``."""

    def __init__(self, members: list[int], rows: Sequence[Row]) -> None:
        self.members, self.rows = members, rows
        # Of a sum over the metrics of differences between rows.
        self._bits = max(bits(rows[i]) for i in members) + 1 + len(rows[0]).bit_length()
        self._cells: dict[int, list[dict[int, bytes]]] = {}
        self._slots: dict[int, Slots] = {}

    def _size(self, point: Sequence[int]) -> int:
        """Bytes enough for the product of the point with the difference of any two rows."""
        return (self._bits + bits(point)) // 8 + 1

    def some(self, chosen: list[int], point: Sequence[int]) -> Slots:
        """These members, in slots that suit this point and any with shorter entries."""
        size, width = self._size(point), len(self.rows[0])
        if size not in self._cells:
            read.limit_bits(8 * size * len(self.members) * 2 * width)
            half = 1 << 8 * size - 1
            self._cells[size] = [
                {i: (self.rows[i][k] + half).to_bytes(size, "little") for i in self.members}
                for k in range(width)
            ]
        return Slots(chosen, self._cells[size], size)

    def _packed(self, point: Sequence[int]) -> Slots:
        if (size := self._size(point)) not in self._slots:
            self._slots[size] = self.some(self.members, point)
        return self._slots[size]

    def position(self, row: int, point: Sequence[int]) -> int:
        slots = self._packed(point)
        scores = sum(map(mul, point, slots.columns))
        own = sum(map(mul, point, self.rows[row]))
        return 1 + slots.at_least(scores, own + 1).bit_count()

    def on_box(self, row: int, low: int, high: int) -> tuple[Sure, Sure]:
        """For the best position and for the worst, if every entry runs from low to high."""
        slots = self._packed([high])
        own = self.rows[row]
        leads = [column - x * slots.ones for column, x in zip(slots.columns, own, strict=True)]
        gain = sum(map(slots.positive_parts, leads))
        loss = gain - sum(leads)
        always = slots.at_least(low * gain - high * loss, 1)
        ever = slots.at_least(high * gain - low * loss, 1)
        sure = always
        if not low:
            # The origin is no point, so a rival that leads in every metric is always ahead.
            sure = ever
            for lead in leads:
                sure &= slots.at_least(lead, 1)
        return Sure(slots, sure, ever ^ sure), Sure(slots, slots.all ^ ever, ever ^ always)
