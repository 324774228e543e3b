"""The weights that are allowed, as a box of points."""

from fractions import Fraction
from operator import mul
from typing import Any

from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import Row, cleared, collect, coprime, primitive
from exactcone.checker.core.notation import show
from exactcone.checker.core.reading import Rationals, require
from exactcone.checker.scores.regions import Generated

GRID = 2**16


class Allowed:
    """Weights within a share of the ``stated`` ones, or any.

    A point has an entry, from ``low`` to ``high``, for each metric whose unit is not zero. The
    weight is that entry times the unit, and ``box`` is the same on a finer grid.
    """

    def __init__(self, stated: Rationals, signs: list[int], share: Any, units: Any) -> None:
        require(any(stated), "all stated weights are zero")
        self._stated, self._signs = stated, signs
        self._units = stated
        self._share = None if share == "any" else read.rationals([share])[0]
        if self._share is None:
            require(min(stated) >= 0, "a stated weight is negative")
            self._units = read.rationals(units, len(stated))
            require(min(self._units) > 0, "a unit is not positive")
            self.words = "Allowed are all weights that sum to 1 and count no metric against a row."
        else:
            read.absent(units)
            require(0 <= self._share < 1, "the share by which weights vary is out of range")
            low, high = show(1 - self._share), show(1 + self._share)
            self.words = f"Allowed is each stated weight times any factor from {low} to {high}."
        self._varied = [k for k, unit in enumerate(self._units) if unit]
        p, q = (1, 1) if self._share is None else self._share.as_integer_ratio()
        self.low, self.high = q - p, q + p
        self.box = [self.low * GRID] * len(self._varied) + [self.high * GRID] * len(self._varied)
        # Most rows have their ends at the same few values of each weight.
        self._entries: dict[tuple[int, str], Fraction] = {}

    def point(self, weights: Any) -> Row:
        """The point of allowed weights, which are written in the user's signs."""
        texts = read.texts(weights, len(self._stated))
        if self._share is None:
            total = sum(map(mul, read.rationals(texts), self._signs))
            require(total == 1, "the weights are not allowed")
        for key in enumerate(texts):
            if key not in self._entries:
                self._entries[key] = self._entry(*key)
        return primitive([self._entries[k, texts[k]] for k in self._varied])

    def _entry(self, k: int, text: str) -> Fraction:
        weight, stated = read.rationals([text])[0] * self._signs[k], self._stated[k]
        if self._share is None:
            require(weight >= 0, "the weights are not allowed")
        else:
            change = max(weight - stated, stated - weight)
            require(change <= self._share * max(stated, -stated), "a weight varies by too much")
        return Fraction(weight, self._units[k] or 1)

    def rows(self, table: Generated) -> list[Row]:
        """Rows such that point·row is a multiple of the row's score."""
        factors, _ = cleared(
            [Fraction(self._units[k], table.denominators[k]) for k in self._varied]
        )
        rows = zip(*(table.columns[k] for k in self._varied), strict=True)
        short = coprime(factors)
        return collect(tuple(map(mul, row, short)) for row in rows)
