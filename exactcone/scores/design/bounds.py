"""Lower bounds on the number of scores that need no search."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any, NamedTuple

from exactcone.exact.evidence import table
from exactcone.exact.matrices import coordinates
from exactcone.exact.numbers import Vector
from exactcone.exact.vectors import cleared, inner, mixture, unit
from exactcone.scores.domains.domain import Domain, Move
from exactcone.scores.domains.regions import realised
from exactcone.scores.shapes import BoundEvidence

# In an unbounded direction, a move of this many tolerances is as good as endless.
_FAR = 10**6


class Bound(NamedTuple):
    """A lower bound on the number of scores, with the name and the proof of its argument."""

    value: int
    by: str
    proof: Any = None

    @property
    def evidence(self) -> BoundEvidence:
        return {"by": self.by, "proof": self.proof}


def nonempty(domain: Domain) -> Bound:
    """Each required metric takes a score, and so does anything that varies."""
    return Bound(len(domain.constraints.required) or min(1, len(domain.varying)), "nonempty")


def strongest(*bounds: Bound) -> Bound:
    return max(bounds, key=lambda bound: bound.value)


def bound_within(domain: Domain, tolerance: Vector, most: int | None = None) -> Bound:
    """A bound for every restriction: the directions in which the set exceeds the tolerance.

    It tries at ``most`` so many directions.
    """
    if domain.kind.has_faces:
        moves = _wide_moves(domain, tolerance)[:most]
        for size in range(len(moves), max(1, len(moves) - 8), -1):
            if bound := _width(moves[:size], tolerance):
                return strongest(bound, nonempty(domain))
    pairs = _extreme_pairs(domain) if domain.has_table else ()
    return incomparable(domain, pairs, tolerance)


def _wide_moves(domain: Domain, tolerance: Vector) -> list[tuple[int, Move]]:
    """Metrics, each with a move that changes it much beyond what the earlier moves explain."""
    if domain.has_table and domain.run.floats:
        from exactcone.exact.proposals import selection

        pivots = selection.wide_moves(domain.table.columns, tolerance, domain.run)
        return [(j, domain.move_between_rows(start, end)) for j, start, end in pivots]
    region, d, moves = domain.region, domain.width, list[tuple[int, Move]]()
    functions: list[Vector] = []
    for j in domain.hull.free:
        c: Vector = unit(j, d)
        for (_, move), earlier in zip(moves, functions, strict=True):
            share = Fraction(inner(c, move.change), inner(earlier, move.change))
            c = mixture([(1, c), (-share, earlier)], d)
        move = domain.move_in_region(
            *realised(region, region.widest(c, ()), c, _FAR * max(tolerance))
        )
        if inner(c, move.change) > tolerance[j]:
            moves.append((j, move))
            functions.append(c)
    return moves


def incomparable(domain: Domain, pairs: Iterable[tuple[int, int]], tolerance: Vector) -> Bound:
    """Two scores, if in one of these pairs each row is too far below the other in some metric."""
    for pair in pairs:
        changes = list(zip(domain.observed(*pair), tolerance, strict=True))
        if any(x < -most for x, most in changes) and any(x > most for x, most in changes):
            return strongest(Bound(2, "incomparable", domain.pair_of_rows(*pair)), nonempty(domain))
    return nonempty(domain)


def _extreme_pairs(domain: Domain) -> Iterator[tuple[int, int]]:
    """The pairs of a group's rows that are highest or lowest in some metric."""
    columns = domain.table.columns[:20]
    for group in () if domain.kind.one_way else domain.groups:
        ends = (end(group, key=c.numerators.__getitem__) for c in columns for end in (min, max))
        yield from combinations(dict.fromkeys(ends), 2)


def _width(moves: Sequence[tuple[int, Move]], tolerance: Vector) -> Bound | None:
    free, size = [j for j, _ in moves], len(moves)
    minor = [[m.end[j] - m.start[j] for j in free] for _, m in moves]
    # A row of the inverse sums, in absolute value, to at least 1 over its column's largest change.
    reaches = (Fraction(max(map(abs, column)) or 1) for column in zip(*minor, strict=True))
    if sum(tolerance[j] / reach for j, reach in zip(free, reaches, strict=True)) >= 1:
        return None
    changes, scales = zip(*map(cleared, minor), strict=True)
    try:
        rows, denominator = coordinates(changes, [unit(t, size) for t in range(size)])
    except ZeroDivisionError:
        return None
    inverse = [
        [Fraction(x * s, denominator) for x, s in zip(row, scales, strict=True)] for row in rows
    ]
    if sum(tolerance[j] * abs(x) for j, row in zip(free, inverse, strict=True) for x in row) >= 1:
        return None
    pairs = [move.evidence for _, move in moves]
    return Bound(size, "width", {"pairs": pairs, "columns": free, "inverse": table(inverse)})
