"""Lower bounds on the number of scores that need no search."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any, NamedTuple

from exactcone.exact.evidence import Json, table
from exactcone.exact.matrices import coordinates
from exactcone.exact.numbers import Vector
from exactcone.exact.vectors import unit
from exactcone.scores.domains import Setting


class Bound(NamedTuple):
    """A lower bound on the number of scores, with the name and the proof of its argument."""

    value: int
    by: str
    proof: Any = None

    @property
    def evidence(self) -> Json:
        return {"by": self.by, "proof": self.proof}


def nonempty(setting: Setting) -> Bound:
    return Bound(min(1, len(setting.varying)), "nonempty")


def strongest(*bounds: Bound) -> Bound:
    return max(bounds, key=lambda bound: bound.value)


def bound_within(setting: Setting, tolerance: Vector) -> Bound:
    """A bound for every restriction: the directions in which a table exceeds the tolerance."""
    if setting.kind == "convex" and setting.has_table and setting.run.floats:
        from exactcone.exact.proposals import selection

        pivots = selection.wide_moves(setting.table.columns, tolerance, setting.run)
        for size in range(len(pivots), max(1, len(pivots) - 8), -1):
            if bound := _width(setting, pivots[:size], tolerance):
                return bound
    return (setting.has_table and _incomparable(setting, tolerance)) or nonempty(setting)


def _incomparable(setting: Setting, tolerance: Vector) -> Bound | None:
    """Two of the extreme rows, each of which is too far below the other in some metric."""
    columns = setting.table.columns
    ends = (c.numerators.index(end(c.numerators)) for c in columns[:20] for end in (min, max))
    for start, end in combinations(dict.fromkeys(ends), 2):
        changes = [(c[end] - c[start], most) for c, most in zip(columns, tolerance, strict=True)]
        if any(x < -most for x, most in changes) and any(x > most for x, most in changes):
            return Bound(2, "incomparable", setting.pair_of_rows(start, end))
    return None


def _width(
    setting: Setting, pivots: Sequence[tuple[int, int, int]], tolerance: Vector
) -> Bound | None:
    free, size = [j for j, _, _ in pivots], len(pivots)
    columns = [setting.table.columns[j] for j in free]
    moves = [
        tuple(c.numerators[end] - c.numerators[start] for c in columns) for _, start, end in pivots
    ]
    try:
        rows, scale = coordinates(moves, [unit(t, size) for t in range(size)])
    except ZeroDivisionError:
        return None
    inverse = [
        [Fraction(x * c.denominator, scale) for x in row]
        for c, row in zip(columns, rows, strict=True)
    ]
    if sum(tolerance[j] * abs(x) for j, row in zip(free, inverse, strict=True) for x in row) >= 1:
        return None
    pairs = [setting.pair_of_rows(start, end) for _, start, end in pivots]
    return Bound(size, "width", {"pairs": pairs, "columns": free, "inverse": table(inverse)})
