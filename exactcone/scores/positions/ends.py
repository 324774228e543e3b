"""Searching for the ends of rows' ranges. This is what a worker is given, and what it answers."""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, islice
from math import gcd
from typing import NamedTuple

import numpy as np

from exactcone.exact.numbers import Vector
from exactcone.exact.proposals.margins import Margins
from exactcone.exact.run import Run
from exactcone.exact.vectors import Row, bits, primitive
from exactcone.scores.domains.generated import Generated
from exactcone.scores.positions.contest import Array, Contest
from exactcone.scores.positions.search import least_count
from exactcone.scores.positions.shapes import Node
from exactcone.scores.positions.weightings import Weightings


class End(NamedTuple):
    """The best or the worst position of a row."""

    row: int
    is_best: bool


class Reach(NamedTuple):
    """The ``weights`` give the position ``attained``. By the ``tree``, none go past ``bound``."""

    weights: Vector
    attained: int
    bound: int
    tree: list[Node]
    spent: int

    @property
    def gap(self) -> int:
        return abs(self.attained - self.bound)


# Some ends, each with what is known of it.
Starts = Sequence[tuple[End, Reach]]


@dataclass(frozen=True)
class Contenders:
    """All rows as integers, such that a point's product with a row is a multiple of its score.

    ``groups`` numbers each row's group. No difference of entries has more than ``size`` bits.
    """

    weightings: Weightings
    rows: Array
    groups: Array
    size: int

    @classmethod
    def of(
        cls, table: Generated, members_of: list[list[int]], weightings: Weightings
    ) -> Contenders:
        columns = [table.columns[j] for j in weightings.varied]
        units = [weightings.units[j] for j in weightings.varied]
        factors = primitive(
            [Fraction(unit, c.denominator) for unit, c in zip(units, columns, strict=True)]
        )
        values = [[f * x for x in c.numerators] for f, c in zip(factors, columns, strict=True)]
        divisor = gcd(*chain.from_iterable(values)) or 1
        values = [[x // divisor for x in column] for column in values]
        size = max(map(bits, values)) + 1
        groups = np.zeros(table.points, dtype=np.int64)
        for number, members in enumerate(members_of):
            groups[members] = number
        rows = np.array(values, dtype=np.int64 if size < 63 else object).T
        return cls(weightings, np.ascontiguousarray(rows), groups, size)

    def rivals(self, row: int) -> Array:
        """The rows of its group. It is among them, and is never ahead of itself."""
        return np.flatnonzero(self.groups == self.groups[row])

    def reach(self, end: End, start: Vector, allowance: int, run: Run) -> Reach:
        """How far the row can get, starting from these weights."""
        rivals, box = self.rivals(end.row), self.weightings.box
        ahead = self.rows[rivals] - self.rows[end.row]
        rows = ahead if end.is_best else -ahead
        contest = Contest(box, int(end.is_best), 0, rivals, rows, self.size).within(box)
        first = self.weightings.point(start)
        found = least_count(contest, first, allowance, run)
        weights = start if found.point == first else self._plainest(contest, found.point, run)
        counts = contest.count(self.weightings.point(weights)), found.bound
        attained, bound = (
            1 + contest.sure + count if end.is_best else 1 + len(rivals) - contest.sure - count
            for count in counts
        )
        return Reach(weights, attained, bound, found.tree, found.spent)

    def _plainest(self, contest: Contest, point: Row, run: Run) -> Vector:
        """Readable weights that do as well as the point."""
        count, near = contest.count(point), self.weightings.near(point)

        def serves(weights: Vector) -> bool:
            return contest.count(self.weightings.point(weights)) <= count

        if plain := next(filter(serves, islice(near, 3)), None):
            return plain
        # The point that is furthest from any tie bears the most rounding.
        rows = contest.rows[~contest.counting(point)].tolist()
        centre = run.floats and Margins(rows, *contest.box).propose(range(len(rows))).point
        if centre and contest.count(centre) <= count:
            near = chain(self.weightings.near(centre), near)
        return next(filter(serves, near))


def search_batch(
    field: Contenders, allowance: int, floats: bool, deadline: float | None, ends: Starts
) -> list[Reach]:
    """A worker's task. ``deadline`` is a time of day."""
    run = Run(floats=floats, time_limit=None if deadline is None else deadline - time.time())
    return [
        known if run.expired() else field.reach(end, known.weights, allowance, run)
        for end, known in ends
    ]
