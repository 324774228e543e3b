"""The weights that are allowed, as a box of integer points.

A point has an entry for each of the ``varied`` metrics, which multiplies that metric's ``unit``.
Higher is better throughout.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import floor

from exactcone.exact.numbers import Number, Vector
from exactcone.exact.vectors import Row, primitive
from exactcone.scores.positions.contest import Box

# As the certificate's specification has it.
GRID = 2**16
_MOST_DECIMALS = 12


@dataclass(frozen=True)
class Weightings:
    """Each weight within the share ``vary`` of its ``stated`` value or, for None, any weights."""

    stated: Vector
    vary: Fraction | None
    units: Vector

    @classmethod
    def of(cls, stated: Vector, vary: Fraction | None, ranges: Sequence[Fraction]) -> Weightings:
        if vary is not None:
            return cls(stated, vary, stated)
        # Halving works best where all metrics have about one scale.
        sizes = [x.numerator.bit_length() - x.denominator.bit_length() for x in ranges]
        return cls(stated, None, tuple(2 ** (max(sizes) - size) for size in sizes))

    @cached_property
    def varied(self) -> list[int]:
        return [j for j, unit in enumerate(self.units) if unit]

    @cached_property
    def levels(self) -> tuple[int, int, int]:
        """The low end, the middle and the high end of each side of the box, in short integers."""
        p, q = (1, 1) if self.vary is None else self.vary.as_integer_ratio()
        return q - p, q, q + p

    @cached_property
    def largest_sum(self) -> int:
        """Of the entries of a point, if they are levels."""
        return self.levels[-1] * len(self.varied)

    @cached_property
    def box(self) -> Box:
        low, _, high = self.levels
        return Box((low * GRID,) * len(self.varied), (high * GRID,) * len(self.varied))

    @cached_property
    def _by_level(self) -> list[list[Number]]:
        middle = self.levels[1]
        return [[unit * Fraction(level, middle) for level in self.levels] for unit in self.units]

    def at_levels(self, chosen: Sequence[int]) -> Vector:
        """The allowed weights at the point that has these indices of ``levels``."""
        weights = list(self.units)
        for j, level in zip(self.varied, chosen, strict=True):
            weights[j] = self._by_level[j][level]
        if self.vary is not None:
            return tuple(weights)
        whole = sum(weights)
        return tuple(Fraction(x, whole) for x in weights)

    @cached_property
    def start(self) -> Vector:
        """Allowed weights that give the same positions as the stated ones."""
        whole = sum(self.stated) if self.vary is None else 1
        return tuple(Fraction(x, whole) for x in self.stated)

    def point(self, weights: Vector) -> Row:
        return primitive([Fraction(weights[j], self.units[j]) for j in self.varied])

    def near(self, point: Row) -> Iterator[Vector]:
        """Allowed weights close to a point, the plainest first. The last is the point itself."""
        if self.vary is None:
            weights = [x * unit for x, unit in zip(point, self.units, strict=True)]
            shares = [Fraction(x, sum(weights)) for x in weights]
            for parts in (1, 2, 10, 20, *(10**t for t in range(2, _MOST_DECIMALS))):
                yield _apportioned(shares, parts)
            yield tuple(shares)
            return
        vary = self.vary
        changes = [Fraction(x, max(point)) * (1 + vary) - 1 for x in point]
        decimals = (Fraction(1, 10**t) for t in range(2, _MOST_DECIMALS))
        for step in (vary, Fraction(1, 20), *decimals):
            yield self._changed([min(max(round(x / step) * step, -vary), vary) for x in changes])
        yield self._changed(changes)

    def _changed(self, changes: Sequence[Number]) -> Vector:
        by_metric = dict(zip(self.varied, changes, strict=True))
        return tuple(weight * (1 + by_metric.get(j, 0)) for j, weight in enumerate(self.stated))


def _apportioned(shares: Sequence[Fraction], parts: int) -> Vector:
    """The nearest shares in so many parts, by largest remainders.

    >>> _apportioned([Fraction(1, 3)] * 3, 10)
    (Fraction(2, 5), Fraction(3, 10), Fraction(3, 10))
    """
    whole = [floor(share * parts) for share in shares]
    by_remainder = sorted(range(len(shares)), key=lambda j: whole[j] - shares[j] * parts)
    for j in by_remainder[: parts - sum(whole)]:
        whole[j] += 1
    return tuple(Fraction(x, parts) for x in whole)
