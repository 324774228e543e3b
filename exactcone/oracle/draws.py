"""Seeded random choices. Those of ``random`` may change from one Python to the next."""

from collections.abc import Sequence
from hashlib import sha256
from itertools import count
from typing import TypeVar

Item = TypeVar("Item")


class Draws:
    """The same choices for the same key, on every machine.

    >>> Draws("a key").shuffled(range(5)) == Draws("a key").shuffled(range(5))
    True
    """

    def __init__(self, key: str) -> None:
        self._words = (int.from_bytes(sha256(f"{key}/{n}".encode()).digest()) for n in count())

    def between(self, low: int, high: int) -> int:
        """An integer from ``low`` to ``high``, both included."""
        return low + next(self._words) % (high - low + 1)

    def choice(self, items: Sequence[Item]) -> Item:
        return items[self.between(0, len(items) - 1)]

    def shuffled(self, items: Sequence[Item]) -> list[Item]:
        return sorted(items, key=lambda _: next(self._words))
